"""Small made-up sites and networks. Coordinates are metres from a corner in Poland's grid."""

import sqlite3
from contextlib import closing
from dataclasses import dataclass, field

import numpy as np
import rasterio
import shapely

import sewerplan
from sewerplan.core.base.languages import RESOURCES
from sewerplan.core.economics.priced_settings import PricedSettings
from sewerplan.core.model.design import Design, Houses
from sewerplan.core.model.kinds import NodeKind, System
from sewerplan.core.model.network import Network
from sewerplan.core.result.migration import NOT_COSTED_IN_2
from sewerplan.core.result.restore import restore
from sewerplan.core.search.budget import Budget
from sewerplan.core.search.evaluate import evaluate
from sewerplan.core.search.moves.regrow import first_tree
from sewerplan.core.search.problem import Premises, Problem, Proposal
from sewerplan.core.site.layer import Layer
from sewerplan.core.site.load import load_site
from sewerplan.core.site.sources import Sources
from sewerplan.core.systems.pressure.devices import add_house_pumps

CORNER = np.array([560_000.0, 265_000.0])
CRS = "EPSG:2180"
ROUND_PRICES = {
    "prices": (RESOURCES / "catalogues" / "prices_1.0.csv").read_text()
    + "pipe_upkeep,0\nexisting_upkeep,0\ncivil_share,0\nonsite_civil_share,0\ndrop,500\n"
    + "".join(f"{key},0\n" for key in (*NOT_COSTED_IN_2, "storage", "storage_per_m3"))
}
"""For sums by hand, and for cases that must not turn with the price book."""


def placed(shape):
    return shapely.transform(shape, lambda xy: xy + CORNER)


def local(shape):
    return shapely.get_coordinates(shape) - CORNER


def layer(shapes, name="made", /, **fields):
    array = np.full(len(shapes), None)
    array[:] = [placed(shape) for shape in shapes]
    return Layer(name, CRS, array, {key: list(values) for key, values in fields.items()})


def lines(*paths):
    return [shapely.LineString(path) for path in paths]


def points(*places):
    return [shapely.Point(place) for place in places]


def row_of_houses(start, end, spacing, offset=15):
    """On both sides of a straight street."""
    start, end = np.array(start, float), np.array(end, float)
    along = (end - start) / np.hypot(*(end - start))
    steps = np.arange(spacing / 2, np.hypot(*(end - start)), spacing)
    return [tuple(start + along * step + side * offset * along[::-1] * (-1, 1)) for step in steps for side in (1, -1)]


def write_dem(path, heights, left, top, cell, crs=CRS, **options):
    shape = {"width": heights.shape[1], "height": heights.shape[0], "count": 1, "dtype": heights.dtype}
    transform = rasterio.Affine(cell, 0, left, 0, -cell, top)
    with rasterio.open(
        path, "w", **{"driver": "GTiff", "crs": crs, "transform": transform, **shape, **options}
    ) as file:
        file.write(heights, 1)
    return path


@dataclass
class Site:
    streets: list
    houses: list
    ground: object
    plant: tuple = (0, 0)
    cell: float = 5.0
    street_fields: dict = field(default_factory=dict)
    house_fields: dict = field(default_factory=dict)

    def grid(self):
        """Heights, and their left and top edges."""
        xy = np.vstack([*self.streets, self.houses, self.plant])
        (left, bottom), (right, top) = np.floor(xy.min(axis=0) / 10) * 10 - 60, np.ceil(xy.max(axis=0) / 10) * 10 + 60
        x, y = np.meshgrid(
            np.arange(left, right, self.cell) + self.cell / 2, np.arange(top, bottom, -self.cell) - self.cell / 2
        )
        return (self.ground(x, y) + 0 * x).astype("float32"), left + CORNER[0], top + CORNER[1]

    def inputs(self, folder):
        return {
            "buildings": layer(points(*self.houses), "buildings", **self.house_fields),
            "streets": layer(lines(*self.streets), "streets", **self.street_fields),
            "plant": layer(points(self.plant), "plant"),
            "dem": write_dem(folder / "dem.tif", *self.grid(), self.cell),
        }

    def design(self, folder, system, choices=None, catalogues=None, replace=None, **parameters):
        inputs = {**self.inputs(folder), **(replace or {})}
        return sewerplan.design(
            **inputs,
            system=system,
            parameters={"samples": 0, "price_draws": 0, "effort": "quick", **parameters},
            choices=choices,
            catalogues=catalogues,
        )


def street(length=600, spacing=30, ground=lambda x, y: 100.3 + 0.02 * x, **more):
    return Site([[(0, 0), (length, 0)]], row_of_houses((40, 0), (length, 0), spacing), ground, **more)


