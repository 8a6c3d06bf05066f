#!/usr/bin/env bash
# Formatters, linters and the type checker. `make lint` installs them and runs this.
set -euo pipefail

ruff format --check
ruff check
mypy
PYTHONPATH=python lint-imports --no-cache
python tools/check_cpp_layers.py
find cpp python examples -name '*.[ch]pp' -print0 | xargs -0 clang-format --dry-run --Werror

# clang-tidy reads the same directory-sized files as the compiler, at the widest instruction set,
# and reports Clang's own warnings too.
level=generic
[[ $(uname -m) == x86_64 ]] && level=avx512
cmake -S . -B build/lint -G Ninja -DPython_EXECUTABLE="$(command -v python)" \
    -DSCREENWAVE_PYTHON=ON -DSCREENWAVE_TESTS=ON -DSCREENWAVE_LEVELS=$level \
    -DCMAKE_EXPORT_COMPILE_COMMANDS=ON >/dev/null
python -c "
import json
print(*sorted({entry['file'] for entry in json.load(open('build/lint/compile_commands.json'))}), sep='\0', end='')
" | xargs -0 -n 1 -P 2 clang-tidy --quiet --config-file=.clang-tidy -p build/lint

eigen=$(sed -n 's/^SCREENWAVE_EIGEN_DIR:PATH=//p' build/lint/CMakeCache.txt)
clang-tidy --quiet examples/embedding/*.cpp -- -std=c++17 -Icpp/include -isystem "$eigen"
