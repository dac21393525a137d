import pytest

from tests.core.formats.reading_aids import assert_read, assert_refused

FILES = [
    ('c a "note\np edge 3 1\ne 1 2\n', "1>2|2>1", "3"),
    ("p max 3 1\nn 1 s\nn 3 t\na 1 3 5\n", "1>3", "2"),
    ("p tw 2 1\n1 2\n", "1>2|2>1", ""),
]
BROKEN = [
    ("", "p sp 2 2\na 1 2 1\n", 1, "declares 2 edges and lists 1"),
    ("", "p sp 2 1\nc\na 0 1 1\n", 3, "from 1 to 2"),
    ("", "p cnf 2 1\n1 -2 0\n", 1, "line of sizes"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "dimacs", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)
