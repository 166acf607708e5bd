import pytest
from downloads import plain_inputs

from sewerplan.core.economics.priced_settings import PricedSettings
from sewerplan.core.site.load import load_site
from sewerplan.core.site.sources import Sources


@pytest.fixture
def read(tmp_path):
    (tmp_path / "plain").mkdir()
    plain = plain_inputs(tmp_path / "plain")

    def site(parameters=None, **replaced):
        layers = plain | replaced
        terrain = [str(layers.pop("dem"))]
        settings = PricedSettings.create(
            {"homes_only": True, "vector_crs": "EPSG:2180", "dem_crs": "EPSG:2180", **(parameters or {})}
        )
        return load_site(Sources(layers, terrain), settings)

    return site
