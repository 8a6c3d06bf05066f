"""Runs code in a new interpreter, where limits, signals and forks cannot harm the test run."""

import os
import subprocess
import sys
import textwrap

PRELUDE = """
import numpy as np
import screenwave as sw

SCREEN = sw.Screen([(0, 2), (2.5, 6)])
WAVE = sw.PlaneWave(degrees=-45)
BEAM = sw.GaussianBeam(waist=0.6, focus=(1, 1), degrees=-70)
LINING = sw.Impedance(admittance=0.4 - 0.3j)

def row(count, boundary="soft"):
    return sw.Screen.grating(count=count, period=2, width=1, boundary=boundary)

def polygon(sides):
    angles = 2 * np.pi * np.arange(sides) / sides
    return sw.Polygon(np.column_stack([np.cos(angles), np.sin(angles)]), "hard")

def barrier(ground):
    return sw.Scene([sw.Wall([(0, 0), (0, 3)], "hard")], ground)

def sources(count):
    return sw.Superposition([(1, sw.LineSource(x, 4)) for x in np.linspace(-1, 7, count)])

def status(name):
    with open("/proc/self/status") as lines:
        return next(1024 * int(line.split()[1]) for line in lines if line.startswith(name))

def allow_only(spare_bytes, limit="RLIMIT_AS"):
    import resource
    used = status({"RLIMIT_AS": "VmSize", "RLIMIT_DATA": "VmData"}[limit])
    resource.setrlimit(getattr(resource, limit), (used + int(spare_bytes),) * 2)
"""


def imports_for(call):
    """What a labelled result loads on first use, which takes longer than most solves."""
    is_labelled = any(word in call for word in ("sweep", "near_field", "acoustics", "radar"))
    return "import tqdm, xarray" if is_labelled else ""


def run(code, *, data=b"", prelude=PRELUDE, **environment):
    """What the code prints. It must succeed, and write nothing to stderr."""
    done = subprocess.run(
        [sys.executable, "-c", prelude + textwrap.dedent(code)],
        input=data,
        capture_output=True,
        timeout=300,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1", **environment},
        check=False,
    )
    assert (done.returncode, done.stderr) == (0, b""), done.stderr.decode()
    return done.stdout.decode().strip()
