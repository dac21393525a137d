import pytest

from tests.core.formats.reading_aids import assert_read, assert_refused

FILES = [
    ('graph [ node [ id 1 label "a]" graphics [ id 9 ] ] edge [ source 1 target 2 ] ]', "a]>2|2>a]", ""),
    ("graph [ directed 1 node [ id 00 ] node [ id +010 ] edge [ source 0 target 10 ] ]", "0>10", ""),
    ("# note\ngraph [ edge [ source 1 target 2 ] directed 0 ]", "1>2|2>1", ""),
]
BROKEN = [
    ("", "graph [\n node [ id 1\n", 2, "not closed"),
    ("", "graph [\n edge [ source 1 ] ]", 2, "lacks its source or its target"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "gml", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)
