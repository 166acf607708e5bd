"""Driving the QGIS desktop with Qt events. This runs inside QGIS."""

import faulthandler
import os
import runpy
import sys
import time
import traceback
import warnings

import qgis.utils
from qgis.core import (
    QgsApplication,
    QgsCoordinateTransform,
    QgsPointXY,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEventLoop, QPoint, Qt, QTimer
from qgis.PyQt.QtGui import QKeySequence
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QDockWidget


def at(x, y):
    """A place in the sample village, in metres from its corner."""
    return 560_000 + x, 265_000 + y


class Desktop:
    def __init__(self):
        self.iface, self.project = qgis.utils.iface, QgsProject.instance()
        self.canvas, self.window = self.iface.mapCanvas(), self.iface.mainWindow()
        self.exceptions = []
        sys.excepthook = lambda *error: self.exceptions.append("".join(traceback.format_exception(*error)))
        self.deprecated = set()
        warnings.filterwarnings("always", category=DeprecationWarning)
        warnings.showwarning = self._note_warning
        for dock in self.window.findChildren(QDockWidget):
            dock.setVisible(dock.objectName() == "Layers")
        self.window.setGeometry(0, 0, 1366, 740)

    def _note_warning(self, message, category, filename, line, *_):
        if issubclass(category, DeprecationWarning) and "plugins/sewerplan" in filename:
            self.deprecated.add(f"{filename.partition('plugins/')[2]}:{line}: {message}")

    @property
    def plugin(self):
        return qgis.utils.plugins["sewerplan"]

    @property
    def dock(self):
        return self.plugin.dock

    def pause(self, seconds=0.15):
        loop = QEventLoop()
        QTimer.singleShot(int(1000 * seconds), loop.quit)
        loop.exec()

    def wait(self, condition, seconds=120):
        end = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < end, "timed out"
            self.pause(0.02)

    def settle(self):
        for _ in range(2):
            self.pause()
            self.wait(lambda: self.dock.jobs.task is None and not self.dock.live.is_busy)
        assert not self.exceptions, self.exceptions[0]

    def press(self, button):
        for page in range(self.dock.pages.count()):
            if self.dock.pages.widget(page).isAncestorOf(button):
                self.dock.pages.setCurrentIndex(page)
        assert button.isEnabled()
        QTest.mouseClick(button, Qt.MouseButton.LeftButton)

    def run(self, button=None):
        """Press Run or another button that starts a job, and return the shown result's tables."""
        self.press(button or self.dock.run_button)
        self.settle()
        assert not self.dock.problem.text(), self.dock.problem.text()
        return self.dock.variant.tables

    def in_background(self, algorithm, parameters, feedback, while_queued=None):
        """Run an algorithm as Processing's dialog does. Returns whether it succeeded, and its results."""
        context, ended = QgsProcessingContext(), []
        context.setProject(self.project)
        if isinstance(algorithm, str):
            algorithm = QgsApplication.processingRegistry().algorithmById(algorithm)
        task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, feedback)
        task.executed.connect(lambda succeeded, results: ended.append((succeeded, results)))
        if while_queued:
            while_queued()
        QgsApplication.taskManager().addTask(task)
        self.wait(lambda: ended)
        return ended[0]

    def choose(self, combo, code):
        combo.setCurrentIndex(combo.findData(code))

    def click_map(self, x, y, button=Qt.MouseButton.LeftButton, crs=None, held=Qt.KeyboardModifier.NoModifier):
        point = QgsPointXY(x, y)
        if crs:
            point = QgsCoordinateTransform(crs, self.canvas.mapSettings().destinationCrs(), self.project).transform(
                point
            )
        pixel = self.canvas.getCoordinateTransform().transform(point)
        QTest.mouseClick(self.canvas.viewport(), button, held, QPoint(round(pixel.x()), round(pixel.y())))

    def drag_map(self, start, end):
        for action, point in ((QTest.mousePress, start), (QTest.mouseRelease, end)):
            pixel = self.canvas.getCoordinateTransform().transform(QgsPointXY(*point))
            action(self.canvas.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(round(pixel.x()), round(pixel.y())))

    def keys(self, sequence):
        """Such as "Ctrl+Z", with the map in focus."""
        QApplication.setActiveWindow(self.window)
        self.canvas.setFocus()
        QTest.keySequence(self.canvas, QKeySequence(sequence))
        self.settle()

    def choose_variant(self, line):
        table = self.dock.variants.table
        self.dock.pages.setCurrentWidget(self.dock.variants)
        self.click_item(table, table.visualItemRect(table.item(line, 0)))
        self.settle()
        assert not self.dock.problem.text(), self.dock.problem.text()
        return self.dock.variant.tables

    def set_price(self, key, value):
        def fill(dialog):
            (line,) = (line for line in range(dialog.table.rowCount()) if dialog.table.item(line, 0).text() == key)
            dialog.table.item(line, 1).setText(value)
            dialog.accept()

        self.answer(fill)
        self.press(self.dock.setup.table_buttons["prices"])

    def draw(self, button, points):
        self.press(button)
        for point in points:
            self.click_map(*point)
        self.click_map(*points[-1], Qt.MouseButton.RightButton)
        self.settle()

    def click_item(self, view, rectangle):
        QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=rectangle.center())

    def answer(self, fill):
        """Have `fill` handle the next modal dialog."""

        def attempt():
            dialog = QApplication.activeModalWidget()
            if dialog is None:
                return QTimer.singleShot(20, attempt)
            try:
                return fill(dialog)
            except BaseException:
                dialog.reject()
                raise

        QTimer.singleShot(20, attempt)

    def answer_in_turn(self, first, *others):
        """Modal dialogs that follow one another."""

        def fill(dialog):
            first(dialog)
            if others:
                self.answer_in_turn(*others)

        self.answer(fill)

    def new_project(self):
        self.project.setDirty(False)
        self.iface.newProject()
        self.plugin.actions[0].trigger()
        self.dock.live.switch.setChecked(False)  # A scenario about the live plan turns it on.
        self.settle()

    def sample(self, system="auto"):
        self.new_project()
        self.press(self.dock.setup.sample_button)
        self.settle()
        self.choose(self.dock.setup.parameters.widgets["system"], system)
        self.choose(self.dock.setup.parameters.widgets["effort"], "quick")

    def open_site(self, folder):
        self.new_project()
        layers = {"dem": QgsRasterLayer(f"{folder}/dem.tif", "dem")}
        layers |= {name: QgsVectorLayer(f"{folder}/{name}.gpkg", name) for name in ("streets", "buildings", "plant")}
        for layer in layers.values():
            self.project.addMapLayer(layer)
        self.settle()
        self.project.setCrs(layers["plant"].crs())
        self.canvas.setExtent(
            self.canvas.mapSettings().layerExtentToOutputExtent(layers["buildings"], layers["buildings"].extent())
        )
        return layers

    def screenshot(self, path, widget=None):
        self.iface.messageBar().clearWidgets()
        self.canvas.refresh()
        self.pause(0.5)
        self.wait(lambda: not self.canvas.isDrawing())
        self.pause(0.2)
        assert (widget or self.window).grab().save(str(path))


def start(script, arguments):
    def go():
        faulthandler.enable(sys.__stderr__)
        try:
            desktop = Desktop()
            runpy.run_path(script)["main"](desktop, *arguments)
            assert not desktop.deprecated, "\n".join(sorted(desktop.deprecated))
        except BaseException:
            traceback.print_exc(file=sys.__stderr__)
            sys.__stderr__.flush()
            os._exit(1)
        desktop.project.clear()
        desktop.pause()
        desktop.project.setDirty(False)
        qgis.utils.iface.actionExit().trigger()

    QTimer.singleShot(500, go)
