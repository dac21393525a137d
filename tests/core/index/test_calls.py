import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import preach_core as pc
from preach_core.graph.labels import Labels, NumberLabels, ObjectLabels, TextLabels
from tests.graphs import all_pairs, random_graph, truth

SPELLED = [
    ObjectLabels(["1", "2", "3"]),
    NumberLabels(3, start=1, text=True),
    TextLabels(pa.array(["1", "2", "3"])),
]
NUMBERED = [ObjectLabels([1, 2, 3]), NumberLabels(3, start=1)]
COLUMNS = [list, tuple, iter, np.array, pd.Series, pd.Index, pd.Categorical, pd.array, pa.array]
COLUMNS += [lambda values: np.array(values, object), lambda values: pd.Series(values, index=[7, 8, 9])]


@pytest.fixture(params=[0, 100], ids=["parsed", "tabulated"])
def _either_way(request, monkeypatch):
    monkeypatch.setattr("preach_core.graph.labels._MOST_TABULATED", request.param)


@pytest.mark.usefixtures("_either_way")
@pytest.mark.parametrize("column", COLUMNS)
def test_columns_of_labels_are_found_without_a_call_per_label(column, monkeypatch):
    monkeypatch.delattr(Labels, "position")
    monkeypatch.delattr(NumberLabels, "position")
    for labels in SPELLED:
        assert labels.positions(column(["3", "1", "3"])).tolist() == [2, 0, 2]
    for labels in SPELLED + NUMBERED:
        assert labels.positions(column([3, 1, 3])).tolist() == [2, 0, 2]


@pytest.mark.usefixtures("_either_way")
@pytest.mark.parametrize(
    "labels", [*SPELLED, *NUMBERED, ObjectLabels(["1", 1, (1, 2)]), NumberLabels(3, start=300)]
)
def test_many_labels_are_found_exactly_as_one_is(labels):
    values = [
        1,
        "1",
        2.0,
        2.5,
        True,
        "01",
        " 1",
        0,
        4,
        -1,
        2**32 + 1,
        2**70,
        None,
        (1, 2),
        [1],
        float("nan"),
        301,
    ]
    columns = [[value] for value in values] + [[value, labels[0]] for value in values]
    columns += [np.array([2**32 + 1], np.uint64), np.array([1], np.uint8), np.array([1], "datetime64[ns]")]
    columns += [np.array([True]), np.array([[1]]), pd.array([1, None])]
    for column in columns:
        expected = [labels.find(value) for value in column]
        if None in expected:
            with pytest.raises(pc.UnknownNodeError):
                labels.positions(column)
        else:
            assert (
                labels.positions(column).tolist() == [labels.position(value) for value in column] == expected
            )


@pytest.mark.parametrize("seed", range(6))
def test_single_calls_answer_like_networkx_with_a_plain_bool(seed):
    graph = nx.relabel_nodes(random_graph(seed), str)
    index = pc.build_index(graph, hubs=seed)
    for setting in (None, pc.Heuristics.NONE):
        assert all(
            index.reachable(s, t, heuristics=setting) is nx.has_path(graph, s, t)
            for s in graph
            for t in graph
        )


@pytest.mark.large
@pytest.mark.parametrize("workers", [2, 7])
def test_workers_share_a_long_batch_rightly(workers):
    graph = random_graph(5, most=400)
    answers = pc.build_index(graph).reachable_many(*all_pairs(len(graph)), workers=workers)
    assert np.array_equal(answers, truth(graph).ravel())


@pytest.mark.parametrize(
    ("options", "words"), [({"hubs": "many"}, "whole number or 'auto'"), ({"hubs": -1}, "hubs must be")]
)
def test_a_bad_number_of_hubs_is_named(options, words):
    with pytest.raises(pc.PreachError, match=words):
        pc.build_index(random_graph(0), **options)


def test_a_bad_number_of_workers_is_named():
    with pytest.raises(pc.PreachError, match="workers must be a whole number, 1 or more"):
        pc.build_index(random_graph(0)).reachable_ids([0], [0], workers=0)
