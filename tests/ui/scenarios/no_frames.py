"""Many builds of QGIS have none of these."""

import sys
from pathlib import Path


def main(desktop, folder, annual):
    absent = ("pandas", "geopandas", "networkx", "pyogrio", "rasterio")
    assert not [name for name in absent if name in sys.modules]
    sys.modules.update(dict.fromkeys(absent))
    desktop.sample()
    assert desktop.run().pairs("summary")["annual"] == annual
    desktop.run(desktop.dock.results.buttons["check"])
    Path(folder, "finished").touch()
