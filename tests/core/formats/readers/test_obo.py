import pytest

import preach_core as pc
from tests.core.formats.reading_aids import assert_read, assert_refused, edges, notes, read

FILES = [
    (
        '[Term]\nid: X:1\n[Term]\nid: X:2\nis_a: X:1 {a="b"} ! one\nis_a: X:3\n'
        "[Term]\nid: X:3\nis_obsolete: true\n"
        "[Typedef]\nid: part_of\nis_a: other\n",
        "X:2>X:1",
        "",
    ),
]
BROKEN = [
    ("", "[Term]\nid: A\n[Term]\nname: b\n", 3, "has no id"),
]


@pytest.mark.parametrize(("text", "expected", "lone"), FILES)
def test_a_file_gives_its_edges_and_lone_nodes(text, expected, lone):
    assert_read(text, "obo", expected, lone)


@pytest.mark.parametrize(("name", "text", "line", "cause"), BROKEN)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    assert_refused(text, name, line, cause)


def test_other_relations_of_an_ontology_count_on_request():
    text = "[Term]\nid: A\nis_a: B\nrelationship: part_of C ! c\n"
    assert edges(text) == {"A>B"}
    assert "part_of (1)" in notes(text)
    assert edges(text, relations=["is_a", "part_of"]) == {"A>B", "A>C"}
    with pytest.raises(pc.GraphFormatError, match="is_a and part_of"):
        read(text, relations=["partof"])
