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

def status(name):
    with open("/proc/self/status") as lines:
        return next(1024 * int(line.split()[1]) for line in lines if line.startswith(name))

def allow_only(spare_bytes, limit="RLIMIT_AS"):
    import resource
    used = status({"RLIMIT_AS": "VmSize", "RLIMIT_DATA": "VmData"}[limit])
    resource.setrlimit(getattr(resource, limit), (used + int(spare_bytes),) * 2)
"""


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
