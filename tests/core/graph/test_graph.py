import networkx as nx
import numpy as np
import pyarrow as pa
import pytest

import preach_core as pc
from preach_core.graph.graph import assemble
from preach_core.graph.labels import NumberLabels, ObjectLabels, TextLabels


def test_any_hashable_labels_survive_a_trip_through_networkx():
    graph = pc.Graph.from_edges([((1, 2), "b"), ("b", 2.5), ("b", 2.5), (7, 7)], nodes=["c"])
    assert graph.labels == ["c", (1, 2), "b", 2.5, 7]
    assert graph.notes == (
        "Dropped 1 self-loop: every node reaches itself anyway.",
        "Dropped 1 repeated edge.",
    )
    again = pc.Graph.from_networkx(graph.to_networkx())
    assert (again.labels, again.edges()) == (graph.labels, [((1, 2), "b"), ("b", 2.5)])


def test_an_undirected_edge_goes_both_ways_with_a_note():
    graph = pc.Graph.from_networkx(nx.MultiGraph([(1, 2)]))
    assert graph.edges() == [(1, 2), (2, 1)]
    assert "both ways" in graph.notes[0]


def test_the_callers_arrays_stay_writable_and_apart():
    tails, heads = np.array([0], np.int32), np.array([1], np.int32)
    graph = pc.Graph.from_arrays(tails, heads, 3)
    heads[0] = 2
    assert graph.edges() == [(0, 1)]


@pytest.mark.parametrize(
    "labels",
    [ObjectLabels(["1", "2"]), NumberLabels(2, start=1, text=True), TextLabels(pa.array(["1", "2"]))],
)
def test_an_integer_finds_the_label_that_spells_it(labels):
    assert [labels.find(x) for x in (2, "2", np.int64(1), "02", 3, 2.5, [])] == [
        1,
        1,
        0,
        None,
        None,
        None,
        None,
    ]
    assert (list(labels), labels[-1], labels.index("2")) == (["1", "2"], "2", 1)


def test_an_integer_label_wins_over_its_spelling():
    assert ObjectLabels(["1", 1]).position(1) == 1


def test_only_titles_that_say_more_than_their_label_are_kept():
    titles = {"a": " cell\n  wall ", "b": "b", "c": " ", 4: "\ud83d", "absent": "x"}
    graph = assemble(ObjectLabels(["a", "b", "c", 4]), [], [], titles=titles)
    assert graph.titles == {"a": "cell wall", 4: "?"}
    assert graph.titles.beside_labels(np.array([0, 1])) == ["a (cell wall)", "b"]
    assert ("b" in graph.titles, pc.Graph.from_edges([("a", "b")]).titles) == (False, {})


INDEX = pc.build_index(pc.Graph.from_edges([("libcurl", "zlib")]))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: INDEX.reachable("libcrul", "zlib"), "no node named 'libcrul'. Did you mean 'libcurl'"),
        (lambda: INDEX.reachable_many(["zlib"], ["nope"]), "no node named 'nope'"),
        (lambda: INDEX.reachable_many("zlib", "zlib"), "list or an array"),
        (lambda: INDEX.reachable_ids([0, 2], [0, 0]), r"sources\[1\] is 2, which is out of range"),
        (lambda: INDEX.reachable_ids([0], [-1]), r"targets\[0\] is -1"),
        (lambda: INDEX.reachable_ids([2**32], [0]), "out of range"),
        (lambda: INDEX.reachable_ids([0, 1], [0]), "same length, not 2 and 1"),
        (lambda: INDEX.reachable_ids([0.5], [0]), "integer node ids"),
        (lambda: INDEX.reachable_ids([[0]], [[0]]), "flat array"),
        (lambda: INDEX.reachable("zlib", "zlib", heuristics="rch"), "Heuristics flag"),
        (lambda: pc.Graph.from_arrays([0], [5], 2), "out of range"),
        (lambda: pc.Graph.from_arrays([0], [], 2), "same length"),
        (lambda: pc.Graph.from_arrays([], [], -1), "n_nodes"),
        (lambda: pc.Graph.from_edges([("a", "b", "c")]), "Edge 1 is not a pair"),
        (lambda: pc.Graph.from_edges(["ab"]), "Edge 1 is not a pair"),
        (lambda: pc.build_index([("a", "b")]), "Expected a Graph"),
        (lambda: pc.build_index(INDEX.graph, priority="best"), "priority must be one of"),
    ],
)
def test_bad_input_gets_an_error_that_names_the_cause(call, words):
    with pytest.raises(pc.PreachError, match=words):
        call()
