"""The check of the C++ layers finds what it is there to find."""

import runpy
from pathlib import Path

faults = runpy.run_path(str(Path(__file__).parents[2] / "tools/check_cpp_layers.py"))["faults"]


def test_includes_upwards_sideways_and_in_a_circle_are_found(tmp_path):
    for file, header in {
        "base/a.hpp": "solver/b.hpp",
        "solver/b.hpp": "base/a.hpp",
        "edge/c.cpp": "galerkin/d.hpp",
        "galerkin/d.hpp": "simd/e.hpp",
        "novel/f.cpp": "base/a.hpp",
    }.items():
        (tmp_path / file).parent.mkdir()
        (tmp_path / file).write_text(f'#include "{header}"\n')
    assert [fault.split()[0] for fault in faults(tmp_path)] == [
        "base/a.hpp",
        "edge/c.cpp",
        "novel/f.cpp",
        "these",
    ]
