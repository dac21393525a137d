import random

import networkx as nx
import numpy as np
import pytest

import preach_core as pc
from preach_core.checking.changes import compare, moved_values
from preach_core.graph.editing import edited
from tests.graphs import random_graph


def pairs_of(graph):
    return {(s, t) for s in graph for t in nx.descendants(graph, s)}


def merged_in(one, other):
    parts = list(nx.strongly_connected_components(other))
    groups = [part for part in nx.strongly_connected_components(one) if len(part) > 1]
    return {frozenset(group) for group in groups if not any(group <= part for part in parts)}


@pytest.mark.parametrize("seed", range(60))
def test_an_edit_and_its_effects_equal_networkx(seed):
    old, rng = random_graph(seed), random.Random(seed)
    choices = {
        "remove_edges": list(old.edges),
        "remove_nodes": list(old),
        "add_nodes": ["alone"],
        "add_edges": [
            *nx.non_edges(old),
            *[("x", 0), ("y", "x"), ("x", "y"), (1, "x")] * (len(old) * seed % 7),
        ],
    }
    kinds = rng.sample(list(choices), 1 if seed % 4 else 4)
    edit = {kind: rng.choices(choices[kind], k=1 if seed % 4 else 5) for kind in choices if kind in kinds}
    new = old.copy()
    for kind, items in edit.items():
        getattr(new, f"{kind}_from")(items)

    before = pc.build_index(old)
    after = pc.build_index(edited(before.graph, **edit))
    assert (after.graph.labels, set(after.graph.edges())) == (list(new), set(new.edges))
    change = compare(before, after, most=10_000)
    for found, cycles, index, one, other in (
        (change.gained, change.new_cycles, after, new, old),
        (change.lost, change.broken_cycles, before, old, new),
    ):
        expected = pairs_of(one) - pairs_of(other)
        assert (found.count, found.exact, len(found.examples)) == (len(expected), True, len(expected))
        assert set(found.examples) == expected
        assert {frozenset(index.graph.labels.take(ids)) for ids in cycles} == merged_in(one, other)


def test_a_count_that_would_take_too_long_is_estimated_and_says_so():
    chain = pc.Graph.from_arrays(np.arange(1999), np.arange(1, 2000), 2000)
    before, after = pc.build_index(chain), pc.build_index(edited(chain, add_edges=[(1999, 0)]))
    quick = compare(before, after, most=3, seconds=0).gained
    assert (quick.exact, str(quick), len(quick.examples)) == (False, "about 2,000,000 pairs", 3)
    assert all(source > target for source, target in quick.examples)
    assert str(compare(before, after, seconds=60).gained) == f"{2000 * 1999 // 2:,} pairs"


def test_moved_values_lists_each_cell_that_differs():
    graph = pc.Graph.from_edges([("a", "b")], nodes=["a", "b", "c"])
    before, after = pc.build_index(graph), pc.build_index(edited(graph, add_edges=[("b", "c")]))
    moved = moved_values(before, after)
    assert ["c", "forward_level", 0, 2] in moved.to_numpy().tolist()
    assert len(moved) == (before.to_frame().fillna("") != after.to_frame().fillna("")).sum().sum()
    assert moved_values(before, before).empty
