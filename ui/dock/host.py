"""What the dock's parts need of the dock."""

from __future__ import annotations

from typing import Any, Protocol

from .history import History
from .jobs import Jobs
from .map_tools import Tools
from .recipe import Form, Recipe
from .results_page import ResultsPage
from .setup_page import SetupPage
from .variant import Variant
from .variants_page import VariantsPage
from .widgets import Banner


class Host(Protocol):
    iface: Any
    name: Any
    notice: Banner
    tools: Tools
    jobs: Jobs
    history: History
    form: Form
    setup: SetupPage
    results: ResultsPage
    variants: VariantsPage
    variant: Variant | None
    choices: Any
    live: Any
    runs: Any

    def group(self) -> Any: ...
    def recipe(self) -> Recipe: ...
    def add(self, variant: Variant, name: str, recipe: Recipe | None, is_draft: bool = False) -> None: ...
    def show_group(self, variant: Variant | None, group: Any) -> None: ...
    def switch_to(self, group: Any, with_settings: bool = True) -> None: ...
    def say(self, problem: str) -> None: ...
