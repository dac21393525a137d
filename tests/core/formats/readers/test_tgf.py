import pytest

from tests.core.formats.reading_aids import assert_read, assert_refused

FILES = [
    ("1 Wash up\n2 Dry\n3\n#\n1 2 and then\n", "Wash up>Dry", "3"),
    ("a\nb\n#\nb a\n", "b>a", ""),
]
BROKEN = [
    ("x.tgf", "1 a\n#\n1\n", 3, "no edge"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "tgf", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)
