"""The decorator that compiles a kernel.

Kernels compile on first use, release the GIL and check no bounds. They allocate nothing: the caller
hands them every array, which lets numba drop its reference counting. With `NUMBA_DISABLE_JIT=1` they
run as plain Python.
"""

import ast
import contextlib
import functools
import hashlib
import inspect
import re
from collections.abc import Callable
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import typeof_impl

_Function = TypeVar("_Function", bound=Callable[..., Any])
_PACKAGE = Path(__file__).parents[1]
_IMPORT = re.compile(
    rb"^import preach_core\b.*|^from (?:preach_core|\.)[\w.]* import (?:\([\s\S]*?\)(?=\s*$|\s*#)|.*)",
    re.MULTILINE,
)

wide: Callable[[Any], int] = np.int64  # type: ignore[assignment]
"""Widens an integer inside a kernel, where `int` would leave its type as it is."""


def kernel(function: _Function) -> _Function:
    """Compile `function` with numba, and cache the machine code on disk where a folder is writable."""
    return _compile(function)


def inlined(function: _Function) -> _Function:
    """A small kernel of an inner loop, which is compiled into each of its callers."""
    return function if numba.config.DISABLE_JIT else cast(_Function, _Inlined(function))


class _Inlined:
    """Other kernels get a version that Python cannot call, since unpacking Python's arguments takes longest to compile."""

    def __init__(self, function: Any) -> None:
        functools.update_wrapper(self, function)
        self.py_func = function
        self.for_kernels = _compile(function, forceinline=True, no_cpython_wrapper=True)

    @functools.cached_property
    def for_python(self) -> Any:
        """Under another name, which keeps the two versions apart in the cache on disk."""
        plain = self.py_func
        twin = FunctionType(plain.__code__, plain.__globals__, None, plain.__defaults__, plain.__closure__)
        twin.__qualname__ = f"{plain.__qualname__}_for_python"
        return _compile(twin)

    def __call__(self, *arguments: Any) -> Any:
        return self.for_python(*arguments)


@typeof_impl.register(_Inlined)
def _type_of_inlined(function: _Inlined, context: Any) -> Any:
    return numba.typeof(function.for_kernels)


def direct(function: _Function, *examples: Any) -> _Function:
    """The machine code of a kernel for arguments of exactly these types, to call without numba's dispatch.

    Finding the types of a few arrays takes numba longer than a query takes. This call checks none.
    """
    if not hasattr(function, "compile"):
        return function
    return cast(_Function, function.compile(tuple(map(numba.typeof, examples))))


def _compile(function: _Function, **options: bool) -> _Function:
    njit = numba.njit(nogil=True, error_model="numpy", _nrt=False, no_cfunc_wrapper=True, **options)
    compiled = njit(function)
    if compiled is function:
        return function
    try:
        _cache_on_disk(compiled, source_stamp(Path(inspect.getfile(function))))
    except (RuntimeError, OSError, SyntaxError, AttributeError):
        # No folder is writable, there is no source, or this numba keeps its stamp elsewhere. Compiling
        # at each start is slow, but numba's own stamp could bring back stale code after an upgrade.
        compiled = njit(function)
    with contextlib.suppress(AttributeError):  # Without this hook numba only compiles more.
        _share_one_integer_type(compiled)
    return cast(_Function, compiled)


def _cache_on_disk(compiled: Any, stamp: str) -> None:
    """Keep the machine code for as long as `stamp` stays the same. numba has no public way to say so."""
    compiled.enable_caching()
    file = compiled._cache._cache_file  # noqa: SLF001
    if not hasattr(file, "_source_stamp"):
        raise AttributeError("_source_stamp")
    file._source_stamp = stamp  # noqa: SLF001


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
        source, imported = _source_and_imports(file, package)
        digest.update(source)
        files += [other for other in imported if other not in files]
    return digest.hexdigest()


@functools.cache
def _source_and_imports(file: Path, package: Path) -> tuple[bytes, list[Path]]:
    """A module's text, and the package's files that it imports at its top level, where a kernel looks."""
    source, imported = file.read_bytes(), []
    # Parsing only the imports is many times faster than parsing the file.
    for statement in ast.parse(b"\n".join(_IMPORT.findall(source))).body:
        if isinstance(statement, ast.Import):
            imported += [_module_file(package.parent, alias.name) for alias in statement.names]
        elif isinstance(statement, ast.ImportFrom):
            root = file.parents[statement.level - 1] if statement.level else package.parent
            origin = statement.module or ""
            imported += [
                _module_file(root, f"{origin}.{alias.name}") or _module_file(root, origin)
                for alias in statement.names
            ]
    return source, [other for other in dict.fromkeys(imported) if other]


def _module_file(root: Path, name: str) -> Path | None:
    path = root.joinpath(*name.split("."))
    return next((file for file in (path / "__init__.py", path.with_suffix(".py")) if file.is_file()), None)
