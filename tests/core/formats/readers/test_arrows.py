import pytest

from tests.core.formats.reading_aids import assert_read, assert_refused

FILES = [
    ('a → b <- c; d <-> e\n# note\n"x -> y" --> "\\u00e9"', "a>b|c>b|d>e|e>d|x -> y>é", ""),
    ("lone one\nC# => F#;\n", "C#>F#", "lone one"),
]
BROKEN = [
    ("", "a -> b\nb ->\n", 2, "lacks a name"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "arrows", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)
