"""From what a program holds in memory to labels and the ends of edges: pairs, data frames and matrices."""

import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from preach_core.errors import InputError, LimitError
from preach_core.graph.labels import Labels, NumberLabels, ObjectLabels
from preach_core.support.arrays import MAX_COUNT, Ints
from preach_core.support.text import counted, listed

if TYPE_CHECKING:
    import pandas as pd

_COLUMN_NAMES = (("from", "to"), ("source", "target"), ("src", "dst"))
_BLANK = -1


class Ends(NamedTuple):
    """The arguments of `assemble`."""

    labels: Labels
    tails: Ints
    heads: Ints
    notes: Sequence[str] = ()


def numbered(n_nodes: int) -> Labels:
    if n_nodes > MAX_COUNT:
        raise LimitError(f"A graph holds at most {MAX_COUNT:,} nodes, not {n_nodes:,}.")
    return NumberLabels(n_nodes)


# Telling one kind of data from another, without importing the library that it comes from.


def is_networkx(value: Any) -> bool:
    return all(hasattr(value, name) for name in ("is_directed", "edges", "__iter__"))


def _is_frame(value: Any) -> bool:
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)


def _is_adjacency(value: Any) -> bool:
    """Is it a dict from nodes to their successors? One whose keys are the edges is not."""
    if not isinstance(value, dict) or not value:
        return False
    key, successors = next(((key, each) for key, each in value.items() if _filled(each)), (None, ()))
    known = any(isinstance(node, Hashable) and node in value for node in successors)
    return _filled(successors) and (known or not isinstance(key, tuple))


def _filled(value: Any) -> bool:
    return isinstance(value, list | set | tuple | dict) and len(value) > 0


def _advice(value: Any) -> str | None:
    """How to make a graph of something that holds one, but not as a collection of pairs."""
    if _is_frame(value):
        return "Use Graph.from_pandas."
    if hasattr(value, "tocoo"):
        return "Use Graph.from_scipy."
    if is_networkx(value):
        return "Use Graph.from_networkx."
    if hasattr(value, "to_networkx"):
        return "Pass its to_networkx() to Graph.from_networkx."
    if hasattr(value, "to_pandas"):
        return "Pass its to_pandas() to Graph.from_pandas."
    if _is_adjacency(value):
        return "If it leads from nodes to their successors, pass networkx.DiGraph(it) to Graph.from_networkx."
    return None


def with_advice(value: Any) -> str:
    """The end of a sentence that refuses `value`: its type, and which call would take it."""
    package, kind = type(value).__module__.partition(".")[0], type(value).__name__
    name = kind if package == "builtins" else f"{package}.{kind}"
    return f"{name}. {_advice(value) or 'Graph.from_edges takes pairs of labels, and read_graph a file.'}"


# Pairs.


def from_pairs(edges: Any, nodes: Any) -> Ends:
    if _advice(edges):
        raise InputError(f"edges must be pairs of labels, not {with_advice(edges)}")
    ids: dict[Hashable, int] = {}
    ends: list[int] = []
    for node in _iterable(nodes, "nodes"):
        try:
            ids.setdefault(node, len(ids))
        except TypeError:
            raise InputError(f"A label must be hashable, and {node!r} is not.") from None
    for number, edge in enumerate(_iterable(edges, "edges"), 1):
        try:
            tail, head = edge if type(edge) is tuple or _is_ordered(edge) else iter(())
            ends += ids.setdefault(tail, len(ids)), ids.setdefault(head, len(ids))
        except (TypeError, ValueError):
            raise InputError(
                f"Edge {number} is not a pair of hashable labels: {edge!r}.{_why(edge)}"
            ) from None
    pairs = np.array(ends, np.int32)
    return Ends(ObjectLabels(ids), pairs[::2], pairs[1::2])


def refuse_missing_values(ends: Ends) -> None:
    """NaN equals nothing, not even itself, so no query could name such a node."""
    for position, label in enumerate(ends.labels):
        if type(label) not in (str, int) and _is_missing(label):
            edges = np.flatnonzero((ends.tails == position) | (ends.heads == position))
            raise InputError(
                f"{f'Edge {edges[0] + 1}' if len(edges) else 'nodes'} holds {label}, which stands for a missing "
                "value and names no node. Leave it out, or use Graph.from_pandas, which allows blank cells."
            )


def _is_missing(label: Hashable) -> bool:
    try:
        return bool(label != label)
    except TypeError:  # pandas.NA is neither equal nor unequal to itself.
        return True


def _is_ordered(edge: Any) -> bool:
    """Would unpacking it give the tail and the head, rather than letters, keys or an arbitrary order?"""
    return type(edge) is list or not isinstance(edge, str | bytes | Mapping | Set)


def _why(edge: Any) -> str:
    if isinstance(edge, Mapping):
        return " For records, pass pandas.DataFrame(records) to Graph.from_pandas."
    return " A set does not say which end is the tail." if isinstance(edge, Set) else ""


def _iterable(values: Any, name: str) -> Iterable[Any]:
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise InputError(f"{name} must be a list or another collection, not {values!r}.")
    return values


# Data frames.


