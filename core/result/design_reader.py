"""Reading a design out of a result's tables, naming whatever an edit has broken."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import compress
from typing import Any

import numpy as np
import shapely

from ..base.arrays import Floats, Ints
from ..base.columns import as_column
from ..base.errors import Problems
from ..base.text import tr
from ..model.barriers import BarrierKind, Crossing
from ..model.design import Design, Devices, Houses
from ..model.dig import NOT_GIVEN, Dig, Surface
from ..model.kinds import HOUSE_SYSTEMS, PIPE_SYSTEMS, VALVE_PIT, Edit, NodeKind, OnsiteKind, System
from ..model.land import Easement
from ..model.network import Network
from ..model.outlet import PlantKind
from ..settings.catalogue import PipeSeries
from ..settings.settings import Settings
from .connections_reader import read_connections
from .plants_table import outlet_of
from .tables import Table, Tables

NODE_KINDS = {"plant": NodeKind.PLANT, "pump_station": NodeKind.PUMP_STATION, "vacuum_station": NodeKind.VACUUM_STATION}
END_TOLERANCE = 0.1
EDIT_TOLERANCE = 0.0006


def _xy(table: Table) -> Floats:
    return np.column_stack([shapely.get_x(table.shapes), shapely.get_y(table.shapes)])


def _rows_by_id(ids: Ints) -> dict[Any, int]:
    return {own: row for row, own in enumerate(ids.tolist())}


def moved_rows(tables: Tables, layer: str) -> Ints:
    """Return the rows of the stations or the plants that no longer stand on their nodes."""
    place = dict(zip(tables["nodes"]["id"], tables["nodes"].shapes))
    nodes = np.array([place.get(node) for node in tables[layer]["node"]], object)
    return np.flatnonzero(shapely.distance(tables[layer].shapes, nodes) > END_TOLERANCE)


class DesignReader:
    def __init__(self, tables: Tables, settings: Settings) -> None:
        self.tables, self.settings, self.problems = tables, settings, Problems()
        self.node_at = {node: row for row, node in enumerate(tables["nodes"]["id"])}
        self.zone_at = {zone: row for row, zone in enumerate(tables["zones"]["id"])}

    def require(self, layer: str, wrong: Any, cause: str) -> None:
        table = self.tables[layer]
        if np.any(wrong):
            features = [table.columns.get("id", table.columns.get("node", []))[row] for row in np.flatnonzero(wrong)]
            self.problems.add(
                layer,
                cause,
                tr("Undo that edit. To change a route or a system, use the choices and redesign."),
                features,
            )

    def positions(self, layer: str, field: str, known: Mapping[Any, int], optional: Any = False) -> Ints:
        found = np.array([known.get(value, -1) for value in self.tables[layer][field]], int)
        self.require(layer, (found < 0) & ~np.array(optional), tr("Its {field} is missing or unknown.", field=field))
        return found

    def _alternatives(self, layer: str) -> Ints:
        return self.positions(layer, "alt_system", {**HOUSE_SYSTEMS, None: System.NONE})

    def numbers(self, layer: str, field: str, least: float = -np.inf, optional: Any = False) -> Floats:
        values = self.tables[layer].numbers(field)
        self.require(
            layer, ~(values > least) & ~np.array(optional), tr("Its {field} is missing or too small.", field=field)
        )
        return values

    def design(self) -> Design:
        network = self.network()
        self.problems.raise_any()
        devices, device_at = self.devices()
        design = Design(
            network, self.houses(device_at), devices, self.tables.pairs("summary").get("prices_existing") == "1"
        )
        self.problems.raise_any()
        self.crossings(design)
        self.easements(network)
        read_connections(self.tables, design)
        return design

    def crossings(self, design: Design) -> None:
        table, kinds = self.tables["crossings"], list(BarrierKind)
        on_pipe = ~np.isnan(table.numbers("pipe"))
        pipe = self.positions("crossings", "pipe", _rows_by_id(design.network.pipe_id), ~on_pipe)
        house = self.positions("crossings", "building", _rows_by_id(design.houses.id), on_pipe)
        kind = self.positions("crossings", "kind", {kind.value: number for number, kind in enumerate(kinds)})
        figures = [self.numbers("crossings", name, -1e-9) for name in ("from_share", "to_share", "length_m", "cover_m")]
        self.problems.raise_any()
        found = [
            Crossing(kinds[own], start, end, length, cover, bool(enters))
            for own, start, end, length, cover, enters in zip(kind, *figures, table["enters"])
        ]
        design.network.crossings = as_column(len(design.network), pipe[on_pipe], compress(found, on_pipe))
        design.houses.crossings = as_column(len(design.houses), house[~on_pipe], compress(found, ~on_pipe))
        design.houses.crossings[design.houses.node < 0] = None

    def easements(self, network: Network) -> None:
        pipes = self.positions("easements", "pipe", _rows_by_id(network.pipe_id))
        starts, ends = (self.numbers("easements", name, -1e-9) for name in ("from_share", "to_share"))
        self.problems.raise_any()
        network.easements = as_column(
            len(network), pipes, map(Easement, self.tables["easements"]["plot"], starts, ends)
        )

    def network(self) -> Network:
        nodes, pipes, stations = self.tables["nodes"], self.tables["pipes"], self.tables["stations"]
        self.require(
            "nodes", shapely.is_missing(nodes.shapes), tr("Its geometry is missing, unreadable or of the wrong type.")
        )
        network = Network(_xy(nodes), self.numbers("nodes", "ground_m"), node_id=np.array(nodes["id"]))
        network.kind = np.array([NODE_KINDS.get(kind, NodeKind.PLAIN) for kind in nodes["kind"]], int)
        network.zone = self.positions("nodes", "zone", self.zone_at, True)
        network.inflow, network.runoff_area = np.nan_to_num(
            [nodes.numbers("inflow_ls") / 1000, nodes.numbers("runoff_m2")]
        )
        network.inlet = np.where(network.kind == NodeKind.PLANT, nodes.numbers("invert_m"), np.nan)
        at = self.positions("stations", "node", self.node_at)
        network.output[at], network.inlet[at] = (
            (self.numbers("stations", "flow_ls", 0) / 1000).round(8),
            self.numbers("stations", "inlet_m"),
        )
        network.existing, network.node_source = nodes.numbers("existing") > 0, np.array(nodes["src_id"], object)
        network.pumps_spare_before[at], network.old_output[at] = (
            stations.numbers(name) / 1000 for name in ("spare0_ls", "old_ls")
        )
        network.why[at] = np.array(stations["reason"], object)
        network.clearance[at], network.sited[at] = stations.numbers("clear_m"), stations.numbers("sited") > 0
        network.on_plot[at] = stations.numbers("on_plot") > 0
        self._refuse_moves()
        self.require("nodes", network.is_station & ~(network.output > 0), tr("It is not in the stations layer."))

        at_plants = self.positions("plants", "node", self.node_at)
        kinds = self.positions("plants", "kind", {None: 0, **{kind.value: 0 for kind in PlantKind}})
        if (kinds >= 0).all():
            network.outlet[at_plants] = [outlet_of(row) for row in self.tables["plants"].rows()]

        up, down = self.positions("pipes", "from_node", self.node_at), self.positions("pipes", "to_node", self.node_at)
        profile = self.positions("pipes", "id", {pipe: row for row, pipe in enumerate(self.tables["profiles"]["id"])})
        self.require("pipes", np.bincount(up + 1)[up + 1] > 1, tr("Two pipes leave one node."))
        self.require(
            "pipes",
            shapely.get_type_id(pipes.shapes) != 1,
            tr("Its geometry is missing, unreadable or of the wrong type."),
        )
        self.problems.raise_any()
        network.down[up], network.pipe_id[up], network.system[up] = (
            down,
            pipes["id"],
            self.positions("pipes", "system", PIPE_SYSTEMS),
        )
        self.require(
            "nodes",
            (network.down < 0) != (network.kind == NodeKind.PLANT),
            tr("Flow ends here, but it is no plant; or it leaves a plant."),
        )
        self.require(
            "nodes", ~np.isin(np.arange(len(network)), network.forest().downstream_first), tr("The pipes form a loop.")
        )
        gaps = [
            shapely.distance(shapely.get_point(pipes.shapes, end), nodes.shapes[at])
            for end, at in ((0, up), (-1, down))
        ]
        self.require(
            "pipes", np.maximum(*gaps) > END_TOLERANCE, tr("It is not drawn from its from_node to its to_node.")
        )
        drawn = shapely.get_num_points(pipes.shapes) > 2
        network.shape[up[drawn]] = pipes.shapes[drawn]
        network.length[up] = np.where(
            drawn, shapely.length(pipes.shapes), np.hypot(*(network.xy[up] - network.xy[down]).T)
        )
        # A model may give another length than its map does.
        network.length[up] = np.where(network.existing[up], self.numbers("pipes", "length_m", 0), network.length[up])
        network.pipe_source[up], network.inferred[up] = pipes["src_id"], pipes["inferred"]
        network.spare_before[up], network.old_od[up] = (pipes.numbers(name) / 1000 for name in ("spare0_ls", "old_mm"))
        network.own_n[up], network.most_flow[up] = pipes.numbers("own_n"), pipes.numbers("most_ls") / 1000
        self._pipe_fields(network, up, profile)
        sewers = np.flatnonzero(
            (network.system == System.GRAVITY) & (network.is_station & ~network.existing)[network.down]
        )
        np.minimum.at(network.inlet, network.down[sewers], network.invert_dn[sewers].round(3))
        return network

    def _refuse_moves(self) -> None:
        """Refuse a station or a plant that was moved off its node: its pipes would have to be laid anew."""
        for layer, remedy in (
            ("stations", tr("Redesign, which builds it where you put it; or undo that edit.")),
            ("plants", tr("Undo that edit, move the plant in its input layer, and redesign.")),
        ):
            if len(moved := moved_rows(self.tables, layer)):
                nodes = [self.tables[layer]["node"][row] for row in moved]
                self.problems.add(layer, tr("It was moved off its node, which a check cannot follow."), remedy, nodes)

    def _pipe_fields(self, network: Network, up: Ints, profile: Ints) -> None:
        pipes, profiles = self.tables["pipes"], self.tables["profiles"]
        ground = np.array([text.split() for text in profiles["ground"]] or np.empty((0, 2)), float)
        written = np.array([text.split() for text in profiles["as_written"]] or np.empty((0, 4)), float)[profile]
        network.profile = np.repeat(network.ground[:, None], ground.shape[1], axis=1)
        network.profile[up] = ground[profile]
        od, bore = self.numbers("pipes", "od_mm", 0), self.numbers("pipes", "id_mm", 0)
        inverts = np.column_stack([self.numbers("pipes", "invert_up"), self.numbers("pipes", "invert_dn")])
        self.problems.raise_any()
        # Whichever of the two diameters was edited, the other follows.
        new_od, new_bore = (np.abs(np.column_stack([od, bore]) - written[:, :2]) > EDIT_TOLERANCE).T
        for row in np.flatnonzero(new_od != new_bore):
            series = (
                self.settings.gravity_pipes
                if network.system[up[row]] == System.GRAVITY
                else self.settings.pressure_pipes
            )
            if new_od[row]:
                bore[row] = self._listed_bore(series, od[row], pipes["id"][row])
            else:
                od[row] = (
                    max(od[row], 1000 * series.od[series.first_with_bore(bore[row] / 1000)])
                    if bore[row] >= od[row]
                    else od[row]
                )
        self.require("pipes", bore > od, tr("Its bore is larger than its outer diameter."))
        network.od[up], network.bore[up], (network.invert_up[up], network.invert_dn[up]) = (
            od / 1000,
            bore / 1000,
            inverts.T,
        )
        network.barrels[up] = np.nan_to_num(self.numbers("pipes", "barrels", 0))
        network.dig[up] = np.column_stack(
            Dig(
                factor=np.nan_to_num(self.numbers("pipes", "price_f", 0)),
                rock=np.nan_to_num(pipes.numbers("rock_m"), nan=NOT_GIVEN),
                water=np.nan_to_num(pipes.numbers("water_m"), nan=NOT_GIVEN),
                surface=self.positions(
                    "pipes", "surface", {None: Surface.USUAL, **{each.code: each for each in Surface}}
                ),
            )
        )
        network.locked[up], network.off_street[up] = (
            np.nan_to_num([pipes.numbers("locked"), pipes.numbers("off_street")]) != 0
        )
        network.alt_system[up], network.margin[up] = self._alternatives("pipes"), pipes.numbers("margin")
        network.along[up] = np.nan_to_num(pipes.numbers("pers_along"))
        relaid = (np.abs(inverts - written[:, 2:]) > EDIT_TOLERANCE).any(axis=1)
        network.edited[up] = np.max(
            [profiles.numbers("edited")[profile], Edit.RESIZED * (new_od | new_bore), Edit.RELAID * relaid], axis=0
        )

    def _listed_bore(self, series: PipeSeries, od: float, pipe: int) -> float:
        size = series.nearest(od / 1000)
        if abs(1000 * series.od[size] - od) > 1e-3:
            cause = tr("{od:g} mm is not a size of {series}.", od=od, series=series.name)
            sizes = ", ".join(f"{1000 * each:g}" for each in series.od)
            self.problems.add("pipes", cause, tr("Give its id_mm too, or use one of: {sizes}.", sizes=sizes), [pipe])
        return min(1000 * float(series.bore[size]), od)

    def devices(self) -> tuple[Devices, dict[Any, int]]:
        table = self.tables["devices"]
        used = set(self.tables["buildings"]["device"])
        other = np.array([device not in used for device in table["id"]], bool)
        is_pit = np.array([kind == "valve_pit" for kind in table["kind"]], bool)
        models = {pump.model: number for number, pump in enumerate(self.settings.pumps)}
        self.require(
            "devices",
            shapely.is_missing(table.shapes) & ~other,
            tr("Its geometry is missing, unreadable or of the wrong type."),
        )
        devices = Devices(
            _xy(table),
            self.numbers("devices", "ground_m", optional=other),
            self.positions("devices", "node", self.node_at, other),
            np.where(is_pit, VALVE_PIT, self.positions("devices", "model", models, other | is_pit)),
            np.nan_to_num(self.numbers("devices", "units", 0, other)).astype(int),
            self.numbers("devices", "conn_mm", 0, other | is_pit) / 1000,
        )
        return devices.take(~other), {table["id"][row]: number for number, row in enumerate(np.flatnonzero(~other))}

    def houses(self, device_at: dict[Any, int]) -> Houses:
        table = self.tables["buildings"]
        system = self.positions("buildings", "system", HOUSE_SYSTEMS)
        unsewered = np.isin(system, (System.ONSITE, System.SKIPPED))
        persons = self.numbers("buildings", "persons", -1e-9)
        other_load = np.nan_to_num(table.numbers("other_ld")) / self.settings.parameters.litres_per_day
        return Houses(
            _xy(table),
            table.numbers("ground_m"),
            persons,
            np.array(table["src_id"], object),
            system,
            np.where(unsewered, -1, self.positions("buildings", "node", self.node_at, unsewered)),
            np.where(
                unsewered, -1, self.positions("buildings", "device", device_at, unsewered | (system == System.GRAVITY))
            ),
            np.array(table["reason"], object),
            self.positions("buildings", "zone", self.zone_at, True),
            np.array(table["id"], int),
            onsite=self.positions("buildings", "onsite", {None: 0, **{kind.code: kind for kind in OnsiteKind}}),
            room=table.numbers("room_m2"),
            to_street=table.numbers("street_m"),
            alt_system=self._alternatives("buildings"),
            margin=table.numbers("margin"),
            certainty=table.numbers("certainty"),
            existing=table.numbers("existing") > 0,
            private=table.numbers("on_plots"),
            place=np.array(table["place"], object),
            use=np.array(table["use"], object),
            other_load=other_load.round(6),
            # A home's PE follow its persons, which may have been edited.
            other_pe=np.where(other_load > 0, np.fmax(table.numbers("pe") - persons, 0), 0).round(6),
            beds=np.nan_to_num(table.numbers("beds")),
            months=np.nan_to_num(table.numbers("months"), nan=12),
            year=table.numbers("year"),
            growth=table.numbers("growth"),
            rock=np.nan_to_num(table.numbers("rock_m"), nan=NOT_GIVEN),
        )
