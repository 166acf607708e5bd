"""Installing the missing packages with the plugin's own button, and finding them at the next start."""

import os
import sys
from pathlib import Path

import numpy
from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QPushButton


def install(desktop, dialog):
    dialog.install_button.click()
    desktop.wait(lambda: dialog.jobs.task is None)


def first_start(desktop):
    assert desktop.dock is None and not QgsApplication.processingRegistry().providerById("sewerplan")
    desktop.plugin.offer.findChild(QPushButton).click()
    dialog = desktop.plugin.installer
    own = dialog.installation.folder
    assert dialog.isVisible() and "shapely>=2.0" in dialog.text.text() and not own.parent.exists()

    os.environ["PIP_NO_INDEX"] = "1"
    install(desktop, dialog)
    assert "python3-pip" in dialog.text.text() and f"numpy=={numpy.__version__}" in dialog.text.text()
    assert not list(own.parent.iterdir())

    del os.environ["PIP_NO_INDEX"]
    ticks, timer = [], QTimer()
    timer.timeout.connect(lambda: ticks.append(dialog.progress.isVisible()))
    timer.start(20)
    install(desktop, dialog)
    timer.stop()
    assert not dialog.isVisible(), dialog.text.text()
    assert sum(ticks) > 10 and desktop.dock.isVisible()
    assert list(own.parent.iterdir()) == [own] and not list(own.glob("numpy*"))


def main(desktop, folder, start, annual):
    if start == "first":
        first_start(desktop)
    assert QgsApplication.processingRegistry().algorithmById("sewerplan:design")
    desktop.sample("gravity")
    assert abs(float(desktop.run().pairs("summary")["annual"]) / float(annual) - 1) < 0.001
    assert "sewerplan_packages" in sys.modules["shapely"].__file__ and "sewerplan_packages" not in numpy.__file__

    from osgeo import gdal

    dem = desktop.dock.setup.layers["dem"].currentLayer().source()
    assert gdal.Open(dem).ReadAsArray().size
    desktop.dock.handing_over.export("maps", Path(folder, f"{start}.pdf"))
    desktop.settle()
    assert Path(folder, f"{start}.pdf").exists(), desktop.dock.problem.text()
    Path(folder, "finished").touch()