def from_frame(frame: Any, source: Hashable | None, target: Hashable | None) -> Ends:
    import pandas as pd

    if not _is_frame(frame):
        raise InputError(f"Expected a pandas DataFrame, not {with_advice(frame)}")
    places, notes = _edge_columns(list(frame.columns), source, target)
    tails, heads = (_without_float_ids(frame.iloc[:, place]) for place in places)
    if tails.dtype != heads.dtype:  # Or pandas would find a common type, and turn integers into floats.
        tails, heads = tails.astype(object), heads.astype(object)
    row_by_row = np.arange(2 * len(frame)).reshape(2, -1).T.ravel()
    try:
        codes, distinct = pd.concat([tails, heads], ignore_index=True).take(row_by_row).factorize()
    except (TypeError, NotImplementedError):
        raise InputError(
            "A cell holds a list or another value that cannot be a label. "
            "For lists of neighbours, frame.explode(column) gives each its own row."
        ) from None
    labels = distinct.tolist()
    named = np.array([not isinstance(label, str) or bool(label.strip()) for label in labels] + [False])
    ids = np.where(named, np.cumsum(named) - 1, _BLANK)[codes].reshape(-1, 2)
    labels = [label for label, kept in zip(labels, named, strict=False) if kept]
    if (blank := (ids == _BLANK).any(axis=1)).any():
        rows = listed(list(map(repr, frame.index[blank][:3].tolist())), int(blank.sum()))
        notes.append(f"A blank cell leaves {counted(int(blank.sum()), 'row')} without an edge: {rows}.")
    if tails.dtype == object:
        notes += _twins(labels)
    return Ends(ObjectLabels(labels), ids[~blank, 0], ids[~blank, 1], notes)


def _edge_columns(
    columns: list[Hashable], source: Hashable | None, target: Hashable | None
) -> tuple[list[int], list[str]]:
    """The places of the two columns, and a note if their names did not settle the direction."""
    offered = f"The frame has {listed(list(map(repr, columns)), most=10) or 'no columns'}."
    if source is None and target is None:
        words = [str(column).strip().lower() for column in columns]
        for names in _COLUMN_NAMES:
            if all(words.count(name) == 1 for name in names):
                return list(map(words.index, names)), []
        if len(columns) == 2:
            return [0, 1], [f"Edges lead from the column {columns[0]!r} to the column {columns[1]!r}."]
    if source is None or target is None:
        raise InputError(f"Name the columns where edges start and end, with source= and target=. {offered}")
    for name in (source, target):
        if columns.count(name) != 1:
            raise InputError(
                f"There is {'more than one' if name in columns else 'no'} column {name!r}. {offered}"
            )
    if source == target:
        raise InputError(f"source and target are both {source!r}. {offered}")
    return [columns.index(source), columns.index(target)], []


def _without_float_ids(column: "pd.Series") -> "pd.Series":
    """One blank cell makes pandas turn a column of integers into floats. Turn it back."""
    if column.dtype.kind != "f" or not column.hasnans or (column.dropna() % 1 != 0).any():
        return column
    if (column.abs() >= 2**53).any():
        raise InputError(
            f"The column {column.name!r} holds floats, which are too coarse for ids of this size. "
            "Read it as text or with dtype='Int64'."
        )
    return column.astype("Int64")


def _twins(labels: list[Hashable]) -> list[str]:
    """pandas reads 7 as a number in one column, and as text in another that also holds a word."""
    texts = {label for label in labels if isinstance(label, str)}
    twin = next((label for label in labels if not isinstance(label, str) and str(label) in texts), None)
    advice = "are different nodes. If they should be one, give both columns the same type."
    return [] if twin is None else [f"{twin!r} and {str(twin)!r} {advice}"]


# Matrices.


def from_matrix(matrix: Any) -> Ends:
    sparse = hasattr(matrix, "tocoo")
    if not sparse and not isinstance(matrix, np.ndarray):
        raise InputError(f"Expected a SciPy sparse matrix or a NumPy array, not {with_advice(matrix)}")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"An adjacency matrix must be square, and this one has the shape {matrix.shape}.")
    if matrix.dtype.kind not in "biufc":
        raise InputError(f"An adjacency matrix must hold numbers, not values of type {matrix.dtype}.")
    labels, notes = numbered(matrix.shape[0]), []
    if sparse:
        entries = matrix.tocoo()
        tails, heads, values = entries.row, entries.col, entries.data
        if matrix.format == "bsr":  # Its zeros only fill up the blocks.
            tails, heads, values = (array[values != 0] for array in (tails, heads, values))
    else:
        tails, heads = matrix.nonzero()
        values = np.asarray(matrix)[tails, heads]
    if len(odd := np.flatnonzero(~np.isfinite(values))):
        raise InputError(
            f"Row {tails[odd[0]]}, column {heads[odd[0]]} holds {values[odd[0]]}, which may or may not mean an "
            "edge. Put 0 where there is none."
        )
    if zeros := len(values) - np.count_nonzero(values):
        notes.append(
            f"Every stored entry is an edge, including {zeros:,} with the value 0. "
            "The matrix's eliminate_zeros() removes those."
        )
    return Ends(labels, tails, heads, notes)
