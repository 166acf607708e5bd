"""A country is a folder with `prices.csv`, `rules.csv` (its defaults for parameters), or both."""

from __future__ import annotations

import os
from pathlib import Path

from ..base.errors import InputError, refusal
from ..base.languages import RESOURCES
from ..base.spreadsheet import parse_rows, read_text
from ..base.text import tr

GENERIC = "generic"
"""The country that fills in what the others leave out."""
FILES = ("prices.csv", "rules.csv")


def _is_country(folder: Path) -> bool:
    return any((folder / name).is_file() for name in FILES)


def countries() -> dict[str, Path]:
    """Return the folder of each country by name.

    They are the shipped ones, and those in the user's home folder, which outlive an update.
    """
    found = {GENERIC: RESOURCES / "countries" / GENERIC}
    for parent in (RESOURCES / "countries", Path(os.path.expanduser("~"), "SewerPlan", "countries")):
        for folder in sorted(filter(_is_country, parent.glob("*"))):
            found.setdefault(folder.name.lower(), folder)
    return found


def country_folder(country: str) -> Path | None:
    """Return the folder of a country given by name or by path, or None if there is none."""
    return countries().get(country.lower()) or (Path(country) if _is_country(Path(country)) else None)


def no_such_country(country: str) -> InputError:
    remedy = tr("Give one of {allowed}, or a folder that holds prices.csv.", allowed=", ".join(countries()))
    return refusal(tr("Parameters"), tr("{name} cannot be “{value}”.", name="country", value=country), remedy)


def country_rules(country: str) -> dict[str, str]:
    """Return a country's defaults for parameters, laid over the generic ones."""
    rules = {}
    for folder in filter(None, (country_folder(GENERIC), country_folder(country))):
        if (path := folder / "rules.csv").is_file():
            rows, _ = parse_rows(str(path), read_text(path), lambda cells: cells >= {"key", "value"}, "key, value")
            rules.update({row["key"].lower(): row["value"] for _, row in rows})
    return rules


def country_law(country: str) -> list[str]:
    """Return the acts that a study cites, one to a line of `law.txt`: the generic ones, then the country's."""
    folders = dict.fromkeys(filter(None, (country_folder(GENERIC), country_folder(country))))
    paths = [path for folder in folders if (path := folder / "law.txt").is_file()]
    return [line.strip() for path in paths for line in read_text(path).splitlines() if line.strip()]
