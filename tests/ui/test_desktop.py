"""The plugin in the real QGIS desktop. Each scenario is a script in `scenarios`, run in a QGIS of its own."""

from pathlib import Path

import downloads
import pytest
import shapely
from desktop import run_in_desktop

SCENARIOS = Path(__file__).parent / "scenarios"


def play(name, folder, *arguments, **options):
    ran = run_in_desktop(SCENARIOS / f"{name}.py", folder, folder, *arguments, **options)
    assert ran.returncode == 0, ran.stderr[-4000:]
    assert (folder / "finished").exists()


def test_processing_five_times_in_the_background_then_a_clean_unload(sample, tmp_path):
    play("processing_runs", tmp_path, sample("pressure").summary["annual"])


def test_only_the_main_thread_touches_the_project(tmp_path):
    play("threads", tmp_path)


@pytest.mark.parametrize("name", ["choices", "documents", "editing", "existing", "ground", "mishaps", "money"])
def test_the_workbench(tmp_path, name):
    play(name, tmp_path)


def test_a_design_needs_neither_geopandas_nor_networkx(sample, tmp_path):
    play("no_frames", tmp_path, sample("auto").summary["annual"])


def test_in_polish_with_a_decimal_comma(tmp_path):
    play("polish", tmp_path, locale="pl_PL")


def test_the_window_stays_alive_on_the_commune(shared, tmp_path):
    play("commune", tmp_path, shared / "sites" / "commune")


def test_without_its_packages_the_plugin_loads_and_names_them(tmp_path):
    (tmp_path / "old" / "shapely").mkdir(parents=True)
    (tmp_path / "old" / "shapely" / "__init__.py").write_text('__version__ = "1.8.5"')
    play("no_packages", tmp_path, packages=tmp_path / "old")


def test_downloads_as_layers_and_as_paths(tmp_path):
    (data := tmp_path / "data").mkdir()
    for write in (*downloads.WHOLE_DOWNLOADS, downloads.contours, downloads.spot_heights):
        write(data)
    downloads.zipped(data / "tiles.zip", downloads.plain_inputs(data)["dem"])
    downloads.saved(data / "plant.gpkg", [shapely.Point(0, 0)])
    play("downloads", tmp_path)
