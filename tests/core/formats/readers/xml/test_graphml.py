import pytest

from tests.core.formats.reading_aids import assert_read, assert_refused, graphml

FILES = [
    (
        graphml('<edge source="a" target="b" directed="true"/><edge source="b" target="c"/>', "undirected"),
        "a>b|b>c|c>b",
        "",
    ),
    (
        graphml(
            '<node id="n0"><data key="d"><y:NodeLabel>Group</y:NodeLabel></data><graph>'
            '<node id="n0::n0"><data key="d"><y:NodeLabel/>'
            "<y:NodeLabel>In\nside<y:M> x</y:M></y:NodeLabel></data>"
            '</node></graph></node><node id="n1"/><edge source="n0::n0" target="n1"/>'
        ),
        "In side>n1",
        "Group",
    ),
    (
        graphml('<node id="ore"><data key="k">Iron</data></node>', keys='<key id="k" attr.name="name"/>'),
        "",
        "ore",
    ),
    ('\n<?xml version="1.0"?><!DOCTYPE graphml SYSTEM "none.dtd">' + graphml('<node id="a"/>'), "", "a"),
]
BROKEN = [
    ("", graphml('\n<node id="R&D"/>'), 2, "XML is broken"),
    ("", graphml("\n<hyperedge/>"), 2, "hyperedge"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "graphml", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)
