#!/usr/bin/env bash
# Builds examples/embedding against an installed library, then against the source tree.
# Neither build is given a Python: the headers are found as a system's would be.
set -euo pipefail

work=$PWD/build/embedding
packages=$(python -c "import sysconfig; print(sysconfig.get_path('purelib'))")
headers="$packages/cmeel.prefix;$packages/boost_headers"
levels=generic
grep -qw avx2 /proc/cpuinfo 2>/dev/null && levels=avx2
# Light optimisation keeps this quick. The levels and the full optimisation are tested elsewhere.
quick=(-G Ninja -DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_FLAGS_DEBUG=-Og -DSCREENWAVE_WERROR=ON)

cmake -S . -B "$work/library" "${quick[@]}" -DSCREENWAVE_LEVELS=$levels -DCMAKE_PREFIX_PATH="$headers"
cmake --build "$work/library"
cmake --install "$work/library" --prefix "$work/prefix"
cmake -S examples/embedding -B "$work/installed" -G Ninja -DCMAKE_PREFIX_PATH="$work/prefix;$headers"
cmake --build "$work/installed"
"$work/installed/embedding" | tee "$work/output.txt"
grep -q "instruction set: $levels" "$work/output.txt"
"$work/installed/scene"

# With Clang where there is one, and with a host's flag that the library must resist.
CXX=$(command -v clang++ || echo "${CXX:-c++}") cmake -S examples/embedding -B "$work/subdirectory" \
    "${quick[@]}" -DSCREENWAVE_SOURCE="$PWD" -DSCREENWAVE_LEVELS=generic \
    -DCMAKE_CXX_FLAGS=-ffast-math -DCMAKE_PREFIX_PATH="$headers"
cmake --build "$work/subdirectory"
"$work/subdirectory/embedding"
"$work/subdirectory/scene"
