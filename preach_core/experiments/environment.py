"""The machine and the versions that a measurement depends on."""

import os
import platform
from importlib import metadata
from pathlib import Path

from preach_core.baselines.budget import clock


def environment() -> dict[str, str]:
    """The machine, the clock and the versions that a result depends on."""
    found = {
        "processor": _processor(),
        "cores": str(os.cpu_count()),
        "system": f"{platform.system()} {platform.machine()}",
        "clock": clock().__name__,
        "python": platform.python_version(),
    }
    for package in ("preach-explorer", "numba", "numpy", "networkx"):
        try:
            found[package] = metadata.version(package)
        except metadata.PackageNotFoundError:
            found[package] = "unknown"
    return found


def _processor() -> str:
    try:
        lines = Path("/proc/cpuinfo").read_text(encoding="utf-8", errors="replace").splitlines()
    except OSError:
        lines = []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, None) or platform.processor() or platform.machine()
