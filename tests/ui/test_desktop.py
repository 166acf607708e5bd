"""The plugin in the real QGIS desktop. Each scenario is a script in `scenarios`, run in a QGIS of its own."""

import json
from pathlib import Path

import downloads
import pytest
import shapely
from desktop import run_in_desktop
from orders import three_villages

pytestmark = pytest.mark.qgis
SCENARIOS = Path(__file__).parent / "scenarios"


def play(name, folder, *arguments, **options):
    ran = run_in_desktop(SCENARIOS / f"{name}.py", folder, folder, *arguments, **options)
    assert ran.returncode == 0, ran.stderr[-4000:]
    assert (folder / "finished").exists()


def test_processing_five_times_in_the_background_then_a_clean_unload(sample, tmp_path):
    play("processing_runs", tmp_path, sample("pressure").summary["annual"])


def test_only_the_main_thread_touches_the_project(tmp_path):
    play("threads", tmp_path)


@pytest.mark.parametrize(
    "name", ["choices", "documents", "editing", "existing", "ground", "live", "mishaps", "money", "variants"]
)
def test_the_workbench(tmp_path, name):
    play(name, tmp_path)


def test_a_design_needs_neither_geopandas_nor_networkx(sample, tmp_path):
    play("no_frames", tmp_path, sample("auto").summary["annual"])


def test_in_polish_with_a_decimal_comma(tmp_path):
    play("polish", tmp_path, locale="pl_PL")


@pytest.mark.parametrize("locale", ["pl_PL", "de_DE", "fr_FR"])
def test_no_english_is_left_in_a_translated_dock(tmp_path, locale):
    play("translated", tmp_path, locale[:2], locale=locale)


def test_the_window_stays_alive_on_the_commune(shared, tmp_path):
    play("commune", tmp_path, shared / "sites" / "commune")


def test_on_a_stock_qgis_the_plugin_installs_what_it_lacks(sample, tmp_path):
    """No venv, no pip, and Debian 12's Shapely, which is too old."""
    stock = tmp_path / "stock"
    for name, text in {
        "shapely/__init__.py": '__version__ = "1.8.5"',
        "Shapely-1.8.5.dist-info/METADATA": "Name: Shapely\nVersion: 1.8.5\n",
        "pip/__init__.py": "raise ImportError",
    }.items():
        (stock / name).parent.mkdir(parents=True)
        (stock / name).write_text(text)
    for start in ("first", "second"):
        play("no_packages", tmp_path, start, sample("gravity").summary["annual"], packages=stock)
        (tmp_path / "finished").unlink()


def test_downloads_as_layers_and_as_paths(tmp_path):
    (data := tmp_path / "data").mkdir()
    for write in (*downloads.WHOLE_DOWNLOADS, downloads.contours, downloads.spot_heights):
        write(data)
    downloads.zipped(data / "tiles.zip", downloads.plain_inputs(data)["dem"])
    downloads.saved(data / "plant.gpkg", [shapely.Point(0, 0)])
    play("downloads", tmp_path)


def test_an_order_for_three_villages_in_the_dock(shared, tmp_path):
    site = shared / "sites" / "commune"
    (tmp_path / "order.json").write_text(json.dumps(three_villages(site)))
    play("facts", tmp_path, site, tmp_path / "order.json")
