"""A real server with a small budget, and visitors who come and go."""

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
