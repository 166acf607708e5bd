"""The network seen from above, over its streets and buildings."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Objects
from ...base.text import tr
from ...model.names import name_of, pipe_name
from ...result.palette import AGGLOMERATION_COLOUR, EXISTING_COLOUR, REPLACED_COLOUR, SYSTEM_COLOURS, stage_colour, tint
from ...result.tables import Table, Tables
from .contours import contours
from .drawing import INK, WHITE, Drawing, Pen, Symbol
from .label_space import LabelSpace
from .legend import Entry
from .view import DETAILED, View

WITH_FOOTPRINTS = 7500
"""Beyond this scale, buildings are dots."""
STREET_WIDTH = 6.0
"""Metres. Only centre lines are known."""
BESIDE = 0.9
"""Millimetres by which a rising main is drawn aside, since it may share a street."""
ARROW, SHORTEST_WITH_ARROW = 1.8, 7.0
LANDMARKS = {
    "pump_station": Symbol("triangle", 4.6, "#f0e442"),
    "vacuum_station": Symbol("diamond", 4.2, SYSTEM_COLOURS["vacuum"]),
    "plant": Symbol("square", 5.2, "#56b4e9"),
}
MANHOLE = Symbol("circle", 1.6, WHITE, SYSTEM_COLOURS["gravity"])
JUNCTION = Symbol("circle", 0.8, INK, "")
HOUSE_PUMP = Symbol("circle", 1.4, SYSTEM_COLOURS["pressure"])
DEVICES = {
    **dict.fromkeys(("grinder", "pump", "pneumatic", "balancing"), HOUSE_PUMP),
    "valve_pit": Symbol("diamond", 1.9, SYSTEM_COLOURS["vacuum"]),
    "air_valve": Symbol("triangle", 2.4, "#56b4e9"),
    "flushing_point": Symbol("hexagon", 2.0, "#f0e442"),
    "cleanout": Symbol("square", 1.8, WHITE),
    "isolation_valve": Symbol("diamond", 1.8, INK),
}
REMEDY, CROSSING = Symbol("pentagon", 2.4, "#e69f00"), Symbol("diamond", 2.6, "#cc79a7")
CONTOUR = Pen("#d2b48c", 0.1)
WATERS = ("river", "stream", "ditch", "water")


class Theme(NamedTuple):
    """Shapes that look alike."""

    name: str
    look: Pen | Symbol
    shapes: Objects
    role: str = ""
    """The roles "pipe" and "rising" get arrows; labels keep off those, and off a "line". A "contour" is labelled."""


def _where(table: Table, field: str, *codes: str) -> Objects:
    return table.shapes[np.array([code in codes for code in table[field]], bool)]


def pipe_codes(pipes: Table) -> Objects:
    codes = np.where(pipes.numbers("existing") > 0, "existing", np.array(pipes["system"], object))
    return np.where(pipes.numbers("old_mm") > 0, "replaced_pipe", codes)


def background(tables: Tables, scale: int) -> Iterator[Theme]:
    street = float(np.clip(1000 * STREET_WIDTH / scale, 0.2, 6))
    barriers, (interval, lines) = tables["map_barriers"], contours(tables, scale)
    yield Theme(tr("contour, every {interval:g} m", interval=interval), CONTOUR, lines, "contour")
    yield Theme(tr("street"), Pen("#e6e6e6" if street > 1 else "#c8c8c8", street), tables["map_streets"].shapes)
    yield Theme(name_of("road"), Pen("#f3dfb5", 1.3 * street), _where(barriers, "kind", "road"))
    yield Theme(tr("water"), Pen("#8cc5e8", 0.4 if street > 1 else 0.2), _where(barriers, "kind", *WATERS))
    yield Theme(
        name_of("railway"), Pen("#999999", 0.4 if street > 1 else 0.25, (3, 1.5)), _where(barriers, "kind", "railway")
    )


def _buildings(tables: Tables, scale: int) -> Iterator[Theme]:
    buildings, footprints = tables["buildings"], tables["map_buildings"]
    system_of, outlined = dict(zip(buildings["id"], buildings["system"])), set(footprints["building"])
    systems = np.array([system_of.get(each, "skipped") for each in footprints["building"]], object)
    is_dot = np.array([scale > WITH_FOOTPRINTS or each not in outlined for each in buildings["id"]], bool)
    names = {
        "skipped": tr("building left out"),
        "gravity": tr("building served by gravity"),
        "pressure": tr("building with a house pump"),
        "vacuum": tr("building served by vacuum"),
        "onsite": tr("building served on-site"),
    }
    for code, name in names.items():
        colour = SYSTEM_COLOURS[code]
        if scale <= WITH_FOOTPRINTS:
            strength = 0.55 if scale > DETAILED else 0.1 if code == "gravity" else 0.3
            yield Theme(name, Pen("#999999", 0.1, fill=tint(colour, strength)), footprints.shapes[systems == code])
        dot = Symbol(
            "square", float(np.clip(14_000 / scale, 0.55, 3)), tint(colour, 0.45 if code == "gravity" else 0.9), ""
        )
        yield Theme(name, dot, buildings.shapes[is_dot & (np.array(buildings["system"], object) == code)])


def _network(tables: Tables, scale: int) -> Iterator[Theme]:
    is_detailed, codes = scale <= DETAILED, pipe_codes(tables["pipes"])
    width = 0.6 if is_detailed else 0.5 if scale <= WITH_FOOTPRINTS else 0.35
    for code, name in {"gravity": name_of("drain"), "pressure": name_of("connection")}.items() if is_detailed else ():
        yield Theme(
            name, Pen(tint(SYSTEM_COLOURS[code], 0.6), 0.15), _where(tables["connections"], "system", code), "line"
        )
    for code, colour in {"existing": EXISTING_COLOUR, "replaced_pipe": REPLACED_COLOUR, **SYSTEM_COLOURS}.items():
        pen = (
            Pen(colour, 0.7 * width, (4 * width, 1.5 * width))
            if code == "rising" and is_detailed
            else Pen(colour, width)
        )
        yield Theme(
            pipe_name(code), pen, tables["pipes"].shapes[codes == code], "rising" if code == "rising" else "pipe"
        )


def _fittings(tables: Tables) -> Iterator[Theme]:
    yield Theme(name_of("crossing"), CROSSING, tables["crossings"].shapes)
    yield Theme(tr("remedy for sulphide or surge"), REMEDY, tables["remedies"].shapes)
    yield Theme(name_of("junction"), JUNCTION, _where(tables["nodes"], "kind", "junction"))
    yield Theme(name_of("manhole"), MANHOLE, _where(tables["nodes"], "kind", "manhole"))
    for kind, symbol in DEVICES.items():
        yield Theme(
            name_of("house_pump" if symbol is HOUSE_PUMP else kind), symbol, _where(tables["devices"], "kind", kind)
        )


def themes(tables: Tables, scale: int) -> list[Theme]:
    """Return the themes that a plan shows at this scale, from the lowest up."""
    found = [*background(tables, scale), *_buildings(tables, scale), *_network(tables, scale)]
    found += _fittings(tables) if scale <= DETAILED else ()
    for kind, symbol in LANDMARKS.items():
        sized = symbol if scale <= WITH_FOOTPRINTS else symbol._replace(size=0.6 * symbol.size)
        found.append(Theme(name_of(kind), sized, _where(tables["nodes"], "kind", kind)))
    return [theme for theme in found if len(theme.shapes)]


def stage_themes(tables: Tables, stage: int, scale: int) -> list[Theme]:
    """Return the themes of a map that sets one stage off from those before and after it."""
    pipes, stations = tables["pipes"], tables["stations"]
    of_pipes = np.nan_to_num(pipes.numbers("stage"))
    symbol = LANDMARKS["pump_station"]._replace(size=2.8)
    found = [
        *background(tables, scale),
        Theme(tr("built later"), Pen("#aaaaaa", 0.3, (1.2, 0.8)), pipes.shapes[of_pipes > stage]),
        Theme(tr("there already"), Pen("#555555", 0.4), pipes.shapes[of_pipes < stage]),
        Theme(tr("Stage {stage}", stage=stage), Pen(stage_colour(stage), 0.7), pipes.shapes[of_pipes == stage]),
        Theme(tr("station of this stage"), symbol, stations.shapes[stations.numbers("stage") == stage]),
        Theme(name_of("plant"), LANDMARKS["plant"]._replace(size=3.0), _where(tables["nodes"], "kind", "plant")),
    ]
    return [theme for theme in found if len(theme.shapes)]


def agglomeration_themes(tables: Tables, scale: int) -> list[Theme]:
    border = Theme(tr("boundary of the agglomeration"), Pen(AGGLOMERATION_COLOUR, 0.4), tables["agglomerations"].shapes)
    plots = Theme(tr("parcel"), Pen("#bbbbbb", 0.08), tables["map_plots"].shapes)
    return [theme for theme in (plots, *themes(tables, scale), border) if len(theme.shapes)]


def legend_of(shown: list[Theme]) -> list[Entry]:
    looks: dict[str, Pen | Symbol] = {}
    for name, look, _, _ in shown:
        looks.setdefault(
            name,
            look._replace(size=min(max(look.size, 1.5), 3.6))
            if isinstance(look, Symbol)
            else look._replace(width=min(look.width, 2)),
        )
    return [Entry(*pair) for pair in reversed(looks.items())]


def draw_themes(drawing: Drawing, view: View, shown: list[Theme], space: LabelSpace) -> None:
    for _, look, shapes, role in shown:
        if isinstance(look, Symbol):
            places = view.points(shapes)
            drawing.symbols(places, look)
            if look.outline:
                space.keep_clear(places, look.size)
            continue
        paths = view.paths(shapes)
        if role == "rising":
            paths = [
                path + (BESIDE if view.is_detailed else BESIDE / 2) * _heading(path)[::-1] * (1, -1) for path in paths
            ]
        drawing.lines(paths, look)
        if role not in ("", "contour"):
            space.avoid(paths)
        if role in ("pipe", "rising") and view.is_detailed:
            drawing.lines(_arrows(paths), Pen(look.colour, 0.1, fill=look.colour))


def _heading(path: Floats) -> Floats:
    direction = path[-1] - path[0]
    return direction / max(np.hypot(*direction), 1e-9)


def _arrows(paths: list[Floats]) -> Iterator[Floats]:
    for start, end in map(longest_stretch, paths):
        if np.hypot(*(end - start)) >= SHORTEST_WITH_ARROW:
            ahead, tip = ARROW * _heading(np.array([start, end])), start + 0.8 * (end - start)
            aside = 0.35 * ahead[::-1] * (1, -1)
            yield np.array([tip, tip - ahead + aside, tip - ahead - aside, tip])


def longest_stretch(path: Floats) -> Floats:
    first = np.hypot(*np.diff(path, axis=0).T).argmax()
    return path[first : first + 2]
