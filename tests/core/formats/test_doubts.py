"""A guess that may change the answers is marked, and its remedy gives the other reading."""

import pytest

import preach_core as pc
from tests.core.formats.reading_aids import edges, graphml, read, shape


@pytest.mark.parametrize(
    ("text", "guessed", "remedied"),
    [
        ("graph [ edge [ source 1 target 2 ] ]", "1>2|2>1", "1>2"),
        (graphml('<edge source="a" target="b"/>', default=""), "a>b", "a>b|b>a"),
        ("child,parent\na,b\n", "b>a", "a>b"),
        ("3 2\n1 2\n2 3\n", "1>2|2>3", "3>2|1>2|2>3"),
        ("start,end\na,b\nb,c\n", "a>b|b>c", "start>end|a>b|b>c"),
        ("Wer,Wen\na,b\nb,c\n", "Wer>Wen|a>b|b>c", "a>b|b>c"),
        ('task,needs\nb,a\nc,"a, b"\n', "b>a|c>a|c>b", "b>a|c>a, b"),
        ('task,needs\nc,"a, b"\n', "c>a, b", "c>a|c>b"),
        ("a -> b, c -> d", "a>b|c>d", "a>b, c|b, c>d"),
        ("a -> b, c", "a>b, c", "a>b|a>c"),
        ("a likes b\nb likes c\n", "a>b|b>c", "a>likes|b>likes"),
    ],
)
def test_the_remedy_of_a_doubt_gives_the_other_reading(text, guessed, remedied):
    reading = read(text)
    assert edges(text) == set(guessed.split("|"))
    (doubt,) = [doubt for doubt in reading.doubts if doubt.remedy]
    assert doubt in reading.graph.notes
    assert edges(text, **doubt.options) == set(remedied.split("|"))


@pytest.mark.parametrize("text", ["source,target\na,b\n", "1 2\n2 3\n3 4\n", "a -> b", "digraph { a -> b }"])
def test_a_plain_file_raises_no_doubt(text):
    assert read(text).doubts == ()


def test_a_need_that_only_starts_with_a_task_is_in_doubt():
    (doubt,) = read("id,predecessors\n1,\n2,1FS+2 days\n3,1 and 2\n4,2\n").doubts
    assert doubt.endswith("“1FS+2 days” and “1 and 2”.")


def test_gexf_says_that_its_hierarchy_and_times_are_not_read():
    text = '<gexf><graph><node id="a"/><node id="b" pid="a" start="2020"/></graph></gexf>'
    first, second, _ = read(text).doubts
    assert ("hierarchy" in first, "Time spans" in second) == (True, True)


@pytest.mark.parametrize("pairs", [[("a", "b"), ("b", "a, b"), ("b", "a b"), ("a", "[a]")], [("1.0", "1")]])
def test_a_written_table_is_never_split_when_it_is_read_again(pairs, tmp_path):
    pc.write_graph(graph := pc.Graph.from_edges(pairs), tmp_path / "x.csv")
    assert shape(pc.read_graph(tmp_path / "x.csv")) == shape(graph)
