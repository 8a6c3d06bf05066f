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
"""


def run(code, *, data=b"", **environment):
    """What the code prints. It must succeed, and write nothing to stderr."""
    done = subprocess.run(
        [sys.executable, "-c", PRELUDE + textwrap.dedent(code)],
        input=data,
        capture_output=True,
        timeout=300,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1", **environment},
        check=False,
    )
    assert (done.returncode, done.stderr) == (0, b""), done.stderr.decode()
    return done.stdout.decode().strip()