def built_up(folder, streets, boxes, ground, system="gravity", replace=None, **more):
    """A design for buildings whose footprints are these bounds."""
    footprints = [shapely.box(*box) for box in boxes]
    site = Site(streets, [tuple(each.centroid.coords[0]) for each in footprints], ground)
    return site.design(folder, system, replace={"buildings": layer(footprints, "buildings"), **(replace or {})}, **more)


def random_site(seed, size=4, relief=8.0):
    """A jittered grid of streets with some missing, on rolling ground."""
    random = np.random.default_rng(seed)
    step = random.uniform(80, 260)
    corner = step * np.stack(np.meshgrid(range(size), range(size)), -1) + random.uniform(-20, 20, (size, size, 2))
    pairs = [
        (corner[i, j], corner[i + a, j + b])
        for i in range(size)
        for j in range(size)
        for a, b in ((1, 0), (0, 1))
        if max(i + a, j + b) < size
    ]
    streets = [pair for number, pair in enumerate(pairs) if number < 2 or random.random() < 0.7]
    houses = [
        tuple(np.add(house, random.uniform(-6, 6, 2)))
        for number, (a, b) in enumerate(streets)
        if number == 0 or random.random() < 0.6
        for house in row_of_houses(a, b, random.uniform(20, 70))
    ]
    waves, scale = random.normal(size=(4, 3)), relief * random.choice([0.05, 0.4, 1, 2.5])

    def ground(x, y):
        return 150.2 + scale * sum(np.sin((a * x + b * y) / 260 + 3 * c) for a, b, c in waves) / 2

    persons = random.choice([1, 3, 3, 4, 5, 30], len(houses), p=[0.1, 0.4, 0.2, 0.15, 0.12, 0.03]).tolist()
    return Site(streets, houses, ground, tuple(corner[0, 0]), 10.0, house_fields={"persons": persons})


def draft(down, length, ground, persons, system, settings):
    """Node 0 is the plant. Each node with persons has one house on it."""
    down, length, ground, persons = (
        np.array(down),
        np.array(length, float),
        np.array(ground, float),
        np.array(persons, float),
    )
    xy = np.zeros((len(down), 2))
    for node in range(1, len(down)):
        xy[node] = xy[down[node]] + length[node] * np.array([np.cos(node), np.sin(node)])
    network = Network(xy, ground, down, np.linspace(ground, ground[down], 11, axis=1), length=length)
    network.system[:], network.system[0], network.kind[0] = system, System.NONE, NodeKind.PLANT
    network.node_id = network.pipe_id = np.arange(1, len(down) + 1)
    at = np.flatnonzero(persons)
    design = Design(
        network, Houses(xy[at] + (0, 10), ground[at], persons[at], system=np.full(len(at), system), node=at)
    )
    if system == System.PRESSURE:
        add_house_pumps(design, settings)
    return design


def problem_of(site, folder, **parameters):
    settings, inputs = PricedSettings.create({"samples": 0, **parameters}), site.inputs(folder)
    layers = {role: inputs[role] for role in ("buildings", "streets", "plant")}
    return Problem.of(load_site(Sources(layers, [inputs["dem"]]), settings), settings)


def first_plan(problem, tree=None):
    """The estimated plan on a tree; by default, on the likeliest."""
    premises = Premises(problem.system, problem.given)
    return problem.propose(tree or first_tree(problem, premises), premises)


def true_cost(problem, plan, constraints=None):
    """Of an estimated plan, or of the plan on its tree under other constraints."""
    proposal = Proposal(plan.estimates, constraints or plan.constraints, plan.premises)
    return evaluate(problem, proposal, Budget(0)).bill.annual


def analysis_of(result):
    return restore(result._tables).analysis


def edit(path, statement, *values):
    with closing(sqlite3.connect(path)) as db, db:
        assert db.execute(statement, values).rowcount


def plain(result, skip=("parameters",)):
    """Everything in a result, for comparing."""
    return {
        name: [{**row, "geometry": row["geometry"] and row["geometry"].wkb} for row in result.rows(name)]
        for name in result._tables.layers
        if name not in skip
    }


def same_design(first, second):
    """The same pipes and costs, whatever the findings about the input."""
    assert first.summary["annual"] == second.summary["annual"]
    assert plain(first)["pipes"] == plain(second)["pipes"]


def codes(result, severity=None):
    return {row["code"] for row in result.rows("findings") if severity in (None, row["severity"])}


def systems(result, layer="buildings"):
    return [row["system"] for row in result.rows(layer)]


def drain_of(result, source):
    (building,) = (row for row in result.rows("buildings") if row["src_id"] == str(source))
    (drain,) = (row for row in result.rows("connections") if row["building"] == building["id"])
    return drain


def round_prices(**changed):
    rows = [row for row in ROUND_PRICES["prices"].splitlines() if row.partition(",")[0] not in changed]
    return {"prices": "\n".join([*rows, *(f"{key},{value}" for key, value in changed.items())])}
