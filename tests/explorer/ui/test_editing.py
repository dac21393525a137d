"""Edits against NetworkX, their way through a link, and the graphs that are set aside."""

import random

import networkx as nx
import pytest

import preach_core as pc
from explorer.scene.names import unmarked
from explorer.ui import link, sources
from explorer.ui.edited import history, replayed, with_edit, without_last_edit
from explorer.ui.link import apply_link, graph_from_link, loses_edits, needs_file, to_link
from explorer.ui.view import View
from explorer.views.own_graph.edits import Edit, edit_of, free_name

ONTOLOGY = "[Term]\nid: GO:1\nname: nucleus\nis_a: GO:2\n\n[Term]\nid: GO:2\nname: Körper\n"
LARGE = "".join(f"n{i} n{i * 7}\n" for i in range(1, 3000)).encode()


def typed(text):
    return sources.read(sources.TYPED, text.encode(), format="arrows")


def edit(view, sign, *names):
    view.take_edit(with_edit(view.loaded, Edit(sign == "+", names)))
    return unmarked(view.loaded.last.say)


def undo(view):
    view.take_edit(without_last_edit(view.loaded))
    return unmarked(view.loaded.last.say)


def content(view):
    graph = view.loaded.index.graph
    return list(graph.labels), graph.edges(), dict(graph.titles)


def reloaded(view, file=None):
    address = to_link(view, "graph")
    again = View(graph_from_link(address) or file)
    apply_link(again, address, "graph")
    return again


def pairs(graph):
    return {(s, t) for s in graph for t in nx.descendants(graph, s)}


@pytest.mark.parametrize("seed", range(4))
def test_random_edits_match_networkx_survive_a_reload_and_are_undone_one_by_one(seed):
    chance, view = random.Random(seed), View(typed("a -> b -> c -> d"))
    graph, states = view.loaded.index.graph.to_networkx(), []
    for _ in range(30):
        states.append(content(view))
        before, (u, v) = pairs(graph), chance.sample("abcde", 2)
        if u not in graph or v not in graph:
            graph.add_node(new := v if u in graph else u)
            edit(view, "+", new)
        elif chance.random() < 0.15:
            graph.remove_node(u)
            edit(view, "-", u)
        else:
            edit(view, "-" if graph.has_edge(u, v) else "+", u, v)
            (graph.remove_edge if graph.has_edge(u, v) else graph.add_edge)(u, v)
        labels, edges, _ = content(view)
        assert (labels, set(edges)) == (list(graph), set(graph.edges))
        assert set(view.loaded.last.gained.examples) == pairs(graph) - before
        assert set(view.loaded.last.lost.examples) == before - pairs(graph)
    again = reloaded(view)
    assert (content(again), again.notices) == (content(view), [])
    for state in reversed(states):
        undo(again)
        assert content(again) == state


def test_each_step_says_what_changed_and_redo_follows_undo():
    view = View(typed("a -> b -> c"))
    assert edit(view, "+", "a", "c") == "Added the edge a → c. No pair of nodes gained or lost a path."
    assert edit(view, "+", "c", "a") == (
        "Added the edge c → a. 3 pairs of nodes gained a path. "
        "That closes a cycle, c → a → c: 3 nodes now all reach each other."
    )
    assert undo(view) == (
        "Took back the edge c → a. 3 pairs of nodes lost every path. "
        "That breaks up the cycle group of a, which had 3 nodes."
    )
    undo(view)
    edit(view, "+", "a", "c")
    assert view.loaded.undone == (Edit(True, ("c", "a")),)
    assert edit(view, "-", "b") == "Removed the node b. 2 pairs of nodes lost every path."
    assert view.loaded.undone == ()
    assert ["c", "level", "2", "1"] in view.loaded.last.moved.to_numpy().tolist()


def test_edits_to_a_sample_a_generated_graph_and_a_large_file_travel_in_the_link():
    file = sources.read("big.txt", LARGE)
    generated = sources.generate("random", {"nodes": 2000, "edges": 3000, "seed": 4})
    for loaded in (sources.load_sample("debian"), generated, file):
        view = View(loaded)
        edit(view, "+", "mine")
        edit(view, "+", "mine", str(loaded.index.graph.labels[5]))
        edit(view, "-", str(loaded.index.graph.labels[0]))
        assert (needs_file(view.loaded), loses_edits(view.loaded)) == (loaded is file, False)
        again = reloaded(view, file)
        assert (content(again), again.source, again.notices) == (content(view), view.source, [])


