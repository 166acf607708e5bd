"""A made-up order for three villages of the commune, in its plant's CRS."""

import geopandas
import shapely
from scipy.spatial import cKDTree

CRS = 25832
VILLAGES = {
    "Westheim": (612, (680300, 5544850, 681650, 5545750)),
    "Mittelau": (305, (681450, 5543300, 682450, 5544050)),
    "Ostdorf": (1140, (683400, 5544250, 684800, 5545420)),
}


def corners(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def three_villages(site):
    buildings = geopandas.read_file(site / "buildings.gpkg").to_crs(CRS)

    def within(name):
        homes = buildings[buildings.within(shapely.box(*VILLAGES[name][1])) & (buildings.area > 60)]
        return shapely.get_coordinates(homes.representative_point()), homes.area.to_numpy()

    (west, west_area), (east, east_area) = within("Westheim"), within("Ostdorf")
    distance, _ = cKDTree(east).query(east, [6])
    return {
        "villages": {name: (persons, corners(*bounds)) for name, (persons, bounds) in VILLAGES.items()},
        "school": east[east_area.argmax()].tolist(),
        "hotel": west[west_area.argmax()].tolist(),
        "kept": east[distance.argmax()].tolist(),
        "land": corners(681750, 5543850, 681950, 5544000),
        "rock": corners(681400, 5544300, 682600, 5545300),
        "wet": corners(683300, 5544200, 684000, 5544900),
        "plot": (681270, 5545330),
    }
