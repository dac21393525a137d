"""A real server with a small budget, and visitors who come and go."""

import contextlib

import pytest

from benchmarks.light_visitor import LightVisitor, serve
from benchmarks.load import many_declared_nodes

pytestmark = pytest.mark.slow
MB = 10**6
LARGE = {"generator": "random", "nodes": 1_000_000, "edges": 1000, "seed": 1}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serve(
        "2GB", tmp_path_factory.mktemp("server"), STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL="8"
    ) as server:
        yield server
        assert server.tracebacks() == 0


def test_a_reload_costs_nothing_and_the_memory_comes_back_after_the_last_tab(server, until):
    with LightVisitor(server) as first:
        first.open(**LARGE | {"nodes": 5000})
    for sample in ("debian", "flood"):  # The server would open these in an idle moment, and keep them.
        with LightVisitor(server) as first:
            first.open(sample=sample)
    start = server.memory()
    with LightVisitor(server) as first:
        first.open(**LARGE)
        held = server.memory() - start
        for _ in range(3):
            with LightVisitor(server) as reloaded:
                assert "random DAG" in reloaded.open(**LARGE).text("markdown")
        assert 100 * MB < server.memory() - start < held + 100 * MB
    until(lambda: server.memory() - start < 50 * MB)


def test_a_refused_file_and_a_broken_connection_leave_the_visitor_their_graph(server):
    with LightVisitor(server) as visitor:
        visitor.open().upload("mine.txt", b"a b\nb c\n").upload("huge.mtx", many_declared_nodes())
        assert "too much for the server's budget of 2 GB" in visitor.text("alert")
        visitor.close()
        visitor.stay(1).reconnect()
        assert "mine.txt" in visitor.open().press("Dismiss").text("markdown")
        assert visitor.crashes == 0


def test_refused_uploads_do_not_fill_a_server_that_is_short_of_memory(tmp_path):
    edges = b"10 11\n" * 2_500_000
    # With this setting the C library keeps no freed upload for later, where it would count as in use.
    with serve("600MB", tmp_path, MALLOC_MMAP_THRESHOLD_="131072") as server, contextlib.ExitStack() as tabs:
        visitors = [tabs.enter_context(LightVisitor(server)).open() for _ in range(9)]
        visitors.pop().upload("edges.txt", edges)
        start = server.memory()
        for visitor in visitors:
            assert "This file needs" in visitor.upload("edges.txt", edges).text("alert")
        assert server.memory() - start < 4 * len(edges)
        assert server.tracebacks() + visitors[0].open().crashes == 0
