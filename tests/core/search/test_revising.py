"""Revising a plan in hand, and asking why."""

import numpy as np
import pytest
import shapely
from invariants import assert_sound
from made import Site, layer, lines, local, placed, plain, random_site, row_of_houses, street, systems

import sewerplan
from sewerplan import InputError
from sewerplan.core.result.changes import Changes, Sketch


def block():
    streets = [
        [(0, 0), (100, 0)],
        [(100, 0), (400, 0)],
        [(100, 0), (100, 120), (400, 120), (400, 0)],
        [(400, 0), (700, 0)],
    ]
    return Site(streets, row_of_houses((420, 0), (700, 0), 14), lambda x, y: 100.3 + 0.02 * x)


def ban(path):
    return {"routes": layer(lines(path), action=["forbid"])}


def test_a_ban_is_followed_and_can_be_lifted(tmp_path):
    site = block()
    first = site.design(tmp_path, "auto")
    banned = first.revise(choices=ban(site.streets[1]))
    assert_sound(banned)
    assert banned.summary["annual"] == pytest.approx(
        site.design(tmp_path, "auto", ban(site.streets[1])).summary["annual"], rel=0.002
    )
    assert len(banned.revise(parameters={"max_depth": 6}).rows("choice_routes")) == 1
    assert banned.revise(choices={"routes": []}).summary["annual"] == first.summary["annual"] < banned.summary["annual"]


def test_a_loaded_result_gives_the_same_revision_and_the_old_one_stays(tmp_path):
    first = sewerplan.design(**sewerplan.sample_site(), parameters={"effort": "quick"}, out=tmp_path / "first.gpkg")
    before, zone = plain(first), {"zones": layer([shapely.box(600, 200, 900, 450)], system=["pressure"])}
    prices = {"prices": "key,value\nmanhole,1500\n"}
    chains = [
        each.revise(choices=zone).revise(catalogues=prices) for each in (first, sewerplan.load(tmp_path / "first.gpkg"))
    ]
    assert plain(chains[0]) == plain(chains[1]) and plain(first) == before
    assert (
        len(chains[0].rows("comparison")) == 1 < len(chains[0].revise(parameters={"explain": True}).rows("comparison"))
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_five_random_changes_cost_little_more_than_a_fresh_design(tmp_path, seed):
    random, site = np.random.default_rng(seed), random_site(seed, size=5)
    result, banned, zones, choices = site.design(tmp_path, "gravity", explain=False), [], [], {}
    for step in range(5):
        if step % 2:
            zones.append(shapely.Point(site.houses[random.integers(len(site.houses))]).buffer(60))
            choices["zones"] = layer(zones, system=["pressure"] * len(zones))
        else:
            banned.append(site.streets[random.integers(2, len(site.streets))])
            choices["routes"] = layer(lines(*banned), action=["forbid"] * len(banned))
        result = result.revise(choices=choices)
    assert_sound(result)
    assert result.summary["annual"] <= 1.01 * site.design(tmp_path, "gravity", choices, explain=False).summary["annual"]


def test_one_house_gets_a_pump_for_what_why_says(tmp_path):
    result = street(600, 15).design(tmp_path, "auto")
    house = result.rows("buildings")[30]
    why = result.why("buildings", house["id"])
    (extra,) = (each["extra"] for each in why["alternatives"] if each["system"] == "pressure")
    assert why["system"] == "gravity" and why["binds"].keys() == {"duty"}
    pumped = result.revise(
        choices={"zones": layer([shapely.Point(local(house["geometry"])[0]).buffer(1)], system=["pressure"])}
    )
    assert systems(pumped).count("pressure") == 1 and set(systems(pumped, "pipes")) == {"gravity"}
    assert pumped.summary["annual"] - result.summary["annual"] == pytest.approx(extra, rel=0.2)
    assert "choice" in pumped.why("buildings", house["id"])["binds"]


def test_why_names_depth_and_room(tmp_path):
    houses = [*row_of_houses((40, 0), (500, 0), 12, 10), (300, -45)]
    result = Site([[(0, 0), (500, 0)]], houses, lambda x, y: 100.3 + 0.02 * x + 0.3 * (y + 15) * (y < -15)).design(
        tmp_path, "gravity"
    )
    (low,) = (row for row in result.rows("buildings") if row["geometry"].equals(placed(shapely.Point(300, -45))))
    assert low["system"] == "pressure" and "depth" in result.why("buildings", low["id"])["binds"]
    barred = result.revise(choices={"no_onsite": layer([shapely.box(0, -60, 500, 60)])})
    assert "room" in barred.why("buildings", low["id"])["binds"]


def test_why_answers_for_every_pipe_and_station(sample):
    result = sample("auto")
    for pipe in result.rows("pipes"):
        alternatives = result.why("pipes", pipe["id"])["alternatives"]
        assert all((each["extra"] or 0) >= 0 and each["system"] != pipe["system"] for each in alternatives)
    for station in result.rows("stations"):
        why = result.why("stations", station["node"])
        assert why["reason"] == station["reason"] and len(why["alternatives"]) == 3
    for arguments in (("zones", 1), ("pipes", 99_999)):
        with pytest.raises(InputError):
            result.why(*arguments)


def test_the_glimpse_of_a_revision_says_what_its_result_will(sample):
    first, seen = sample("gravity"), []
    dearer = sewerplan.design(redesign=first, catalogues={"prices": "key,value\nmanhole,3000\n"}, _glimpse=seen.append)
    early, late = (Changes(Sketch.of_result(first._tables), each) for each in (*seen, Sketch.of_result(dearer._tables)))
    assert early.line("EUR", "en") == late.line("EUR", "en") and early.line("EUR", "en").startswith("+")
    assert list(map(len, early.shapes())) == list(map(len, late.shapes()))
