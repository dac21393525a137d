"""The decorator that compiles a kernel.

Kernels compile on first use, release the GIL and check no bounds. They allocate nothing: the caller
hands them every array, which lets numba drop its reference counting. With `NUMBA_DISABLE_JIT=1` they
run as plain Python.
"""

import contextlib
import functools
import hashlib
import inspect
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np

_Function = TypeVar("_Function", bound=Callable[..., Any])
_PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(rb"^from preach_core\.([\w.]+) import", re.MULTILINE)

wide: Callable[[Any], int] = np.int64  # type: ignore[assignment]
"""Widens an integer inside a kernel, where `int` would leave its type as it is."""


def kernel(function: _Function) -> _Function:
    """Compile `function` with numba, and cache the machine code on disk where a folder is writable."""
    return _compile(function)


def inlined(function: _Function) -> _Function:
    """A small kernel of an inner loop, which is compiled into each of its callers."""
    return _compile(function, forceinline=True)


def direct(function: _Function, *examples: Any) -> _Function:
    """The machine code of a kernel for arguments of exactly these types, to call without numba's dispatch.

    Finding the types of a few arrays takes numba longer than a query takes. This call checks none.
    """
    if not hasattr(function, "compile"):
        return function
    return cast(_Function, function.compile(tuple(map(numba.typeof, examples))))


def _compile(function: _Function, **options: bool) -> _Function:
    compiled = numba.njit(nogil=True, error_model="numpy", _nrt=False, no_cfunc_wrapper=True, **options)(
        function
    )
    if compiled is not function:
        _share_one_integer_type(compiled)
        with contextlib.suppress(RuntimeError, OSError):  # No writable folder, or no source: run uncached.
            stamp = source_stamp(Path(inspect.getfile(function)))
            compiled.enable_caching()
            compiled._cache._cache_file._source_stamp = stamp  # noqa: SLF001
    return cast(_Function, compiled)


def _share_one_integer_type(compiled: Any) -> None:
    """Let other kernels pass every signed integer as int64.

    numba alone compiles a callee again for each constant and each integer width among its arguments, which
    makes the first start three times as long.
    """
    template = compiled.get_call_template

    def widened(kind: Any) -> Any:
        if isinstance(kind, numba.types.Integer) and kind.signed:
            return numba.int64
        if isinstance(kind, numba.types.Tuple | numba.types.UniTuple):
            return numba.types.Tuple([widened(item) for item in kind])
        return kind

    compiled.get_call_template = lambda args, keywords: template(tuple(map(widened, args)), keywords)


@functools.cache
def source_stamp(module: Path, package: Path = _PACKAGE) -> str:
    """A digest of a module and of all that it imports from the package.

    numba alone stamps cached code with the kernel's own file, and so misses edits to a callee or a
    constant in another.
    """
    digest = hashlib.sha256()
    files = [module]
    for file in files:
        source = file.read_bytes()
        digest.update(source)
        for name in _IMPORT.findall(source):
            imported = package.joinpath(*name.decode().split(".")).with_suffix(".py")
            if imported not in files and imported.exists():
                files.append(imported)
    return digest.hexdigest()
