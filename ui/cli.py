"""The `sewerplan` command."""

from __future__ import annotations

import argparse
import io
import os
import re
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tqdm import tqdm

from .. import api
from ..core.base.errors import refusal
from ..core.base.languages import LANGUAGES
from ..core.base.progress import Callback
from ..core.base.text import localise, number, tr
from ..core.exports.export import EXPORTS
from ..core.model.choices import CHOICES, FACTS
from ..core.model.findings import INFO
from ..core.model.names import name_of
from ..core.result.digest import alternatives, grouped_findings, headline, variant_name
from ..core.result.summary import product_version
from ..core.result.tables import Row
from ..core.settings.catalogue_tables import LAYOUTS
from ..core.settings.countries import countries
from ..core.settings.field_roles import ROLES
from ..core.settings.parameters import DECLARED, read_parameter_file, with_names_to_type

REFUSED, SIGNALLED, INTERRUPTED = 2, 128, 130
FLAGGED = ("system", "country", "effort", "preset", "population_field", "language")
MOST_UNPLACED = 4
TITLES = ("title", "investor", "author", "date", "credit")
CATALOGUE_FLAGS = {kind: f"{kind}_table" if kind == "vacuum" else kind for kind in LAYOUTS}


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _add_settings(command: argparse.ArgumentParser) -> None:
    for name in FLAGGED:
        declared = DECLARED[name]
        default = f" (default: {declared.default})" if declared.default else ""
        command.add_argument(
            _flag(name),
            choices=declared.choices or None,
            metavar=None if declared.choices else "NAME",
            help=declared.help + (f": {', '.join(countries())}, or a folder" if name == "country" else "") + default,
        )
    command.add_argument("--params", metavar="FILE.json", help="parameter values")
    command.add_argument(
        "--set", metavar="KEY=VALUE", nargs="+", action="extend", default=[], help="see `sewerplan parameters`"
    )
    for kind, name in CATALOGUE_FLAGS.items():
        command.add_argument(
            _flag(name), metavar="FILE.csv", help=f"rows to add to the {kind} table, or to replace in it"
        )


def _add_network_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("--existing-nodes", metavar="F", help="manholes of the existing sewers, with levels or depths")
    command.add_argument(
        "--field",
        metavar="ROLE=NAME",
        nargs="+",
        action="extend",
        default=[],
        help=f"correct a guess. Roles: {', '.join(ROLES)}",
    )


def _add_titles(command: argparse.ArgumentParser) -> None:
    command.add_argument("--language", choices=LANGUAGES)
    for name in TITLES:
        command.add_argument(_flag(name), metavar="TEXT", default="", help="for the title block")


