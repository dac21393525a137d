"""A finished index: asked in terms of labels, saved and loaded."""

import io
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from preach_core.graph.graph import Graph
from preach_core.graph.labels import Labels, NumberLabels
from preach_core.graph.titles import Titles
from preach_core.heuristics import Heuristics
from preach_core.index.query.runner import QueryRunner
from preach_core.index.records import BACKWARD, FORWARD
from preach_core.index.storage import store
from preach_core.index.tables import Tables
from preach_core.inspection import Inspector
from preach_core.inspection.nodes import Node
from preach_core.questions import Walker
from preach_core.support.arguments import checked_count
from preach_core.support.arrays import Bools
from preach_core.support.text import counted
from preach_core.trace.traces import BuildTrace, QueryTrace

if TYPE_CHECKING:
    import pandas as pd

SIGNATURE_BYTES = len(store.MAGIC)


class Index:
    """A PReaCH index, made by `build_index` or `load_index`. It never changes, and threads may share it.

    It can be pickled, as `multiprocessing` does. To keep one for long, `save` it.

    A *component* is a node of the index: a strongly connected component of the graph, so that a cycle counts as one.

    Attributes
    ----------
    graph : Graph
        The graph that was indexed.
    build_trace : BuildTrace or None
        The decisions of the build, if it ran with `record=True`.

    Examples
    --------
    >>> from preach_core import Graph, build_index
    >>> index = build_index(Graph.from_edges([("a", "b"), ("b", "c"), ("d", "c")]))
    >>> index.reachable("a", "c"), index.reachable("a", "d"), index.path("a", "c")
    (True, False, ['a', 'b', 'c'])
    """

    def __init__(self, graph: Graph, tables: Tables, build_trace: BuildTrace | None = None) -> None:
        """For the library's own use. Call `build_index` or `load_index`."""
        self.graph = graph
        self.build_trace = build_trace
        self._tables = tables
        self._runner = QueryRunner(tables)
        self._inspector = Inspector(graph, tables, self._runner)
        self._walker = Walker(graph, tables)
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
        """The bytes that a query reads: 64 per component, 4 per edge between components, and any hubs and tuning."""
        return self._tables.query_bytes

    @property
    def extra_nbytes(self) -> int:
        """The bytes kept in addition to `nbytes`: the graph without its labels, and what paths and explanations need."""
        tables, dag = self._tables, self._tables.dag
        arrays = [self.graph.first_out, self.graph.head, dag.first, dag.head, dag.first_member]
        if dag.n_nodes < self.graph.n_nodes:  # Otherwise both are views of `first_member`.
            arrays += [dag.component, dag.member]
        return sum(array.nbytes for array in (*arrays, tables.order, tables.parent, tables.hubs))

    def reachable(self, source: Hashable, target: Hashable, *, heuristics: Heuristics | None = None) -> bool:
        """Is there a path from `source` to `target`?

        Parameters
        ----------
        source, target
            Labels of nodes.
        heuristics
            What a query may use: by default all that the index holds. It changes the work, never the answer.

        Returns
        -------
        bool
            Every node reaches itself.

        Raises
        ------
        UnknownNodeError
            If a label is not in the graph.
        ValueError
            If `heuristics` is not a `Heuristics` flag.

        Examples
        --------
        >>> from preach_core import Graph, build_index
        >>> index = build_index(Graph.from_edges([("a", "b"), ("b", "c")]))
        >>> index.reachable("a", "c"), index.reachable("c", "a", heuristics=Heuristics.NONE)
        (True, False)
        """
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
        """Answer many queries at once, which is much faster than a loop over `reachable`.

        Parameters
        ----------
        sources, targets
            Labels, in two lists, NumPy arrays or pandas columns of equal length.
        heuristics
            What a query may use: by default all that the index holds. It changes the work, never the answer.
        workers
            How many threads share the pairs.

        Returns
        -------
        numpy.ndarray of bool
            Element i says whether `sources[i]` reaches `targets[i]`.

        Raises
        ------
        UnknownNodeError
            If a label is not in the graph.
        ValueError
            If `sources` and `targets` are not collections of equal length, or an option is not valid.

        Examples
        --------
        >>> from preach_core import Graph, build_index
        >>> index = build_index(Graph.from_edges([("a", "b"), ("b", "c")]))
        >>> index.reachable_many(["a", "c"], ["c", "b"])
        array([ True, False])
        """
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
        """Like `reachable_many`, for node ids. This is the fastest way to ask, since it looks up no labels.

        Parameters
        ----------
        sources, targets
            Two integer arrays of equal length, which hold positions in `graph.labels`.
        heuristics
            What a query may use: by default all that the index holds. It changes the work, never the answer.
        workers
            How many threads share the pairs.

        Returns
        -------
        numpy.ndarray of bool
            Element i says whether `sources[i]` reaches `targets[i]`.

        Raises
        ------
        UnknownNodeError
            If an id is out of range.
        ValueError
            If the arrays differ in length or do not hold integers, or an option is not valid.

        Examples
        --------
        >>> from preach_core import Graph, build_index
        >>> index = build_index(Graph.from_arrays([0, 1], [1, 2], n_nodes=3))
        >>> index.reachable_ids([0, 2], [2, 1])
        array([ True, False])
        """
        switches = self._switches if heuristics is None else self._inspector.usable(heuristics).value
        workers = checked_count(workers, "workers", 1)
        return self._runner.answer(*self._inspector.nodes_of(sources, targets), switches, workers)

    def path(self, source: Hashable, target: Hashable) -> list[Hashable] | None:
        """Give the path by which PReaCH proves its answer. It is often a detour: see `shortest_path`.

        Parameters
        ----------
        source, target
            Labels of nodes.

        Returns
        -------
        list or None
            The labels along edges of the graph, both ends included, or None if there is no path.

        Raises
        ------
        UnknownNodeError
            If a label is not in the graph.

        Examples
        --------
        >>> from preach_core import Graph, build_index
        >>> index = build_index(Graph.from_edges([("a", "b"), ("b", "c")]))
        >>> index.path("a", "c"), index.path("a", "a"), index.path("c", "a")
        (['a', 'b', 'c'], ['a'], None)
        """
        return self.explain(source, target, max_steps=1).path

    def shortest_path(self, source: Hashable, target: Hashable) -> list[Hashable] | None:
        """Find a path with the fewest edges, by a search from both ends that the index prunes.

        Parameters
        ----------
        source, target
            Labels of nodes.

        Returns
        -------
        list or None
            The labels along edges of the graph, both ends included, or None if there is no path.

        Raises
        ------
        UnknownNodeError
            If a label is not in the graph.

        Examples
        --------
        >>> from preach_core import Graph, build_index
        >>> index = build_index(Graph.from_edges([("a", "b"), ("b", "c"), ("a", "c")]))
        >>> index.shortest_path("a", "c"), index.path("a", "c"), index.shortest_path("c", "a")
        (['a', 'c'], ['a', 'b', 'c'], None)
        """
        return self._walker.path_of_labels(source, target)

    def descendants(self, node: Hashable) -> set[Hashable]:
        """Find all that a node reaches. If edges lead to dependencies, this is all that it needs.

        Parameters
        ----------
        node
            The label of a node.

        Returns
        -------
        set
            Labels, without `node` itself even if it lies on a cycle, as in NetworkX.

        Raises
        ------
        UnknownNodeError
            If a label is not in the graph.

        Examples
        --------
        >>> from preach_core import Graph, build_index
        >>> sorted(build_index(Graph.from_edges([("a", "b"), ("b", "a"), ("b", "c")])).descendants("a"))
        ['b', 'c']
        """
        labels = self.graph.labels
        return labels.as_set(self._walker.reached(labels.position(node), FORWARD))

    def ancestors(self, node: Hashable) -> set[Hashable]:
        """Find all that reaches a node. If edges lead to dependencies, this is all that breaks without it.

        Parameters
        ----------
        node
            The label of a node.

        Returns
        -------
        set
            Labels, without `node` itself even if it lies on a cycle, as in NetworkX.

        Raises
        ------
        UnknownNodeError
            If a label is not in the graph.

        Examples
        --------
        >>> from preach_core import Graph, build_index
        >>> sorted(build_index(Graph.from_edges([("a", "b"), ("b", "c"), ("c", "d")])).ancestors("c"))
        ['a', 'b']
        """
        labels = self.graph.labels
        return labels.as_set(self._walker.reached(labels.position(node), BACKWARD))

    def between(self, source: Hashable, target: Hashable) -> set[Hashable]:
        """Find the nodes that `source` reaches and that reach `target`.

        Parameters
        ----------
        source, target
            Labels of nodes.

        Returns
        -------
        set
            Labels, with both ends. It is empty if there is no path.

        Raises
        ------
        UnknownNodeError
            If a label is not in the graph.

        Examples
        --------
        >>> from preach_core import Graph, build_index
        >>> index = build_index(Graph.from_edges([("a", "b"), ("b", "c"), ("a", "x"), ("y", "c")]))
        >>> sorted(index.between("a", "c")), index.between("x", "c")
        (['a', 'b', 'c'], set())
        """
        labels = self.graph.labels
        return labels.as_set(self._walker.between(labels.position(source), labels.position(target)))

    def explain(
        self,
        source: Hashable,
        target: Hashable,
        *,
        heuristics: Heuristics | None = None,
        max_steps: int = 100_000,
    ) -> QueryTrace:
        """Answer a query and record its decisions.

        Parameters
        ----------
        source, target
            Labels of nodes.
        heuristics
            What a query may use: by default all that the index holds. It changes the work, never the answer.
        max_steps
            The most steps to keep. The answer, the path and the counts are exact even if there are more.

        Returns
        -------
        QueryTrace
            Print it to read a sentence for each step.

        Raises
        ------
        UnknownNodeError
            If a label is not in the graph.
        ValueError
            If `heuristics` is not a `Heuristics` flag, or `max_steps` is below 1.

        Examples
        --------
        >>> from preach_core import Graph, build_index
        >>> trace = build_index(Graph.from_edges([("a", "b"), ("b", "c")])).explain("c", "a")
        >>> trace.reachable, trace.steps[-1].rule
        (False, <Heuristics.LEVEL: 1>)
        """
        labels = self.graph.labels
        return self._inspector.explain(
            labels.position(source), labels.position(target), heuristics, max_steps
        )[0]

    def node(self, label: Hashable) -> Node:
        """Look at what the index stores for one node.

        Parameters
        ----------
        label
            The label of a node.

        Returns
        -------
        Node
            The values of the component that holds the node.

        Raises
        ------
        UnknownNodeError
            If a label is not in the graph.

        Examples
        --------
        >>> from preach_core import Graph, build_index
        >>> node = build_index(Graph.from_edges([("a", "b"), ("b", "c"), ("c", "b")])).node("c")
        >>> node.members, node.forward.level
        (('b', 'c'), 1)
        """
        node = int(self._tables.dag.component[self.graph.labels.position(label)])
        return self._inspector.describe(node)

    def to_frame(self) -> "pd.DataFrame":
        """List the stored values of all nodes.

        Returns
        -------
        pandas.DataFrame
            One row per label. The columns are `node`, `component` (the label of its first member) and `order`, and
            then `level`, `number`, `phi_hat`, `phi_min`, `phi_gap` and `p_tree`, once with the prefix `forward_`
            and once with `backward_`.
        """
        return self._inspector.frame(np.arange(self.graph.n_nodes))

    def save(self, target: store.File) -> None:
        """Write the index and its graph, without `build_trace`, for `load_index`.

        Parameters
        ----------
        target
            A path or a binary file. A path is replaced only once the whole file is written.

        Raises
        ------
        ValueError
            If `target` is neither, or a label has a type that the file cannot keep. It keeps strings, numbers,
            bytes and None, and tuples and frozensets of those.
        OSError
            If the file cannot be written.
        """
        store.save(self.graph, self._tables, target)

    def __reduce__(self) -> tuple[Any, ...]:
        """The arrays travel as an index file, and so arrive aligned and read-only. Pickle takes the labels."""
        graph, file = self.graph, io.BytesIO()
        store.save(Graph(NumberLabels(graph.n_nodes), graph.first_out, graph.head), self._tables, file)
        return _unpickled, (file.getvalue(), graph.labels, graph.notes, graph.titles, self.build_trace)

    def __repr__(self) -> str:
        parts = [
            counted(self.graph.n_nodes, "node"),
            counted(self.graph.n_edges, "edge"),
            counted(self.n_components, "component"),
            counted(self.n_levels, "level"),
            *([counted(len(self._tables.hubs), "hub")] if len(self._tables.hubs) else []),
            *(["tuned"] if self._tables.options.tuned else []),
            counted(self.nbytes, "byte"),
        ]
        return f"<Index: {', '.join(parts)}>"


def load_index(source: store.File) -> Index:
    """Read what `Index.save` wrote. No code in the file is run.

    Parameters
    ----------
    source
        A path or a binary file.

    Returns
    -------
    Index
        With its graph, and without a `build_trace`.

    Raises
    ------
    GraphFormatError
        If the file is not a saved index, is cut short or damaged, or comes from a later release.
    LimitError
        If it does not fit into memory.
    ValueError
        If `source` is neither a path nor a binary file.
    OSError
        If the file cannot be opened.

    Examples
    --------
    >>> from preach_core import Graph, build_index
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


def _unpickled(
    saved: bytes, labels: Labels, notes: tuple[str, ...], titles: Titles, build_trace: BuildTrace | None
) -> Index:
    graph, tables = store.load(io.BytesIO(saved))
    return Index(Graph(labels, graph.first_out, graph.head, notes, titles), tables, build_trace)
