import pytest

from tests.core.formats.reading_aids import assert_read, edges

FILES = [
    ("# a\nb 0.5\nc 1.0\n# b\nc 2.0\n# d\n", "a>b|a>c|b>c", "d"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "lgl", expected, lone)


def test_comments_between_edges_are_not_lgl():
    assert edges("# one\n1 2\n# two\n2 3\n") == {"1>2", "2>3"}
