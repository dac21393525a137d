"""What a visitor can ask for is refused before it takes the memory, and shared where it can be."""

import gzip
import tracemalloc

import pytest
from streamlit.testing.v1 import AppTest

from benchmarks.load import many_declared_nodes
from explorer.commands.serving import APP
from explorer.hosting import work
from explorer.hosting.budget import BUDGET, NoRoomError
from explorer.ui import sources

MB = 10**6
LARGEST = {"nodes": 2_000_000, "edges": 10_000_000, "seed": 1}
# A gzip file may be a series of gzip files.
PACKED_EDGES = gzip.compress(b"10 11\n" * 10**6) * 100


@pytest.mark.parametrize(
    ("load", "sentence", "most"),
    [
        (lambda: sources.generate("random", LARGEST), "This graph needs about 4", 1),
        (lambda: sources.read("g.mtx", many_declared_nodes()), "This file needs at least 2.7", 10),
        (lambda: sources.read("g.gr", b"p sp 20000000 1\na 1 2 1\n"), "This file needs at least 2.7", 10),
        (lambda: sources.read("g.net", b"*Vertices 20000000\n*Arcs\n1 2\n"), "This file needs at least", 10),
        (lambda: sources.read("g.txt.gz", PACKED_EDGES), "This file needs at least .* too much for", 150),
        (
            lambda: work.checking_bytes(PACKED_EDGES, "q.txt.gz"),
            "This file needs at least .* too much for",
            150,
        ),
        (lambda: sources.read("g.txt", b"10 11\n" * 3_000_000), "This file needs about", 30),
        (lambda: sources.read("g.txt", "a→b\n".encode() * 600_000), "This file needs about", 30),
    ],
)
def test_what_would_not_fit_is_refused_before_it_takes_the_memory(memory, load, sentence, most):
    sources.read("g.mtx", many_declared_nodes().replace(b"20000000", b"2"))  # Imports must not count.
    memory.used = 400 * MB
    tracemalloc.start()
    try:
        with pytest.raises(NoRoomError, match=sentence):
            load()
        assert tracemalloc.get_traced_memory()[1] < most * MB
    finally:
        tracemalloc.stop()
    assert BUDGET.claims == {}


def test_a_generated_graph_and_its_other_indexes_are_shared_but_a_file_is_not(memory):
    numbers = {"nodes": 30, "edges": 40, "seed": 1}
    one, same, other = (sources.generate("random", numbers | {"seed": seed}) for seed in (1, 1, 2))
    assert (same is one, other is one) == (True, False)
    rebuilt = work.build(one.index.graph, priority="remaining")
    assert work.build(one.index.graph, priority="remaining") is rebuilt
    assert work.build(other.index.graph, priority="remaining").graph is other.index.graph
    assert work.build(one.index.graph, priority="random") is not rebuilt
    assert sources.read("g.txt", b"a b\n").index is not sources.read("g.txt", b"a b\n").index


def opened(**link):
    app = AppTest.from_file(APP, default_timeout=300)
    app.query_params.update({name: str(value) for name, value in link.items()})
    assert not app.run().exception
    return app


def words(alerts):
    return " ".join(alert.value for alert in alerts).replace("\\", "").replace("\u2060", "")


def test_a_link_that_does_not_fit_shows_a_sentence_and_the_opening_graph(memory):
    memory.used = 500 * MB
    app = opened(generator="random", **LARGEST)
    assert "only 300 MB of the server's budget of 1 GB is free" in words(app.warning)
    assert app.session_state["view"].loaded.sample


def test_running_out_of_memory_through_a_link_is_no_crash(memory, monkeypatch):
    def fail(*arguments, **options):
        raise MemoryError

    monkeypatch.setattr(sources, "random_dag", fail)
    assert "does not fit into the server's memory" in words(opened(generator="random", **LARGEST).warning)


def test_a_rebuild_that_does_not_fit_leaves_the_visitor_their_graph(memory):
    app = opened(generator="random", nodes=3000, edges=3000, seed=1)
    view = app.session_state["view"]
    loaded, view.hubs, memory.used = view.loaded, "16", 950 * MB
    assert "The index of this graph needs about" in words(app.run().warning)
    assert (view.loaded, view.index, list(app.exception)) == (loaded, loaded.index, [])
