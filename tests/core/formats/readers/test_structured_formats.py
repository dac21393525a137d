"""The formats with a syntax of their own, against NetworkX's writers and against small spelled-out files."""

import io
import json

import networkx as nx
import pytest

import preach_core as pc
from tests.core.formats.reading_aids import edges, notes, read, shape


def graphml(body, default="directed", keys=""):
    return f'<graphml xmlns:y="y">{keys}<graph edgedefault="{default}">{body}</graph></graphml>'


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


# Each file is a format, its text, its edges, and its nodes without edges.
FILES = [
    ("arrows", 'a → b <- c; d <-> e\n# note\n"x -> y" --> "\\u00e9"', "a>b|c>b|d>e|e>d|x -> y>é", ""),
    ("arrows", "lone one\nC# => F#;\n", "C#>F#", "lone one"),
    ("gra", "graph_for_greach\r\n3\r\n2: 0 1#\r\n\r\n0: #\r\n1:#", "2>0|2>1", ""),
    ("gra", "2\n0: 1 #\n1: #\n", "0>1", ""),
    ("metis", "% note\n4 2\n2\n% note\n1 3\n2\n\n", "1>2|2>1|2>3|3>2", "4"),
    ("metis", "4 3\n2 3\n\n4\n\n", "1>2|1>3|3>4", ""),
    ("metis", "3 3\n2 3\n1 3\n1 2\n", "1>2|1>3|2>1|2>3|3>1|3>2", ""),
    ("metis", "3 1 011 2\n7 7 2 9\n7 7 1 9\n7 7\n", "1>2|2>1", "3"),
    ("metis", "3 2 1\n2 0.5\n1 0.5 3 1e-3\n2 1e-3\n", "1>2|2>1|2>3|3>2", ""),
    ("mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n% 1 9 9\n9 8\n", "9>8|8>9", ""),
    ("dimacs", 'c a "note\np edge 3 1\ne 1 2\n', "1>2|2>1", "3"),
    ("dimacs", "p max 3 1\nn 1 s\nn 3 t\na 1 3 5\n", "1>3", "2"),
    ("dimacs", "p tw 2 1\n1 2\n", "1>2|2>1", ""),
    ("mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n%\n3 3 1\n2 1\n", "1>2|2>1", "3"),
    ("mtx", "%%MatrixMarket matrix array real general\n2 2\n0\n0.0\n3e1\n0\n", "1>2", ""),
    ("mtx", "%%MatrixMarket matrix array real symmetric\n3 3\n0\n0\n1\n0\n0\n0\n", "1>3|3>1", "2"),
    ("mtx", "%%MatrixMarket matrix coordinate real general\n1 2 1\n1 1 5\n", "row 1>column 1", "column 2"),
    ("pajek", "*vertices 4\n*arcslist\n1 2 3\n*EDGESLIST\n2 3\n", "1>2|1>3|2>3|3>2", "4"),
    ("pajek", '*Vertices 2\n1 "a b"\n2 c\n*Matrix\n0 1\n0 0\n*Partition p\n*Vertices 2\n1\n2\n', "a b>c", ""),
    ("pajek", "*Vertices 3 1\n*Matrix\n0 2\n", "1>3", "2"),
    ("pajek", '*Vertices 2\n1 "x"\n2 "x"\n*Arcs\n1 2\n', "x (1)>x (2)", ""),
    ("gml", 'graph [ node [ id 1 label "a]" graphics [ id 9 ] ] edge [ source 1 target 2 ] ]', "a]>2", ""),
    ("gml", "# note\ngraph [ edge [ source 1 target 2 ] directed 0 ]", "1>2|2>1", ""),
    (
        "graphml",
        graphml('<edge source="a" target="b" directed="true"/><edge source="b" target="c"/>', "undirected"),
        "a>b|b>c|c>b",
        "",
    ),
    (
        "graphml",
        graphml(
            '<node id="n0"><data key="d"><y:NodeLabel>Group</y:NodeLabel></data><graph>'
            '<node id="n0::n0"><data key="d"><y:NodeLabel/>'
            "<y:NodeLabel>In\nside<y:M> x</y:M></y:NodeLabel></data>"
            '</node></graph></node><node id="n1"/><edge source="n0::n0" target="n1"/>'
        ),
        "In side>n1",
        "Group",
    ),
    (
        "graphml",
        graphml('<node id="ore"><data key="k">Iron</data></node>', keys='<key id="k" attr.name="name"/>'),
        "",
        "ore",
    ),
    (
        "graphml",
        '\n<?xml version="1.0"?><!DOCTYPE graphml SYSTEM "none.dtd">' + graphml('<node id="a"/>'),
        "",
        "a",
    ),
    (
        "gexf",
        '<gexf><graph><edges><edge source="a" target="b" type="mutual"/>'
        '<edge source="b" target="c"/></edges></graph></gexf>',
        "a>b|b>a|b>c",
        "",
    ),
    ("json", '{"nodes": [{"id": "x"}, {"id": "y"}], "links": [{"source": 1, "target": 0}]}', "y>x", ""),
    ("json", '{"nodes": [{"id": 1}, {"id": 0}], "links": [{"source": 1, "target": 0}]}', "1>0", ""),
    ("json", '{"nodes": [{"key": "x"}, {"key": "y"}], "edges": [{"from": "x", "to": "y"}]}', "x>y", ""),
    (
        "json",
        '{"nodes": [{"name": "x"}, {"name": "y"}], "links": [{"source": "x", "target": "y"}]}',
        "x>y",
        "",
    ),
    ("json", '{"nodes": ["x", "y", "z"], "edges": [["x", "y"]]}', "x>y", "z"),
    (
        "json",
        '{"nodes": [{"id": "x"}], "links": [{"source": {"id": "x"}, "target": {"id": "y"}}]}',
        "x>y",
        "",
    ),
    (
        "json",
        '{"graph": {"nodes": {"1": {"label": "x"}, "2": {}}, "edges": [{"source": "1", "target": "2"}]}}',
        "x>2",
        "",
    ),
    (
        "json",
        '{"elements": [{"data": {"id": "x"}}, {"data": {"id": "e", "source": "x", "target": "y"}}]}',
        "x>y",
        "",
    ),
    ("json", "[[1.0, 12345678901234567890], [1, 1.0]]", "1.0>12345678901234567890|1>1.0", ""),
    ("json", '{"Source": "a", "Target": "b"}\n{"Source": "b", "Target": null}\n', "a>b", ""),
    ("json", '{"nodes": ["edges"], "edges": [], "a": ["b"], "a": ["c"]}', "nodes>edges|a>b|a>c", ""),
    ("json", '[["To", "From"], ["b", "a"]]', "a>b", ""),
    ("json", '{"nodes": [{"name": "x"}, {}], "links": [{"source": 0.0, "target": "1"}]}', "x>1", ""),
    ("dot", "strict graph { a -- {b c} }", "a>b|b>a|a>c|c>a", ""),
    ("dot", "digraph { {a b} -> subgraph s { c:n -> d } /* x -> y */ }", "a>c|a>d|b>c|b>d|c>d", ""),
    ("dot", 'Building jobs...\ndigraph { "%a" -> "x" + "y" }', "%a>xy", ""),
    (
        "dot",
        'digraph { 1 [label=<<b>R&amp;D</b>>]; 2 [shape=record label="{<p>x|y\\l}"]; 1 -> 2 }',
        "R&D>x y",
        "",
    ),
    ("mermaid", "graph LR; a-->b; b-.->c-d; c-d == so ==> e & f", "a>b|b>c-d|c-d>e|c-d>f", ""),
    ("mermaid", "flowchart TD\n a --- b\n b <--> c\n c ~~~ d\n c -- no --x e", "a>b|b>a|b>c|c>b|c>e", "d"),
    (
        "mermaid",
        "Text\n```mermaid\n---\ntitle: T\n---\nflowchart\n%% x --> y\nsubgraph s [S]\ndirection LR\n"
        'n1["a (1) --> #quot;"]:::big -->|"go|on"| n2{{b}}\nend\nn2 e1@--> n3@{ shape: rect, label: "c" }\n'
        "e1@{ animate: true }\nclassDef big fill:#f9f;\nstyle n1 color:red\n```\nu --> v",
        'a (1) --> ">b|b>c',
        "",
    ),
    (
        "obo",
        '[Term]\nid: X:1\n[Term]\nid: X:2\nis_a: X:1 {a="b"} ! one\nis_a: X:3\n'
        "[Term]\nid: X:3\nis_obsolete: true\n"
        "[Typedef]\nid: part_of\nis_a: other\n",
        "X:2>X:1",
        "",
    ),
]


