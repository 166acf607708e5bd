"""The Python packages that the plugin needs, and the folder in the profile that holds those QGIS lacks."""

from __future__ import annotations

import importlib.metadata
import importlib.util
import os
import sys
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication

NEEDED = {"numpy": (1, 22), "scipy": (1, 8), "shapely": (2, 0), "pyproj": (3, 4), "matplotlib": (3, 5)}


def _import(name: str) -> Any:
    """Import a package, with deep binding if it is a Linux wheel of Shapely or pyproj.

    The GEOS or PROJ in a wheel otherwise gets mixed up with QGIS's own, and QGIS crashes when it closes.
    """
    spec, flags = importlib.util.find_spec(name), getattr(sys, "getdlopenflags", int)()
    is_wheel = spec and spec.origin and Path(spec.origin).parent.with_suffix(".libs").is_dir()
    if not (is_wheel and name in ("shapely", "pyproj") and hasattr(os, "RTLD_DEEPBIND")):
        return importlib.import_module(name)
    sys.setdlopenflags(flags | os.RTLD_DEEPBIND)
    try:
        return importlib.import_module(name)
    finally:
        sys.setdlopenflags(flags)


def _version(name: str) -> tuple[int, ...]:
    try:
        return _numbers(_import(name).__version__)
    except (ImportError, AttributeError, ValueError):
        return ()


def numpy_version() -> str | None:
    """Return the version of QGIS's NumPy, which its GDAL and matplotlib are built against; None if it has none."""
    try:
        return _import("numpy").__version__
    except ImportError:
        return None


def own_folder() -> Path:
    """Return the folder for the packages that we install: beside the plugins, to outlive an update.

    There is one for each Python and NumPy, since what is built for one may fail with others.
    """
    numpy = importlib.util.find_spec("numpy")
    root = Path(QgsApplication.qgisSettingsDirPath()) / "python" / "sewerplan_packages"
    is_of_qgis = numpy and numpy.origin and root not in Path(numpy.origin).parents
    python = f"python{sys.version_info.major}.{sys.version_info.minor}"
    return root / (f"{python}-numpy{numpy_version()}" if is_of_qgis else python)


def _use_own_folder() -> None:
    """Put our folder of packages first on the path, since it may hold the newer of two versions."""
    folder = own_folder()
    if folder.is_dir() and str(folder) not in sys.path:
        sys.path.insert(0, str(folder))
    importlib.invalidate_caches()


def missing_packages() -> dict[str, str]:
    """Return pip's requirement for each package that is missing or too old, by name."""
    _use_own_folder()
    return {name: f"{name}>={major}.{minor}" for name, (major, minor) in NEEDED.items() if not _is_there(name)}


def missing_for_word() -> dict[str, str]:
    """Return the same for Word files, which are not worth an offer at every start."""
    _use_own_folder()
    try:
        is_there = _numbers(importlib.import_module("docx").__version__) >= (1, 1)
    except (ImportError, AttributeError):
        _forget("docx")
        is_there = False
    return {} if is_there else {"docx": "python-docx>=1.1"}


def _is_there(name: str) -> bool:
    """Return whether a package can be imported in a version that will do.

    One that is listed as too old is not imported, since that would shut out the new one.
    """
    if name in sys.modules and name != "numpy" and (own_folder() / name).is_dir() and _version(name) < NEEDED[name]:
        _forget(name)
    if name not in sys.modules and (listed := _listed_version(name)) and listed < NEEDED[name]:
        return False
    return _version(name) >= NEEDED[name]


def _forget(name: str) -> None:
    """Drop a package from `sys.modules`, so that a newer version can be imported.

    QGIS 3.40 imports Shapely before any plugin, at every start. What has imported the old version keeps it.
    """
    for module in [each for each in sys.modules if each.partition(".")[0] == name]:
        del sys.modules[module]


def _listed_version(name: str) -> tuple[int, ...]:
    try:
        return _numbers(importlib.metadata.version(name))
    except (importlib.metadata.PackageNotFoundError, TypeError, ValueError):
        return ()


def _numbers(version: str) -> tuple[int, ...]:
    return tuple(int(part) for part in version.split(".")[:2])
