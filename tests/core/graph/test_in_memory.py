import io

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from scipy import sparse

import preach_core as pc
from tests.graphs import random_graph

from_edges, from_pandas, from_scipy = pc.Graph.from_edges, pc.Graph.from_pandas, pc.Graph.from_scipy
FRAME = pd.DataFrame({"src": ["a", "b", "c"], "dst": ["b", None, "a"]})


def csv(text, **options):
    return pd.read_csv(io.StringIO(text), **options)


@pytest.mark.parametrize("kind", ["int64", "uint8", "Int64", "float64", "str", "category", "int32[pyarrow]"])
def test_a_frame_gives_the_graph_of_its_rows(kind):
    frame = nx.to_pandas_edgelist(random_graph(5)).astype(kind).sample(frac=1, random_state=0)
    graph, rows = from_pandas(frame[["target", "source"]]), from_edges(frame.itertuples(index=False))
    assert (graph.labels, graph.edges(), graph.notes) == (rows.labels, rows.edges(), ())
    assert {type(label) for label in graph.labels} <= {int, float, str}


@pytest.mark.parametrize("options", [{}, {"dtype_backend": "pyarrow"}, {"dtype_backend": "numpy_nullable"}])
def test_a_blank_cell_gives_no_node_and_leaves_integers_whole(options):
    graph = from_pandas(csv("From,To\n1,2\n3,\n,\n2,4\n", **options))
    assert (repr(graph.labels), graph.edges()) == ("[1, 2, 3, 4]", [(1, 2), (2, 4)])
    assert graph.notes == ("A blank cell leaves 2 rows without an edge: 1 and 2.",)


def test_empty_text_is_blank_and_an_empty_frame_is_an_empty_graph():
    graph = from_pandas(csv("from,to\nNA,\n ,b\nb,NA\n", keep_default_na=False))
    assert (graph.labels, graph.edges()) == (["NA", "b"], [("b", "NA")])
    assert from_pandas(FRAME[:0]).n_nodes == 0


def test_a_frame_says_what_it_had_to_assume():
    graph = from_pandas(csv("child,parent\n1,2\n2,root\n"))
    assert graph.notes[0] == "Edges lead from the column 'child' to the column 'parent'."
    assert graph.notes[1].startswith("2 and '2' are different nodes.")
    assert from_pandas(pd.DataFrame([[(0, 1), "x", (0, 2)]]), source=2, target=0).edges() == [
        ((0, 2), (0, 1))
    ]


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dok", "dia", "bsr", "dense"])
def test_a_matrix_gives_the_graph_that_networkx_wrote(form):
    truth = nx.gnm_random_graph(12, 30, 0, True)
    matrix = nx.to_scipy_sparse_array(truth)
    special = {"dense": matrix.toarray(), "bsr": sparse.csr_matrix(matrix).tobsr((3, 3))}
    graph = from_scipy(special[form] if form in special else matrix.asformat(form))
    assert (graph.labels, graph.edges(), graph.notes) == (list(truth), sorted(truth.edges), ())


def test_a_stored_zero_is_an_edge_as_in_networkx_with_a_note():
    matrix = sparse.csr_array(([0, 1], ([0, 1], [1, 2])), shape=(3, 3))
    graph = from_scipy(matrix)
    assert graph.edges() == list(nx.from_scipy_sparse_array(matrix, create_using=nx.DiGraph).edges)
    assert "including 1 with the value 0" in graph.notes[0]


def test_pairs_may_come_in_any_ordered_form():
    for edges in ([[1, 2]], np.array([[1, 2]]), {(1, 2): [0.5]}, {(1, 2)}, nx.DiGraph([(1, 2)]).edges):
        assert from_edges(edges).edges() == [(1, 2)]


class LikeIgraph:
    """It has what made igraph's graph look like one of NetworkX."""

    def is_directed(self): ...
    def to_networkx(self): ...


@pytest.mark.parametrize(
    ("make", "data", "words"),
    [
        (from_edges, FRAME.to_dict("records"), "Edge 1 is not a pair.*from_pandas"),
        (from_edges, FRAME, "not pandas.DataFrame. Use Graph.from_pandas"),
        (from_edges, [("a", "b"), ("b", np.nan)], "Edge 2 holds nan"),
        (from_edges, [(pd.NA, "b")], "Edge 1 holds <NA>"),
        (from_edges, [("a", pd.NaT)], "Edge 1 holds NaT"),
        (from_edges, [{"a", "b"}], "which end"),
        (from_edges, {"a": ["b"]}, "successors"),
        (from_edges, {(0, 0): [(0, 1)], (0, 1): []}, "successors"),
        (from_edges, nx.grid_2d_graph(2, 2), "Use Graph.from_networkx"),
        (from_edges, sparse.eye(2), "Use Graph.from_scipy"),
        (pc.build_index, LikeIgraph(), "LikeIgraph. Pass its to_networkx"),
        (pc.build_index, FRAME, "Use Graph.from_pandas"),
        (pc.build_index, "deps.csv", "not str.*read_graph"),
        (from_pandas, pa.table({"from": [1], "to": [2]}), "Pass its to_pandas"),
        (from_pandas, csv("a,b,c\n1,2,3"), "source= and target=. The frame has 'a', 'b' and 'c'"),
        (from_pandas, pd.DataFrame({"from": ["a"], "to": [["b", "c"]]}), "explode"),
        (from_pandas, csv(f"from,to\n1,{2**60 + 1}\n2,"), "too coarse"),
        (lambda frame: from_pandas(frame, source="src", target="to"), FRAME, "no column 'to'"),
        (lambda frame: from_pandas(frame, source="src", target="src"), FRAME, "both 'src'"),
        (from_scipy, sparse.eye(2, 3), r"square.*\(2, 3\)"),
        (from_scipy, np.array([[0, np.nan], [1, 0]]), "Row 0, column 1 holds nan"),
        (from_scipy, np.array([["a"]]), "must hold numbers"),
        (from_scipy, [[0, 1], [0, 0]], "NumPy array, not list"),
    ],
)
def test_data_that_would_give_a_wrong_graph_is_refused_with_advice(make, data, words):
    with pytest.raises(pc.PreachError, match=words):
        make(data)
