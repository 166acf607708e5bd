#!/usr/bin/env bash
# Run the tests with conda-forge's QGIS 3.44. Needs micromamba, and 5 GB. Arguments go to pytest in their place.
set -euo pipefail
cd "$(dirname "$0")/.."
prefix=${QGIS_PREFIX:-/var/tmp/sewerplan-qgis-3.44}

[ -x "$prefix/bin/qgis" ] || micromamba create --yes --prefix "$prefix" --channel conda-forge qgis=3.44 pip
if [ ! -f "$prefix/ready" ] || [ pyproject.toml -nt "$prefix/ready" ]; then
    micromamba install --yes --prefix "$prefix" --channel conda-forge geopandas networkx rasterio scipy
    micromamba run --prefix "$prefix" pip install --quiet --editable '.[test]'
    touch "$prefix/ready"
fi
[ $# -gt 0 ] || set -- -n auto --maxprocesses 4 --dist worksteal tests
micromamba run --prefix "$prefix" python -m pytest -c tests/pytest.ini "$@"
