"""How much work a search may take. Counting work, not time, keeps the result the same on every machine."""

from __future__ import annotations

from typing import NamedTuple


class Stage(NamedTuple):
    """One spell of route moves, and the sizing of what it finds."""

    visits_a_node: int
    least_visits: int
    """Nodes solved again, for each node of the tree; and on a small site, in all."""
    nodes_to_size: int
    nodes_to_polish: int
    """Summed over the best plans found; and over the moves from the best that are planned in full."""
    cuts: int
    """The most places at which each side of a loop is opened."""

    def visits(self, nodes: int) -> int:
        return max(self.visits_a_node * nodes, self.least_visits)

    def once(self) -> Stage:
        """One descent, and one sizing."""
        return self._replace(nodes_to_size=0, nodes_to_polish=0)


class Effort(NamedTuple):
    stages: tuple[Stage, ...]
    """Each effort begins with all that the one before it does, and so never costs more."""
    nodes_to_draw: int
    """Summed over the draws of the prices."""


NORMAL = Stage(visits_a_node=70, least_visits=120_000, nodes_to_size=2000, nodes_to_polish=25_000, cuts=5)
THOROUGH = Stage(visits_a_node=1200, least_visits=700_000, nodes_to_size=20_000, nodes_to_polish=80_000, cuts=20)
EFFORTS = {
    "quick": Effort((), 40_000),
    "normal": Effort((NORMAL,), 60_000),
    "thorough": Effort((NORMAL, THOROUGH, THOROUGH), 400_000),
}
