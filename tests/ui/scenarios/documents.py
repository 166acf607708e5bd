"""Documents from the dock and from Processing, and the print layout."""

from pathlib import Path

import docx
import processing
import pymupdf
from qgis.core import QgsLayoutExporter, QgsLayoutItemLabel, QgsVectorLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QLineEdit

TITLE = "Sewers [% 1 + 1 %] <b>"


def named(path):
    def fill(dialog):
        name = dialog.findChild(QLineEdit, "fileNameEdit")
        name.setText(str(path))
        QTest.keyClick(name, Qt.Key.Key_Return)

    return fill


def export(desktop, label, fill, path):
    desktop.answer_in_turn(lambda dialog: (fill(dialog), dialog.accept()), named(path))
    (action,) = (each for each in desktop.dock.results.buttons["export"].menu().actions() if each.text() == label)
    action.trigger()
    desktop.settle()
    assert not desktop.dock.problem.text(), desktop.dock.problem.text()


def from_the_dock(desktop, folder, tables):
    def title_it(dialog):
        dialog.texts["title"].setText(TITLE)
        dialog.appendix.setChecked(False)

    export(desktop, "Concept study, for a browser", title_it, folder / "study v1.2")
    study = (folder / "study v1.2.html").read_text(encoding="utf-8")
    assert "Sewers [% 1 + 1 %] &lt;b&gt;" in study and "We recommend" in study and "Appendix" not in study
    export(desktop, "Concept study, for Word", title_it, folder / "study")
    assert TITLE in [each.text for each in docx.Document(folder / "study.docx").paragraphs]

    def one_route(dialog):
        assert dialog.texts["title"].text() == TITLE
        dialog.route.setText("S1.3")
        desktop.choose(dialog.scale, 500)
        desktop.choose(dialog.language, "pl")

    export(desktop, "Long profiles", one_route, folder / "profile.pdf")
    assert "Profil podłużny T1.0 – S1.3" in pymupdf.open(folder / "profile.pdf")[0].get_text()

    desktop.dock.handing_over.export("maps", folder / "cancelled.pdf")
    desktop.wait(lambda: desktop.dock.progress.value() > 0)
    desktop.press(desktop.dock.cancel_button)
    desktop.settle()
    assert "Cancelled" in desktop.dock.problem.text() and not list(folder.glob("*cancelled*"))
    for to, name in (("xlsx", "a.xlsx"), ("dxf", "a.dxf"), ("csv", "tables")):
        desktop.dock.handing_over.export(to, folder / name)
        desktop.settle()
        assert (folder / name).exists()


def print_layout(desktop, folder, tables):
    base_map = QgsVectorLayer("Polygon?crs=EPSG:2180", "my base map", "memory")
    desktop.project.addMapLayer(base_map)
    desktop.settle()
    desktop.press(desktop.dock.results.buttons["layout"])
    desktop.settle()
    (designer,) = desktop.iface.openLayoutDesigners()
    layout = desktop.project.layoutManager().layoutByName("1 best mix")
    atlas, plan = layout.atlas(), layout.itemById("plan")
    assert atlas.count() > 3 and base_map in plan.layersToRender()
    manhole = tables["nodes"].features()[tables["nodes"]["label"].index("S1.5")]
    sheets = [each.geometry().boundingBox() for each in atlas.coverageLayer().getFeatures()]
    atlas.seekTo(
        next(row for row, box in enumerate(sheets) if box.contains(manhole["geometry"].x, manhole["geometry"].y))
    )
    assert round(plan.scale()) == 1000 and plan.extent().contains(manhole["geometry"].x, manhole["geometry"].y)
    assert TITLE in [item.currentText() for item in layout.items() if isinstance(item, QgsLayoutItemLabel)]
    settings = QgsLayoutExporter.PdfExportSettings()
    settings.textRenderFormat = type(settings.textRenderFormat)(1)  # As text, not as outlines.
    assert QgsLayoutExporter(layout).exportToPdf(str(folder / "layout.pdf"), settings) == 0
    text = " ".join(pymupdf.open(folder / "layout.pdf")[0].get_text().split())
    assert all(each in text for each in ("S1.5", f"{manhole['invert_m']:.2f}", "‰", "1:1000")), text
    designer.close()


def main(desktop, folder):
    desktop.sample()
    dock, folder, tables = desktop.dock, Path(folder), desktop.run()
    first = dock.variant.path
    assert not dock.variants.compare_button.isEnabled()
    from_the_dock(desktop, folder, tables)
    print_layout(desktop, folder, tables)

    desktop.choose(dock.setup.parameters.widgets["system"], "gravity")
    desktop.run()
    desktop.answer_in_turn(lambda dialog: dialog.accept(), named(folder / "both.html"))
    desktop.press(dock.variants.compare_button)
    desktop.settle()
    assert "2 gravity against 1 best mix" in (folder / "both.html").read_text(encoding="utf-8")
    processing.run(
        "sewerplan:compare", {"INPUTS": [str(first), str(dock.variant.path)], "OUTPUT": f"{folder}/both.xlsx"}
    )
    assert (folder / "both.xlsx").stat().st_size > 10_000
    maps = {"INPUT": str(first), "FORMAT": "maps", "SCALE": 5000, "AUTHOR": "An office", "OUTPUT": f"{folder}/maps"}
    assert "An office" in pymupdf.open(processing.run("sewerplan:export", maps)["OUTPUT"])[1].get_text()
    (folder / "finished").touch()
