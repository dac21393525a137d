"""Hold the server's estimates of memory against the peaks that the work really has. Linux only.

python -m benchmarks.memory [--nodes 400000]

An estimate should lie above its peak, but not far, or work is refused that would have fitted.
The exit status is 1 if a peak exceeds its estimate.
"""

import argparse
import io
import json
import re
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import networkx as nx
import pandas as pd
from streamlit.testing.v1 import AppTest

from explorer.commands.serving import APP
from explorer.hosting import machine, work
from explorer.hosting.budget import BUDGET
from explorer.ui import sources
from explorer.ui.routes import PAGES, page_file
from explorer.ui.view import MODES
from preach_core import Graph, write_graph
from preach_core.checking.query_files import check_queries
from preach_core.experiments import random_dag
from preach_core.formats import WRITERS

Row = tuple[str, int, int]
"""The work, its estimate and its peak."""


def peak(action: Callable[[], object], pid: int | str = "self") -> int:
    """How far a process's resident memory rises during `action`, by the kernel's own high-water mark."""
    folder = Path(f"/proc/{pid}")

    def mark() -> int:
        return 1024 * int(re.findall(r"VmHWM:\s*(\d+)", (folder / "status").read_text())[0])

    machine.give_back()
    (folder / "clear_refs").write_text("5")
    before = mark()
    action()
    return mark() - before


class _Noted(dict):
    """Takes the place of the budget's claims, and remembers their largest sum."""

    largest = 0

    def __setitem__(self, claim: object, size: int) -> None:
        super().__setitem__(claim, size)
        self.largest = max(self.largest, sum(self.values()))


def claimed(what: str, action: Callable[[], object]) -> Row:
    BUDGET.total, BUDGET.claims = 10**12, (claims := _Noted())
    rise = peak(action)
    return what, claims.largest, rise


def written(graph: Graph, extension: str) -> bytes:
    file = io.BytesIO()
    write_graph(graph, file, format=extension)
    return file.getvalue()


def other_files(graph: Graph) -> dict[str, bytes]:
    """The graph in formats that are read but not written."""
    network = graph.to_networkx()
    edges, parquet = list(network.edges), io.BytesIO()
    pd.DataFrame(edges, columns=["source", "target"]).astype(str).to_parquet(parquet)
    links = [{"source": tail, "target": head} for tail, head in edges]
    lists = {f"n{node}": [f"n{head}" for head in heads] for node, heads in network.adj.items()}
    texts = {
        "g.json": json.dumps({"nodes": [{"id": node} for node in network], "links": links}),
        "pairs.json": json.dumps(edges, separators=(",", ":")),
        "dict.py": repr(lists),
        "g.yaml": "".join(
            f"{node}:\n" + "".join(f"- {head}\n" for head in heads) for node, heads in lists.items()
        ),
        "Makefile": "".join(f"{node}: {' '.join(heads)}\n" for node, heads in lists.items()),
        "tree.txt": "".join(
            f"{node}\n" + "".join(f"├── {head}\n" for head in heads) for node, heads in lists.items()
        ),
        "arrows.txt": "".join(f"n{tail}->n{head}\n" for tail, head in edges),
        "g.mmd": "flowchart LR\n" + "".join(f"n{tail}-->n{head}\n" for tail, head in edges),
        "g.gml": "\n".join(nx.generate_gml(network)),
    }
    return {name: text.encode() for name, text in texts.items()} | {"g.parquet": parquet.getvalue()}


def library_rows(n_nodes: int) -> Iterator[Row]:
    for what, generator, numbers in [
        ("5 edges per node", "random", {"nodes": n_nodes, "edges": 5 * n_nodes}),
        ("no edges", "random", {"nodes": n_nodes, "edges": 0}),
        ("dense", "random", {"nodes": round((15 * n_nodes) ** 0.5), "edges": 5 * n_nodes}),
        ("Kronecker", "kronecker", {"scale": min((n_nodes // 8).bit_length(), 17)}),
    ]:
        yield claimed(f"generate, {what}", partial(sources.generate, generator, numbers | {"seed": 1}))
    graph = random_dag(n_nodes, 5 * n_nodes)
    for options in ({"priority": "remaining"}, {"hubs": 256}, {"tuned": True}):
        yield claimed(f"build, {options}", partial(work.build, graph, None, **options))
    graph = random_dag(n_nodes // 5, n_nodes // 2)
    for name, data in other_files(graph).items():
        yield claimed(f"read {name}", partial(work.read, name, data))
    for extension in WRITERS:
        yield f"write {extension}", work.writing_bytes(graph), peak(partial(written, graph, extension))
        yield claimed(f"read {extension}", partial(work.read, f"g.{extension}", written(graph, extension)))
    declared = b"%%%%MatrixMarket matrix coordinate pattern general\n%d %d 1\n1 2\n" % (n_nodes, n_nodes)
    yield claimed("read and build declared nodes", partial(sources.read, "g.mtx", declared))
    index, queries = work.build(graph), b"10 11 0\n" * n_nodes
    size = work.checking_bytes(queries, "q.txt")
    yield "check queries", size, peak(lambda: check_queries(index, queries, name="q.txt").to_csv())


def page_rows(n_nodes: int) -> Iterator[Row]:
    """Each view of a generated graph. The timing page is left out, since its runs take as much as they are given."""
    app = AppTest.from_file(APP, default_timeout=600)
    app.query_params.update(generator="random", nodes=str(n_nodes), edges=str(5 * n_nodes), seed="1")
    view = app.run().session_state["view"]
    for page in [page for page in PAGES if page != "timing"]:
        for mode in MODES.get(page, [""]):
            view.modes[page] = mode
            yield claimed(f"/{page} {mode}", app.switch_page(str(page_file(page))).run)
            if app.exception or app.error:
                raise RuntimeError(f"/{page} {mode} failed.")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--nodes", type=int, default=400_000)
    parser.add_argument("--only", choices=["library", "pages"])
    options, too_low = parser.parse_args(), False
    print(f"{'':44}{'estimate':>9}{'peak':>7}  in MB")
    for name, rows in (("library", library_rows), ("pages", page_rows)):
        if options.only not in (None, name):
            continue
        list(rows(20_000))  # Compiling must not count.
        for what, estimate, rise in rows(options.nodes):
            too_low |= rise > estimate
            print(
                f"{what:44}{estimate / 1e6:9.0f}{rise / 1e6:7.0f}  {'TOO LOW' * (rise > estimate)}",
                flush=True,
            )
    return int(too_low)


if __name__ == "__main__":
    sys.exit(main())
