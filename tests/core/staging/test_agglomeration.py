"""The agglomeration, recomputed from the layers."""

import pytest
import shapely
from made import Site, layer, local, plain, points, row_of_houses, street

import sewerplan


def village_with_a_tail(fall=0.005):
    """A dense village, and a long street of few houses beyond it."""
    houses = [*row_of_houses((40, 0), (400, 0), 20), *row_of_houses((500, 0), (2400, 0), 150)]
    return Site([[(0, 0), (2400, 0)]], houses, lambda x, y: 100.3 + fall * x)


def recomputed(result):
    (own,) = result.rows("agglomerations")
    houses = [row for row in result.rows("buildings") if row["agglom"] == own["id"]]
    pipes = [row for row in result.rows("pipes") if row["agglom"] == own["id"]]
    within = [row for row in result.rows("buildings") if row["pe"] and own["geometry"].intersects(row["geometry"])]
    assert [row for row in within if row["use"] != "housing"] == houses
    assert all(own["geometry"].contains(row["geometry"]) for row in pipes)
    km = sum(row["length_m"] for row in pipes if not row["existing"]) / 1000
    assert own["new_km"] == pytest.approx(km, abs=1e-3)
    assert own["load_pe"] == pytest.approx(sum(row["pe"] for row in houses), abs=0.01)
    assert own["pers_km"] == pytest.approx(
        sum(row["persons"] + row["beds"] for row in houses if row["node"]) / km, abs=0.02
    )
    assert own["pe_ha"] == pytest.approx(own["load_pe"] / own["geometry"].area * 10_000, abs=0.01)
    assert own["pers_km" if own["kind"] == "per_km" else "pe_ha"] >= own["required"]
    return own


@pytest.mark.parametrize(("fall", "required"), [(0.006, 120), (0.02, 90)])
def test_the_polish_rule_takes_as_much_of_the_tail_as_it_can(tmp_path, fall, required):
    result = village_with_a_tail(fall).design(tmp_path, "gravity", country="pl")
    own, served = recomputed(result), []
    pipes = sorted(result.rows("pipes"), key=lambda row: -row["persons"])
    for last in sorted({row["node"] for row in result.rows("buildings")}):
        (end,) = (local(row["geometry"])[0, 0] for row in pipes if row["from_node"] == last)
        nodes = {row["from_node"] for row in pipes if local(row["geometry"])[0, 0] <= end}
        persons = sum(row["persons"] for row in result.rows("buildings") if row["node"] in nodes)
        served += [persons] if 1000 * persons >= required * end else []
    assert (own["required"], own["persons"]) == (required, max(served)) and own["persons"] < result.summary["persons"]
    assert plain(sewerplan.check(result), ()) == plain(result, ())


def test_the_directives_rule_cuts_the_tail_where_it_is_too_thin(tmp_path):
    whole, cut = (recomputed(village_with_a_tail().design(tmp_path, "gravity", least_density=each)) for each in (5, 18))
    assert whole["persons"] > cut["persons"] >= 108 and cut["pe_ha"] < 21


def test_only_residents_and_beds_count_toward_the_polish_rule(tmp_path):
    site = street(400, spacing=20)
    loads = layer(points(*site.houses[:2]), kind=["school", "hotel"], units=[200, 30])
    own = recomputed(site.design(tmp_path, "gravity", {"loads": loads}, country="pl"))
    assert (own["pe_homes"], own["pe_guests"], own["pe_other"], own["beds"]) == (102, 30, 50, 30)


def test_the_boundary_follows_the_parcels(tmp_path):
    site = street(400, spacing=20)
    parcels = layer([shapely.box(x - 10, 5 * side, x + 10, 47 * side) for x, y in site.houses for side in [y / 15]])
    result = site.design(tmp_path, "gravity", replace={"parcels": parcels}, country="pl")
    assert abs(local(recomputed(result)["geometry"])[:, 1]).max() == 47


def test_a_network_that_meets_no_rule_has_none_and_the_dossier_says_so(tmp_path):
    result = street(2000, spacing=200).design(tmp_path, "gravity", country="pl")
    assert not result.rows("agglomerations")
    assert "No part" in sewerplan.export(result, "agglomeration", tmp_path / "a.html")[0].read_text(encoding="utf-8")


@pytest.mark.slow
def test_the_dossier_has_the_grounds_and_a_map(tmp_path):
    result = sewerplan.design(**sewerplan.sample_site(), **sewerplan.sample_facts(), parameters={"country": "pl"})
    recomputed(result)
    assert {row["article_4"] for row in result.rows("zones") if row["system"] == "onsite"} >= {
        "excessive_cost",
        "no_benefit",
    }
    page, sheets = sewerplan.export(result, "agglomeration", tmp_path / "a.html", language="pl")
    assert "Brookside" in page.read_text(encoding="utf-8") and sheets.read_bytes().startswith(b"%PDF")


@pytest.mark.slow
def test_on_the_commune(real):
    for rule in ("per_km", "per_hectare"):
        settings = {"agglomeration_rule": rule, "threshold": 160, "least_density": 22}
        assert recomputed(sewerplan.check(real("commune", "auto"), parameters=settings))["load_pe"] > 1000
