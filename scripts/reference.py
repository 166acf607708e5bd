"""Write the docs' tables of parameters and result fields from their declarations: `make reference`."""

from __future__ import annotations

import sys
from pathlib import Path

from sewerplan.core.result.schema import LAYERS, MONEY
from sewerplan.core.settings.parameters import DECLARED, GROUPS, PRESETS

DOCS = Path(__file__).resolve().parents[1] / "docs" / "reference"
COMMON_FIELDS = ("id", "place")
MARK = "<!-- `make reference` writes the rest of this page. -->\n"


def table(headings: tuple[str, ...], rows: list[tuple[object, ...]]) -> str:
    return "".join(f"| {' | '.join(map(str, row))} |\n" for row in (headings, ("---",) * len(headings), *rows))


def shown(value: object) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value).lower() if isinstance(value, bool) else str(value)


def parameters() -> str:
    text = "\n## Presets\n\nA preset changes these defaults. A value that you give beats it.\n\n"
    changes = [
        (f"`{name}`", ", ".join(f"`{key}={shown(value)}`" for key, value in values.items()) or "none")
        for name, values in PRESETS.items()
    ]
    text += table(("Preset", "Changes"), list(changes))
    for group in GROUPS:
        rows = [
            (f"`{each.name}`", each.help, shown(each.default), each.unit, each.allowed())
            for each in DECLARED.values()
            if each.group == group
        ]
        text += f"\n## {group}\n\n" + table(("Name", "Meaning", "Default", "Unit", "Allowed"), list(rows))
    return text


def fields() -> str:
    text = ""
    for name, schema in LAYERS.items():
        if schema.fields and not name.startswith("choice_"):
            own = [field for field in schema.fields if field.name not in COMMON_FIELDS]
            rows = [(f"`{field.name}`", field.label, field.unit.replace(MONEY, "currency")) for field in own]
            text += f"\n### `{name}` ({schema.geometry or 'table'})\n\n" + table(
                ("Field", "Meaning", "Unit"), list(rows)
            )
    return text


if __name__ == "__main__":
    for page, made in ((DOCS / "parameters.md", parameters()), (DOCS / "result.md", fields())):
        before = page.read_text(encoding="utf-8")
        after = before[: before.index(MARK)] + MARK + made
        if "--check" not in sys.argv:
            page.write_text(after, encoding="utf-8")
        elif after != before:
            sys.exit(f"{page.name} is out of date")
