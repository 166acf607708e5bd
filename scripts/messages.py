"""Every English text that a user can meet. Run, it brings the PO files up to date: `make translations`.

`python scripts/messages.py cs` also starts a file for a new language.
"""

import ast
import sys
from pathlib import Path

import polib

from sewerplan.core.base.languages import FOLDER, LANGUAGES
from sewerplan.core.economics.prices import MEANINGS
from sewerplan.core.exports.export import EXPORTS
from sewerplan.core.exports.request import TITLE_LABELS
from sewerplan.core.exports.tables.workbook import HOURS
from sewerplan.core.model.choices import LAND_FIELDS
from sewerplan.core.model.names import CHOICE_NAMES, MODEL_NAMES, NAMES, WORDED_UNITS
from sewerplan.core.result.schema import LAYERS
from sewerplan.core.result.styles import SCALES, SPARE_SCALE
from sewerplan.core.result.wording import INFERRED, SUMMARY
from sewerplan.core.settings.catalogue_tables import COLUMN_NAMES, LAYOUTS, default_table, read_table
from sewerplan.core.settings.countries import country_law
from sewerplan.core.settings.field_roles import ROLES
from sewerplan.core.settings.parameters import DECLARED, GROUPS, PRESET_WORDS

ROOT = Path(__file__).resolve().parents[1]
HEADER = {
    "Project-Id-Version": "SewerPlan",
    "Content-Type": "text/plain; charset=UTF-8",
    "Plural-Forms": "nplurals=2; plural=(n != 1);",
    "X-Decimal-Mark": ",",
    "X-Thousands-Mark": "space",
}


def source_files() -> list[Path]:
    return sorted([*ROOT.glob("*.py"), *(ROOT / "core").rglob("*.py"), *(ROOT / "ui").rglob("*.py")])


def shipped_sources() -> list[str]:
    books = sorted((ROOT / "resources" / "countries").glob("*/prices.csv"))
    rows = [row for book in books for row in read_table("prices", book)]
    return [row["source"] for row in (*rows, *default_table("carbon"), *default_table("unit_loads")) if row["source"]]


def english_texts() -> list[str]:
    calls = [
        node
        for path in source_files()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
    ]
    texts = [
        str(call.args[0].value)
        for call in calls
        if getattr(call.func, "id", "") == "tr" and isinstance(call.args[0], ast.Constant)
    ]
    texts += [each.label for table in (LAYERS, EXPORTS, LAYOUTS) for each in table.values()]
    texts += [field.label for schema in LAYERS.values() for field in schema.fields]
    texts += [
        *(field.label for field in HOURS),
        *GROUPS,
        *(field.label for field in LAND_FIELDS),
        *(row["meaning"] for kind in ("unit_loads", "carbon") for row in default_table(kind)),
        *COLUMN_NAMES.values(),
        *NAMES.values(),
        *WORDED_UNITS,
        *TITLE_LABELS.values(),
        *MODEL_NAMES.values(),
        *CHOICE_NAMES.values(),
        *(field.label for field in SUMMARY.values()),
        *INFERRED.values(),
        *shipped_sources(),
        *(act for folder in sorted((ROOT / "resources" / "countries").iterdir()) for act in country_law(folder.name)),
        *(each.help for each in DECLARED.values()),
        *(scale[0] for scale in (*SCALES, SPARE_SCALE)),
        *(role.label for role in ROLES.values()),
    ]
    return list(dict.fromkeys([*texts, *MEANINGS.values(), *PRESET_WORDS.values()]))


def update(code: str, texts: list[str]) -> None:
    """Add the new texts to a language's file, and drop those that are gone."""
    path, fresh = FOLDER / f"{code}.po", polib.POFile(wrapwidth=0)
    old = polib.pofile(path) if path.exists() else polib.POFile()
    fresh.metadata = {**HEADER, "Language": code, "X-Language-Name": code, **old.metadata}
    known = {entry.msgid: entry for entry in old}
    fresh.extend(known.get(english) or polib.POEntry(msgid=english) for english in texts)
    fresh.save(str(path), newline="\n")
    print(f"{path.name}: {len(fresh.untranslated_entries())} of {len(fresh)} texts are not translated.")


if __name__ == "__main__":
    for each in (*LANGUAGES[1:], *sys.argv[1:]):
        update(each, english_texts())
