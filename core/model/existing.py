"""The sewers that are there already."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from ..base.arrays import Bools
from .design import Houses
from .network import Network


class SetAside(NamedTuple):
    """A link that is no part of the dry-weather tree."""

    line: Any
    source: str
    reason: str


@dataclass
class Existing:
    network: Network
    loads: Houses
    """The persons that the network itself declares, as buildings at their nodes."""
    set_aside: list[SetAside]
    is_dead_end: Bools
    """By node: whether its sewage ends on nothing, though a plant was given."""
