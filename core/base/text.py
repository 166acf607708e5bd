"""Messages that carry every language, so that a saved result can be reported in any of them."""

from __future__ import annotations

import string
from collections.abc import Iterable
from typing import Any

from .languages import LANGUAGES, language_of


class Text(str):
    """A string that knows its versions in the other languages."""

    versions: dict[str, str]

    @classmethod
    def of(cls, versions: dict[str, str], language: str = "en") -> Text:
        text = cls(versions.get(language) or versions["en"])
        text.versions = versions
        return text


class _Formatter(string.Formatter):
    def __init__(self, language: str, is_translated: bool) -> None:
        self.language, self.plural = language, language_of(language if is_translated else "en").plural

    def format_field(self, value: Any, format_spec: str) -> str:
        spec, *nouns = format_spec.split("|")
        if nouns:
            count = round(abs(float(format(value, spec).replace(",", ""))))
            return f"{number(value, spec, self.language)} {nouns[min(self.plural(count), len(nouns) - 1)]}"
        if isinstance(value, str) or not format_spec:
            return str(localise(value, self.language))
        return number(value, format_spec, self.language)


def number(value: float, spec: str, language: str) -> str:
    own = language_of(language)
    return format(value, spec).translate({ord(","): own.thousands_mark, ord("."): own.decimal_mark})


def tr(template: str, /, **values: Any) -> Text:
    """Fill an English template, and its translations, with `values`.

    A count takes its noun's forms after its format, in the order of the language's Plural-Forms.

    >>> tr("{count:,.0f|pump|pumps}", count=1), tr("{count:,.0f|pump|pumps}", count=1200)
    ('1 pump', '1,200 pumps')
    """
    versions = {}
    for language in LANGUAGES:
        own = language_of(language).messages.get(template)
        text = own or template
        versions[language] = _Formatter(language, own is not None).format(text, **values) if values else text
    return Text.of(versions)


def localise(value: Any, language: str) -> Any:
    """A `Text` in `language`; any other value, users' own text included, as it is."""
    return Text.of(value.versions, language) if isinstance(value, Text) else value


def joined(parts: Iterable[str], separator: str = " ") -> Text:
    kept = [part for part in parts if part]
    return Text.of({language: separator.join(localise(part, language) for part in kept) for language in LANGUAGES})


def capitalised(text: str) -> Text:
    versions = {language: str(localise(text, language)) for language in LANGUAGES}
    return Text.of({language: version[:1].upper() + version[1:] for language, version in versions.items()})
