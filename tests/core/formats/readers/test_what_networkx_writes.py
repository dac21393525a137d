"""Every reader for which NetworkX has a writer, against that writer."""

import io
import json

import networkx as nx
import pytest

from tests.core.formats.reading_aids import edges, notes, read, shape


def as_json(convert):
    return lambda graph, file: file.write(json.dumps(convert(graph)).encode())


NETWORKX_WRITERS = {
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "gml": nx.write_gml,
    "pajek": nx.write_pajek,
    "adjlist": nx.write_adjlist,
    "links": as_json(lambda graph: nx.node_link_data(graph, edges="links")),
    "edges": as_json(lambda graph: nx.node_link_data(graph, edges="edges")),
    "adjacency": as_json(nx.adjacency_data),
    "cytoscape": as_json(nx.cytoscape_data),
    "lists": as_json(nx.to_dict_of_lists),
    "dicts": as_json(nx.to_dict_of_dicts),
}


@pytest.mark.parametrize("writer", NETWORKX_WRITERS)
@pytest.mark.parametrize("names", [str, lambda node: f"é&<{node}>x"])
@pytest.mark.parametrize("seed", range(3))
def test_what_networkx_writes_reads_back(writer, names, seed):
    graph = nx.relabel_nodes(nx.gnm_random_graph(25, 30, seed, directed=True), names)
    nx.set_edge_attributes(graph, 2.5, "weight")
    NETWORKX_WRITERS[writer](graph, file := io.BytesIO())
    assert shape(read(file.getvalue()).graph) == (sorted(graph), sorted(graph.edges))


@pytest.mark.parametrize("writer", ["graphml", "gexf", "pajek", "links", "adjacency", "cytoscape"])
def test_an_undirected_file_goes_both_ways_with_a_note(writer):
    NETWORKX_WRITERS[writer](nx.Graph([("a", "b")]), file := io.BytesIO())
    assert edges(file.getvalue()) == {"a>b", "b>a"}
    assert "both ways" in notes(file.getvalue())
    assert read(file.getvalue()).direction == "both"
