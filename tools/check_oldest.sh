#!/usr/bin/env bash
# Runs the Python tests in an environment that has the oldest declared version of every dependency.
set -euo pipefail

work=$PWD/build/oldest
rm -rf "$work/wheel"
# The build directory of `make test` has the library compiled already.
python -m pip wheel --quiet --no-deps --no-build-isolation -Cbuild-dir=build/python -w "$work/wheel" .
python tools/oldest_requirements.py >"$work/requirements.txt"

python -m venv --without-pip "$work/venv"
install=(python -m pip --python "$work/venv/bin/python" install --quiet)
"${install[@]}" --requirement "$work/requirements.txt" --group test
"${install[@]}" --no-deps --force-reinstall "$work"/wheel/*.whl
"$work/venv/bin/python" -m pytest --numprocesses=2 --dist=worksteal
