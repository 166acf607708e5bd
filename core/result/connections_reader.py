"""Giving a restored design the lines that its connections layer has."""

from __future__ import annotations

import numpy as np
import shapely

from ..model.design import Design
from ..model.kinds import System
from .tables import Tables


def read_connections(tables: Tables, design: Design) -> None:
    """Give the design's connections their lines from the connections layer.

    Their ends follow their pipes. Format 1 names no buildings, and all its lines are straight.
    """
    houses, devices, table = design.houses, design.devices, tables["connections"]
    house_at = {house: row for row, house in enumerate(houses.id.tolist())}
    device_at = {device: own for device, own in zip(tables["buildings"]["device"], houses.device.tolist()) if own >= 0}
    houses.connection.tee = np.nan_to_num(tables["buildings"].numbers("tee_m"))
    served = np.flatnonzero(houses.device >= 0)
    devices.connection.tee[houses.device[served]] = houses.connection.tee[served]
    rows = [row for row in table.features() if shapely.get_type_id(row["geometry"]) == shapely.GeometryType.LINESTRING]
    drains = [row for row in rows if row["system"] == System.GRAVITY.code]
    if all(row["building"] is not None for row in drains):  # Then a house with no row needs no drain.
        houses.connection.xy = design.drain_ends()

    for row in drains:
        if (house := house_at.get(row["building"])) is not None:
            line = shapely.get_coordinates(row["geometry"])
            houses.connection.lay(house, line[:-1])
            if row["joins"]:
                houses.connection.joins[house], houses.connection.foot[house] = row["joins"], line[-1]
                houses.connection.onward[house] = row["onward_m"] or 0
    for row in rows:
        if row["system"] == System.PRESSURE.code and (device := device_at.get(row["device"])) is not None:
            devices.connection.lay(
                device, np.vstack([devices.xy[device], shapely.get_coordinates(row["geometry"])[1:-1]])
            )
