import json
import os
import subprocess
import sys

import geopandas
import pytest
import shapely
from invariants import assert_sound
from made import same_design
from orders import CRS, three_villages

import sewerplan
from sewerplan.ui.cli import main

SITE = [word for role, path in sewerplan.sample_site().items() for word in (f"--{role}", str(path))]


@pytest.mark.slow
def test_design_check_and_export_give_the_numbers_of_the_api(sample, tmp_path, capsys):
    (tmp_path / "p.json").write_text(json.dumps({"max_depth": 4, "spacing": 40}))
    out = str(tmp_path / "result.gpkg")
    flags = [
        "--system",
        "gravity",
        "--effort=quick",
        "--population-field",
        "persons",
        "--params",
        str(tmp_path / "p.json"),
        "--set",
        "max_depth=3",
        "spacing=80",
    ]
    assert main(["design", *SITE, "--plant", "561850,265420", "--out", out, *flags]) == 0
    same_design(sewerplan.load(out), sample("gravity", max_depth=3))
    assert f"{round(sample('gravity', max_depth=3).summary['capex'], -5):,.0f} EUR" in capsys.readouterr().out
    assert main(["check", out, "--out", str(tmp_path / "checked.gpkg")]) == 0
    assert main(["export", str(tmp_path / "checked.gpkg"), "--to", "swmm", "--out", str(tmp_path / "model.inp")]) == 0
    assert "[CONDUITS]" in (tmp_path / "model.inp").read_text()


@pytest.mark.parametrize(
    ("words", "told"),
    [
        (["design", *SITE, "--out", "x.gpkg", "--set", "persons"], "KEY=VALUE"),
        (["design", *SITE, "--out", "x.shp"], "End its name with .gpkg"),
        (["design", *SITE, "--plant", "-3.5,40", "--out", "x.gpkg"], "far from the buildings"),
        (["design", "--out", "x.gpkg"], "streets: It was not given"),
        (["design", *SITE, "--out", "x.gpkg", "--language", "pl", "--population-field", "x"], "Nie ma pola"),
        (["design", "--out", "x.gpkg", "--language", "pl"], "Model terenu: Nie podano"),
        (["check", "absent.gpkg"], "no file absent.gpkg"),
        (["export", SITE[1], "--to", "csv", "--out", "x"], "not a SewerPlan result"),
    ],
)
def test_a_refusal_exits_with_2_and_writes_nothing(words, told, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(words) == 2
    assert told in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
@pytest.mark.linux
def test_the_demo_runs_with_no_qgis_and_shows_a_progress_bar(tmp_path):
    import pty
    import termios

    script = "import sys; sys.modules.update(qgis=None, osgeo=None, PyQt5=None)\n"
    script += "from sewerplan.ui.cli import main; sys.exit(main(['demo']))"
    terminal, device = pty.openpty()
    termios.tcsetwinsize(device, (24, 100))
    ran = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, stdout=subprocess.PIPE, stderr=device, text=True)
    assert ran.returncode == 0
    assert "% |" in os.read(terminal, 4000).decode(errors="replace")
    assert {row["system"] for row in sewerplan.load(tmp_path / "sewerplan-demo" / "sample.gpkg").rows("zones")} == {
        "gravity",
        "onsite",
    }


def test_piped_polish_keeps_its_letters_whatever_the_code_page(sample, tmp_path):
    sample("gravity").save(tmp_path / "result.gpkg")
    command = [sys.executable, "-m", "sewerplan", "check", tmp_path / "result.gpkg", "--language", "pl"]
    ascii_only = {**os.environ, "LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    assert "Sieć" in subprocess.run(command, env=ascii_only, capture_output=True, check=True).stdout.decode()


def test_findings_of_one_kind_about_different_layers_are_all_printed(tmp_path, capsys):
    plant = geopandas.read_file(sewerplan.sample_site()["plant"]).assign(rzedna_x=5)
    plant.to_file(tmp_path / "plant.gpkg")
    flags = ["--plant", str(tmp_path / "plant.gpkg"), "--system=gravity", "--effort=quick"]
    assert main(["design", *SITE, *flags, "--out", str(tmp_path / "result.gpkg")]) == 0
    printed = capsys.readouterr().out
    assert "field_unused ×2" in printed and "rzedna_x" in printed and "“persons” seems to count persons" in printed


@pytest.mark.slow
def test_an_order_for_three_villages(shared, tmp_path):
    site = shared / "sites" / "commune"
    order, words = three_villages(site), []
    borders = [shapely.Polygon(corners) for _, corners in order["villages"].values()]
    register = {name: persons for name, (persons, _) in order["villages"].items()}
    loads = [shapely.Point(order["school"]), shapely.Point(order["hotel"]), shapely.Polygon(order["land"])]
    for flag, shapes, fields in (
        ("area", borders, {}),
        ("settlements", [each.centroid for each in borders], {"name": register.keys(), "persons": register.values()}),
        ("loads", loads, {"kind": ["school", "hotel", "housing"], "units": [60, 150, 20]}),
        ("kept-onsite", [shapely.Point(order["kept"])], {}),
        ("ground", [shapely.Polygon(order["rock"])], {"rock_depth": [0.8]}),
        ("ground", [shapely.Polygon(order["wet"])], {"water_depth": [1], "soakaway": ["no"]}),
        ("station-sites", [shapely.Point(order["plot"])], {"must": [True]}),
    ):
        path = tmp_path / f"{len(words)}.gpkg"
        geopandas.GeoDataFrame({name: list(each) for name, each in fields.items()}, geometry=shapes, crs=CRS).to_file(
            path
        )
        words += [f"--{flag}", str(path)]
    for role in ("buildings", "streets", "plant"):
        words += [f"--{role}", str(site / f"{role}.gpkg")]
    assert main(["design", *words, "--dem", str(site / "dem.tif"), "--out", str(tmp_path / "order.gpkg")]) == 0
    result = sewerplan.load(tmp_path / "order.gpkg")
    assert {row["name"]: row["persons"] for row in result.rows("settlements")} == pytest.approx(register, abs=0.01)
    assert (result.summary["beds"], result.summary["errors"]) == (150, 0)
    assert result.summary["pe"] == pytest.approx(sum(register.values()) + 15 + 150 + 60)
    assert any(row["on_plot"] for row in result.rows("stations"))
    assert_sound(result)


def test_the_demo_shows_the_facts_at_work(tmp_path):
    assert main(["demo", "--facts", "--out", str(tmp_path)]) == 0
    result = sewerplan.load(tmp_path / "sample.gpkg")
    assert {"rock", "dewatering"} <= {row["kind"] for row in result.rows("quantities")}
    assert any(row["on_plot"] for row in result.rows("stations"))
    assert "Ridge End" in (tmp_path / "sample.html").read_text(encoding="utf-8")
