"""The index as its users see it: built from a graph, and asked in terms of labels."""

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike

from preach_core.errors import InputError
from preach_core.graph.graph import Graph, as_graph
from preach_core.heuristics import Heuristics
from preach_core.index.build.contract import PRIORITIES
from preach_core.index.build.pipeline import RECORDED_PHASES, build_tables
from preach_core.index.build.ranges import ROOT_ORDERS
from preach_core.index.log import Log, new_log
from preach_core.index.query.runner import QueryRunner
from preach_core.index.storage import store
from preach_core.index.tables import Options, Tables
from preach_core.inspection import Inspector
from preach_core.inspection.nodes import Node
from preach_core.support.arguments import checked_count
from preach_core.support.arrays import Bools, Progress
from preach_core.support.text import counted
from preach_core.trace.steps import decode
from preach_core.trace.traces import BuildTrace, QueryTrace

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

__all__ = ["Index", "build_index", "load_index"]


SIGNATURE_BYTES = len(store.MAGIC)


class Index:
    """A PReaCH index, made by `build_index`. It never changes, and threads may share it.

    >>> index = build_index(Graph.from_edges([("a", "b"), ("b", "c"), ("d", "c")]))
    >>> index.reachable("a", "c"), index.reachable("a", "d"), index.path("a", "c")
    (True, False, ['a', 'b', 'c'])
    """

    def __init__(self, graph: Graph, tables: Tables, build_trace: BuildTrace | None = None) -> None:
        self.graph = graph
        self.build_trace = build_trace
        self._tables = tables
        self._runner = QueryRunner(tables)
        self._inspector = Inspector(graph, tables, self._runner)
        self._switches = self._inspector.heuristics.value

    @property
    def n_components(self) -> int:
        """The number of nodes once each cycle is merged into one."""
        return self._tables.dag.n_nodes

    @property
    def n_levels(self) -> int:
        """The number of nodes on the longest path through the components."""
        return self._tables.n_levels

    @property
    def nbytes(self) -> int:
        """The size of what a query reads: 64 bytes per component, 4 per edge between them, and any hubs."""
        return self._tables.query_bytes

    @property
    def extra_nbytes(self) -> int:
        """The size of what is kept beside it, labels aside: the graph, and what paths and explanations need."""
        tables, dag = self._tables, self._tables.dag
        arrays = [self.graph.first_out, self.graph.head, dag.first, dag.head, dag.first_member]
        if dag.n_nodes < self.graph.n_nodes:  # Otherwise both are views of `first_member`.
            arrays += [dag.component, dag.member]
        return sum(array.nbytes for array in (*arrays, tables.order, tables.parent, tables.hubs))

    def reachable(self, source: Hashable, target: Hashable, *, heuristics: Heuristics | None = None) -> bool:
        """Is there a path from `source` to `target`? Every node reaches itself."""
        position, component = self.graph.labels.position, self._tables.dag.component.item
        switches = self._switches if heuristics is None else self._inspector.usable(heuristics).value
        return self._runner.answer_one(component(position(source)), component(position(target)), switches)

    def reachable_many(
        self,
        sources: Iterable[Hashable],
        targets: Iterable[Hashable],
        *,
        heuristics: Heuristics | None = None,
        workers: int = 1,
    ) -> Bools:
        """One answer for each pair of labels, given as lists, NumPy arrays or pandas columns."""
        ids = map(self.graph.labels.positions, (sources, targets))
        return self.reachable_ids(*ids, heuristics=heuristics, workers=workers)

    def reachable_ids(
        self,
        sources: ArrayLike,
        targets: ArrayLike,
        *,
        heuristics: Heuristics | None = None,
        workers: int = 1,
    ) -> Bools:
        """One answer for each pair of positions in `graph.labels`, on `workers` threads. This is the fast path."""
        switches = self._switches if heuristics is None else self._inspector.usable(heuristics).value
        workers = checked_count(workers, "workers", 1)
        return self._runner.answer(*self._inspector.nodes_of(sources, targets), switches, workers)

    def path(self, source: Hashable, target: Hashable) -> list[Hashable] | None:
        """The labels along some path of the input, not always a shortest one, or None."""
        return self.explain(source, target, max_steps=1).path

    def explain(
        self,
        source: Hashable,
        target: Hashable,
        *,
        heuristics: Heuristics | None = None,
        max_steps: int = 100_000,
    ) -> QueryTrace:
        """Answer a query and record up to `max_steps` of its decisions."""
        labels = self.graph.labels
        return self._inspector.explain(
            labels.position(source), labels.position(target), heuristics, max_steps
        )[0]

    def node(self, label: Hashable) -> Node:
        """What the index stores for the component that holds `label`."""
        node = int(self._tables.dag.component[self.graph.labels.position(label)])
        return self._inspector.describe(node)

    def to_frame(self) -> "pd.DataFrame":
        """The stored values as a table, with one row per label."""
        return self._inspector.frame(np.arange(self.graph.n_nodes))

    def save(self, target: store.File) -> None:
        """Write the index and its graph, without `build_trace`, to a path or a binary file for `load_index`.

        A path is replaced only once the whole file is written. A label of a type that the file cannot keep
        raises `InputError`.
        """
        store.save(self.graph, self._tables, target)

    def __repr__(self) -> str:
        parts = [
            counted(self.graph.n_nodes, "node"),
            counted(self.graph.n_edges, "edge"),
            counted(self.n_components, "component"),
            counted(self.n_levels, "level"),
            *([counted(len(self._tables.hubs), "hub")] if len(self._tables.hubs) else []),
            counted(self.nbytes, "byte"),
        ]
        return f"<Index: {', '.join(parts)}>"


