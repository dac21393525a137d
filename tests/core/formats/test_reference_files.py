"""Real files against their published figures, and the small cases against their expected results."""

import json
import textwrap

import networkx as nx
import pytest

import preach_core as pc
from preach_core.formats import FORMATS, read_file
from tests.core.formats.reading_aids import CASES, read, shape
from tests.shared import facts, shared_file

EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))
AT_HAND = json.loads((CASES / "at_hand/expected.json").read_text(encoding="utf-8"))


def figures(graph):
    """The numbers of nodes, edges, strong components and reachable pairs."""
    parts = nx.condensation(graph.to_networkx())
    reached = {}  # For each component, a bit for each node that it reaches.
    bits = {label: 1 << place for place, label in enumerate(graph.labels)}
    pairs = 0
    for part in reversed(list(nx.topological_sort(parts))):
        members = parts.nodes[part]["members"]
        reached[part] = sum(bits[member] for member in members)
        for following in parts[part]:
            reached[part] |= reached[following]
        pairs += len(members) * (reached[part].bit_count() - 1)
    return {"nodes": graph.n_nodes, "edges": graph.n_edges, "sccs": len(parts), "reachable_pairs": pairs}


@pytest.mark.parametrize("fact", facts("files/public"))
def test_public_file_gives_its_four_figures_without_options(fact):
    found = figures(pc.read_graph(shared_file(f"files/public/{fact['file']}")))
    assert found == {key: int(fact[key]) for key in found}


def respelled(path):
    """The file as it is, without its name, and as Windows, an old Mac and a paste from a README would have it."""
    text = path.read_text(encoding="utf-8")
    yield text, path.name
    yield text, ""
    yield text.replace("\n", "\r\n").encode("utf-16"), ""
    yield text.replace("\n", "\r").encode("utf-8-sig"), ""
    yield f"```\n{textwrap.indent(text, '    ')}\n```\n", ""


@pytest.mark.parametrize("fact", facts("files/tools"))
def test_output_of_a_tool_gives_its_figures_however_it_was_saved(fact):
    keys = ("nodes", "edges", "reachable_pairs")
    for content, name in respelled(shared_file(f"files/tools/{fact['file']}")):
        found = figures(read(content, name).graph)
        assert [found[key] for key in keys] == [int(fact[key]) for key in keys], content[:200]


@pytest.mark.parametrize("file", AT_HAND)
def test_file_at_hand_gives_its_expected_result_however_it_was_saved(file):
    case = AT_HAND[file]
    for content, name in respelled(CASES / "at_hand" / file):
        if file == "gephi_mixed.csv":  # Its long rows could also be names with commas.
            with pytest.raises(pc.GraphFormatError, match="adjacency list from Gephi"):
                read(content, name)
        graph = read(content, name, format="adjlist" if file == "gephi_mixed.csv" else None).graph
        if "counts" in case:
            assert [graph.n_nodes, graph.n_edges, figures(graph)["reachable_pairs"]] == case["counts"], (
                content
            )
        else:
            assert shape(graph) == (sorted(case["nodes"]), sorted(map(tuple, case["edges"]))), content
        assert case.get("note", "") in " ".join(graph.notes)


@pytest.mark.parametrize("fact", facts("files/public"))
def test_content_alone_decides_and_the_reported_options_read_the_same_graph(fact):
    path = shared_file(f"files/public/{fact['file']}")
    first = read_file(path)
    assert first.format in FORMATS
    options = {key: getattr(first, key) for key in ("format", "encoding", "header", "columns", "direction")}
    for again in read_file(path, name="unnamed"), read_file(path, **options):
        assert (again.graph.labels, again.graph.edges()) == (first.graph.labels, first.graph.edges())
        assert (again.format, again.first_edges) == (first.format, first.first_edges)


@pytest.mark.parametrize("fact", facts("graphs"))
def test_graph_of_the_paper_has_its_nodes_and_edges(fact):
    graph = pc.read_graph(shared_file(f"graphs/{fact['file']}"))
    assert (graph.n_nodes, graph.n_edges) == (int(fact["nodes"]), int(fact["edges"]))


@pytest.mark.parametrize("name", EXPECTED)
def test_case_gives_its_expected_result(name):
    case = EXPECTED[name]
    if "error" in case:
        with pytest.raises(pc.GraphFormatError) as caught:
            pc.read_graph(CASES / name)
        assert case["error"] in str(caught.value).removeprefix(name)
        assert caught.value.file == name
        assert caught.value.remedy
        return
    graph = pc.read_graph(CASES / name)
    assert sorted(graph.labels) == sorted(case["nodes"])
    assert set(graph.edges()) == {(tail, head) for tail, head in case["edges"] if tail != head}
    assert case.get("note", "") in " ".join(graph.notes)
