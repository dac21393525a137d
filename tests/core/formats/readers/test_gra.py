import pytest

from tests.core.formats.reading_aids import assert_read, assert_refused

FILES = [
    ("graph_for_greach\r\n3\r\n2: 0 1#\r\n\r\n0: #\r\n1:#", "2>0|2>1", ""),
    ("2\n0: 1 #\n1: #\n", "0>1", ""),
]
BROKEN = [
    ("", "graph_for_greach\n2\n0: 2 #\n1: #\n", 3, "beyond the 2"),
    ("", "graph_for_greach\n2\n0: 1 #\n1: 0", 4, "not a row"),
    ("", "graph_for_greach\n2\n0: 1 #\n0: #\n", 4, "second row"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "gra", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)
