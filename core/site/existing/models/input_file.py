"""What SWMM's and EPANET's input files share: sections of words."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from ....base.arrays import Floats
from ....base.errors import InputError, Problem, refusal
from ....base.text import tr
from ....model.findings import WARNING, Finding

FOOT, INCH = 0.3048, 0.0254
US_FLOWS = {"CFS": 28.316847, "GPM": 0.0630902, "MGD": 43.812636, "IMGD": 52.616782, "AFD": 14.276410}
FLOWS = {**US_FLOWS, "CMS": 1000.0, "LPS": 1.0, "SI": 1.0, "LPM": 1 / 60, "MLD": 1e6 / 86_400, "CMH": 1 / 3.6}
FLOWS |= {"CMD": 1 / 86.4}
"""The litres a second in each unit of flow. The first five make all other units American too."""
WORD = re.compile(r'"([^"]*)"|(\S+)')
OUR_TITLE = "SewerPlan:"
"""The title of our own exports. They hold peak flows, where others hold means."""


class InputFile:
    def __init__(self, name: str, text: str, findings: list[Finding]) -> None:
        self.name, self.findings, self.line, self.is_ours = name, findings, 0, OUR_TITLE in text[:200]
        self.sections: dict[str, list[tuple[int, list[str]]]] = defaultdict(list)
        section = ""
        for number, line in enumerate(text.splitlines(), 1):
            if words := [quoted or plain for quoted, plain in WORD.findall(line.partition(";")[0])]:
                if words[0].startswith("["):
                    section = words[0].strip("[]").upper()
                else:
                    self.sections[section].append((number, words))
        self.is_swmm = bool(self.sections.keys() & {"CONDUITS", "OUTFALLS"})
        self.key: Callable[[str], str] = str.upper if self.is_swmm else str
        """What tells names apart: SWMM ignores their letter case, and EPANET does not."""

    def rows(self, *sections: str) -> Iterator[list[str]]:
        for section in sections:
            for line, words in self.sections.get(section, ()):
                self.line = line
                yield words

    def option(self, name: str, default: str = "") -> str:
        """Return the last value given for an option, whose name may have several words, or be cut short."""
        wanted = name.split()
        given = [
            words[len(wanted)]
            for words in self.rows("OPTIONS")
            if len(words) > len(wanted) and all(word.upper().startswith(start) for word, start in zip(words, wanted))
        ]
        return given[-1] if given else default

    def units(self, option: str, default: str) -> tuple[float, float]:
        """Return the m³/s in the model's unit of flow, and the metres in its unit of length."""
        flows = self.option(option, default).upper()
        if flows not in FLOWS:
            cause = tr("{name} cannot be “{value}”.", name=option, value=flows)
            raise refusal(self.name, cause, tr("Allowed: {allowed}.", allowed=", ".join(FLOWS)))
        return FLOWS[flows] / 1000, FOOT if flows in US_FLOWS else 1.0

    def tables(self, section: str) -> dict[str, tuple[str, Floats]]:
        """Return each curve or pattern by its key: its type, if it states one, and all its numbers."""
        kinds, numbers = dict[str, str](), defaultdict[str, list[float]](list)
        for name, *words in self.rows(section):
            kinds |= {self.key(name): word.upper() for word in words if word[:1].isalpha()}
            numbers[self.key(name)] += [float(word) for word in words if not word[:1].isalpha()]
        return {name: (kinds.get(name, ""), np.array(each)) for name, each in numbers.items()}

    def refusal(self, cause: str) -> InputError:
        return refusal(self.name, cause, tr("Check that SWMM or EPANET opens the file."))

    def not_modelled(self, cause: str, names: Iterable[str]) -> None:
        """Report something of these features that bears on the dry-weather flow and is left out, if there are any."""
        if features := list(dict.fromkeys(names)):
            message = Problem(self.name, cause, "", features).text()
            self.findings.append(Finding(WARNING, "not_modelled", message, tr("Check its effect in the model itself.")))
