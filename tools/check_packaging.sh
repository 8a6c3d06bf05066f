#!/usr/bin/env bash
# Builds an sdist, builds a wheel from it in isolation, and runs that wheel outside the checkout.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# One level at light optimisation keeps this quick; `make test` builds them all.
CMAKE_ARGS="-DSCREENWAVE_LEVELS=generic -DCMAKE_CXX_FLAGS_RELEASE=-Og" \
    python -m build --outdir "$work" >"$work/build.log" 2>&1 || { cat "$work/build.log"; exit 1; }

cd "$work"
python -m zipfile --list screenwave-*.whl >contents.txt
for file in py.typed _core.pyi notices/eigen.txt notices/boost.txt notices/NOTICE.md; do
    grep -q "$file" contents.txt || { echo "the wheel lacks $file"; exit 1; }
done

python -m venv clean
clean/bin/python -m pip install --quiet screenwave-*.whl
clean/bin/screenwave solve --out results
compgen -G "results/*.png"
