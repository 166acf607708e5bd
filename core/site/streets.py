"""Which lines may carry a pipe, and at what cost."""

from __future__ import annotations

import numpy as np
import shapely

from ..model.errors import refusal
from ..model.findings import WARNING, Finding
from ..model.parameters import Parameters, typed_setting
from ..model.site import Streets
from ..model.spreadsheet import is_blank
from ..model.text import tr
from .layer import Layer

MAX_LENGTH = 10_000_000.0
CLASS_FIELDS = ("highway", "fclass", "klasaDrogi")
NAME_FIELDS = ("name", "nazwa", "ulica", "nazwaDrogi")
MOTORWAYS = ("motorway", "motorway_link", "autostrada", "droga ekspresowa", "drogaekspresowa", "ekspresowa")
POLISH_MOTORWAYS = (*MOTORWAYS, "a", "s")
FOOTPATHS = ("footway", "path", "steps", "cycleway", "bridleway", "pedestrian", "platform", "corridor")
PAVED = (
    "paved",
    "asphalt",
    "concrete",
    "concrete:plates",
    "concrete:lanes",
    "paving_stones",
    "sett",
    "cobblestone",
    "unhewn_cobblestone",
    "masa bitumiczna",
    "beton",
    "bruk",
    "kostka kamienna",
    "kostka prefabrykowana",
    "płyty betonowe",
)
UNPAVED = (
    "unpaved",
    "gravel",
    "fine_gravel",
    "compacted",
    "dirt",
    "earth",
    "pebblestone",
    "ground",
    "grass",
    "sand",
    "grunt naturalny",
    "żwir",
    "tłuczeń",
)
NO = ("", "no", "false", "f", "0", "0.0")


def clean_streets(layer: Layer, bounds: np.ndarray, parameters: Parameters, findings: list[Finding]) -> Streets:
    """The usable lines within `bounds`."""
    classes = np.array(layer.words(*CLASS_FIELDS))
    is_motorway = np.isin(classes, MOTORWAYS) | np.isin(layer.words("klasaDrogi"), POLISH_MOTORWAYS)
    weight = np.where(np.isin(classes, FOOTPATHS), parameters.footpath_factor, 1.0)
    price_factor = _price_factors(layer, parameters)
    lines, rows = layer.parts("LineString")
    if lost := len(layer.shapes) - len(np.unique(rows)):
        message = tr("{name}: features left out as unreadable or not lines: {count}.", name=layer.name, count=lost)
        findings.append(Finding(WARNING, "street_geometry", message, tr("Mend them if they are streets.")))
    usable = (parameters.use_motorways | ~is_motorway)[rows] & (shapely.length(lines) > 0)
    if not usable.any():
        raise refusal(
            layer.name,
            tr("It has no usable street."),
            tr("Add streets, or turn {setting} on.", setting=typed_setting("use_motorways")),
        )
    lines, rows, frame = lines[usable], rows[usable], shapely.box(*bounds)
    leaving = ~shapely.covered_by(lines, frame)
    lines[leaving] = shapely.clip_by_rect(lines[leaving], *bounds)
    lines, part_of = shapely.get_parts(lines, return_index=True)
    lines, rows = lines[shapely.length(lines) > 0], rows[part_of][shapely.length(lines) > 0]
    if (length := shapely.length(lines).sum()) > MAX_LENGTH:
        cause = tr(
            "It has {km:,.0f} km of streets; the limit is {limit:,.0f}.", km=length / 1e3, limit=MAX_LENGTH / 1e3
        )
        raise refusal(layer.name, cause, tr("Clip it to the area of the plan."))
    return Streets(lines, weight[rows], price_factor[rows], levels_of(layer)[rows], _names(layer)[rows])


def _names(layer: Layer) -> np.ndarray:
    names = layer.find(*NAME_FIELDS) or [None] * len(layer.shapes)
    return np.array([name.strip() if isinstance(name, str) and not is_blank(name) else None for name in names], object)


def levels_of(layer: Layer) -> np.ndarray:
    position = layer.words("polozenie")
    bridge = ~np.isin(layer.words("bridge"), NO) | np.array([word.startswith(("ponad", "nad")) for word in position])
    tunnel = ~np.isin(layer.words("tunnel"), (*NO, "building_passage")) | np.char.startswith(position, "pod")
    storey = np.array([abs(int(word)) if word.removeprefix("-").isdecimal() else 1 for word in layer.words("layer")])
    return (bridge.astype(int) - tunnel) * np.maximum(storey, 1)


def _price_factors(layer: Layer, parameters: Parameters) -> np.ndarray:
    name = parameters.street_cost_field
    if not name:
        return np.ones(len(layer.shapes))
    surfaces = {**dict.fromkeys(PAVED, 1.0), **dict.fromkeys(UNPAVED, parameters.unpaved_factor)}
    values = [surfaces.get(word, value) for word, value in zip(layer.words(name), layer.require(name))]
    remedy = tr("Write a factor on the price, or one of: {names}.", names=", ".join(surfaces))
    factors = np.nan_to_num(layer.numbers(name, values, remedy=remedy), nan=1.0)
    if (factors == 0).any():
        cause = tr("{name} cannot be “{value}”.", name=name, value=0)
        raise refusal(layer.name, cause, tr("Raise it."), layer.named(factors == 0))
    return factors
