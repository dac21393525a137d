import pytest

from tests.core.formats.reading_aids import assert_read, assert_refused

FILES = [
    ("%%MatrixMarket matrix coordinate pattern symmetric\n% 1 9 9\n9 8\n", "9>8|8>9", ""),
    ("%%MatrixMarket matrix coordinate pattern symmetric\n%\n3 3 1\n2 1\n", "1>2|2>1", "3"),
    ("%%MatrixMarket matrix array real general\n2 2\n0\n0.0\n3e1\n0\n", "1>2", ""),
    ("%%MatrixMarket matrix array real symmetric\n3 3\n0\n0\n1\n0\n0\n0\n", "1>3|3>1", "2"),
    ("%%MatrixMarket matrix coordinate real general\n1 2 1\n1 1 5\n", "row 1>column 1", "column 2"),
]
BROKEN = [
    ("", "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n2 x 1\n", 4, "whole number"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "mtx", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)
