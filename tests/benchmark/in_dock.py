"""Running again in the dock, after a changed choice. This runs inside QGIS."""

import time
from pathlib import Path

from qgis.core import QgsPointXY


def main(desktop, folder, site):
    desktop.open_site(site)
    dock, seconds = desktop.dock, {}
    desktop.choose(dock.setup.parameters.widgets["effort"], "quick")

    def timed(name):
        start = time.perf_counter()
        desktop.press(dock.run_button)
        desktop.wait(lambda: dock.jobs.task is None)
        seconds[name] = round(time.perf_counter() - start, 1)
        desktop.settle()
        assert not dock.problem.text(), dock.problem.text()

    timed("first")
    pipes = dock.variant.tables["pipes"]
    middle = pipes.shapes[len(pipes) // 2].centroid
    desktop.canvas.zoomScale(3000)
    desktop.canvas.setCenter(QgsPointXY(middle.x, middle.y))
    desktop.choose(dock.choices.system, "sewer")
    desktop.draw(
        dock.choices.buttons["zone"], [(middle.x + x, middle.y + y) for x, y in ((-90, -90), (90, -90), (0, 90))]
    )
    timed("with a zone")
    desktop.press(dock.choices.buttons["forbid"])
    desktop.click_map(middle.x, middle.y)
    timed("with a ban")
    Path(folder, "seconds").write_text(str(seconds))
