import pyarrow as pa
import pytest

import preach_core as pc
from preach_core.graph.editing import edited
from preach_core.graph.finding import find_nodes
from preach_core.graph.graph import assemble
from preach_core.graph.labels import NumberLabels, ObjectLabels, TextLabels
from preach_core.graph.typed_names import node_named

TITLES = {
    "1": "pronucleus",
    "2": "Nucleus",
    "3": "nucleus wall (a.*)",
    "4": "twin",
    "5": "twin",
    "6": "Café 1",
}
NAMES = [*TITLES, "7"]
STORES = [ObjectLabels(NAMES), NumberLabels(7, start=1, text=True), TextLabels(pa.chunked_array([NAMES]))]


@pytest.fixture(params=STORES)
def graph(request):
    return assemble(request.param, [0, 1], [1, 2], ["A note."], TITLES)


def found(graph, *arguments):
    matches = find_nodes(graph, *arguments)
    return graph.labels.take(matches.ids), matches.total


def test_any_part_of_a_label_or_title_is_found_and_whole_names_lead(graph):
    assert found(graph, " nucleus") == (["2", "3", "1"], 3)
    assert found(graph, "UCLE", 1) == (["2"], 3)
    assert found(graph, "1") == (["1", "6"], 2)
    assert found(graph, "nucleus", None, [6, 0]) == (["1"], 1)
    assert (found(graph, ".*"), found(graph, "CAFE\u0301")) == ((["3"], 1), (["6"], 1))
    assert (found(graph, "", 2), found(graph, "\ud83d")) == ((["1", "2"], 7), ([], 0))


def test_labels_that_are_not_text_are_found_as_they_print():
    assert found(pc.Graph.from_edges([((1, "x"), 21), ("\ud83d", 3)]), "1") == ([21, (1, "x")], 2)
    assert found(pc.Graph.from_arrays([], [], 200_000), "99999") == ([99999, 199999], 2)


def test_a_title_names_a_node_if_only_one_has_it(graph):
    assert [node_named(graph, name) for name in ("7", "nucleus", "pronucleus")] == [6, 1, 0]
    with pytest.raises(pc.UnknownNodeError, match="belongs to '4' and '5'"):
        node_named(graph, "twin")
    with pytest.raises(pc.UnknownNodeError, match="Did you mean 'Nucleus' or"):
        node_named(graph, "nucl")


def test_an_edit_keeps_titles_notes_and_the_old_graph(graph):
    new = edited(graph, remove_nodes=["1"], add_edges=[("3", "new")])
    assert (new.labels, new.edges()) == ([*NAMES[1:], "new"], [("2", "3"), ("3", "new")])
    assert (new.titles, new.notes) == ({label: TITLES[label] for label in NAMES[1:-1]}, ("A note.",))
    assert graph.labels.matching(new.labels).tolist() == [1, 2, 3, 4, 5, 6, -1]
    assert graph.edges() == [("1", "2"), ("2", "3")]


def test_a_graph_can_be_drawn_from_nothing_and_erased_again():
    drawn = edited(pc.Graph.from_edges([]), add_nodes=["c"], add_edges=[("a", "b")])
    assert (drawn.labels, drawn.edges()) == (["c", "a", "b"], [("a", "b")])
    assert edited(drawn, remove_nodes=["a", "b", "c"]).n_nodes == 0


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        ({"add_edges": [("1", "2")]}, "an edge from '1' to '2' already"),
        ({"add_edges": [("1", "1")]}, "to itself"),
        ({"add_nodes": ["1"]}, "named '1' already"),
        ({"remove_edges": [("2", "1")]}, "no edge from '2' to '1'"),
        ({"remove_nodes": ["x"]}, "no node named 'x'"),
    ],
)
def test_an_edit_that_changes_nothing_says_why(graph, edit, words):
    with pytest.raises(pc.PreachError, match=words):
        edited(graph, **edit)
