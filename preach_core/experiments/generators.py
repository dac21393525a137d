"""The two families of generated graphs in the paper's Table 1.

An edge is handled as one 64-bit key, with its tail in the high half and its head in the low half. Sorting the keys
then sorts the edges into adjacency lists.
"""

from typing import Literal

import numpy as np

from preach_core.errors import InputError, LimitError
from preach_core.graph.graph import Graph
from preach_core.graph.labels import NumberLabels
from preach_core.limits import DEFAULT_LIMITS
from preach_core.support.arguments import checked_count
from preach_core.support.arrays import Ints
from preach_core.support.text import counted

_CHUNK = 1 << 18
_EDGE_FACTOR = 48
"""Draws per node. Table 1's edge counts need 48, where the Graph500 benchmark has 16."""
_TOP_LEFT, _TOP_RIGHT, _BOTTOM_LEFT = 0.57, 0.19, 0.19
"""The chance that R-MAT descends into each quarter of the adjacency matrix. The bottom right has the remaining 0.05."""


def random_dag(n_nodes: int, n_edges: int, *, seed: int = 0) -> Graph:
    """Generate an acyclic graph: distinct random pairs of nodes, each pointed along one random order of the nodes.

    The paper's rand1m5x is `random_dag(1_000_000, 5_000_000)`.

    Parameters
    ----------
    n_nodes, n_edges
        The exact size of the graph.
    seed
        Fixes the graph.

    Returns
    -------
    Graph
        Its labels are the integers from 0.

    Raises
    ------
    ValueError
        If an argument is not a count, or there are more edges than pairs of nodes.
    LimitError
        If the graph would exceed the default `Limits`.

    Examples
    --------
    >>> random_dag(24, 40)
    <Graph: 24 nodes, 40 edges>
    """
    n_nodes, n_edges = checked_count(n_nodes, "n_nodes"), checked_count(n_edges, "n_edges")
    n_pairs = n_nodes * (n_nodes - 1) // 2
    if n_edges > n_pairs:
        raise InputError(
            f"An acyclic graph of {counted(n_nodes, 'node')} has at most {counted(n_pairs, 'edge')}, "
            f"not {n_edges:,}."
        )
    _check_size(n_nodes, n_edges)
    rng = np.random.default_rng(checked_count(seed, "seed"))
    node_at = rng.permutation(n_nodes).astype(np.int32)
    if 2 * n_edges > n_pairs:  # Drawing until enough pairs differ would take long.
        early, late = np.triu_indices(n_nodes, 1)
        chosen = rng.permutation(n_pairs)[:n_edges]
        return _graph(n_nodes, _distinct(_keys(node_at[early[chosen]], node_at[late[chosen]])))
    keys = np.empty(0, np.int64)
    while len(keys) < n_edges:
        fresh = np.empty(n_edges - len(keys), np.int64)
        for start in range(0, len(fresh), _CHUNK):
            part = fresh[start : start + _CHUNK]
            one = rng.integers(n_nodes, size=len(part))
            other = (one + rng.integers(1, n_nodes, size=len(part))) % n_nodes
            part[:] = _keys(node_at[np.minimum(one, other)], node_at[np.maximum(one, other)])
        # A stable sort merges a sorted run with a short tail in linear time.
        keys = _distinct(np.concatenate([keys, fresh]), "stable") if len(keys) else _distinct(fresh)
    return _graph(n_nodes, keys)


def kronecker(scale: int, *, seed: int = 0) -> Graph:
    """Generate a dense acyclic graph with a few nodes of very high degree.

    It is an R-MAT graph (Chakrabarti, Zhan and Faloutsos, 2004) whose nodes are shuffled, and whose edges then
    point from the smaller number to the larger. The paper's kron17 is `kronecker(17)`.

    Parameters
    ----------
    scale
        The graph has 2^`scale` nodes. It draws 48 edges per node, and drops the repeats.
    seed
        Fixes the graph.

    Returns
    -------
    Graph
        Its labels are the integers from 0.

    Raises
    ------
    ValueError
        If an argument is not a count.
    LimitError
        If `scale` is above 23, where the draws would exceed the default `Limits`.

    Examples
    --------
    >>> kronecker(8).n_nodes
    256
    """
    n_nodes = 2 ** min(checked_count(scale, "scale"), 62)
    n_draws = _EDGE_FACTOR * n_nodes
    _check_size(n_nodes, n_draws)
    rng = np.random.default_rng(checked_count(seed, "seed"))
    name = rng.permutation(n_nodes).astype(np.int32)
    keys, filled = np.empty(n_draws, np.int64), 0
    for start in range(0, n_draws, _CHUNK):
        row, column = np.zeros((2, min(_CHUNK, n_draws - start)), np.int32)
        for _ in range(scale):
            chance = rng.random(len(row), np.float32)
            bottom = chance >= _TOP_LEFT + _TOP_RIGHT
            right = (chance >= _TOP_LEFT) ^ bottom ^ (chance >= _TOP_LEFT + _TOP_RIGHT + _BOTTOM_LEFT)
            row, column = 2 * row + bottom, 2 * column + right
        one, other = name[row], name[column]
        part = _keys(np.minimum(one, other), np.maximum(one, other))[one != other]
        keys[filled : filled + len(part)] = part
        filled += len(part)
    return _graph(n_nodes, _distinct(keys[:filled]))


def _check_size(n_nodes: int, n_edges: int) -> None:
    if n_nodes > DEFAULT_LIMITS.nodes or n_edges > DEFAULT_LIMITS.edges:
        raise LimitError(
            f"That graph is too large to generate: the limits are {DEFAULT_LIMITS.nodes:,} nodes "
            f"and {DEFAULT_LIMITS.edges:,} edges drawn."
        )


def _keys(tails: Ints, heads: Ints) -> Ints:
    return tails.astype(np.int64) << 32 | heads


def _distinct(keys: Ints, sort: Literal["stable"] | None = None) -> Ints:
    """Sorts `keys` in place, and returns them without repeats."""
    keys.sort(kind=sort)
    fresh = np.ones(len(keys), np.bool_)
    np.not_equal(keys[1:], keys[:-1], out=fresh[1:])
    return keys if fresh.all() else keys[fresh]


def _graph(n_nodes: int, keys: Ints) -> Graph:
    first_out = np.searchsorted(keys, np.arange(n_nodes + 1, dtype=np.int64) << 32).astype(np.int32)
    return Graph(NumberLabels(n_nodes), first_out, keys.astype(np.int32))
