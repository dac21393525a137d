"""A directed graph as labels and adjacency arrays: the one place that validates input."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from preach_core.errors import InputError, LimitError, UnknownNodeError
from preach_core.graph import in_memory
from preach_core.graph.labels import Labels
from preach_core.graph.titles import Titles
from preach_core.support.arguments import checked_count
from preach_core.support.arrays import MAX_COUNT, Ints, adjacency, all_below, frozen, owners
from preach_core.support.text import counted

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

__all__ = ["Graph"]

UNDIRECTED_NOTE = (
    "Undirected edges go both ways, so each connected part that they form becomes one node of the index."
)


class Graph:
    """An immutable directed graph without self-loops or repeated edges.

    Make one with `read_graph`, `from_edges`, `from_arrays`, `from_pandas`, `from_scipy` or `from_networkx`.

    Attributes
    ----------
    labels : sequence
        The nodes' labels, in order of declaration or first mention. A node's *id* is its position here.
    titles : mapping
        From a label to the name that people read, where the file gives one. Only labels identify nodes.
    notes : tuple of str
        Sentences on what was assumed, merged or skipped while the graph was made.
    first_out, head : numpy.ndarray
        The edges that leave the node with id v lead to the ids `head[first_out[v]:first_out[v + 1]]`, in rising order.

    Examples
    --------
    >>> graph = Graph.from_edges([("a", "b"), ("b", "c")], nodes=["d"])
    >>> graph.labels, graph.edges()
    (['d', 'a', 'b', 'c'], [('a', 'b'), ('b', 'c')])
    """

    def __init__(
        self,
        labels: Labels,
        first_out: Ints,
        head: Ints,
        notes: Iterable[str] = (),
        titles: Titles | None = None,
    ) -> None:
        """For the library's own use: it trusts its arrays."""
        self.labels = labels
        self.titles = Titles(labels) if titles is None else titles
        self.first_out = frozen(first_out)
        self.head = frozen(head)
        self.notes = tuple(notes)

    @classmethod
    def from_edges(
        cls, edges: Iterable[tuple[Hashable, Hashable]], *, nodes: Iterable[Hashable] = ()
    ) -> "Graph":
        """Make a graph from pairs of labels.

        Parameters
        ----------
        edges
            Pairs (tail, head) of any hashable labels. Self-loops and repeats are dropped, with a note.
        nodes
            Labels that come first in `labels`, and need no edges.

        Returns
        -------
        Graph

        Raises
        ------
        ValueError
            If an edge is not an ordered pair, or a label is not hashable, or is a missing value such as NaN.

        Examples
        --------
        >>> Graph.from_edges([("a", "b"), ("a", "b")]).notes
        ('Dropped 1 repeated edge.',)
        """
        ends = in_memory.from_pairs(edges, nodes)
        in_memory.refuse_missing_values(ends)
        return assemble(*ends)

    @classmethod
    def from_pandas(
        cls, frame: "pd.DataFrame", *, source: Hashable | None = None, target: Hashable | None = None
    ) -> "Graph":
        """Make a graph from a data frame that has one edge in each row.

        Parameters
        ----------
        frame
            Its cells become the labels. A row with one blank end gives a node and no edge, with a note.
        source, target
            The columns where edges start and end. By default they are named "from" and "to", "source" and
            "target", or "src" and "dst", in any case, or else they are the frame's only two columns.

        Returns
        -------
        Graph

        Raises
        ------
        ValueError
            If `frame` is not a data frame, the two columns cannot be found, or a cell is not hashable.

        Examples
        --------
        >>> import pandas as pd
        >>> frame = pd.DataFrame({"job": ["test", "lint"], "needs": ["build", None], "minutes": [9, 1]})
        >>> graph = Graph.from_pandas(frame, source="job", target="needs")
        >>> graph.labels, graph.edges()
        (['test', 'build', 'lint'], [('test', 'build')])
        """
        return assemble(*in_memory.from_frame(frame, source, target))

    @classmethod
    def from_scipy(cls, matrix: Any) -> "Graph":
        """Make a graph from an adjacency matrix. Its labels are the integers from 0.

        Parameters
        ----------
        matrix
            A square SciPy sparse array or matrix, or a NumPy array. The entry in row i and column j is an edge from
            i to j. As in SciPy and NetworkX, that holds for each stored entry of a sparse matrix, even a 0, and for
            each entry but 0 of a dense one.

        Returns
        -------
        Graph

        Raises
        ------
        ValueError
            If `matrix` is not a square matrix of numbers, or an entry is NaN or infinite.
        LimitError
            If there are more than 2³¹ − 2 nodes or edges.

        Examples
        --------
        >>> Graph.from_scipy(np.array([[0, 2.5], [0, 0]])).edges()
        [(0, 1)]
        """
        return assemble(*in_memory.from_matrix(matrix))

    @classmethod
    def from_arrays(cls, tails: ArrayLike, heads: ArrayLike, n_nodes: int) -> "Graph":
        """Make a graph whose labels are the integers from 0. This is the fastest way to make a large one.

        Parameters
        ----------
        tails, heads
            Two integer arrays of equal length. Edge i leads from `tails[i]` to `heads[i]`.
        n_nodes
            The number of nodes, including those without edges.

        Returns
        -------
        Graph

        Raises
        ------
        UnknownNodeError
            If an end of an edge is not between 0 and `n_nodes` − 1.
        ValueError
            If the arrays differ in length or do not hold integers, or `n_nodes` is not a count.
        LimitError
            If there are more than 2³¹ − 2 nodes or edges.

        Examples
        --------
        >>> Graph.from_arrays([0, 2], [1, 1], n_nodes=4)
        <Graph: 4 nodes, 2 edges>
        """
        return assemble(in_memory.numbered(checked_count(n_nodes, "n_nodes")), tails, heads)

    @classmethod
    def from_networkx(cls, graph: "nx.Graph") -> "Graph":
        """Copy a NetworkX graph, without its attributes.

        Parameters
        ----------
        graph
            Any kind of NetworkX graph. An undirected edge goes both ways.

        Returns
        -------
        Graph

        Raises
        ------
        ValueError
            If `graph` is not a NetworkX graph.
        """
        if not in_memory.is_networkx(graph):
            raise InputError(f"Expected a Graph or a NetworkX graph, not {in_memory.with_advice(graph)}")
        edges, notes = list(graph.edges()), []
        if not graph.is_directed():
            edges, notes = edges + [(v, u) for u, v in edges if u != v], [UNDIRECTED_NOTE]
        return assemble(*in_memory.from_pairs(edges, list(graph))._replace(notes=notes))

    def to_networkx(self) -> "nx.DiGraph":
        """Copy the graph to NetworkX.

        Returns
        -------
        networkx.DiGraph
            With the same labels, in the same order.

        Raises
        ------
        ValueError
            If a label is None, which NetworkX cannot hold.
        """
        import networkx as nx

        if None in self.labels:
            raise InputError("NetworkX cannot hold a node whose label is None.")
        graph = nx.DiGraph()
        graph.add_nodes_from(self.labels)
        graph.add_edges_from(self.edges())
        return graph

    @property
    def n_nodes(self) -> int:
        """The number of nodes."""
        return len(self.first_out) - 1

    @property
    def n_edges(self) -> int:
        """The number of distinct edges, without self-loops."""
        return len(self.head)

    def edges(self) -> list[tuple[Hashable, Hashable]]:
        """List the edges.

        Returns
        -------
        list of tuple
            Pairs (tail, head) of labels, ordered by the id of the tail and then by that of the head.
        """
        return list(zip(self.labels.take(owners(self.first_out)), self.labels.take(self.head), strict=True))

    def __reduce__(self) -> tuple[Any, ...]:
        """Through the constructor, which makes the arrays read-only again."""
        return type(self), (self.labels, self.first_out, self.head, self.notes, self.titles)

    def __repr__(self) -> str:
        return f"<Graph: {counted(self.n_nodes, 'node')}, {counted(self.n_edges, 'edge')}>"


