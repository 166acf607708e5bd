"""Every English text that a user can meet."""

import ast
from pathlib import Path

from sewerplan.core.economics.prices import MEANINGS
from sewerplan.core.exports.export import EXPORTS
from sewerplan.core.exports.tables.workbook import HOURS
from sewerplan.core.model.choices import LAND_FIELDS
from sewerplan.core.model.names import CHOICE_NAMES, MODEL_NAMES, NAMES
from sewerplan.core.result.schema import LAYERS
from sewerplan.core.result.styles import SCALES, SPARE_SCALE
from sewerplan.core.result.wording import INFERRED, SUMMARY
from sewerplan.core.settings.catalogue_tables import LAYOUTS, default_table, read_table
from sewerplan.core.settings.field_roles import ROLES
from sewerplan.core.settings.parameters import DECLARED, GROUPS, PRESET_WORDS

ROOT = Path(__file__).resolve().parents[1]


def source_files():
    return sorted([*ROOT.glob("*.py"), *(ROOT / "core").rglob("*.py"), *(ROOT / "ui").rglob("*.py")])


def shipped_sources():
    books = sorted((ROOT / "resources" / "countries").glob("*/prices.csv"))
    return [row["source"] for book in books for row in read_table("prices", book) if row["source"]]


def english_texts():
    calls = [
        node
        for path in source_files()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call)
    ]
    texts = [
        call.args[0].value
        for call in calls
        if getattr(call.func, "id", "") == "tr" and isinstance(call.args[0], ast.Constant)
    ]
    texts += [each.label for table in (LAYERS, EXPORTS, LAYOUTS) for each in table.values()]
    texts += [field.label for schema in LAYERS.values() for field in schema.fields]
    texts += [
        *(field.label for field in HOURS),
        *GROUPS,
        *(field.label for field in LAND_FIELDS),
        *(row["meaning"] for row in default_table("unit_loads")),
        *NAMES.values(),
        *MODEL_NAMES.values(),
        *CHOICE_NAMES.values(),
        *(field.label for field in SUMMARY.values()),
        *INFERRED.values(),
        *shipped_sources(),
        *(each.help for each in DECLARED.values()),
        *(scale[0] for scale in (*SCALES, SPARE_SCALE)),
        *(role.label for role in ROLES.values()),
    ]
    return list(dict.fromkeys([*texts, *MEANINGS.values(), *PRESET_WORDS.values()]))
