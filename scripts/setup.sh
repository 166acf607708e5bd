#!/usr/bin/env bash
# Build the development environment: Debian's QGIS, and a venv that can see it.
set -euo pipefail
cd "$(dirname "$0")/.."
venv=${1:-.venv}

packages=(qgis python3-qgis python3-venv xvfb xauth fonts-dejavu-core git libreoffice-calc libreoffice-writer fonts-liberation)
# owa-epanet has Linux wheels only for x86-64 and up to Python 3.12. Elsewhere pip compiles it.
if [ "$(uname -m)" != x86_64 ] || ! grep -q '^12' /etc/debian_version; then
    packages+=(g++ python3-dev swig)
fi
if [ "$(dpkg-query -W -f '${db:Status-Status}\n' "${packages[@]}" 2>/dev/null | grep -c '^installed')" != "${#packages[@]}" ]; then
    sudo=$([ "$(id -u)" = 0 ] || echo sudo)
    $sudo apt-get update
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${packages[@]}"
fi

# Only Debian's own interpreter can import its QGIS bindings.
/usr/bin/python3 -m venv --system-site-packages "$venv"
# Debian's GDAL bindings and SciPy are built against one major version of NumPy. The type hints of 2.2 are faulty.
numpy=$(/usr/bin/python3 -c 'import numpy; print("numpy>=1.26,<2" if numpy.__version__ < "2" else "numpy>=2.3,<2.4")')
"$venv/bin/pip" install --quiet "$numpy" 'affine<3' 'pyproj>=3.7,<3.8' --editable '.[test]'

# Debian's own pyproj looks for its data beside the interpreter.
mkdir -p "$venv/share"
ln -sfn /usr/share/proj "$venv/share/proj"
# Compiled here, owa-epanet leaves its library where it cannot find it.
if [ -f "$venv/libepanet2.so" ]; then
    cp "$venv/libepanet2.so" "$venv"/lib/python3*/site-packages/epanet/
fi

# mypy finds a package by its folder's name, and the checkout may have any.
mkdir -p "$venv/typed"
ln -sfn "$PWD" "$venv/typed/sewerplan"
touch "$venv/ready"
