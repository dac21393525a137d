"""Place boxes in ranks, and route the edges between them, so that names come out as large as they can.

Graphviz dot orders the boxes. Its own drawing is kept where it is compact; otherwise `squeeze` squeezes it,
from left to right or from top to bottom. Where dot fails or takes too long, a barycentre order stands in.
"""

import contextlib
import subprocess
from collections import Counter
from functools import lru_cache

from explorer.scene.layout.geometry import COMFORTABLE, SPACINGS, Edges, Layout, Spacing, fitted_size
from explorer.scene.layout.graphviz import run_dot
from explorer.scene.layout.squeeze import barycentre_lanes, lanes_of, pack, tight_size

_MOST_CROSSED_RANKS = 4000
"""dot's time grows with the number of ranks that edges cross. Beyond this it would miss its time limit."""


@lru_cache(maxsize=64)
def lay_out(widths: tuple[float, ...], edges: Edges, layers: tuple[int, ...] | None) -> Layout:
    """Positions for boxes 0 to n − 1. Given `layers`, all boxes of a layer come before those of the next."""
    if not widths:
        return Layout([], [], SPACINGS[0])
    ranks, spacing = _best_fit(widths, edges, layers or _depths(len(widths), edges))
    drawn = None
    if sum(abs(ranks[head] - ranks[tail]) for tail, head in edges) <= _MOST_CROSSED_RANKS:
        with contextlib.suppress(subprocess.SubprocessError, OSError, ValueError, KeyError):
            drawn = run_dot(
                widths, edges, ranks if layers else None, SPACINGS[0] if spacing.downward else spacing
            )
    if drawn is None:
        return pack(widths, edges, barycentre_lanes(edges, ranks))
    packed = pack(widths, edges, lanes_of(drawn, edges))
    return (
        drawn
        if fitted_size(drawn, widths) <= max(fitted_size(packed, widths), 1.15 * COMFORTABLE)
        else packed
    )


def _depths(n: int, edges: Edges) -> tuple[int, ...]:
    """Layers for a graph that has none: its levels, once a depth-first search has set back edges aside."""
    import networkx as nx

    graph = nx.empty_graph(n, create_using=nx.DiGraph)
    graph.add_edges_from(edges)
    finished = {node: turn for turn, node in enumerate(nx.dfs_postorder_nodes(graph))}
    depth = [0] * n
    for tail, head in sorted(edges, key=lambda edge: -finished[edge[0]]):
        if finished[head] < finished[tail]:
            depth[head] = max(depth[head], depth[tail] + 1)
    return tuple(depth)


def _wrapped(layers: tuple[int, ...], most: int) -> list[int]:
    """Ranks, where a layer of more than `most` boxes takes several."""
    first, spread, total = {}, {}, 0
    for layer, size in sorted(Counter(layers).items()):
        first[layer], spread[layer] = total, -(-size // most)
        total += spread[layer]
    placed: Counter[int] = Counter()
    ranks = []
    for layer in layers:
        ranks.append(first[layer] + placed[layer] % spread[layer])
        placed[layer] += 1
    return ranks


def _best_fit(widths: tuple[float, ...], edges: Edges, layers: tuple[int, ...]) -> tuple[list[int], Spacing]:
    """The wrapping and spacing that promise the largest letters, unless a plainer choice comes close."""
    best = None
    for most in (len(widths), 40, 26, 18, 12):
        ranks = _wrapped(layers, most)
        size, spacing = tight_size(widths, edges, ranks)
        if best is None or size < best[0] * 0.88:
            best = size, ranks, spacing
    assert best is not None
    return best[1], best[2]
