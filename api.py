"""The public Python API. docs/reference/api.md describes it."""

from __future__ import annotations

import datetime
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, Union

import numpy as np

from .core.base.errors import Cancelled, InputError, Problems, refusal
from .core.base.languages import RESOURCES
from .core.base.progress import Callback, Progress
from .core.base.text import tr
from .core.economics.priced_settings import PricedSettings
from .core.explain.why import Why
from .core.exports.export import write_comparison, write_export
from .core.exports.request import Request, Titles
from .core.model.choices import CHOICES, FACTS
from .core.pipeline import on_fresh_thread, posed, run_check, run_design, run_owned_check, run_revision
from .core.result.asking import why_of
from .core.result.changes import Sketch
from .core.result.frames import as_frame, as_graph
from .core.result.geopackage import is_result, read_geopackage, write_geopackage
from .core.result.rescue import rescued
from .core.result.restore import plan_in_hand
from .core.result.safe_write import check_output, new_file
from .core.result.schema import INPUT_KEY
from .core.result.stored_settings import stored, stored_parameters, stored_settings
from .core.result.tables import Tables
from .core.result.texts import in_language
from .core.search.memory import Memory
from .core.settings.catalogue_tables import LAYOUTS
from .core.settings.field_roles import write_roles
from .core.settings.parameters import Parameters
from .core.site.layer import Layer
from .core.site.sources import Sources, files_of, numbered, recorded_files, role_of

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
INHERITED = ("buildings", "streets", "plant", "dem", "parcels", "existing", "existing_nodes")
PathLike = Union[str, "os.PathLike[str]"]


class Result:
    """A design, as its GeoPackage holds it. Get one from `design`, `check` or `load`."""

    def __init__(self, tables: Tables, inputs: Mapping[str, Any] | None = None, memory: Memory | None = None) -> None:
        self._tables, self._inputs, self._memory = tables, dict(inputs or {}), memory or Memory()
        self._why: Why | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        """Leave behind what only speeds up a revision, so that a result can go to another process."""
        return Result, (self._tables, self._inputs)

    @property
    def summary(self) -> dict[str, Any]:
        """The headline figures, with numbers as numbers."""
        summary: dict[str, Any] = self._tables.pairs("summary")
        for key in summary.keys() - {"currency", "country"}:
            with suppress(ValueError):
                summary[key] = (
                    int(summary[key]) if summary[key].isdecimal() else float(summary[key]) if summary[key] else None
                )
        return summary

    @property
    def crs(self) -> str:
        """The result's CRS, as WKT."""
        return self._tables.crs.wkt

    def rows(self, layer: str) -> list[dict[str, Any]]:
        """A layer's features: its fields, and a shapely "geometry" that is None in a table."""
        return self._tables[layer].features()

    def to_geopandas(self, layer: str) -> Any:
        """A layer as a GeoDataFrame, or a table as a DataFrame."""
        return as_frame(self._tables, layer)

    def to_networkx(self) -> Any:
        """A DiGraph along the flow. Its nodes are the ids in `nodes`; they and its edges have their layer's fields."""
        return as_graph(self._tables)

    def revise(
        self,
        *,
        choices: Mapping[str, Any] | None = None,
        parameters: Mapping[str, Any] | None = None,
        catalogues: Mapping[str, Any] | None = None,
        progress: Callback | None = None,
    ) -> Result:
        """Return this plan with what is given in place of its own, changed only as far as that asks.

        An empty list removes a kind of choice. The revision is not explained unless `explain` is among `parameters`.
        """
        problems, steps = Problems(), Progress(progress)
        inputs = {**self._inputs, **_known(choices, CHOICES, "choices", problems)}
        sources, settings = _posed_with(inputs, dict(parameters or {}), catalogues, self._tables, problems)
        explain = "explain" in (parameters or {}) and settings.parameters.explain
        tables = on_fresh_thread(
            lambda: run_revision(sources, settings, self._tables, problems, steps, self._memory, explain)
        )
        return Result(tables, inputs, self._memory)

    def why(self, layer: str, id: int) -> dict[str, Any]:
        """Return the `system`, the `reason`, the `alternatives` and what `binds` a building, a pipe or a station.

        A station's id is its node. Each alternative has its `system`, and the `extra` cost of the plan in a year.
        """
        if self._why is None:
            problems = Problems()
            sources, settings = _posed_with(self._inputs, {}, None, self._tables, problems)
            problem = on_fresh_thread(
                lambda: posed(sources, settings, self._tables, problems, Progress(None), self._memory)
            )
            self._why = Why(problem, plan_in_hand(self._tables))
        return why_of(self._why, self._tables, layer, id)

    def save(self, out: PathLike, *, overwrite: bool = False) -> None:
        _check_result_path(Path(out), overwrite, _input_files(self._tables))
        with new_file(Path(out), overwrite) as path:
            write_geopackage(self._tables, path)


