import pytest

from tests.core.formats.reading_aids import assert_read, assert_refused

FILES = [
    ("% note\n4 2\n2\n% note\n1 3\n2\n\n", "1>2|2>1|2>3|3>2", "4"),
    ("4 3\n2 3\n\n4\n\n", "1>2|1>3|3>4", ""),
    ("3 3\n2 3\n1 3\n1 2\n", "1>2|1>3|2>1|2>3|3>1|3>2", ""),
    ("3 1 011 2\n7 7 2 9\n7 7 1 9\n7 7\n", "1>2|2>1", "3"),
    ("3 2 1\n2 0.5\n1 0.5 3 1e-3\n2 1e-3\n", "1>2|2>1|2>3|3>2", ""),
]
BROKEN = [
    ("x.graph", "5 3\n2 3 4\n1\n", 1, "declares 5 nodes and lists 2"),
    ("x.graph", "3 1\n2\n3\n\n", 1, "one end only"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "metis", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)
