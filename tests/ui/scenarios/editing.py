"""Check, Redesign and profiles from the dock."""

from pathlib import Path

import shapely
from qgis.core import QgsPointXY
from qgis.PyQt.QtCore import QEvent, QMetaObject, QPointF, Qt
from qgis.PyQt.QtGui import QMouseEvent
from qgis.PyQt.QtWidgets import QApplication
from released.test_saved_files import unpack

import sewerplan


def click_closely(desktop, button, point):
    desktop.canvas.zoomScale(800)
    desktop.canvas.setCenter(QgsPointXY(point.x, point.y))
    if not button.isChecked():
        desktop.press(button)
    desktop.click_map(point.x, point.y)
    desktop.settle()


def a_result_of_version_1(desktop, folder):
    """Opened in a project that has none of its layers, it brings its prices and choices, and checks to its cost."""
    path, _ = unpack("format_1_locks", Path(folder))
    dock = desktop.dock
    desktop.new_project()
    desktop.answer(lambda dialog: (dialog.selectFile(str(path)), QMetaObject.invokeMethod(dialog, "accept")))
    stored = desktop.run(dock.variants.open_button)
    assert "Not in the project: Buildings, Streets, Terrain model" in dock.notice.text()
    assert dock.choices.layers["zones"].currentLayer().featureCount() == len(stored["choice_zones"])
    checked = desktop.run(dock.results.buttons["check"])
    assert checked.pairs("summary")["annual"] == stored.pairs("summary")["annual"]
    assert not dock.notice.text(), dock.notice.text()


def main(desktop, folder):
    desktop.sample("pressure")
    dock, designed = desktop.dock, desktop.run()
    buttons = dock.results.buttons
    checked = desktop.run(buttons["check"])
    assert checked is not designed
    assert all(checked[name].columns == designed[name].columns for name in designed.layers)

    click_closely(desktop, buttons["profile"], designed["devices"].shapes[0])
    profile = dock.result_tools.profile
    assert profile.isVisible() and len(profile.figure.axes) == 2
    profile.plot.draw()
    x, y = profile.axes.transData.transform((100, sum(profile.axes.get_ylim()) / 2)) / profile.plot.device_pixel_ratio
    nothing = Qt.MouseButton.NoButton
    QApplication.sendEvent(
        profile.plot,
        QMouseEvent(
            QEvent.Type.MouseMove,
            QPointF(x, profile.plot.height() - y),
            nothing,
            nothing,
            Qt.KeyboardModifier.NoModifier,
        ),
    )
    expected = profile.route.line.interpolate(100)
    assert profile.marker.isVisible() and profile.marker.center().distance(QgsPointXY(expected.x, expected.y)) < 6
    for suffix, start in (("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")):
        profile.save(Path(folder, f"profile.{suffix}"))
        assert Path(folder, f"profile.{suffix}").read_bytes().startswith(start)
    profile.close()

    pipes = designed["pipes"]
    trunk = max(range(len(pipes)), key=lambda row: (pipes["flow_ls"][row], pipes["length_m"][row]))
    original, group = dock.variant.path, dock.group()
    assert not any(node.layer().startEditing() for node in group.findLayers())

    def diameter_in(path):
        return sewerplan.load(path).rows("pipes")[trunk]["od_mm"]

    for od, button in ((32, "check"), (160, "redesign")):
        desktop.answer(lambda dialog, od=od: (desktop.choose(dialog.diameter, od), dialog.accept()))
        before = dock.variant.tables["pipes"]["od_mm"][trunk]
        click_closely(desktop, buttons["edit"], pipes.shapes[trunk].centroid)
        assert dock.results.stale.isVisible() and not buttons["export"].isEnabled()
        assert dock.variants.table.item(dock.variants.table.currentRow(), 0).text() == "not checked"
        for keys, expected in (("Ctrl+Z", before), ("Ctrl+Shift+Z", od)):
            desktop.keys(keys)
            assert diameter_in(dock.variant.path) == expected
        tables = desktop.run(buttons[button])
        (row,) = shapely.equals_exact(tables["pipes"].shapes, pipes.shapes[trunk], 0.01).nonzero()[0]
        assert (tables["pipes"]["od_mm"][row], tables["pipes"]["locked"][row]) == (od, 1)
        assert ("head" in tables["findings"]["code"]) == (button == "check") == dock.results.errors.isVisible()
        assert not dock.results.stale.isVisible()
        if button == "check":
            assert dock.results.findings.topLevelItem(0).font(0).bold()
    assert sewerplan.load(original).rows("pipes") == checked["pipes"].features()

    desktop.press(dock.variants.copy_button)
    assert not any(node.layer().readOnly() for node in dock.group().findLayers())
    a_result_of_version_1(desktop, folder)
    Path(folder, "finished").touch()
