"""Ground levels at any point: bilinear, with small holes bridged and whole-metre steps smoothed."""

from __future__ import annotations

import re
from copy import copy
from itertools import product

import numpy as np
import pyproj
from scipy.ndimage import map_coordinates

from ..base.arrays import Bools, Floats
from ..base.second_core import on_a_thread
from ..base.text import tr
from ..model.findings import WARNING, Finding
from .mosaic import Tiles

ERROR_PER_CELL, ERRORS = 0.05, (0.1, 2.0)
"""A terrain model's error in height, as a share of its cell, and in metres at least and at most. Assumed."""
COARSE_CELL = 20.0
HOLE_REACH = 60.0
SMOOTHING_REACH = 60.0
SPOKES = np.array(
    [
        (ring * np.cos(angle), ring * np.sin(angle))
        for ring, spokes in ((0.35, 3), (0.7, 4), (1.0, 5))
        for angle in (np.arange(spokes) + ring) * np.pi / spokes
    ]
)
"""Offsets to half the points of a local mean, as shares of `SMOOTHING_REACH`."""
POINTS_AT_ONCE = 2000
HALF_STEP = 0.5
SURFACE_MODEL = re.compile(r"(?<![a-z])(nmpt|dsm|b?dom\d|mns)(?![a-z])", re.IGNORECASE)
"""What Polish, English, German and French files call a model with the roofs and trees in it."""


