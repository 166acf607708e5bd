"""Time and peak memory by stage, beside version 2.0 and pysewer on the same inputs: `make bench`.

Arguments pick cases by name, such as `commune`, `1000`, `live`, `leaks`, `documents`, `bans` or `pysewer`.
The tables are Markdown.
"""

import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from operator import itemgetter
from pathlib import Path
from statistics import median

import geopandas
import pymupdf

import sewerplan
from sewerplan.core.base.languages import LANGUAGES

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
WORK, REAL, PEER = ROOT / "build" / "bench", ROOT.parent / "shared" / "sites", ROOT / ".venv-peer" / "bin" / "python"
PEER_SECONDS = int(os.environ.get("PEER_SECONDS", "300"))
BASELINE = "81ebecf"
"""Version 2.0."""
REPEATS = int(os.environ.get("REPEATS", "3"))
"""Of the cases that are set beside it. The two take turns, and the median counts."""
EFFORTS = ("quick", "normal", "thorough")
CASES = {
    "village": [("auto", effort) for effort in EFFORTS],
    "commune": [("auto", effort) for effort in EFFORTS] + [("gravity", "quick"), ("gravity", "normal")],
    "city": [("auto", "quick"), ("auto", "normal")],
    **{name: [("gravity", "quick"), ("auto", "quick")] for name in ("1000", "10000", "100000")},
}
BANS, CHANGES, MANY_CHANGES = 24, 8, 200
STAGES = (
    "Start",
    "Reading the layers",
    "Routing",
    "Sizing",
    "Improving the routes",
    "Drawing the zones",
    "Comparing the systems",
    "Finding the margins",
    "Trying other prices",
    "Checking",
    "Saving",
)


def site_folder(name):
    if not name.isdecimal():
        return REAL / name
    folder = WORK / name
    if not (folder / "plant.gpkg").exists():
        sys.path.append(str(ROOT / "scripts"))
        import made_up

        place, columns, rows = made_up.district(int(name))
        made_up.write_site(folder, place, 1.0, columns, rows)
        for role in ("buildings", "streets", "plant"):
            geopandas.read_file(folder / f"{role}.geojson").to_file(folder / f"{role}.gpkg", VERSION="1.2")
    return folder


def whole_process(*command, limit=None, **environment):
    """Seconds, and the JSON that it printed last; None if it ran out of time."""
    start = time.perf_counter()
    try:
        ran = subprocess.run(
            list(map(str, command)), capture_output=True, text=True, timeout=limit, env={**os.environ, **environment}
        )
    except subprocess.TimeoutExpired:
        return limit, None
    if ran.returncode:
        raise RuntimeError(ran.stderr[-2000:])
    return time.perf_counter() - start, json.loads(ran.stdout.splitlines()[-1])


def baseline_run(folder):
    package = WORK / BASELINE / "sewerplan"
    if not package.exists():
        package.mkdir(parents=True)
        archive = subprocess.run(["git", "archive", BASELINE], cwd=ROOT, capture_output=True, check=True).stdout
        subprocess.run(["tar", "-x", "-C", package], input=archive, check=True)
        subprocess.run([sys.executable, "-m", "compileall", "-q", package], check=True)
    seconds, run = whole_process(
        sys.executable, HERE / "one_run.py", folder, WORK / "baseline.gpkg", PYTHONPATH=str(package.parent)
    )
    assert run["package"].startswith(str(package))
    return seconds, run


def time_and_cost(names):
    columns = (
        "Site",
        "System",
        "Effort",
        "Seconds",
        "÷ 2.0",
        "Annual cost",
        "Estimate off by",
        "Peak MB",
        "Errors",
        *STAGES,
    )
    print("|", " | ".join(columns), "|\n" + "| --- " * len(columns) + "|")
    moves = {}
    for name in names:
        if not (folder := site_folder(name)).exists():
            print(f"| {name} | not here |")
            continue
        for system, effort in CASES[name]:
            command = sys.executable, HERE / "one_run.py", folder, WORK / f"{name}_{system}.gpkg"
            command += f"system={system}", f"effort={effort}"
            if (system, effort) == ("auto", "normal"):
                theirs, ours = zip(*((baseline_run(folder), whole_process(*command)) for _ in range(REPEATS)))
                (baseline, before), (seconds, run) = median_run(theirs), median_run(ours)
                print(f"| {name} | auto | version 2.0 | {baseline:.1f} | | {before['annual']:,.0f} |")
                ratio, moves[name] = f"{seconds / baseline:.2f}", run["moves"]
            else:
                (seconds, run), ratio = whole_process(*command), ""
            gap = f"{run['estimate'] / run['annual'] - 1:+.1%}" if run["estimate"] else ""
            stages = " | ".join(f"{run['stages'].get(stage, 0):.1f}" for stage in STAGES)
            figures = f"{seconds:.1f} | {ratio} | {run['annual']:,.0f} | {gap} | {run['peak']:.0f} | {run['errors']}"
            print(f"| {name} | {system} | {effort} | {figures} | {stages} |", flush=True)
    for name, table in moves.items():
        print(f"\nThe moves on {name}, with work in thousands:\n\n{table}")


