import pytest

from tests.core.formats.reading_aids import assert_read, assert_refused

FILES = [
    ("*vertices 4\n*arcslist\n1 2 3\n*EDGESLIST\n2 3\n", "1>2|1>3|2>3|3>2", "4"),
    ('*Vertices 2\n1 "a b"\n2 c\n*Matrix\n0 1\n0 0\n*Partition p\n*Vertices 2\n1\n2\n', "a b>c", ""),
    ("*Vertices 3 1\n*Matrix\n0 2\n", "1>3", "2"),
    ('*Vertices 2\n1 "x"\n2 "x"\n*Arcs\n1 2\n', "x (1)>x (2)", ""),
]
BROKEN = [
    ("", "*Vertices 2\n*Arcs\n1 3\n", 3, "not among the declared"),
    ("", '*Vertices 3\n1 "a"\n', 2, "declares 3 vertices and lists 1"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "pajek", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)