def assemble(
    labels: Labels,
    tails: ArrayLike,
    heads: ArrayLike,
    notes: Iterable[str] = (),
    titles: Mapping[Any, str] | None = None,
) -> Graph:
    """Check edges given as positions in `labels`, and note the self-loops and repeats that are dropped.

    `titles` leads from a label to its title. One that is blank, repeats its label or belongs to no node is dropped.
    """
    tails, heads = checked_pairs(tails, heads, len(labels), ("tails", "heads"))
    if len(tails) > MAX_COUNT:
        raise LimitError(f"A graph holds at most {MAX_COUNT:,} edges, not {len(tails):,}.")
    first_out, head = adjacency(tails, heads, len(labels))
    loops = int(np.count_nonzero(tails == heads))
    repeats = len(tails) - loops - len(head)
    notes = list(notes)
    if loops:
        notes.append(f"Dropped {counted(loops, 'self-loop')}: every node reaches itself anyway.")
    if repeats:
        notes.append(f"Dropped {counted(repeats, 'repeated edge')}.")
    return Graph(labels, first_out, head, notes, Titles.of(labels, titles or {}))


def as_graph(graph: "Graph | nx.Graph") -> Graph:
    """The graph itself, or a copy of a NetworkX graph."""
    return graph if isinstance(graph, Graph) else Graph.from_networkx(graph)


def checked_pairs(
    left: ArrayLike, right: ArrayLike, n_nodes: int, names: tuple[str, str] = ("sources", "targets")
) -> tuple[Ints, Ints]:
    """Two equally long arrays of node ids, in the one form that kernels take: read-only, contiguous int32."""
    left, right = _checked_ids(left, n_nodes, names[0]), _checked_ids(right, n_nodes, names[1])
    if len(left) != len(right):
        raise InputError(
            f"{names[0]} and {names[1]} must have the same length, not {len(left):,} and {len(right):,}."
        )
    return left, right


def _checked_ids(values: ArrayLike, n_nodes: int, name: str) -> Ints:
    try:
        ids = np.asarray(values)
    except ValueError:
        raise InputError(f"{name} must be a flat array of integer node ids.") from None
    if ids.ndim != 1:
        raise InputError(f"{name} must be a flat array of node ids, not one of {ids.ndim} dimensions.")
    if len(ids) and ids.dtype.kind not in "iu":
        raise InputError(f"{name} must hold integer node ids, not values of type {ids.dtype}.")
    if len(ids) and not all_below(ids, n_nodes):
        place = int(np.flatnonzero((ids < 0) | (ids >= n_nodes))[0])
        valid = f"ids run from 0 to {n_nodes - 1}" if n_nodes else "the graph has no nodes"
        message = f"{name}[{place}] is {ids[place]}, which is out of range: {valid}."
        raise UnknownNodeError(int(ids[place]), message=message)
    return frozen(np.ascontiguousarray(ids, np.int32).view())
