import pytest

from explorer.ui import sources
from explorer.ui.link import apply_link, graph_from_link, to_link
from explorer.ui.view import View
from preach_core import Heuristics as H

CHANGES = {
    "node": 2,
    "source": 1,
    "target": 0,
    "first": [2, 0],
    "switches": H.RCH | H.GAP,
    "rival": H.NONE,
    "side": 1,
    "show": "close-up",
    "priority": "random",
    "root_order": "input",
    "shuffle": 9,
    "hubs": "auto",
    "tuned": True,
}
GRAPHS = {
    "sample": lambda: sources.load_sample("git"),
    "random": lambda: sources.generate("random", {"nodes": 2000, "edges": 3000, "seed": 4}),
    "kronecker": lambda: sources.generate("kronecker", {"scale": 5, "seed": 4}),
    "typed": lambda: sources.read("x.csv", 'from,to\n"a -> b",é&=\n007,"a -> b"\n'.encode()),
}


@pytest.mark.parametrize("name", GRAPHS)
def test_a_link_restores_the_graph_and_every_setting(name):
    view = View(GRAPHS[name]())
    vars(view).update(CHANGES)
    view.modes["hierarchy"] = "any-order"
    link = to_link(view, "hierarchy")
    again = View(graph_from_link(link))
    apply_link(again, link, "hierarchy")
    assert {field: getattr(again, field) for field in CHANGES} == CHANGES
    assert (again.modes, again.notices) == (view.modes, [])
    graph, restored = view.loaded.index.graph, again.loaded.index.graph
    assert (restored.labels, restored.edges()) == (graph.labels, graph.edges())


def test_a_large_upload_is_named_and_does_not_travel():
    loaded = sources.read("big.txt", "".join(f"n{i} n{i * 7}\n" for i in range(3000)).encode())
    link = to_link(View(loaded), "query")
    assert (link["file"], graph_from_link(link)) == ("big.txt", None)


@pytest.mark.parametrize(
    "link",
    [
        {"sample": "gone"},
        {"typed": "AAAA"},
        {"typed": "é"},
        {"typed": to_link(View(GRAPHS["typed"]()), "query")["typed"][:-8]},
        {"generator": "other"},
        {"generator": "random", "nodes": "5"},
        {"generator": "random", "nodes": "9999999999", "edges": "1", "seed": "1"},
    ],
)
def test_a_mangled_graph_in_a_link_is_refused_with_a_sentence(link):
    with pytest.raises(ValueError, match="unknown or damaged"):
        graph_from_link(link)


def test_settings_that_make_no_sense_are_named_and_the_others_are_kept():
    view = View(sources.load_sample("tour"))
    bad = {
        "node": "?",
        "use": "rch-x",
        "view": "y",
        "side": "up",
        "hubs": "-1",
        "first": "7",
        "quiz": "1e9",
        "question": "0",
    }
    apply_link(view, bad | {"s": "B"}, "hierarchy")
    assert all(f"{key}={value}" in view.notices[0] for key, value in bad.items())
    assert view.loaded.index.graph.labels[view.source] == "B"
