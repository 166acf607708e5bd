"""What must hold of any result, worked out from its rows with none of the product's code."""

import math
from collections import defaultdict
from itertools import combinations

import networkx
import numpy as np
import pytest
import shapely
from scipy.optimize import brentq


def darcy_loss(flow, bore, length, roughness, viscosity=1.31e-6):
    velocity = flow / (math.pi * bore**2 / 4)
    reynolds = velocity * bore / viscosity
    if reynolds < 2300:
        return 32 * viscosity * length * velocity / (9.81 * bore**2)
    factor = brentq(lambda f: f**-0.5 + 2 * math.log10(2.51 / reynolds / f**0.5 + roughness / 3.71 / bore), 1e-4, 1)
    return factor * length / bore * velocity**2 / (2 * 9.81)


def manning(bore, slope, fill, n):
    """Flow and velocity."""
    half_angle = math.acos(1 - 2 * fill)
    wetted = bore**2 / 4 * (half_angle - math.sin(half_angle) * math.cos(half_angle))
    velocity = (wetted / (bore * half_angle)) ** (2 / 3) * math.sqrt(slope) / n
    return wetted * velocity, velocity


def assert_sound(result):
    nodes = {row["id"]: row for row in result.rows("nodes")}
    leaving = {row["from_node"]: row for row in result.rows("pipes")}
    assert len(leaving) == len(result.rows("pipes"))
    assert [row for row in result.rows("findings") if row["severity"] == "error"] == []
    _assert_tree(result, nodes, leaving)
    _assert_pipes(result, nodes, leaving)
    _assert_devices(result, nodes, leaving)
    _assert_money(result)
    _assert_zones(result)


def _assert_tree(result, nodes, leaving):
    graph = networkx.DiGraph((pipe["from_node"], pipe["to_node"]) for pipe in leaving.values())
    assert {node for node in nodes if node not in leaving} == {
        node for node, row in nodes.items() if row["kind"] == "plant"
    }
    persons = defaultdict(float)
    for building in result.rows("buildings"):
        assert (building["node"] in nodes) != (building["system"] in ("onsite", "skipped"))
        assert building["node"] or building["reason"]
        persons[building["node"]] += building["persons"]
    for node in networkx.topological_sort(graph):
        if node in leaving:
            assert leaving[node]["persons"] == pytest.approx(persons[node], abs=1e-3)
            assert leaving[node]["pe"] > 0 or leaving[node]["existing"]
            persons[leaving[node]["to_node"]] += persons[node]


def _assert_pipes(result, nodes, leaving):
    parameters = {row["key"]: row["value"] for row in result.rows("parameters")}
    cover, max_depth = float(parameters["gravity_cover"]), float(parameters["max_depth"])
    flagged = {row["feature"] for row in result.rows("findings") if row["code"] == "slow"}
    grounds = {row["id"]: np.array(row["ground"].split(), float) for row in result.rows("profiles")}
    for pipe in leaving.values():
        if pipe["existing"]:
            continue
        top, bottom, bore = nodes[pipe["from_node"]], nodes[pipe["to_node"]], pipe["id_mm"] / 1000
        following = None if "station" in bottom["kind"] else leaving.get(bottom["id"])
        assert shapely.equals_exact(pipe["geometry"], shapely.LineString([top["geometry"], bottom["geometry"]]), 1e-3)
        assert pipe["length_m"] == pytest.approx(pipe["geometry"].length, abs=1e-3)
        assert pipe["length_m"] > 0.1
        if pipe["system"] == "gravity":
            ground = grounds[pipe["id"]]
            assert (ground - np.linspace(pipe["invert_up"], pipe["invert_dn"], len(ground))).min() >= cover + pipe[
                "od_mm"
            ] / 1000 - 2e-3
            assert pipe["depth_m"] <= max_depth + 1e-3
            assert pipe["fill"] <= 0.805
            assert following is None or (
                following["system"] == "gravity" and following["invert_up"] <= pipe["invert_dn"] + 1e-3
            )
            if following and not following["existing"]:
                assert following["od_mm"] >= pipe["od_mm"]
                assert following["invert_up"] + following["id_mm"] / 1000 <= pipe["invert_dn"] + bore + 1e-3
            if pipe["manning_n"] and pipe["fill"] > 0.03:
                assert manning(bore, pipe["slope"], pipe["fill"], pipe["manning_n"]) == pytest.approx(
                    (pipe["flow_ls"] / 1000, pipe["vel_ms"]), rel=0.01
                )
        elif pipe["system"] == "vacuum":
            assert bottom["kind"] == "vacuum_station" or following["system"] == "vacuum"
            assert -top["press_m"] >= 1.999
        else:
            friction = darcy_loss(pipe["flow_ls"] / 1000, bore, pipe["length_m"], pipe["rough_mm"] / 1000)
            assert friction * 0.999 - 1e-3 <= pipe["loss_m"] <= friction * 1.101 + 1e-3
            continues = following is not None and following["system"] != "gravity"
            assert following is None or following["system"] != "vacuum"
            assert (
                top["head_m"]
                >= max((bottom["head_m"] if continues else pipe["invert_dn"]) + pipe["loss_m"], pipe["invert_up"])
                - 2e-3
            )
            assert pipe["vel_clean"] >= pipe["vel_req"] - 0.006 or pipe["id"] in flagged
            assert not continues or following["od_mm"] >= pipe["od_mm"] or following["barrels"] > 1


def _assert_devices(result, nodes, leaving):
    devices = {row["id"]: row for row in result.rows("devices")}
    for building in result.rows("buildings"):
        if building["system"] in ("pressure", "vacuum"):
            assert devices[building["device"]]["node"] == building["node"]
    for pump in devices.values():
        if pump["head_max"]:
            assert max(pump["head_m"], pump["head_ver"] or 0) <= pump["head_max"] + 0.011
    for station in result.rows("stations"):
        assert station["flow_ls"] >= station["inflow_ls"] - 1e-3
        assert leaving[station["node"]]["flow_ls"] * leaving[station["node"]]["barrels"] >= station["flow_ls"] - 1e-3
    assert {row["node"] for row in result.rows("stations")} == {
        node for node, row in nodes.items() if "station" in row["kind"]
    }


def _assert_money(result):
    capex = pytest.approx(result.summary["capex"], abs=0.05)
    assert (
        sum(row["cost"] or 0 for name in ("pipes", "nodes", "connections", "devices") for row in result.rows(name))
        == capex
    )
    assert sum(row["cost"] for row in result.rows("quantities")) == capex
    assert sum(row["capex"] for row in result.rows("zones")) == capex
    assert sum(row["annual"] for row in result.rows("zones")) == pytest.approx(result.summary["annual"], abs=2)


def _assert_zones(result):
    zones = {row["id"]: row for row in result.rows("zones")}
    assert all(zone["geometry"].is_valid and zone["reason"] for zone in zones.values())
    for building in result.rows("buildings"):
        if building["system"] != "skipped" and not building["existing"]:
            assert zones[building["zone"]]["geometry"].contains(building["geometry"])
    for one, other in combinations((zone["geometry"] for zone in zones.values()), 2):
        assert not one.intersects(other) or one.intersection(other).area < 0.01
