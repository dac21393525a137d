import csv
import gzip
import io
from itertools import pairwise

import networkx as nx
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import preach_core as pc
from preach_core.formats import WRITERS, arrow_text
from tests.core.formats.reading_aids import read, shape

AWKWARD = [
    *[
        "=1+1",
        "'=1+1",
        "-5",
        "@x",
        "'",
        "001",
        "NA",
        "C#",
        "#a",
        "%a",
        "// a",
        " a ",
        "a b",
        "a,b",
        "a;b",
        "a|b",
    ],
    *[
        '"',
        '"a"',
        "a\\",
        "\\N",
        "a\nb",
        "a\r\nb",
        "\ta",
        "&amp;",
        "<b>",
        "a -> b",
        "--",
        "{}",
        "{'a': 1}",
        "é",
        "\ufeff",
    ],
    *[
        "source",
        "target",
        "from",
        "to",
        "graph",
        "digraph {",
        "node",
        "n1",
        "1",
        "2",
        "0",
        "[Term]",
        "sep=;",
        "---",
    ],
    *["a\n```mermaid\n", "a\n\ufeffb", "x\x1a", "graph_for_greach", "format-version:", "a:", "└─"],
]
NAMES = st.sampled_from(AWKWARD) | st.text(
    st.characters(codec="utf-8", min_codepoint=32, exclude_characters="\ufffe\uffff"), min_size=1, max_size=5
)


@st.composite
def graphs(draw, names=NAMES):
    nodes = draw(st.lists(names, min_size=1, max_size=7, unique=True))
    ends = st.sampled_from(nodes)
    return pc.Graph.from_edges(draw(st.lists(st.tuples(ends, ends), max_size=9)), nodes=nodes)


def written(graph, format):
    pc.write_graph(graph, file := io.BytesIO(), format=format)
    return file.getvalue()


def chain(names):
    return pc.Graph.from_edges(pairwise(names))


@settings(derandomize=True, deadline=None, max_examples=400)
@given(graphs())
@example(chain(AWKWARD))
def test_csv_round_trips_awkward_names(graph):
    assert shape(read(written(graph, "csv")).graph) == shape(graph)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(graphs(NAMES.filter(lambda name: "\x1a" not in name)))
def test_graphml_round_trips_awkward_names_in_order_and_networkx_agrees(graph):
    data = written(graph, "graphml")
    assert (read(data).graph.labels, read(data).graph.edges()) == (graph.labels, graph.edges())
    assert sorted(nx.read_graphml(io.BytesIO(data)).edges) == sorted(graph.edges())


@settings(derandomize=True, deadline=None, max_examples=30)
@given(graphs())
@example(chain(["", *AWKWARD]))
@example(chain([name for name in AWKWARD if not set(name) & set("\\\n%&")]))
def test_dot_round_trips_awkward_names_in_order(graph):
    again = read(written(graph, "dot")).graph
    assert (again.labels, again.edges()) == (graph.labels, graph.edges())


@settings(derandomize=True, deadline=None, max_examples=400)
@given(graphs(NAMES | st.text(max_size=2)))
@example(chain(AWKWARD))
def test_arrow_text_round_trips_any_names_in_order(graph):
    again = read(arrow_text(graph), "typed text").graph
    assert (again.labels, again.edges()) == (graph.labels, graph.edges())


@settings(derandomize=True, deadline=None, max_examples=50)
@given(graphs())
def test_gra_keeps_the_edges_between_positions(graph):
    again = read(written(graph, "gra")).graph
    assert (again.first_out.tolist(), again.head.tolist()) == (graph.first_out.tolist(), graph.head.tolist())


def test_no_csv_cell_starts_a_formula():
    data = written(chain(["=1+1", "+1", "-1", "@x", " =1", "\t=1", "a"]), "csv")
    cells = [cell for row in csv.reader(io.StringIO(data.decode())) for cell in row]
    assert "'=1+1" in cells
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in cells)


@pytest.mark.parametrize("format", WRITERS)
def test_the_extension_picks_the_format_and_gz_compresses(format, tmp_path):
    graph = pc.Graph.from_arrays([0], [2], 3)
    pc.write_graph(graph, path := tmp_path / f"g.{format}.gz")
    assert gzip.decompress(path.read_bytes()) == written(graph, format)
    assert shape(pc.read_graph(path)) == (["0", "1", "2"], [("0", "2")])


@pytest.mark.parametrize("format", WRITERS)
def test_a_graph_without_nodes_round_trips(format):
    assert read(written(pc.Graph.from_edges([]), format)).graph.n_nodes == 0


@pytest.mark.parametrize(
    ("name", "labels", "cause"),
    [
        ("g.graphml", ["a", "\x01"], "cannot hold"),
        ("g.csv", ["a", ""], "cannot hold"),
        ("g.dot", [1, "1"], "one node"),
        ("g.png", ["a", "b"], "Cannot write"),
    ],
)
def test_a_failed_write_leaves_the_old_file_and_nothing_else(name, labels, cause, tmp_path):
    (path := tmp_path / name).write_text("old")
    with pytest.raises(pc.PreachError, match=cause):
        pc.write_graph(chain(labels), path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