def _scale(text: str) -> int:
    return int(re.sub(r"^1:|[ ,]", "", text))


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "sewerplan", description="Design gravity, pressure and vacuum sewers.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"SewerPlan {product_version()}")
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, purpose: str, run: Any) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        added.set_defaults(run=run)
        if name != "parameters":
            added.add_argument("--overwrite", action="store_true", help="replace an existing output")
        return added

    design = command("design", "design a network", _design)
    design.add_argument("--buildings", metavar="F", help="points or footprints; FILE|layername=NAME picks a layer")
    design.add_argument("--streets", metavar="F", help="lines")
    design.add_argument(
        "--dem", metavar="F", nargs="+", action="extend", help="rasters, XYZ files, contours or spot heights"
    )
    design.add_argument(
        "--plant",
        metavar="F",
        help="outlets, or X,Y in the buildings' CRS or in degrees; with none, sites are proposed",
    )
    design.add_argument(
        "--barriers", metavar="F", nargs="+", action="extend", help="rivers, railways, main roads and water to cross"
    )
    design.add_argument("--parcels", metavar="F", help="plots of land, for easements and the owners' costs")
    design.add_argument("--existing", metavar="F", help="sewers to extend: lines, or a SWMM or EPANET model")
    _add_network_options(design)
    design.add_argument("--out", metavar="RESULT.gpkg", required=True)
    design.add_argument(
        "--redesign", metavar="EARLIER.gpkg", help="keep its locks, and its inputs and settings unless given"
    )
    _add_settings(design)
    for name, kind in CHOICES.items():
        fields = ", ".join(each.name for each in kind.fields)
        words = kind.label.lower() + (f", with the field{'s' * (len(kind.fields) > 1)} {fields}" if fields else "")
        if name in FACTS:
            design.add_argument(_flag(name), metavar="F", nargs="+", action="extend", help=words)
        else:
            design.add_argument(_flag(name), metavar="F", help=words)

    check = command("check", "recompute a result, or a network of your own, resizing nothing", _check)
    check.add_argument("source", metavar="RESULT.gpkg", help="or a layer of pipes, or a SWMM or EPANET model")
    _add_network_options(check)
    check.add_argument("--out", metavar="CHECKED.gpkg")
    check.add_argument("--dem", metavar="F", nargs="+", action="extend", help="terrain under your own pipes")
    check.add_argument("--buildings", metavar="F", help="buildings that drain to your own pipes")
    _add_settings(check)

    export = command("export", "export a result", _export)
    export.add_argument("source", metavar="RESULT.gpkg")
    export.add_argument("--to", choices=EXPORTS, required=True)
    export.add_argument("--out", metavar="PATH", required=True, help="a folder for shp and csv, else a file")
    _add_titles(export)
    export.add_argument("--scale", type=_scale, metavar="N", help="1:N along the pipes, for profiles and maps")
    export.add_argument("--route", metavar="FROM[:TO]", default="", help="one profile, between nodes' labels or ids")
    export.add_argument("--no-appendix", action="store_true", help="leave the long tables out of the report")

    compare = command("compare", "set results side by side", _compare)
    compare.add_argument("sources", metavar="RESULT.gpkg", nargs="+")
    compare.add_argument("--out", metavar="FILE.html|FILE.xlsx", required=True)
    compare.add_argument("--names", metavar="NAME", nargs="+", help="one for each result (default: the files' names)")
    _add_titles(compare)

    demo = command("demo", "design the made-up sample village, with a report", _demo)
    demo.add_argument("--out", metavar="FOLDER", default="sewerplan-demo")
    demo.add_argument("--facts", action="store_true", help="with its planner's villages, loads, ground and plots")
    command("parameters", "list the parameters", _list_parameters)
    return parser


def _settings(arguments: argparse.Namespace) -> dict[str, Any]:
    parameters = read_parameter_file(arguments.params) if arguments.params else {}
    for pair in arguments.set:
        key, equals, value = pair.partition("=")
        if not equals:
            raise refusal("--set", tr("“{text}” has no value.", text=pair), tr("Write KEY=VALUE."))
        parameters[key.strip().lower()] = value
    parameters.update({name: getattr(arguments, name) for name in FLAGGED if getattr(arguments, name) is not None})
    arguments.language = parameters.get("language")
    catalogues = {kind: getattr(arguments, name) for kind, name in CATALOGUE_FLAGS.items()}
    if arguments.field:
        parameters["network_fields"] = "; ".join([parameters.get("network_fields", ""), *arguments.field]).strip("; ")
    shared = {name: getattr(arguments, name) for name in ("existing_nodes", "out", "overwrite")}
    return {"parameters": parameters, "catalogues": catalogues, **shared}


@contextmanager
def _progress_bar(language: str | None = None) -> Iterator[Callback]:
    with tqdm(
        total=100, bar_format="{desc:<22}{percentage:3.0f}% |{bar:30}| {elapsed}", leave=False, disable=None
    ) as bar:

        def show(share: float, stage: str) -> None:
            bar.set_description_str(localise(stage, language or "en"), refresh=False)
            bar.update(max(100 * share - bar.n, 0))

        yield show


def _design(arguments: argparse.Namespace) -> None:
    settings, choices = _settings(arguments), {name: getattr(arguments, name) for name in CHOICES}
    inputs = (arguments.buildings, arguments.streets, arguments.dem, arguments.plant)
    with _progress_bar(arguments.language) as progress:
        result = api.design(
            *inputs,
            barriers=arguments.barriers,
            parcels=arguments.parcels,
            existing=arguments.existing,
            choices=choices,
            redesign=arguments.redesign,
            progress=progress,
            **settings,
        )
    _summarise(result, [arguments.out])


def _check(arguments: argparse.Namespace) -> None:
    result = api.check(arguments.source, dem=arguments.dem, buildings=arguments.buildings, **_settings(arguments))
    _summarise(result, [arguments.out] if arguments.out else [])


def _document_options(arguments: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in (*TITLES, "language", "overwrite")}


def _export(arguments: argparse.Namespace) -> None:
    with _progress_bar(arguments.language) as progress:
        files = api.export(
            arguments.source,
            arguments.to,
            arguments.out,
            scale=arguments.scale,
            route=arguments.route,
            appendix=not arguments.no_appendix,
            progress=progress,
            **_document_options(arguments),
        )
    print(*(files if EXPORTS[arguments.to].suffix else [arguments.out]), sep="\n")


