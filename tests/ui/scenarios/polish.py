from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest


def main(desktop, folder):
    desktop.sample("gravity")
    dock = desktop.dock
    assert dock.run_button.text() == "Uruchom"
    assert QgsApplication.processingRegistry().algorithmById("sewerplan:check").displayName() == "Sprawdź sieć"
    cover = dock.setup.parameters.widgets["gravity_cover"]
    cover.selectAll()
    QTest.keyClicks(cover, "1,45")
    QTest.keyClick(cover, Qt.Key.Key_Enter)
    tables = desktop.run()
    assert tables.pairs("parameters")["gravity_cover"] == "1.45"
    assert tables.pairs("parameters")["country"] == "pl"
    assert tables["zones"]["reason"][0].startswith("Teren opada")
    assert "Przewody" in [layer.name() for layer in desktop.project.mapLayers().values()]
    assert dock.minimumSizeHint().width() < 450
    Path(folder, "finished").touch()
