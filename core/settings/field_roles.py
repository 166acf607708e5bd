"""What the fields of an existing network may mean, and the first guess at that, from their names."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import NamedTuple

UP = "up|us|upstream|from|start|begin|in|pocz[a-z]*|p|gor[a-z]*|wlot[a-z]*|od|oben|o|anf[a-z]*|von|zulauf|1"
DOWN = "dn|ds|down|downstream|to|end|out|kon[a-z]*|k|dol[a-z]*|wylot[a-z]*|do|unten|u|ende|bis|nach|ablauf|2"
INVERT = "inv(?:ert)?(?:level|elev[a-z]*)?|il|rz(?:edna)?(?:dna|d|kanalu)|dno|sohl(?:e|en)?(?:hoehe|hohe|h)?|sh"
COVER = (
    "cover(?:level)?|rim(?:elev[a-z]*)?|ground(?:level)?|cl|gl|rz(?:edna)?(?:ter[a-z]*?|wlaz[a-z]?|wla|pokr[a-z]*?|gory)"
    "|deckel(?:hoehe|hohe|h)?|gelaende(?:hoehe)?|gok|dh"
)
DEPTH = "depth|gl(?:eb|ebokosc|eboko)|zaglebienie|(?:schacht)?tiefe"
NODE = "node(?:id)?|manhole|mh|wezel|studnia|stud|schacht|knoten"
UNIT = "(?:m|mm|cm|ft|in)?"
HINTS_AT_INVERT = "inv|elev|^fe|filde?eau|radier|bob|sohl|dn[ao]|cot[ae]|^z|flow ?line"
HINTS_AT_SIZE = "dia|dim|size|calib|dn|bore|width|height|breite|profil|sredn|przekroj|nennw"
"""Found anywhere in a name, these only tip the scales between fields whose values fit."""


class Role(NamedTuple):
    layer: str
    label: str
    pattern: str
    """Matches the whole of a name in lower case, less its accents and punctuation."""

    @property
    def is_level(self) -> bool:
        return any(thing in self.pattern for thing in (INVERT, COVER, DEPTH))


def _at(thing: str, end: str) -> str:
    return f"(?:(?:{thing})(?:{end})|(?:{end})(?:{thing})){UNIT}"


ROLES = {
    "id": Role(
        "pipes",
        "Pipe's id",
        "srcid|pipeid|linkid|name|ident[a-z]*|oznacz[a-z]*|numer|nr|haltung[a-z]*|bezeichn[a-z]*|id",
    ),
    "diameter": Role(
        "pipes",
        "Diameter",
        f"(?:od|diam[a-z]*?|dia|dn|size|sredn[a-z]*?|sr|fi|nennweite|durchm[a-z]*?|profilh[a-z]*?){UNIT}",
    ),
    "bore": Role("pipes", "Bore", f"idmm|(?:bore|srednicawew[a-z]*?|innendurch[a-z]*?){UNIT}"),
    "invert_up": Role("pipes", "Upstream invert", _at(INVERT, UP)),
    "invert_dn": Role("pipes", "Downstream invert", _at(INVERT, DOWN)),
    "ground_up": Role("pipes", "Upstream ground", _at(COVER, UP)),
    "ground_dn": Role("pipes", "Downstream ground", _at(COVER, DOWN)),
    "depth_up": Role("pipes", "Upstream depth", _at(DEPTH, UP)),
    "depth_dn": Role("pipes", "Downstream depth", _at(DEPTH, DOWN)),
    "from_node": Role("pipes", "From node", _at(NODE, UP) + "|from|von"),
    "to_node": Role("pipes", "To node", _at(NODE, DOWN) + "|to|bis"),
    "system": Role("pipes", "Gravity or pumped", "system|przeplyw|kanalart|leitungsart"),
    "kind": Role(
        "pipes",
        "Foul or storm",
        "kind|type|function|use|medium|rodzaj[a-z]*|typ[a-z]*|funkcja|entwaess[a-z]*|entwart|art",
    ),
    "status": Role("pipes", "In use or abandoned", "status|state|stan|eksploat[a-z]*|betrieb[a-z]*"),
    "persons": Role("pipes", "Persons who join it", "persons|mieszkancy|rlm|einwohner|ew"),
    "inflow_ls": Role("pipes", "Steady inflow, l/s", "inflowls"),
    "pump_ls": Role("pipes", "Output of its station, l/s", "pumpls|wydajnosc"),
    "node_id": Role(
        "nodes",
        "Manhole's id",
        f"srcid|(?:{NODE})(?:id|nr)?|name|label|ident[a-z]*|oznacz[a-z]*|numer|nr|bezeichn[a-z]*|id",
    ),
    "invert": Role("nodes", "Invert", f"(?:{INVERT}){UNIT}"),
    "cover": Role("nodes", "Cover level", f"(?:{COVER}){UNIT}"),
    "depth": Role("nodes", "Depth", f"(?:{DEPTH}){UNIT}"),
    "node_kind": Role("nodes", "Manhole, station or outlet", "kind|type|rodzaj[a-z]*|typ[a-z]*|funkcja|art"),
    "node_pump_ls": Role("nodes", "Output of a station, l/s", "pumpls|wydajnosc"),
    "connected": Role(
        "buildings",
        "Building is connected",
        "connected|sewered|podlacz[a-z]*|przylacz[a-z]*|skanaliz[a-z]*|angeschl[a-z]*",
    ),
}
LOOKS_MEASURED = re.compile(
    "invert|^inv|level|elev|depth|diam|^dn|^rz|dno$|gleb|sredn|sohl|hoehe|hohe|deckel|tiefe|durchm|nennw"
    f"|^cote|radier|^bob|^z(?:{UP}|{DOWN}|amont|aval)$"
)
"""Matches the names of fields that seem to hold levels or diameters."""
LETTERS = str.maketrans({"ł": "l", "ß": "ss", "ä": "ae", "ö": "oe", "ü": "ue"})


def folded(text: str) -> str:
    """Return the text in lower case, with no accents."""
    return unicodedata.normalize("NFKD", text.lower().translate(LETTERS)).encode("ascii", "ignore").decode()


def bare(name: str) -> str:
    return re.sub("[^a-z0-9]", "", folded(name))


def read_roles(text: str) -> dict[str, str]:
    """Parse text such as "diameter=DN; invert_up=Z1" into the field's name for each role.

    An empty name switches a guess off. Raises ValueError.
    """
    pairs = [pair.partition("=") for pair in text.split(";") if pair.strip()]
    if wrong := [role for role, equals, _ in pairs if not equals or role.strip().lower() not in ROLES]:
        raise ValueError(wrong[0].strip())
    return {role.strip().lower(): name.strip() for role, _, name in pairs}


def write_roles(names: Mapping[str, str]) -> str:
    return "; ".join(f"{role}={name}" for role, name in names.items())


def guess_roles(layer: str, fields: Sequence[str], given: Mapping[str, str] | None = None) -> dict[str, str]:
    """The field for each role of "pipes", "nodes" or "buildings" that has one. What is `given` comes first."""
    roles = [role for role, own in ROLES.items() if own.layer == layer]
    found = {role: name for role, name in (given or {}).items() if role in roles}
    free = [name for name in fields if name.lower() not in map(str.lower, found.values())]
    for role in roles:
        fitting = [name for name in free if re.fullmatch(ROLES[role].pattern, bare(name))]
        if fitting and role not in found:
            # A bare "id" is often the file's own count.
            found[role] = min(fitting, key=lambda name: bare(name) == "id")
            free.remove(found[role])
    # A Shapefile cuts two long names to rzedna_dna and rzedna_d_1, which then looks like the first.
    lone = [name for name in free if re.fullmatch(ROLES["invert"].pattern, bare(name))]
    if layer == "pipes" and lone and "invert_dn" not in found and found.get("invert_up", "").endswith("_1"):
        found["invert_up"], found["invert_dn"] = lone[0], found["invert_up"]
    return {role: found[role] for role in roles if found.get(role)}
