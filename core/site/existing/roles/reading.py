"""One way to read a layer: the field of each role, the units, and the grounds for both."""

from __future__ import annotations

from dataclasses import dataclass, field

from ....base.arrays import Floats

LEVEL_UNITS = {"m": 1.0, "ft": 0.3048, "cm": 0.01, "mm": 0.001}
SIZE_UNITS = {"mm": 0.001, "in": 0.0254, "cm": 0.01, "m": 1.0, "ft": 0.3048}
"""The metres in each."""


@dataclass
class Reading:
    names: dict[str, str]
    """The field of each role that has one."""
    given: dict[str, str]
    """What the planner said. An empty name switches a role off."""
    level_unit: str = "m"
    size_units: dict[str, str] = field(default_factory=dict)
    """By role."""
    word_fields: list[str] = field(default_factory=list)
    """Every field that says what kind of pipe it is, or whether it is in use."""
    grounds: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    """Sentences: why a field or a unit was taken; and what else it might be, with how to choose."""

    def is_open(self, *roles: str) -> bool:
        """Return whether these roles are still to be found."""
        return not any(role in self.names or role in self.given for role in roles)

    def unused(self, columns: dict[str, Floats]) -> dict[str, Floats]:
        used = {name.lower() for name in self.names.values()}
        return {name: values for name, values in columns.items() if name.lower() not in used}
