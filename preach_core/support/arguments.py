"""Checks on what callers pass to the library."""

import math
import os
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from preach_core.errors import InputError


def checked_count(value: Any, name: str, least: int = 0) -> int:
    """An argument that must be a whole number of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < least:
        raise InputError(f"{name} must be a whole number, {least} or more, not {value!r}.")
    return int(value)


def checked_limit(value: Any, name: str) -> float:
    """A positive number, where None means no limit."""
    if value is not None and (isinstance(value, bool) or not isinstance(value, Real) or not float(value) > 0):
        raise InputError(f"{name} must be a positive number, not {value!r}.")
    return math.inf if value is None else float(value)


def expanded(path: str | os.PathLike[str]) -> Path:
    """A path with the home folder in place of ~. A name such as ~$deps.xlsx stands for itself."""
    try:
        return Path(path).expanduser()
    except RuntimeError:
        return Path(path).absolute()
