"""The plots that are private land: all but those of the roads."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from ..base.forest import totals
from ..base.spreadsheet import is_blank
from ..base.text import tr
from ..model.design import Houses
from ..model.findings import WARNING, Finding
from ..model.kinds import System
from ..model.land import Parcels
from ..model.site import Streets
from .layer import NO_WORDS, YES_WORDS, Layer

NAME_FIELDS = (
    "idDzialki",
    "id_dzialki",
    "identyfikator",
    "nationalCadastralReference",
    "numer",
    "nr_dzialki",
    "plot",
    "label",
    "name",
    "id",
)
WIDEST_ROAD = 30.0
"""Metres. A plot with no home is a road's if its streets, at this width, would cover it."""


def clean_parcels(layer: Layer, streets: Streets, houses: Houses, findings: list[Finding]) -> Parcels:
    """Return the private parcels: those that are no road's. A field `public` settles whose a plot is."""
    shapes, rows = replace(layer, shapes=shapely.make_valid(layer.shapes)).parts("Polygon")
    if lost := len(layer.shapes) - len(np.unique(rows)):
        message = tr("{name}: features left out as unreadable or not polygons: {count}.", name=layer.name, count=lost)
        findings.append(Finding(WARNING, "parcel_geometry", message, tr("Mend them if they are plots.")))
    given = layer.find(*NAME_FIELDS) or layer.ids
    names = np.array([str(own if is_blank(name) else name) for name, own in zip(given, layer.ids)], object)

    index = shapely.STRtree(shapes)
    street, plot = index.query(streets.lines, "intersects")
    metres = totals(plot, shapely.length(shapely.intersection(streets.lines[street], shapes[plot])), len(shapes))
    is_road = WIDEST_ROAD * metres >= shapely.area(shapes)
    is_road[index.query(shapely.points(houses.xy[houses.system == System.NONE]), "within")[1]] = False
    is_public = layer.flags("public", YES_WORDS, NO_WORDS)[rows]
    return Parcels(shapes, names[rows]).at(np.where(np.isnan(is_public), ~is_road, is_public == 0))
