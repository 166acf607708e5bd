"""Facts, budgets and systems in random company: every plan is sound, adds up, and checks to itself."""

import numpy as np
import pytest
import shapely
from invariants import assert_sound
from made import codes, layer, lines, plain, points, random_site

import sewerplan


def random_order(seed):
    random, site = np.random.default_rng(seed), random_site(seed)
    houses = np.array(site.houses)

    def house():
        return houses[random.integers(len(houses))]

    def area(reach):
        return shapely.Point(house()).buffer(reach * random.uniform(0.5, 1.5), 2)

    facts = {
        "area": layer([area(300)]),
        "settlements": layer(
            [area(150), shapely.Point(house())],
            name=["A", "B"],
            persons=random.integers(20, 300, 2).tolist(),
            growth=[1.4, None],
        ),
        "loads": layer(
            [*points(house(), house() + 25), area(40)],
            kind=["school", "campsite", "housing"],
            units=random.integers(1, 90, 3).tolist(),
        ),
        "kept_onsite": layer([area(60)]),
        "ground": layer(
            [area(150), area(150), *lines(site.streets[0])],
            rock_depth=[0.6, None, None],
            water_depth=[None, 0.8, None],
            surface=["grass", None, "asphalt"],
        ),
        "station_sites": layer(points(house() + 6, house() - 6), must=[random.random() < 0.5, False]),
    }
    parameters = {
        "country": "pl",
        "growth": 1.3,
        "budgets": "150000 250000",
        "carbon_price": 200,
        "new_plant": True,
        "preset": "simplified",
        "threshold_binds": True,
    }
    chosen = (
        {name: value for name, value in each.items() if random.random() < share}
        for each, share in ((facts, 0.6), (parameters, 0.3))
    )
    return site, str(random.choice(["auto", "auto", "gravity", "pressure", "vacuum"])), *chosen


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(10))
def test_any_order_is_sound(tmp_path, seed):
    site, system, facts, parameters = random_order(seed)
    result = site.design(tmp_path, system, facts, **parameters)
    assert codes(result, "error") <= {"plot_unused", "threshold"}
    if not codes(result, "error"):
        assert_sound(result)
    for figure in ("capex", "annual", "length_m", "persons"):
        assert sum(row[figure] for row in result.rows("settlements")) == pytest.approx(result.summary[figure], abs=0.2)
    stage_of = {row["from_node"]: row["stage"] for row in result.rows("pipes")}
    assert all(stage_of.get(row["to_node"], 0) <= row["stage"] for row in result.rows("pipes"))
    assert all(row["outlay"] <= row["budget"] for row in result.rows("stages") if row["budget"])
    assert all(
        row["pers_km" if row["kind"] == "per_km" else "pe_ha"] >= row["required"]
        for row in result.rows("agglomerations")
    )
    result.save(tmp_path / "result.gpkg")
    assert plain(sewerplan.check(tmp_path / "result.gpkg"), ()) == plain(result, ())
    kind, suffix = [("report", ".html"), ("xlsx", ".xlsx"), ("shp", ""), ("agglomeration", ".html"), ("dxf", ".dxf")][
        seed % 5
    ]
    assert all(path.stat().st_size for path in sewerplan.export(result, kind, tmp_path / f"out{suffix}"))
