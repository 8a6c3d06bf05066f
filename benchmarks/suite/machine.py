"""A description of the hardware and software of a run."""

from __future__ import annotations

import datetime
import os
import platform
import re
from pathlib import Path

import numpy as np
import scipy
from threadpoolctl import threadpool_info

import screenwave as sw

from .tables import duration
from .timing import best_time, lu_yardstick

# OpenBLAS falls back on these when it does not know the processor.
_OLD_KERNELS = {"Katmai", "Prescott", "Core2", "Nehalem", "Sandybridge"}


def describe() -> str:
    build = sw.build_info()
    kernels = {
        str(library.get("architecture", library["internal_api"]))
        for library in threadpool_info()
        if library["user_api"] == "blas"
    }
    text = (
        f"{_processor()}, {os.cpu_count()} cores, {datetime.date.today()}. "
        f"screenwave {sw.__version__} ({build['instruction_set']}, {build['compiler']}), "
        f"Python {platform.python_version()}, NumPy {np.__version__}, SciPy {scipy.__version__}, "
        f"BLAS kernel {', '.join(sorted(kernels)) or 'unknown'}; "
        f"LU took {duration(best_time(lu_yardstick(), 0.2)[0])}."
    )
    if kernels & _OLD_KERNELS and build["instruction_set"] != "generic":
        text += " That kernel is old and flatters screenwave: set OPENBLAS_CORETYPE=Haswell."
    return text


def _processor() -> str:
    info = Path("/proc/cpuinfo")
    name = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return name[1] if name else platform.processor() or platform.machine()
