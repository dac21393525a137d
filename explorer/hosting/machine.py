"""How much memory the server may use, how much it does use, and how it gives memory back."""

import contextlib
import ctypes
import gc
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

import psutil

from preach_core.errors import InputError

VARIABLE = "PREACH_MEMORY"
_SHARE_OF_MACHINE = 0.75
_LEAST = 600 * 10**6
"""The server takes most of this before its first visitor brings a graph."""


def parse_size(text: str, setting: str) -> int:
    """The bytes in a size such as "2GB", "1500 MB" or "1.5GiB". `setting` names its origin, for the error."""
    found = re.fullmatch(r"(?ai)\s*(\d{1,9}(?:\.\d+)?)\s*([MGT])(i?)B?\s*", text)
    if not found:
        raise InputError(f"{setting} must be a size such as 2GB or 1500MB, not {text!r}.")
    size = int(float(found[1]) * (1024 if found[3] else 1000) ** (2 + "MGT".index(found[2].upper())))
    if size < _LEAST:
        raise InputError(
            f"{setting} must be at least {_LEAST // 10**6}MB, not {text!r}: the server itself needs most of that."
        )
    return size


def allowed() -> int:
    """The budget in bytes: what the environment variable says, or else most of the machine or container."""
    if text := os.environ.get(VARIABLE):
        return parse_size(text, VARIABLE)
    return int(_SHARE_OF_MACHINE * min([psutil.virtual_memory().total, *container_limits(Path("/"))]))


def container_limits(root: Path) -> Iterator[int]:
    """The memory limits of this process's Linux control group and of the groups around it, in both versions."""
    try:
        groups = (root / "proc/self/cgroup").read_text().splitlines()
    except OSError:
        return
    for group in groups:
        _, controllers, name = group.split(":", 2)
        if controllers and "memory" not in controllers.split(","):
            continue
        folder, file = ("memory", "memory.limit_in_bytes") if controllers else ("", "memory.max")
        # A container may see its own group as the top one, under a name that only the host knows.
        path = PurePosixPath(name.lstrip("/"))
        for place in (path, *path.parents):
            with contextlib.suppress(OSError, ValueError):  # A group without a limit says "max".
                yield int((root / "sys/fs/cgroup" / folder / place / file).read_text())


def in_use(pid: int | None = None) -> int:
    """The resident bytes of a process, by default this one, with the parsers and layouts that it has started."""
    process = psutil.Process(pid)
    total = process.memory_info().rss
    if pid is None and _is_childless():
        return total
    command = process.cmdline()
    for child in process.children():
        with contextlib.suppress(psutil.Error):
            # Until a new child starts its own program, it reports its parent's memory.
            total += child.memory_info().rss if child.cmdline() != command else 0
    return total


def _is_childless() -> bool:
    """One system call, where a list of the children reads the status of every process on the machine."""
    if sys.platform == "linux":
        try:
            os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
        except ChildProcessError:
            return True
    return False


def give_back() -> None:
    """Hand unused memory to the system. Python, Arrow and the C library would each keep it for later."""
    gc.collect()
    if arrow := sys.modules.get("pyarrow"):
        with contextlib.suppress(AttributeError):  # Another thread is still importing it.
            arrow.default_memory_pool().release_unused()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
