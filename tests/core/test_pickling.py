import copy
import json
import multiprocessing
import pickle

import numpy as np
import pytest

import preach_core as pc
from preach_core.graph.graph import assemble
from preach_core.graph.labels import ObjectLabels
from tests.graphs import random_graph, truth


def used_index():
    """With a label that an index file cannot keep, and after every call that caches something."""
    graph = assemble(ObjectLabels(["a", range(2), "c"]), [0, 1, 1], [1, 0, 2], ["A note."], {"c": "Sea"})
    index = pc.build_index(graph, record=True, hubs=1)
    assert index.reachable("a", "c") and index.shortest_path("a", "c") and index.descendants("a")
    assert index.build_trace.steps
    return index


@pytest.mark.parametrize("copied", [copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value, 4))])
def test_a_used_index_its_graph_and_its_traces_can_be_copied(copied):
    index = used_index()
    again, trace = copied(index), index.explain("a", "c")
    assert again.to_frame().equals(index.to_frame())
    assert (again.graph.titles, again.graph.notes) == ({"c": "Sea"}, ("A note.",))
    assert again.shortest_path("a", "c") == ["a", range(2), "c"]
    assert again.build_trace.steps == copied(index.build_trace).steps == index.build_trace.steps
    assert again.explain("a", "c") == copied(trace) == trace
    assert copied(index.node("a")) == index.node("a")
    assert not copied(index.graph).head.flags.writeable
    with pytest.raises(TypeError):
        copied(trace).steps[-1].values["level"] = 0


def test_a_tuned_index_stays_tuned():
    index = pc.build_index(random_graph(4), tuned=True)
    assert "tuned" in repr(index) and repr(pickle.loads(pickle.dumps(index))) == repr(index)


def test_other_processes_can_ask_an_index():
    graph = random_graph(4)
    index, pairs = pc.build_index(graph), [(s, t) for s in graph for t in graph]
    index.reachable(0, 1)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.starmap(index.reachable, pairs) == truth(graph).ravel().tolist()


def test_numpy_numbers_stay_numbers_in_json():
    index = pc.build_index(pc.Graph.from_edges([(np.int64(1), (np.uint8(2), np.float32(0.5)))]))
    trace = json.loads(index.explain(1, (2, 0.5)).to_json())
    assert (trace["source"], trace["path"], trace["steps"][0]["node"]) == (1, [1, [2, 0.5]], 1)