def design(
    buildings: Any = None,
    streets: Any = None,
    dem: Any = None,
    plant: Any = None,
    *,
    out: PathLike | None = None,
    barriers: Any = None,
    parcels: Any = None,
    existing: Any = None,
    existing_nodes: Any = None,
    area: Any = None,
    settlements: Any = None,
    loads: Any = None,
    kept_onsite: Any = None,
    ground: Any = None,
    station_sites: Any = None,
    fields: Mapping[str, str] | None = None,
    system: str | None = None,
    parameters: Mapping[str, Any] | None = None,
    catalogues: Mapping[str, Any] | None = None,
    choices: Mapping[str, Any] | None = None,
    redesign: Result | PathLike | None = None,
    overwrite: bool = False,
    progress: Callback | None = None,
    _memory: Memory | None = None,
    _glimpse: Callable[[Sketch], None] | None = None,
) -> Result:
    """Design a sewer network, and save it if `out` is given. Raises `InputError` with every problem at once."""
    problems, earlier = Problems(), None if redesign is None else _tables_of(redesign)
    given = {**_with_fields(parameters, fields), **({"system": system} if system else {})}
    inputs = {"buildings": buildings, "streets": streets, "plant": plant, "dem": dem, "parcels": parcels}
    inputs |= {"existing": existing, "existing_nodes": existing_nodes, "barriers": barriers}
    inputs |= dict(zip(FACTS, (area, settlements, loads, kept_onsite, ground, station_sites)))
    inputs = {role: source for role, source in inputs.items() if source is not None}
    inputs = {**_known(choices, CHOICES, "choices", problems), **inputs}
    sources, settings = _posed_with(inputs, given, catalogues, earlier, problems)
    if out is not None:
        with problems.gathering():
            _check_result_path(Path(out), overwrite, sources.files())
    steps, memory = Progress(progress), _memory or Memory()
    if _glimpse and earlier:  # The dock revises with all its inputs each time, as any of them may have changed.
        revise = partial(run_revision, sources, settings, earlier, problems, steps, memory, False, _glimpse)
        tables = on_fresh_thread(revise)
    else:
        tables = on_fresh_thread(partial(run_design, sources, settings, earlier, problems, steps, memory))
    return _finished(Result(tables, inputs, memory), out, overwrite, steps)


def _posed_with(
    inputs: Mapping[str, Any],
    given: dict[str, Any],
    catalogues: Mapping[str, Any] | None,
    earlier: Tables | None,
    problems: Problems,
) -> tuple[Sources, PricedSettings]:
    """Return the sources and the settings of a run: what is given, over those of an `earlier` result."""
    tables, paths = _known(catalogues, LAYOUTS, "catalogues", problems), stored(earlier, INPUT_KEY) if earlier else {}
    barriers = [path for name, path in paths.items() if role_of(name) == "barriers"]
    inputs = {**{role: paths[role] for role in INHERITED if role in paths}, "barriers": barriers, **inputs}
    for role in [role for role in ("buildings", "streets", "dem") if role not in inputs]:
        problems.add(role, tr("It was not given."), tr("Pick one."))
    layers = {}
    for role, source in inputs.items():
        if role in CHOICES and isinstance(source, (list, tuple)) and not source:
            layers[role] = Layer(role, None, np.empty(0, object))
        elif role != "dem":
            layers |= numbered(role, source) if role in (*FACTS, "barriers") else {role: source}
    sources = Sources(layers, _paths(inputs.get("dem")), [*tables.values()])
    if earlier:  # Its choices and tables live on in this design.
        sources.others += _input_files(earlier)
    try:
        settings = stored_settings(earlier, given, **tables) if earlier else PricedSettings.create(given, **tables)
    except InputError as error:
        problems.found += error.problems
        settings = PricedSettings.for_reading({**(stored_parameters(earlier) if earlier else {}), **given})
    return sources, settings


