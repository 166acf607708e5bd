"""A layer's fields by their roles."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..base.arrays import Bools, Floats, Objects
from ..base.errors import Problem
from ..base.spreadsheet import is_blank
from ..base.text import tr
from ..model.findings import WARNING, Finding
from ..settings.field_roles import LOOKS_MEASURED, ROLES, bare, guess_roles, read_roles
from ..settings.parameters import Parameters
from .layer import Layer


def given_roles(layer: Layer, kind: str, parameters: Parameters) -> dict[str, str]:
    """Return the fields that the planner has named for the roles of "pipes", "nodes" or "buildings"."""
    given = {} if layer.is_model else read_roles(parameters.network_fields)
    return {role: name for role, name in given.items() if ROLES[role].layer == kind}


def correcting() -> str:
    return tr("To correct that, give a field its role: with --field ROLE=NAME, or under Fields in the dock.")


class Fields:
    def __init__(self, layer: Layer, names: dict[str, str]) -> None:
        self.layer, self.names = layer, names
        self.values = {role: layer.require(name) for role, name in names.items()}

    @classmethod
    def by_name(cls, layer: Layer, kind: str, parameters: Parameters) -> Fields:
        return cls(layer, guess_roles(kind, list(layer.fields), given_roles(layer, kind, parameters)))

    def texts_of(self, name: str | None) -> Objects:
        """Return a field's values as the owner wrote them; None where there is none."""
        texts = np.full(len(self.layer.shapes), None)
        for row, value in enumerate(self.layer.require(name) if name else ()):
            if not is_blank(value):
                texts[row] = str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()
        return texts

    def texts(self, role: str) -> Objects:
        return self.texts_of(self.names.get(role))

    def numbers(self, role: str, findings: list[Finding], usual_mark: str = ".") -> Floats:
        """Return the values of a role's field as numbers; NaN where there is none.

        One that cannot be read counts as none, with a finding.
        """
        numbers, is_wrong = self.layer.readable_numbers(self.values.get(role, []), usual_mark)
        self.unread(role, is_wrong, findings)
        return numbers

    def unread(self, role: str, is_wrong: Bools, findings: list[Finding]) -> None:
        if is_wrong.any():
            cause = tr("{name} cannot be “{value}”.", name=self.names[role], value=self.values[role][is_wrong.argmax()])
            problem = Problem(self.layer.name, cause, tr("It was taken as missing."), self.layer.named(is_wrong))
            findings.append(
                Finding(
                    WARNING, "value_unread", problem.text(), tr("Write a plain number, with no thousands separator.")
                )
            )


def report_unused(layer: Layer, used: Sequence[str], remedy: str, findings: list[Finding]) -> None:
    unused = [
        name
        for name, values in layer.fields.items()
        if LOOKS_MEASURED.search(bare(name)) and bare(name) not in map(bare, used) and not all(map(is_blank, values))
    ]
    if unused:
        message = tr(
            "{name}: fields that look like a level or a diameter, and were not used: {fields}.",
            name=layer.name,
            fields=", ".join(unused),
        )
        findings.append(Finding(WARNING, "field_unused", message, remedy))
