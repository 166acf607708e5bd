"""What kind of pipe each is, and whether it is in use: from any field with such words, or a known list's codes."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from ....base.arrays import Bools, Ints, Objects
from ....base.text import tr
from ....model.kinds import System
from ....settings.field_roles import bare, folded
from ...fields import Fields
from ...layer import NO_WORDS, YES_WORDS
from .reading import Reading

PUMPED = r"press(?:ure|urized|urised|ion)|^press$|(?<!pod)cisn|druckentw|\blps\b|\bstep$|grinder|drukriol"
RISING = r"rising|force|pump|tlocz|(?<!unter)druck|refoul|persleiding|impulsi|recalque|^d[rsm]$|^s?fm$"
VACUUM = "vacuum|podcisn|prozn|unterdruck|vakuum|sous.?vide"
GRAVITY = "gravit|grawit|freispiegel|freigef|vrij ?verval|graved"
STORM = (
    r"storm|\brain(?:water)?\b|surface ?water|culvert|deszcz|opadow|regen|pluvia|hemelwater"
    "|^k[dr]$|^dr$|^rw$|^stm?$|^ep$|^hwa$"
)
FOUL = (
    "foul|sanit|combined|sewage|waste ?water|ogolnospl|bytow|schmutz|misch|usees|unitaire|gemengd|vuilwater"
    "|esgoto|residual|^k[som]$|^d[sm]$|^[sm]w$|^san$|^ss$|^co?mb$|^eu$|^dwa$|conduit|outlet|orifice"
)
ABANDONED = (
    r"abandon|disused|removed|retired|inactive|decommission|not in (?:use|service)|\bout of|nieczyn|zlikwid|wylacz"
    r"|stillgelegt|ausser betrieb|verdaemmt|hors service|depose|buiten gebruik|vervallen|desativ"
    r"|^closed$|^ab(?:a?nd?|d)?$"
)
PLANNED = r"planned|proposed|future|^design|^new$|projekt|planow|geplant|en projet"
IN_USE = r"^activ|^act$|in.?service|in use|existing|operation|as.?built|^czynn|istniej|in betrieb|en service|in gebruik"
OVERFLOW = r"weir|overflow|przelew|ueberlauf|entlast|surverse|trop.?plein|overstort"
PLAIN = r"^(?:sewer ?)?(?:main|lateral|collector|trunk|interceptor|siphon|service|sewer|pipe|other|unknown|unk)\b"
WELL = "pump|station|pompown|tloczn|refoul|gemaal"
OUTLET = "outfall|outlet|plant|wwtp|oczyszcz|wylot|klaeranl|auslauf|exutoire"
VOCABULARIES = {
    "system": "|".join((PUMPED, RISING, VACUUM, GRAVITY)),
    "kind": "|".join((STORM, FOUL, OVERFLOW)),
    "status": "|".join((ABANDONED, PLANNED, IN_USE)),
}
KNOWN = "|".join((*VOCABULARIES.values(), PLAIN))
LONGEST_TERM = 5
"""Words. More is a remark or an address, in which a word such as storm may mean anything."""

_FRENCH_KINDS = {"1": "storm", "2": "foul", "3": "combined"}
CODE_LISTS = {
    "typprzewodu|typprzewod": {"s": "foul", "o": "combined", "d": "storm", "l": "foul", "p": "foul"},
    "eksploatacja|eksploatac": {"c": "in use", "n": "abandoned"},
    "typreseau|contcanass": _FRENCH_KINDS,
    "modecirc": {"1": "gravity", "2": "rising", "3": "vacuum"},
}
"""GESUT's and RAEPA's, by a pattern for the field's name."""
GESUT_ONLY = {
    "rodzaj": {"g": "gravity", "c": "pressure", "t": "rising", "p": "vacuum"},
    "status": {"i": "existing", "p": "planned", "b": "planned"},
    "funkcja": dict.fromkeys("gpri", "pipe"),
}
MEANS_GONE, MEANS_IN_USE = "abandon|retire|remov|decommis", "^(?:is)?activ|inservice|enservice|inuse"
"""The names of fields of yes and no. A date of abandoning is a yes."""


