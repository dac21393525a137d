import pytest

from tests.core.formats.reading_aids import assert_read, assert_refused

FILES = [
    (
        '<gexf><graph><edges><edge source="a" target="b" type="mutual"/>'
        '<edge source="b" target="c"/></edges></graph></gexf>',
        "a>b|b>a|b>c|c>b",
        "",
    ),
    ('<gexf><graph defaultedgetype="directed"><edge source="a" target="b"/></graph></gexf>', "a>b", ""),
]
BROKEN = [
    (
        "",
        '<gexf><graph><edges>\n<edge source="a"/></edges></graph></gexf>',
        2,
        "lacks its source or its target",
    ),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "gexf", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)
