import pytest
import shapely

from sewerplan.core.result.schema import LAYERS


def ids_near(layer, x, y, reach=60):
    layer.SetSpatialFilterRect(x - reach, y - reach, x + reach, y + reach)
    return sorted(feature["id"] for feature in layer)


@pytest.mark.linux
def test_gdal_finds_features_by_the_index_and_keeps_it_true_when_they_move(sample, tmp_path):
    from osgeo import ogr

    result = sample("auto")
    result.save(tmp_path / "result.gpkg")
    file = ogr.Open(str(tmp_path / "result.gpkg"), update=True)
    assert all(file.GetLayer(name).TestCapability(ogr.OLCFastSpatialFilter) for name in LAYERS if LAYERS[name].geometry)

    buildings, first = file.GetLayer("buildings"), result.rows("buildings")[40]["geometry"]
    box = shapely.box(first.x - 60, first.y - 60, first.x + 60, first.y + 60)
    near = [row["id"] for row in result.rows("buildings") if box.contains(row["geometry"])]
    assert ids_near(buildings, first.x, first.y) == near and 1 < len(near) < 30

    moved = buildings.GetFeature(near[0])
    moved.SetGeometry(ogr.CreateGeometryFromWkt("POINT (5 5)"))
    buildings.SetFeature(moved)
    buildings.DeleteFeature(near[1])
    assert (ids_near(buildings, 0, 0), ids_near(buildings, first.x, first.y)) == (near[:1], near[2:])