def check(
    source: Any,
    *,
    out: PathLike | None = None,
    dem: Any = None,
    buildings: Any = None,
    existing_nodes: Any = None,
    fields: Mapping[str, str] | None = None,
    parameters: Mapping[str, Any] | None = None,
    catalogues: Mapping[str, Any] | None = None,
    overwrite: bool = False,
    progress: Callback | None = None,
) -> Result:
    """Recompute a result, edited or not, or a layer of the user's own pipes. Nothing is resized."""
    problems, steps = Problems(), Progress(progress).part(0, 1, tr("Checking"))
    tables, parameters = _known(catalogues, LAYOUTS, "catalogues", problems), _with_fields(parameters, fields)
    is_ours = isinstance(source, Result) or (_is_path(source) and is_result(Path(source)))
    if is_ours and not (dem is None and buildings is None and existing_nodes is None):
        problems.add(
            "check", tr("A result has its own ground levels and buildings."), tr("Leave dem and buildings out.")
        )
    if out is not None:
        with problems.gathering():
            _check_result_path(
                Path(out), overwrite, [] if is_ours else files_of([source, buildings, existing_nodes, *_paths(dem)])
            )
    problems.raise_any()
    if is_ours:
        return _finished(Result(run_check(_tables_of(source), dict(parameters), tables)), out, overwrite, steps)
    layers = {"network": source, "buildings": buildings, "existing_nodes": existing_nodes}
    sources = Sources(
        {role: layer for role, layer in layers.items() if layer is not None}, _paths(dem), [*tables.values()]
    )
    settings = PricedSettings.create(parameters, **tables)
    return _finished(Result(on_fresh_thread(lambda: run_owned_check(sources, settings))), out, overwrite, steps)


def export(
    result: Result | PathLike,
    to: str,
    out: PathLike,
    *,
    language: str | None = None,
    overwrite: bool = False,
    title: str = "",
    investor: str = "",
    author: str = "",
    date: str = "",
    credit: str = "",
    scale: int | None = None,
    route: str = "",
    appendix: bool = True,
    progress: Callback | None = None,
) -> list[Path]:
    """Write a document, a drawing, tables or a model, and return the files written."""
    steps, tables = Progress(progress).part(0, 1, tr("Exporting")), _translated(_tables_of(result), language)
    titles = _titles(title or _name_of(result, Path(out).stem), investor, author, date, credit)
    request = Request(tables, titles, scale, str(route or ""), appendix, steps)
    return write_export(request, to, Path(out), overwrite, _input_files(tables) + files_of([result]))


