"""The live plan in the dock: the time from a change to the new map, and what many changes leave behind.

This runs inside QGIS.
"""

import json
import random
import re
import time
from pathlib import Path

from qgis.core import QgsPointXY
from qgis.PyQt.QtCore import Qt

TRIANGLE = ((-90, -90), (90, -90), (0, 90))


def megabytes():
    return int(re.search(r"VmRSS:\s*(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def change(desktop, kind, place):
    """Ban the street at a place, or draw a zone round it.

    Return the seconds from the last click to the line and the marks, and to the new layers on the map.
    """
    dock, before = desktop.dock, desktop.dock.variant
    desktop.canvas.zoomScale(3000)
    desktop.canvas.setCenter(QgsPointXY(place.x, place.y))
    dock.tools.release()
    desktop.press(dock.choices.buttons[kind])
    for x, y in TRIANGLE if kind == "zone" else ():
        desktop.click_map(place.x + x, place.y + y)
    desktop.pause(0.3)
    start = time.perf_counter()
    desktop.click_map(place.x, place.y, Qt.MouseButton.RightButton if kind == "zone" else Qt.MouseButton.LeftButton)
    desktop.pause(0.01)
    desktop.wait(lambda: "a year" in dock.live.line.text() or not dock.live.is_busy)
    marked = time.perf_counter() - start
    desktop.wait(lambda: not dock.live.is_busy)
    desktop.pause(0.01)
    desktop.wait(lambda: not desktop.canvas.isDrawing())
    return None if dock.variant is before else (marked, time.perf_counter() - start)


def main(desktop, folder, site, changes):
    desktop.open_site(site)
    dock, dice = desktop.dock, random.Random(1)
    dock.setup.folder.setFilePath(f"{folder}/results")
    dock.live.switch.setChecked(True)
    desktop.choose(dock.choices.system, "pressure")
    pipes = desktop.run()["pipes"]
    record = {"forbid": [], "zone": [], "megabytes": [], "layers": []}
    for number in range(int(changes)):
        kind = ("forbid", "zone")[number % 2]
        if seconds := change(desktop, kind, dice.choice(pipes.shapes).centroid):
            record[kind].append(seconds)
        # A ban may cut off the plant, and a hundred of them would leave no village.
        while dock.problem.text() or (number % 10 == 9 and dock.history.undo.isEnabled()):
            dock.history.undo.trigger()
            dock.say("")
        desktop.settle()
        record["megabytes"].append(megabytes())
        record["layers"].append(len(desktop.project.mapLayers()))
    record["files"] = len(list(Path(folder, "results").glob("*.gpkg")))
    Path(folder, "record.json").write_text(json.dumps(record))
