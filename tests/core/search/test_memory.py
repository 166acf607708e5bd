"""A second run, which reads only the planner's layers, reports what a first run would."""

import pytest
import shapely
from made import Site, codes, layer, lines, points, row_of_houses, street

import sewerplan
from sewerplan.core.search.memory import Memory


def run(inputs, memory, **choices):
    parameters = {"system": "gravity", "effort": "quick", "samples": 0, "max_link": 100}
    return sewerplan.design(**inputs, parameters=parameters, choices=choices, _memory=memory)


def assert_refused_alike(inputs, memory, **choices):
    with pytest.raises(sewerplan.InputError, match="feature 1") as afresh:
        run(inputs, None, **choices)
    with pytest.raises(sewerplan.InputError) as again:
        run(inputs, memory, **choices)
    assert str(again.value) == str(afresh.value)


@pytest.mark.parametrize("role", ["vacuum_stations", "plant_sites"])
def test_a_site_far_from_the_streets_is_named(tmp_path, role):
    inputs, memory = street().inputs(tmp_path), Memory()
    run(inputs, memory)
    assert_refused_alike(inputs, memory, **{role: layer(points((300, 150)))})


def test_so_is_a_plant_whose_route_is_deleted(tmp_path):
    streets = [[(0, 0), (600, 0), (600, 600)]]
    site = Site(streets, row_of_houses((40, 0), (560, 0), 30), lambda x, y: 110.3 - 0.01 * y, plant=(300, 300))
    inputs, memory = site.inputs(tmp_path), Memory()
    run(inputs, memory, routes=layer(lines([(300, 0), (300, 300)]), action=["route"]))
    assert_refused_alike(inputs, memory)


def test_swapped_axes_are_mended_and_forgotten_with_their_layer(tmp_path):
    inputs, memory = street().inputs(tmp_path), Memory()
    zones = layer([shapely.box(400, -50, 700, 50)], system=["onsite"])
    zones.shapes = shapely.transform(zones.shapes, lambda xy: xy[:, ::-1])
    first, afresh = run(inputs, memory), run(inputs, None, zones=zones)
    assert codes(afresh) - codes(first) and afresh.summary["buildings_onsite"] > 0
    assert codes(run(inputs, memory, zones=zones)) - {"last_routes"} == codes(afresh)
    assert codes(run(inputs, memory)) - {"last_routes"} == codes(first)


def test_drawn_routes_alone_will_do(tmp_path):
    inputs, memory = {**street().inputs(tmp_path), "streets": layer(lines([(0, 9000), (600, 9000)]))}, Memory()
    inputs["barriers"] = layer(lines([(0, 80), (600, 80)]), "barriers", kind=["stream"])
    routes = layer(lines([(0, 0), (600, 0)]), action=["route"])
    assert {run(inputs, each, routes=routes).summary["buildings_gravity"] for each in (None, memory, memory)} == {38}
