"""A result's messages in every language. They are saved with it, so that it can be reported in any."""

from __future__ import annotations

import json

from ..base.text import Text, localise, tr
from .schema import TRANSLATED, WITH_MESSAGES
from .tables import Table, Tables

OWN_COLUMNS = ("en", "pl")
"""Formats 1 and 2 gave these a column each. Any other language is in `versions`."""


def in_language(tables: Tables, language: str) -> Tables:
    """Return the same result with its messages in `language`, and their translations listed."""
    texts: dict[str, Text] = {}
    layers = dict(tables.layers)
    for name in WITH_MESSAGES:
        columns = dict(layers[name].columns)
        for field in columns.keys() & TRANSLATED:
            versions = {cell: localise(cell, language) for cell in set(columns[field])}
            columns[field] = [versions[cell] for cell in columns[field]]
            texts.update({cell.versions["en"]: cell for cell in versions.values() if isinstance(cell, Text)})
        layers[name] = Table(columns, layers[name].shapes)
    listed = [texts[english].versions for english in sorted(texts)]
    others = [{code: text for code, text in each.items() if code not in OWN_COLUMNS} for each in listed]
    block = {code: [each[code] for each in listed] for code in OWN_COLUMNS}
    layers["texts"] = Table.of(
        "texts", {**block, "versions": [json.dumps(each, ensure_ascii=False) for each in others]}
    )
    layers["parameters"] = Table.of_pairs("parameters", {**tables.pairs("parameters"), "language": language})
    return Tables(tables.crs, layers)


def revive_messages(tables: Tables) -> None:
    """Give each message of a result that was read its saved versions.

    In a language that was added since, it gets today's translation if it has no figures in it, and else stays English.
    """
    known, language = {}, tables.language
    for row in tables["texts"].rows():
        saved = {**{code: row[code] for code in OWN_COLUMNS}, **json.loads(row["versions"] or "{}")}
        versions = {**tr(row["en"]).versions, **saved}
        known[versions.get(language, row["en"])] = Text.of(versions, language)
    for table in map(tables.layers.__getitem__, WITH_MESSAGES):
        for field in table.columns.keys() & TRANSLATED:
            table.columns[field] = [known.get(cell, cell) for cell in table[field]]