def _compare(arguments: argparse.Namespace) -> None:
    with _progress_bar(arguments.language) as progress:
        out = api.compare(
            arguments.sources, arguments.out, names=arguments.names, progress=progress, **_document_options(arguments)
        )
    print(out)


def _demo(arguments: argparse.Namespace) -> None:
    out, report = Path(arguments.out) / "sample.gpkg", Path(arguments.out) / "sample.html"
    with _progress_bar() as progress:
        site: dict[str, Any] = api.sample_site() | (api.sample_facts() if arguments.facts else {})
        result = api.design(
            **site,
            parameters={"population_field": "persons"},
            out=out,
            overwrite=arguments.overwrite,
            progress=progress,
        )
    api.export(result, "report", report, overwrite=arguments.overwrite)
    _summarise(result, [out, report])


def _list_parameters(_: argparse.Namespace) -> None:
    for each in DECLARED.values():
        print(f"{each.name + '=' + str(each.default):<32}{each.unit:<8}{each.help} ({each.allowed()})")


def _summarise(result: api.Result, written: Sequence[Any]) -> None:
    tables = result._tables
    language = tables.language
    for label, figure in headline(tables.pairs("summary"), language):
        print(f"{label:<26}{figure}")
    if len(variants := alternatives(tables)) > 1:
        print(f"\n{localise(tr('Annual cost'), language)}, {tables.currency}")
        for row in variants:
            flaw = f"  {localise(tr('Errors'), language)}: {row['errors']}" * bool(row["errors"])
            print(f"  {localise(variant_name(row), language):<28}{number(row['annual'], '12,.0f', language)}{flaw}")
    print()
    for group in grouped_findings(tables):
        _print_findings(group, language)
    for path in written:
        print(localise(tr("Wrote {path}", path=str(path)), language))


def _print_findings(group: list[Row], language: str) -> None:
    """Print a group of findings of one kind.

    The first stands for those on the map. The others are each about another layer or matter, so a few more are shown.
    """
    first, *rest = group
    unplaced = [row for row in rest if row["feature"] is None and row["message"] != first["message"]][:MOST_UNPLACED]
    where = f"{first['layer']} {first['feature']}: " if first["feature"] is not None else ""
    where = f"{first['place']}{', ' if where else ': '}{where}" if first["place"] else where
    print(f"{localise(name_of(first['severity']), language)} {first['code']} ×{len(group)}: {where}{first['message']}")
    for row in unplaced:
        print(f"  {row['message']}")
    if first["severity"] != INFO:
        for remedy in dict.fromkeys(row["remedy"] for row in (first, *unplaced) if row["remedy"]):
            print(f"  {with_names_to_type(remedy, language)}")


def _join_negative_point(words: list[str]) -> list[str]:
    """Join --plant to a negative point after it, since argparse would take -3.7,40.4 for a flag."""
    joined: list[str] = []
    for word in words:
        if joined[-1:] == ["--plant"] and word[1:2].isdecimal():
            word = f"{joined.pop()}={word}"
        joined.append(word)
    return joined


@contextmanager
def _unwinding_on_signals() -> Iterator[None]:
    """End by an exception when told to terminate, so that scratch folders are removed."""

    def end(number: int, _: Any) -> None:
        raise SystemExit(SIGNALLED + number)

    names = ("SIGTERM", "SIGHUP", "SIGBREAK") if threading.current_thread() is threading.main_thread() else ()
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    before = {each: signal.signal(each, end) for each in numbers if signal.getsignal(each) == signal.SIG_DFL}
    try:
        yield
    finally:
        for each, handler in before.items():
            signal.signal(each, handler)


def main(words: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives a pipe or a file its old code page, which may lack Polish letters.
            is_settled = stream.isatty() or "PYTHONIOENCODING" in os.environ
            stream.reconfigure(encoding=None if is_settled else "utf-8", errors="replace")
    arguments = build_parser().parse_args(_join_negative_point(list(sys.argv[1:] if words is None else words)))
    try:
        with _unwinding_on_signals():
            arguments.run(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader has had enough, as `head` has. Python would flush again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except api.InputError as error:
        print(localise(error.text, str(getattr(arguments, "language", "en"))), file=sys.stderr)
        return REFUSED
    except KeyboardInterrupt:
        return INTERRUPTED
    return 0