def compare(
    results: Sequence[Result | PathLike],
    out: PathLike,
    *,
    names: Sequence[str] | None = None,
    language: str | None = None,
    overwrite: bool = False,
    title: str = "",
    investor: str = "",
    author: str = "",
    date: str = "",
    credit: str = "",
    progress: Callback | None = None,
) -> Path:
    """Set two or more results side by side, in a .docx or .html report or an .xlsx workbook."""
    if _is_path(results) or len(results) < 2:
        raise refusal(tr("Comparison"), tr("It takes two results or more."), tr("Give another."))
    if names is not None and len(names) != len(results):
        raise refusal(tr("Comparison"), tr("The names are not as many as the results."), tr("Give one for each."))
    steps, variants = Progress(progress).part(0, 1, tr("Exporting")), list(map(_tables_of, results))
    names = list(names or (_name_of(each, str(count)) for count, each in enumerate(results, 1)))
    if len(set(names)) < len(names):
        names = [f"{count}: {name}" for count, name in enumerate(names, 1)]
    titles = _titles(title or " / ".join(names), investor, author, date, credit)
    request = Request(_translated(variants[0], language), titles, progress=steps)
    inputs = [file for each in variants for file in _input_files(each)] + files_of(results)
    on_fresh_thread(lambda: write_comparison(request, variants, names, Path(out), overwrite, inputs))
    return Path(out)


def _translated(tables: Tables, language: str | None) -> Tables:
    return in_language(tables, Parameters.create({"language": language}).language) if language else tables


def _name_of(result: Result | PathLike, otherwise: str) -> str:
    return otherwise if isinstance(result, Result) else Path(result).stem


def _titles(title: str, investor: str, author: str, date: str, credit: str) -> Titles:
    return Titles(
        str(title), str(investor or ""), str(author or ""), str(date or datetime.date.today()), str(credit or "")
    )


def load(path: PathLike) -> Result:
    return Result(read_geopackage(Path(path)))


def sample_site() -> dict[str, Path]:
    """The made-up sample village, as the first four arguments of `design`."""
    folder = RESOURCES / "sample"
    return {
        **{role: folder / f"{role}.geojson" for role in ("buildings", "streets", "plant")},
        "dem": folder / "dem.tif",
    }


def sample_facts() -> dict[str, Path]:
    """The made-up facts of the sample village's planner, as further arguments of `design`."""
    return {name: RESOURCES / "sample" / f"{name}.geojson" for name in FACTS}


def _with_fields(parameters: Mapping[str, Any] | None, fields: Mapping[str, str] | None) -> dict[str, Any]:
    given = dict(parameters or {})
    if fields:
        given["network_fields"] = "; ".join(filter(None, (given.get("network_fields"), write_roles(fields))))
    return given


def _is_path(source: Any) -> bool:
    return isinstance(source, (str, os.PathLike))


def _paths(dem: Any) -> list[Any]:
    """Return the terrain's sources as a list: paths as text, and layers of contours as they are."""
    if dem is None:
        return []
    if type(dem) is str:
        return [*dem.splitlines()]
    several = dem if isinstance(dem, Iterable) and not _is_path(dem) and not hasattr(dem, "geometry") else [dem]
    return [str(each) if isinstance(each, os.PathLike) else each for each in several]


def _tables_of(result: Result | PathLike) -> Tables:
    return result._tables if isinstance(result, Result) else read_geopackage(Path(result))


def _input_files(tables: Tables) -> list[str]:
    return recorded_files(stored(tables, INPUT_KEY))


def _known(
    given: Mapping[str, Any] | None, allowed: Mapping[str, Any], name: str, problems: Problems
) -> dict[str, Any]:
    for key in sorted(set(given or {}) - set(allowed)):
        problems.add(
            name,
            tr("{name} cannot be “{value}”.", name=name, value=key),
            tr("Allowed: {allowed}.", allowed=", ".join(allowed)),
        )
    return {key: value for key, value in (given or {}).items() if key in allowed and value is not None}


def _check_result_path(out: Path, overwrite: bool, inputs: list[str]) -> None:
    if out.suffix.lower() != ".gpkg":
        raise refusal(str(out), tr("A result is a GeoPackage."), tr("End its name with .gpkg."))
    check_output(out, overwrite, inputs)


def _finished(result: Result, out: PathLike | None, overwrite: bool, steps: Progress) -> Result:
    # The last chance to cancel comes before anything is written.
    steps.part(1, 1, tr("Saving"))
    if out is not None:
        try:
            result.save(out, overwrite=overwrite)
        except InputError as error:
            raise rescued(result._tables, Path(out), error) from error.__cause__
    return result