class Surface:
    """The window of one grid that a site needs."""

    def __init__(self, tiles: Tiles, crs: pyproj.CRS, bounds: Floats, findings: list[Finding]) -> None:
        self.to_cells = tiles.cells_from(crs)
        middle = (bounds[:2] + bounds[2:]) / 2
        steps = self.to_cells(middle + np.array([[0, 0], [1, 0], [0, 1]]))
        self.cells_per_metre = np.maximum(np.hypot(*(steps[1:] - steps[0])), 1e-9)
        self.cell = float(1 / self.cells_per_metre.min())
        rim = np.array(list(product(np.linspace(bounds[0], bounds[2], 9), np.linspace(bounds[1], bounds[3], 9))))
        cells, margin = self.to_cells(rim), 3 + HOLE_REACH * self.cells_per_metre
        low, high = np.floor(cells.min(axis=0) - margin), np.ceil(cells.max(axis=0) + margin)
        self.heights, self.start = tiles.read(low.astype(np.int64), high.astype(np.int64), findings)
        some = self.heights.ravel()[:: self.heights.size // 100_000 + 1]
        some = some[np.isfinite(some)]
        self.stepped = bool(len(some) and (some == some.round()).all() and some.min() < some.max())
        self.bridged = False

    def sample(self, xy: Floats) -> Floats:
        if not self.heights.size:
            return np.full(len(xy), np.nan)
        cells = self.to_cells(xy) - self.start
        levels = self.bilinear(cells)
        holes = np.flatnonzero(np.isnan(levels) & self._inside(cells))
        if len(holes):
            levels[holes] = self._across_hole(cells[holes])
            self.bridged |= bool(np.isfinite(levels[holes]).any())
        return self._smoothed(cells, levels) if self.stepped else levels

    def _inside(self, cells: Floats) -> Bools:
        (rows, columns), (across, down) = self.heights.shape, cells.T
        return np.asarray((across >= 0) & (across <= columns) & (down >= 0) & (down <= rows))

    def bilinear(self, cells: Floats) -> Floats:
        levels = map_coordinates(self.heights, cells.T[::-1] - 0.5, float, order=1, mode="nearest")
        beside_blank = np.flatnonzero(np.isnan(levels))
        if len(beside_blank):
            levels[beside_blank] = self._from_known_cells(cells[beside_blank])
        return np.where(self._inside(cells), levels, np.nan)

    def _from_known_cells(self, cells: Floats) -> Floats:
        """Interpolate bilinearly, with the weight of a blank corner shared among the others."""
        last = np.array(self.heights.shape[::-1]) - 1
        centred = np.clip(cells - 0.5, 0, last)
        first = centred.astype(np.int64)
        share, second = centred - first, np.minimum(first + 1, last)
        total, weights = np.zeros(len(cells)), np.zeros(len(cells))
        for column, across in ((first[:, 0], 1 - share[:, 0]), (second[:, 0], share[:, 0])):
            for row, along in ((first[:, 1], 1 - share[:, 1]), (second[:, 1], share[:, 1])):
                height = self.heights[row, column]
                known = np.isfinite(height)
                weight = across * along * known
                total += weight * np.where(known, height, 0)
                weights += weight
        return np.where(weights > 0.2, total / np.maximum(weights, 0.2), np.nan)

    def _across_hole(self, cells: Floats) -> Floats:
        """Interpolate between ground on opposite sides; beyond the edge of the data there is none."""
        reach = np.maximum(HOLE_REACH * self.cells_per_metre, 2.5)
        total, weights = np.zeros(len(cells)), np.zeros(len(cells))
        for direction in np.array([[1, 0], [0, 1], [0.7, 0.7], [0.7, -0.7]]):
            level, far = np.full((2, len(cells)), np.nan), np.ones((2, len(cells)))
            for (side, sign), share in product(enumerate((1, -1)), np.linspace(0.05, 1, 20)):
                open_ = np.flatnonzero(np.isnan(level[side]))
                level[side, open_] = self.bilinear(cells[open_] + sign * share * reach * direction)
                far[side, open_] = share
            between = (level / far).sum(axis=0) / (1 / far).sum(axis=0)
            weight = np.isfinite(between) / far.sum(axis=0) ** 2
            total += weight * np.nan_to_num(between)
            weights += weight
        return np.where(weights > 0, total / np.maximum(weights, 1e-9), np.nan)

    def _smoothed(self, cells: Floats, levels: Floats) -> Floats:
        """Return a local mean of the levels, kept within the half metre that rounding can have moved the ground."""
        batches = [slice(start, start + POINTS_AT_ONCE) for start in range(0, len(cells), POINTS_AT_ONCE)]
        means = np.empty(len(cells))

        def average(some: list[slice]) -> None:
            for batch in some:
                means[batch] = self._local_mean(cells[batch], levels[batch])

        with on_a_thread(lambda: average(batches[1::2])) as other_half:
            average(batches[::2])
            other_half()
        return np.clip(means, levels - HALF_STEP, levels + HALF_STEP)

    def _local_mean(self, cells: Floats, levels: Floats) -> Floats:
        """Return the mean height around each point, from opposite pairs, so that a slope stays where it is."""
        offsets = (SMOOTHING_REACH * self.cells_per_metre * SPOKES).T[:, :, None]
        centres = np.ascontiguousarray(cells.T)[:, None]
        ahead, behind = (self.bilinear((centres + side).reshape(2, -1).T) for side in (offsets, -offsets))
        pairs = (ahead + behind).reshape(len(SPOKES), -1)
        return sum(np.where(np.isnan(pairs), 2 * levels, pairs), levels) / (1 + 2 * len(SPOKES))


class Terrain:
    """The ground level at any point, from one or more grids, the finest first."""

    def __init__(self, groups: list[Tiles], crs: pyproj.CRS, bounds: Floats, findings: list[Finding]) -> None:
        self.findings = findings
        self.surfaces = sorted((Surface(tiles, crs, bounds, findings) for tiles in groups), key=lambda s: s.cell)
        used = [surface for surface in self.surfaces if surface.heights.size]
        self.error = float(np.clip(ERROR_PER_CELL * max((each.cell for each in used), default=0), *ERRORS))
        """The metres by which its heights may be off."""
        remedy = tr("Use a terrain model with cells of 5 m or less, from a laser survey, before relying on depths.")
        if used and used[-1].cell > COARSE_CELL:
            message = tr("The terrain model is coarse: its cells are {cell:.0f} m.", cell=used[-1].cell)
            findings.append(Finding(WARNING, "dem_coarse", message, remedy))
        if of_bytes := [raster.name for tiles in groups for raster in tiles.rasters if raster.is_bytes]:
            message = tr("{name} holds only values from 0 to 255, as a hillshade does.", name=of_bytes[0])
            findings.append(Finding(WARNING, "dem_bytes", message, tr("Check that they are heights.")))
        if roofed := [each.name for tiles in groups for each in tiles.rasters if SURFACE_MODEL.search(each.name)]:
            message = tr(
                "By its name, {name} is a surface model: it has the roofs and the trees in it.", name=roofed[0]
            )
            findings.append(
                Finding(WARNING, "dem_surface", message, tr("Use the model of the bare ground (NMT, DTM)."))
            )
        for raster in (raster for tiles in groups for raster in tiles.rasters if raster.interpolated_from):
            message = tr(
                "{name}: the ground was interpolated between contours or spot heights. "
                "Hollows and crests between them are missed.",
                name=raster.name,
            )
            findings.append(Finding(WARNING, "dem_interpolated", message, remedy))
            if len(raster.cad_layers) > 1:
                message = tr(
                    "{name}: the heights on all these CAD layers were taken for the ground: {names}.",
                    name=raster.name,
                    names=", ".join(raster.cad_layers),
                )
                pick = tr("If some are of pipes or roofs, filter the layer, or pick with FILE|layername=NAME,NAME.")
                findings.append(Finding(WARNING, "mixed_kinds", message, pick))
        if any(surface.stepped for surface in used):
            message = tr("The terrain model is coarse: it is in whole metres, and was smoothed by up to 0.5 m.")
            findings.append(Finding(WARNING, "dem_coarse", message, remedy))

    def reporting_to(self, findings: list[Finding]) -> Terrain:
        """Return a copy with the same heights that reports to another run's findings."""
        terrain = copy(self)
        terrain.findings, terrain.surfaces = findings, list(map(copy, self.surfaces))
        return terrain

    @property
    def cell(self) -> float:
        """The metres across a cell of its finest grid."""
        return self.surfaces[0].cell

    def as_given(self, xy: Floats) -> Floats:
        """Return the levels with no smoothing and no hole bridged, which is quick and will do for a map."""
        levels = np.full(len(xy), np.nan)
        for surface in (each for each in self.surfaces if each.heights.size):
            unknown = np.isnan(levels)
            levels[unknown] = surface.bilinear(surface.to_cells(xy[unknown]) - surface.start)
        return levels

    def __call__(self, xy: Floats) -> Floats:
        levels = np.full(len(xy), np.nan)
        for surface in self.surfaces:
            unknown = np.flatnonzero(np.isnan(levels))
            if len(unknown):
                levels[unknown] = surface.sample(xy[unknown])
        if any(surface.bridged for surface in self.surfaces) and all(f.code != "dem_holes" for f in self.findings):
            message = tr("The terrain model has holes. Levels there were interpolated from their edges.")
            self.findings.append(Finding(WARNING, "dem_holes", message, tr("Fill them from a survey.")))
        return levels.round(3)