def build_index(
    graph: "Graph | nx.Graph",
    *,
    record: bool = False,
    hubs: int | Literal["auto"] = 0,
    priority: str = "degree",
    root_order: str = "largest",
    seed: int = 0,
    max_steps: int = 200_000,
    progress: Progress | None = None,
) -> Index:
    """Build the index of any directed graph, in time and space linear in its size.

    `record` keeps up to `max_steps` decisions of each phase as `build_trace`. `hubs` adds that many hubs,
    and "auto" as many as shorten a sample of queries, which may be none.
    `priority` ("degree", "remaining" or "random") orders the contraction, `root_order` ("largest",
    "smallest", "input" or "random") the DFS roots, and `seed` fixes what is random. The defaults are the
    paper's: Merz and Sanders, "PReaCH: A Fast Lightweight Reachability Index using Pruning and Contraction
    Hierarchies", 2014.
    """
    graph = as_graph(graph)
    for name, value, valid in (("priority", priority, PRIORITIES), ("root_order", root_order, ROOT_ORDERS)):
        if value not in valid:
            raise InputError(f"{name} must be one of {', '.join(map(repr, valid))}, not {value!r}.")
    if not isinstance(hubs, str):
        hubs = checked_count(hubs, "hubs")
    elif hubs != "auto":
        raise InputError(f"hubs must be a whole number or 'auto', not {hubs!r}.")
    options = Options(priority, root_order, checked_count(seed, "seed"))
    cap = min(checked_count(max_steps, "max_steps", 1), 5 * graph.n_nodes + 2 * graph.n_edges)
    # One spare row takes the overflow, so that the rows before it stay an unbroken beginning.
    logs = {phase: new_log(cap + 1) for phase in RECORDED_PHASES} if record else {}
    tables, _ = build_tables(graph, options, hubs, logs, progress)
    return Index(graph, tables, _build_trace(graph, tables, logs, cap) if record else None)


def load_index(source: store.File) -> Index:
    """Read what `Index.save` wrote. Raises `GraphFormatError` for a cut, damaged or newer file.

    >>> import io
    >>> file = io.BytesIO()
    >>> build_index(Graph.from_edges([("a", (1, 2))])).save(file)
    >>> load_index(io.BytesIO(file.getvalue())).path("a", (1, 2))
    ['a', (1, 2)]
    """
    return Index(*store.load(source))


def is_saved_index(beginning: bytes) -> bool:
    """Do a file's first `SIGNATURE_BYTES` or more mark it as a saved index?"""
    return beginning.startswith(store.MAGIC)


def _build_trace(graph: Graph, tables: Tables, logs: dict[str, Log], cap: int) -> BuildTrace:
    events = {phase: log.events()[:cap] for phase, log in logs.items()}
    return BuildTrace(
        lambda: {phase: decode(rows, graph.labels, tables) for phase, rows in events.items()},
        n_steps=sum(int(log.written[0]) for log in logs.values()),
        kept=sum(map(len, events.values())),
    )
