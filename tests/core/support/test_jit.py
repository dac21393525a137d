import numba
import pytest
from numba.core import caching, dispatcher

import preach_core as pc
from preach_core.index.log import MEET, REJECT
from preach_core.index.query import search
from preach_core.support.jit import kernel, source_stamp

needs_jit = pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")


def stamp_of_caller(folder, statement, **sources):
    package = folder / "preach_core"
    (package / "inner").mkdir(parents=True)
    files = {
        "caller": f"import numpy\n{statement}\n\nvalue = (1)\n",
        "middle": "from preach_core.inner.callee import x\n",
        "inner/__init__": "from .callee import x\n",
        "inner/callee": sources.get("callee", "x = 1"),
        "inner/other": sources.get("other", "y = 1"),
    }
    for name, source in files.items():
        (package / f"{name}.py").write_text(source)
    return source_stamp(package / "caller.py", package)


@pytest.mark.parametrize(
    "statement",
    [
        "from preach_core.inner.callee import x",
        "from preach_core.middle import x",
        "from preach_core import middle",
        "from preach_core.inner import callee",
        "from preach_core.inner import (\n    callee as named,  # Why (in short) it is here.\n)",
        "from preach_core.inner import x",
        "import preach_core.inner.callee as callee",
        "from . import middle",
        "from .inner.callee import x",
    ],
)
def test_the_stamp_of_cached_code_changes_with_what_is_imported_and_with_nothing_else(tmp_path, statement):
    before = stamp_of_caller(tmp_path / "before", statement)
    assert stamp_of_caller(tmp_path / "callee", statement, callee="x = 2") != before
    assert stamp_of_caller(tmp_path / "other", statement, other="y = 2") == before


@needs_jit
def test_this_numba_takes_our_stamp_and_our_integer_types():
    """If this fails the kernels still work, but each start compiles them."""
    assert search.says_yes.for_kernels.stats.cache_path is not None
    assert "get_call_template" in vars(search.says_yes.for_kernels)


def test_an_inlined_kernel_can_be_called_from_python_after_another_kernel_has_compiled_it():
    assert pc.build_index(pc.Graph.from_edges([(0, 1)])).reachable(0, 1)
    assert (search.says_yes(MEET), search.says_yes(REJECT)) == (True, False)


def twice(number):
    return 2 * number


@needs_jit
@pytest.mark.parametrize(
    ("owner", "name"),
    [
        (dispatcher.Dispatcher, "_cache"),
        (caching.Cache, "_cache_file"),
        (caching.IndexDataCacheFile, "_source_stamp"),
    ],
)
def test_a_kernel_runs_uncached_when_numba_keeps_its_stamp_elsewhere(monkeypatch, owner, name):
    with monkeypatch.context() as patch:
        hidden = property(fset=lambda self, value: vars(self).update({name: value}))
        patch.setattr(owner, name, hidden, raising=False)
        compiled = kernel(twice)
    assert (compiled(21), compiled.stats.cache_path) == (42, None)


@needs_jit
def test_a_kernel_runs_when_numba_has_no_call_template(monkeypatch):
    monkeypatch.delattr(dispatcher._DispatcherBase, "get_call_template")
    assert kernel(twice)(21) == 42
