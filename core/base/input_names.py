"""What the inputs are called in messages."""

from __future__ import annotations

from .languages import LANGUAGES
from .text import Text, joined, localise, tr

INPUT_NAMES = {
    "buildings": tr("Buildings"),
    "streets": tr("Streets"),
    "dem": tr("Terrain model"),
    "plant": tr("Plant or outlets"),
    "barriers": tr("Barriers"),
    "parcels": tr("Parcels"),
    "existing": tr("Existing sewers"),
    "existing_nodes": tr("Manholes"),
}


def input_name(role: str, layer: str = "") -> Text:
    """Return an input's name for messages. In English it is the role, as its argument and its flag have it.

    >>> localise(input_name("streets", "roads.shp"), "pl")
    'Ulice (roads.shp)'
    """
    versions = {language: str(localise(INPUT_NAMES.get(role, role), language)) for language in LANGUAGES}
    return joined([Text.of({**versions, "en": str(role)}), f"({layer})" if layer else ""])
