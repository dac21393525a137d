import numba
import pytest

from preach_core.index.query import search
from preach_core.support.jit import source_stamp


def test_an_edit_to_an_imported_module_changes_the_stamp_of_cached_code(tmp_path):
    (tmp_path / "caller.py").write_text("from preach_core.middle import x\n")
    (tmp_path / "middle.py").write_text("from preach_core.callee import x\n")
    stamps = set()
    for value in (1, 2):
        (tmp_path / "callee.py").write_text(f"x = {value}\n")
        stamps.add(source_stamp.__wrapped__(tmp_path / "caller.py", tmp_path))
    assert len(stamps) == 2


@pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")
def test_numba_still_keeps_its_stamp_where_we_set_ours():
    uncached = numba.njit(cache=True)(search.says_yes.py_func)
    assert hasattr(uncached._cache._cache_file, "_source_stamp")