def median_run(runs):
    return sorted(runs, key=itemgetter(0))[len(runs) // 2]


def in_dock(site, changes):
    sys.path.append(str(HERE.parent))
    from desktop import run_in_desktop

    with tempfile.TemporaryDirectory() as folder:
        ran = run_in_desktop(HERE / "in_dock.py", Path(folder), folder, REAL / site, changes, timeout=1200)
        assert ran.returncode == 0, ran.stderr
        return json.loads(Path(folder, "record.json").read_text())


def live():
    """Bans and zones in turn: by `Result.revise`, and in the dock until the map is drawn."""
    print("\n| Site | Way | Ban, s | Zone, s | Median, s | ÷ 2.0 | Against a fresh design |\n" + "| --- " * 7 + "|")
    for site in ("village", "commune"):
        baseline, _ = median_run([baseline_run(REAL / site) for _ in range(REPEATS)])
        _, by_python = whole_process(sys.executable, HERE / "revising.py", REAL / site)
        docked = in_dock(site, CHANGES)
        marks, layers = ({kind: [pair[end] for pair in docked[kind]] for kind in ("forbid", "zone")} for end in (0, 1))
        for way, record in (("Python", by_python), ("Dock: line and marks", marks), ("Dock: layers drawn", layers)):
            both = median(record["forbid"] + record["zone"])
            seconds = " | ".join(f"{each:.2f}" for each in (median(record["forbid"]), median(record["zone"]), both))
            dearer = ", ".join(f"{share:+.1%}" for share in record.get("dearer", ()))
            print(f"| {site} | {way} | {seconds} | {both / baseline:.2f} | {dearer} |", flush=True)


def leaks():
    record = in_dock("village", MANY_CHANGES)
    for name in ("megabytes", "layers"):
        print(f"\nThe dock's {name} after each 20 changes:", *(f"{each:.0f}" for each in record[name][18::20]))
    print(f"\n{record['files']} result files are left.")


def documents():
    """Every export of the commune with its barriers, in one process; and its study's pages in LibreOffice."""
    folder, result = REAL / "commune", WORK / "documents.gpkg"
    layers = {role: folder / f"{role}.gpkg" for role in ("buildings", "streets", "plant", "barriers")}
    sewerplan.design(**layers, dem=folder / "dem.tif", out=result, overwrite=True)
    seconds, run = whole_process(sys.executable, HERE / "exports.py", result, WORK / "documents")
    print(f"\nThe commune's exports take {seconds:.0f} s and {run.pop('peak'):.0f} MB: {run}")
    for language in LANGUAGES:
        (study,) = sewerplan.export(result, "docx", WORK / "study.docx", language=language, overwrite=True)
        command = ["soffice", "--headless", "--convert-to", "pdf", "--outdir", WORK, study]
        subprocess.run(command, check=True, capture_output=True)
        print(f"Its study in {language} has {len(pymupdf.open(WORK / 'study.pdf'))} pages.")


def annual_with_ban(street):
    layers = {role: REAL / "village" / f"{role}.gpkg" for role in ("buildings", "streets", "plant")}
    choices = None if street is None else {"routes": street[["geometry"]].assign(action="forbid")}
    given = {"price_draws": 0, "samples": 0}
    return sewerplan.design(**layers, dem=REAL / "village" / "dem.tif", parameters=given, choices=choices).summary[
        "annual"
    ]


def bans():
    """No ban can make a best plan cheaper."""
    streets = geopandas.read_file(REAL / "village" / "streets.gpkg").sample(BANS, random_state=1)
    with ProcessPoolExecutor() as pool:
        free, *banned = pool.map(annual_with_ban, [None, *(streets.iloc[[row]] for row in range(BANS))])
    print(f"\nOf {BANS} random bans on the village, the best saves {1 - min(banned) / free:.2%}.")


def pysewer():
    folder = site_folder("1000")
    ours, _ = whole_process(
        sys.executable, HERE / "one_run.py", folder, WORK / "peer.gpkg", "system=gravity", "effort=normal"
    )
    theirs, run = whole_process(PEER, HERE / "peer.py", folder, limit=PEER_SECONDS)
    over, peak = ("", f"{run['peak']:.0f} MB") if run else ("over ", "stopped")
    print(f"\n1,000 buildings by gravity take {ours:.1f} s.")
    print(f"pysewer takes {over}{theirs:.0f} s ({peak}), which is {over}{theirs / ours:.0f} times as long.")


def main(names):
    WORK.mkdir(parents=True, exist_ok=True)
    os.environ.setdefault("SEWERPLAN_CORES", "1")
    # As the baseline is, and an installed plugin after its first run.
    subprocess.run([sys.executable, "-m", "compileall", "-q", ROOT / "core", ROOT / "ui"], check=True)
    print(f"{platform.machine()}, one core, Python {platform.python_version()}. Stages are in seconds.\n")
    time_and_cost([name for name in names or CASES if name in CASES])
    for other in (live, leaks, documents, bans, pysewer):
        if not names or other.__name__ in names:
            other()


if __name__ == "__main__":
    main(sys.argv[1:])