@pytest.mark.parametrize(("format", "text", "expected", "lone"), FILES)
def test_a_file_gives_its_format_edges_and_lone_nodes(format, text, expected, lone):
    reading = read(text)
    assert reading.format == format
    assert edges(text) == edges(text, format=format) == set(filter(None, expected.split("|")))
    ends = {end for edge in reading.graph.edges() for end in edge}
    assert "|".join(label for label in reading.graph.labels if label not in ends) == lone


@pytest.mark.parametrize(
    ("name", "text", "line", "cause"),
    [
        ("", "a -> b\nb ->\n", 2, "lacks a name"),
        ("", "graph_for_greach\n2\n0: 2 #\n1: #\n", 3, "beyond the 2"),
        ("", "graph_for_greach\n2\n0: 1 #\n1: 0", 4, "not a row"),
        ("", "graph_for_greach\n2\n0: 1 #\n0: #\n", 4, "second row"),
        ("x.graph", "5 3\n2 3 4\n1\n", 1, "declares 5 nodes and lists 2"),
        ("x.graph", "3 1\n2\n3\n\n", 1, "one end only"),
        ("", "p sp 2 2\na 1 2 1\n", 1, "declares 2 edges and lists 1"),
        ("", "p sp 2 1\nc\na 0 1 1\n", 3, "from 1 to 2"),
        ("", "p cnf 2 1\n1 -2 0\n", 1, "line of sizes"),
        ("", "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n2 x 1\n", 4, "whole number"),
        ("", "*Vertices 2\n*Arcs\n1 3\n", 3, "not among the declared"),
        ("", '*Vertices 3\n1 "a"\n', 2, "declares 3 vertices and lists 1"),
        ("", "graph [\n node [ id 1\n", 2, "not closed"),
        ("", "graph [\n edge [ source 1 ] ]", 2, "lacks its source or its target"),
        ("", graphml('\n<node id="R&D"/>'), 2, "XML is broken"),
        ("", graphml("\n<hyperedge/>"), 2, "hyperedge"),
        ("", "<!DOCTYPE html>\n<html><body>a b<br></body></html>", 2, "web page"),
        ("", '{"a": ["b"],\n}', 2, "not valid"),
        ("", "{'a': ['b']}", 1, "double quotes"),
        ("", '[["a", "likes", "b"]]', None, "no clear source"),
        ("", '{"edges": {"a": ["b", "c"]}}', None, "no clear source"),
        ("", '{"name": "x", "version": "1"}', None, "not a graph"),
        ("", '{"nodes": [{"name": "x"}], "links": [{"source": 0, "target": 1}]}', None, "position"),
        ("", '{"a": ["\\ud800"]}', None, "half a character"),
        ("", "digraph {\n task-1 -> b }", 2, "two names"),
        ("", "digraph {\n 2nd -> b }", 2, "two names"),
        ("", 'digraph {\n "a -> b\n}', 2, "never closed"),
        ("", "digraph {\n a -- b }", 2, "needs ->"),
        ("", "digraph { a -> b }\nc -> d", 2, "after the graph"),
        ("x.dot", "diagraph { a -> b }", 1, "syntax error"),
        ("", "flowchart TD\n a --> b c\n", 2, "Expected a link"),
        ("", "sequenceDiagram\n a->>b: hi\n", 1, "Only flowcharts"),
        ("", "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n", 1, "LFS"),
    ],
)
def test_a_broken_file_is_refused_with_line_cause_and_remedy(name, text, line, cause):
    with pytest.raises(pc.GraphFormatError, match=cause) as caught:
        read(text, name)
    assert caught.value.line == line
    assert caught.value.remedy


def test_names_never_merge_even_with_a_name_that_looks_like_an_appended_id():
    text = 'digraph { 1 [label=x]; 2 [label=x]; 3 [label="x (1)"]; 4 [label=5]; 5 }'
    assert read(text).graph.labels == ["x (1) (1)", "x (2)", "x (1)", "5 (4)", "5 (5)"]


def test_dot_keeps_a_name_longer_than_the_buffer_of_graphviz():
    assert read('digraph { "' + r"é\"" * 20_000 + '" }').graph.labels == ['é"' * 20_000]


def test_first_edges_of_dot_are_in_the_order_of_the_file():
    assert read("digraph { a; b; c -> a; a -> b; c -> b }").first_edges == (
        ("c", "a"),
        ("a", "b"),
        ("c", "b"),
    )


def test_other_relations_of_an_ontology_count_on_request():
    text = "[Term]\nid: A\nis_a: B\nrelationship: part_of C ! c\n"
    assert edges(text) == {"A>B"}
    assert "part_of (1)" in notes(text)
    assert edges(text, relations=["is_a", "part_of"]) == {"A>B", "A>C"}
    with pytest.raises(pc.GraphFormatError, match="is_a and part_of"):
        read(text, relations=["partof"])
