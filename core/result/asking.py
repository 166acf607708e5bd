"""Finding the feature of a result that the planner asks about."""

from __future__ import annotations

from ..base.errors import refusal
from ..base.text import localise, tr
from ..explain.why import Why
from .tables import Row, Tables

ID_FIELDS = {"buildings": "id", "pipes": "id", "stations": "node"}


def why_of(why: Why, tables: Tables, layer: str, feature: int) -> Row:
    if layer not in ID_FIELDS:
        cause = tr("{name} cannot be “{value}”.", name="layer", value=layer)
        raise refusal("why", cause, tr("Allowed: {allowed}.", allowed=", ".join(ID_FIELDS)))
    row = _feature(tables, layer, ID_FIELDS[layer], feature)
    if layer == "stations":
        answer = why.station(row, _main_in_street(tables, feature))
    else:
        answer = why.house(row) if layer == "buildings" else why.pipe(row)
    binds = {code: str(localise(text, tables.language)) for code, text in answer["binds"].items()}
    return {**answer, "binds": binds}


def _feature(tables: Tables, layer: str, field: str, value: int) -> Row:
    table = tables[layer]
    if value not in table[field]:
        raise refusal(layer, tr("{name} cannot be “{value}”.", name=field, value=value), tr("Take one from the layer."))
    row = table[field].index(value)
    return {**table.row(row), "geometry": table.shapes[row]}


def _main_in_street(tables: Tables, station: int) -> Row:
    """Return the pipe of a station's main that follows its way back from its site."""
    main = _feature(tables, "pipes", "from_node", station)
    if main["to_node"] in tables["pipes"]["from_node"]:
        onward = _feature(tables, "pipes", "from_node", main["to_node"])
        return onward if onward["system"] in ("rising", "pressure") else main
    return main