def test_too_many_edits_travel_as_the_graph_itself_or_are_known_to_be_lost():
    names = [random.Random(number).randbytes(12).hex() for number in range(200)]
    edits = [Edit(adds, (name,)) for name in names for adds in (True, False)][:-1]
    small, large = (View(replayed(sources.load_sample(key), edits)) for key in ("tree", "debian"))
    assert (loses_edits(small.loaded), loses_edits(large.loaded)) == (False, True)
    assert content(reloaded(small)) == content(small)
    assert content(reloaded(large)) == content(View(sources.load_sample("debian")))


def test_a_graph_that_no_upload_brings_back_is_known_to_lose_its_edits_before_the_first():
    for loaded in (sources.read("big.txt", LARGE, direction="reverse"), sources.read(sources.TYPED, LARGE)):
        view = View(loaded)
        assert loses_edits(view.loaded)
        edit(view, "+", "mine")
        assert (loses_edits(view.loaded), "edits" in to_link(view, "graph")) == (True, False)


def test_titles_survive_an_edit_and_a_reload():
    view = View(sources.read("cell.obo", ONTOLOGY.encode()))
    assert edit(view, "-", "GO:1", "GO:2").startswith("Removed the edge nucleus → Körper.")
    assert content(reloaded(view)) == (["GO:1", "GO:2"], [], {"GO:1": "nucleus", "GO:2": "Körper"})


def test_the_first_links_with_titles_and_edits_still_open_whole():
    address = {
        "typed": "eNpz97cyVNC1U3D3tzLiAgAUeQK5",
        "titles": "eNqLVsorTc5JLS1W0lFQ8o4pNTBIMysqSC1SigUAcgkIXQ",
        "edits": "eNqLjlbSVtJRUIopNTBItVSK1VFAFQCy3P2tDCESunAuhDZCFQZyYwHF6RFB",
    }
    view = View(graph_from_link(address))
    apply_link(view, address, "graph")
    assert content(view) == (["GO:1", "é"], [("é", "GO:1")], {"GO:1": "nucleus"})
    assert len(view.loaded.edits) == 4


@pytest.mark.parametrize(
    ("edits", "cause"),
    [
        ('[["+", "a", "nobody"]]', "no node named 'nobody'"),
        ('[["-", "b", "a"]]', "no edge from 'b' to 'a'"),
        ('[["-", "a"], ["-", "b"]]', "last node"),
        ('[["?", "a"]]', "damaged"),
        ('[["+", 1]]', "damaged"),
        ("7", "damaged"),
        ("[" * 5000, "damaged"),
    ],
    ids=range(7),
)
def test_edits_that_do_not_fit_are_named_and_the_graph_stays(edits, cause):
    view = View(typed("a -> b"))
    apply_link(view, {"edits": link._pack(edits)}, "graph")
    assert cause in view.notices[0]
    assert content(view)[1] == [("a", "b")]


def test_work_that_another_graph_replaces_is_set_aside_and_can_come_back():
    file, view = sources.read("big.txt", LARGE), View(sources.read("first.txt", b"a b"))
    view.load(file)
    view.load(sources.load_sample("tree"))
    assert (view.own, view.set_aside, view.holds_work) == (file, [], True)
    edit(view, "+", "leaf")
    edit(view, "+", "twig")
    tree = view.loaded
    assert view.set_aside == [file]
    view.load(typed("x -> y"))
    assert view.set_aside == [file, tree]
    view.load(tree)
    assert [kept.title for kept in view.set_aside] == ["big.txt", sources.TYPED]
    undo(view)
    undo(view)
    assert (view.own, to_link(view, "graph")["sample"], history(view.loaded).edits) == (None, "tree", ())


def test_a_new_node_gets_a_free_name_and_twin_spellings_are_refused():
    assert free_name(typed("A -> C").index.graph) == "B"
    assert free_name(pc.Graph.from_edges([], nodes=map(chr, range(65, 91)))) == "A2"
    with pytest.raises(pc.PreachError, match="spelled alike"):
        edit_of(pc.Graph.from_edges([(1, "1")]), False, 0)
