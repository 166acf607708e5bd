"""Sewers down a hill that is too steep for them."""

import numpy as np
import pytest
from invariants import assert_sound
from made import Site, row_of_houses


@pytest.mark.parametrize("max_depth", [3.5, 5])
def test_a_trunk_goes_down_a_steep_hill_by_drops_and_needs_no_station(tmp_path, max_depth):
    """60 l/s may fall by about 12%, and the hill falls by 35%."""
    houses = row_of_houses((300, 0), (500, 0), 20)
    hill = Site([[(0, 0), (500, 0)]], houses, lambda x, y: 100.3 + 0.01 * x + 0.34 * np.clip(x - 100, 0, 120))
    hill.house_fields = {"persons": [800] * len(houses)}
    result = hill.design(tmp_path, "gravity", max_depth=max_depth, population_field="persons")
    assert_sound(result)
    assert result.summary["stations"] == 0
    assert max(pipe["vel_ms"] for pipe in result.rows("pipes")) <= 3.001
