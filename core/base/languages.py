"""The languages. Each is one gettext file in resources/translations, with its plural rule and its number format."""

from __future__ import annotations

import gettext
import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

RESOURCES = Path(__file__).resolve().parents[2] / "resources"
FOLDER = RESOURCES / "translations"
LANGUAGES = tuple(dict.fromkeys(["en", "pl", *sorted(path.stem for path in FOLDER.glob("*.po"))]))
"""Their codes. The first two keep the places that they have in saved Processing models."""
QUOTED = r'((?:".*"\s*)+)'
ENTRY = re.compile(rf"^(#,.*\bfuzzy\b.*\n(?:#.*\n)*)?msgid {QUOTED}msgstr {QUOTED}", re.MULTILINE)


@dataclass(frozen=True)
class Language:
    name: str
    """In the language itself."""
    messages: dict[str, str]
    plural: Callable[[int], int]
    """From a count to the number of its noun's form."""
    decimal_mark: str
    thousands_mark: str
    is_by_model: bool = False
    """Whether a language model translated it, and no person has reviewed that."""


def _unquoted(lines: str) -> str:
    return "".join(json.loads(line, strict=False) if "\\" in line else line.strip()[1:-1] for line in lines.split("\n"))


@cache
def language_of(code: str) -> Language:
    """Read a language's PO file. QGIS's plugin repository takes no compiled files, and `gettext` reads no others."""
    if code == "en":
        return Language("English", {}, lambda count: int(count != 1), ".", ",")
    entries = ENTRY.findall((FOLDER / f"{code}.po").read_text(encoding="utf-8-sig"))
    messages = {_unquoted(english): _unquoted(text) for fuzzy, english, text in entries if not fuzzy}
    header = dict(line.split(": ", 1) for line in messages.pop("").splitlines() if ": " in line)
    rule = header["Plural-Forms"].partition("plural=")[-1].strip("; ")
    return Language(
        header["X-Language-Name"],
        {english: text for english, text in messages.items() if text},
        gettext.c2py(rule),
        header["X-Decimal-Mark"],
        header["X-Thousands-Mark"].replace("space", "\u00a0"),
        "model" in header.get("Last-Translator", ""),
    )
