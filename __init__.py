"""SewerPlan designs gravity, pressure and vacuum sewers. This file is also the QGIS plugin's entry point.

The names in `__all__` are the whole public API. They load on first use, so that the plugin can start, and say
what is missing, where its dependencies are not installed.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api import Cancelled, InputError, Result, check, compare, design, export, load, sample_facts, sample_site

__all__ = [
    "Cancelled",
    "InputError",
    "Result",
    "check",
    "compare",
    "design",
    "export",
    "load",
    "sample_facts",
    "sample_site",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from . import api

    return getattr(api, name)


def classFactory(iface: Any) -> Any:
    from .plugin import SewerPlanPlugin

    return SewerPlanPlugin(iface)