def matching(pattern: str, *columns: Objects) -> Bools:
    """Return for each feature whether its text in any of these columns has a match for `pattern`."""
    found = np.zeros(len(columns[0]), bool)
    for texts in columns:
        fitting = {text for text in set(texts) if text and re.search(pattern, folded(text).replace("_", " "))}
        found |= np.array([text in fitting for text in texts], bool)
    return found


def systems(*columns: Objects) -> Ints:
    is_vacuum, is_pumped = matching(VACUUM, *columns), matching(f"{PUMPED}|{RISING}", *columns)
    return np.select([is_vacuum, is_pumped], [System.VACUUM, System.PRESSURE], System.GRAVITY)


def words_in(fields: Fields, name: str) -> Objects:
    """Return a field's texts, with a known list's codes, and yes and no, put into words."""
    texts, own = fields.texts_of(name), bare(name)
    is_gesut = any(bare(each).startswith("typprzewod") for each in fields.layer.fields)
    lists = {**CODE_LISTS, **(GESUT_ONLY if is_gesut else {})}
    codes = next((codes for pattern, codes in lists.items() if re.fullmatch(pattern, own)), {})

    def word(text: str) -> str:
        code = text.lower().lstrip("0") or "0"
        is_no, is_yes = code in (*NO_WORDS, "non"), code in (*YES_WORDS, "o", "oui")
        if re.search(MEANS_GONE, own) and (is_no or is_yes or re.match(r"(19|20)\d\d", text)):
            return "in use" if is_no else "abandoned"
        if re.search(MEANS_IN_USE, own) and (is_no or is_yes):
            return "abandoned" if is_no else "in use"
        return codes.get(code, text)

    words = {text: word(text) for text in set(texts) - {None}}
    return np.array([words.get(text) for text in texts], object)


def find_word_fields(reading: Reading, fields: Fields) -> None:
    """Take every field that is named for a kind or a status, or holds mostly such words.

    Once the planner has named one, or switched it off, no further field of its sort is taken.
    """
    reading.word_fields = [reading.names[role] for role in VOCABULARIES if role in reading.names]
    for name, role, is_mostly in _fields_with_words(reading, fields):
        if role in reading.given:
            continue
        if not is_mostly:
            doubt = tr(
                "{field} speaks of storm, abandoned or pumped pipes in a few rows, and was not used. To use it, give "
                "--field {role}={field}.",
                field=name,
                role=role,
            )
            reading.doubts.append(doubt)
            continue
        reading.word_fields.append(name)
        reading.names.setdefault(role, name)
        reading.grounds.append(tr("{field} holds words for a pipe's kind or status.", field=name))


def _fields_with_words(reading: Reading, fields: Fields) -> Iterator[tuple[str, str, bool]]:
    """Yield each unused field with words that matter, its likeliest role, and whether most of its rows have one."""
    for name in [name for name in fields.layer.fields if name not in reading.names.values()]:
        counts = Counter(filter(None, words_in(fields, name)))
        terms = np.array(
            [word for word in counts if len(word.split()) <= LONGEST_TERM and not word[0].isdigit()], object
        )
        if not len(terms):
            continue
        rows = np.array([counts[term] for term in terms])
        by_role = {role: rows[matching(pattern, terms)].sum() for role, pattern in VOCABULARIES.items()}
        is_mostly = rows[matching(KNOWN, terms)].sum() >= sum(counts.values()) / 2
        is_short = np.array([len(term.split()) <= 2 for term in terms])
        matters = (matching(f"{ABANDONED}|^storm|^force ?main", terms) & is_short).any()
        if (is_mostly and any(by_role.values())) or matters:
            yield name, max(by_role, key=by_role.__getitem__), is_mostly
