"""Every export, by its name."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ..base.errors import refusal
from ..base.text import tr
from ..result.restore import is_edited
from ..result.safe_write import new_file, new_files
from ..result.tables import Tables
from .models.epanet import pressure_model, vacuum_model
from .models.swmm import swmm_model
from .request import MAP_SCALES, PROFILE_SCALES, Request
from .tables.shapefiles import shapefile_leftovers, write_shapefiles
from .tables.spreadsheets import HOURS_FILE, write_csv_tables
from .tables.workbook import write_workbook


@dataclass(frozen=True)
class Export:
    label: str
    suffix: str
    """The suffix of its file; empty for a folder of files."""
    write: Callable[[Request, Path], object]
    leftovers: Callable[[Path], list[str]] | None = None
    """Names the files that an earlier export to this path may have written, and that this one may lack."""
    options: tuple[str, ...] = ()
    """The parts of a `Request` that a form should ask for."""
    scales: tuple[int, ...] = ()


def _vacuum_models(path: Path) -> list[str]:
    return [f"{path.stem}_{name}{path.suffix}" for name in ("vacuum", "vacuum_far")]


def _epanet(request: Request, path: Path) -> None:
    analysis = request.analysis
    path.write_text(pressure_model(analysis), encoding="ascii")
    if analysis.vacuum.is_main.any():
        for name, far_only in zip(_vacuum_models(path), (False, True)):
            path.with_name(name).write_text(vacuum_model(analysis, far_only), encoding="ascii")


def _swmm(request: Request, path: Path) -> None:
    path.write_text(swmm_model(request.analysis, request.tables.crs.epsg), encoding="ascii")


# What draws is imported when it is used, since matplotlib is slow to load.
def _report(request: Request, path: Path) -> None:
    from .report.report import write_report

    write_report(request, path)


def _dossier_map(path: Path) -> list[str]:
    return [f"{path.stem}_map.pdf"]


def _dossier(request: Request, path: Path) -> None:
    from .report.dossier import write_dossier

    write_dossier(request, path, path.with_name(*_dossier_map(path)))


def _profiles(request: Request, path: Path) -> None:
    from .drawings.profile_sheets import ProfileSheets
    from .drawings.rendering import write_pdf

    write_pdf(ProfileSheets(request), path, request.titles.title, request.titles.author)


def _maps(request: Request, path: Path) -> None:
    from .drawings.map_sheets import MapSheets
    from .drawings.rendering import write_pdf

    write_pdf(MapSheets(request), path, request.titles.title, request.titles.author)


def _dxf(request: Request, path: Path) -> None:
    from .drawings.dxf import write_dxf

    write_dxf(request, path)


EXPORTS = {
    "shp": Export(
        "Shapefiles", "", lambda request, path: write_shapefiles(request.tables, path), lambda _: shapefile_leftovers()
    ),
    "epanet": Export("EPANET model", ".inp", _epanet, _vacuum_models),
    "swmm": Export("SWMM model", ".inp", _swmm),
    "csv": Export(
        "CSV tables",
        "",
        lambda request, path: write_csv_tables(request.tables, request.analysis, path),
        lambda _: [HOURS_FILE],
    ),
    "xlsx": Export("Excel workbook", ".xlsx", write_workbook, options=("titles",)),
    "dxf": Export("DXF drawing", ".dxf", _dxf, options=("titles",)),
    "report": Export("Concept study, for a browser", ".html", _report, options=("titles", "appendix")),
    "profiles": Export("Long profiles", ".pdf", _profiles, options=("titles", "route"), scales=PROFILE_SCALES),
    "maps": Export("Map sheets", ".pdf", _maps, options=("titles",), scales=MAP_SCALES),
    "agglomeration": Export("Agglomeration's dossier", ".html", _dossier, _dossier_map, ("titles",)),
    "docx": Export("Concept study, for Word", ".docx", _report, options=("titles", "appendix")),
}


def _refuse_if_edited(tables: Tables, name: str) -> None:
    if is_edited(tables):
        cause = tr("Pipes were edited after its figures were computed.")
        raise refusal(name, cause, tr("Check it, and export the checked result."))


def write_comparison(
    request: Request, variants: list[Tables], names: list[str], out: Path, overwrite: bool, inputs: list[str]
) -> None:
    from .variants.differences import Differences
    from .variants.side_by_side import write_comparison_report, write_comparison_workbook

    write = {
        ".html": write_comparison_report,
        ".docx": write_comparison_report,
        ".xlsx": write_comparison_workbook,
    }.get(out.suffix.lower())
    if write is None:
        raise refusal(
            str(out), tr("A comparison is a report or a workbook."), tr("End its name with .docx, .html or .xlsx.")
        )
    for tables, name in zip(variants, names):
        _refuse_if_edited(tables, name)
    with new_file(out, overwrite, inputs) as path:
        write(request, Differences(variants, names), path)
        request.progress.tick(1)


def write_export(request: Request, to: str, out: Path, overwrite: bool, inputs: list[str]) -> list[Path]:
    """Write an export, and return the files written. None of them replaces one of the `inputs`."""
    if to not in EXPORTS:
        raise refusal(
            "export",
            tr("{name} cannot be “{value}”.", name="to", value=to),
            tr("Allowed: {allowed}.", allowed=", ".join(EXPORTS)),
        )
    export = EXPORTS[to]
    _refuse_if_edited(request.tables, tr("SewerPlan result"))
    if export.suffix and export.leftovers is None:
        with new_file(out, overwrite, inputs) as path:
            # GDAL picks some drivers by the suffix.
            export.write(request, path.with_suffix(export.suffix))
            request.progress.tick(1)
            path.with_suffix(export.suffix).replace(path)
        return [out]
    folder = out.parent if export.suffix else out
    with new_files(folder, overwrite, inputs, export.leftovers(out) if export.leftovers else []) as fresh:
        export.write(request, fresh / out.name if export.suffix else fresh)
        request.progress.tick(1)
        return sorted(folder / path.name for path in fresh.iterdir())
