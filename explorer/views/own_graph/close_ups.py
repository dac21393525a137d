"""Which nodes of the input to draw, where there are too many to draw all."""

from collections.abc import Sequence
from itertools import islice, pairwise, takewhile, zip_longest

import numpy as np

from explorer.scene.excerpts import ON_PATH, PER_CLICK, Excerpt, Fold, Opened, edges_among
from preach_core import Index
from preach_core.inspection import FORWARD, inspect
from preach_core.questions import walker
from preach_core.support.arrays import Ints

Edge = tuple[int, int]

_NEVER_FOLDED, _BEFORE_FOLD = 7, 3
_MOST_TRIED = 40
_LATER_FAN = 3


def adjacent(index: Index, node: int, side: int) -> Ints:
    """The ids that one edge of the input leads to from `node` (forward), or comes from (backward), in rising order."""
    graph = index.graph
    if side == FORWARD:
        return graph.head[graph.first_out[node] : graph.first_out[node + 1]]
    if index.n_components == graph.n_nodes:
        return inspect(index).dag.neighbours(node, side)
    return np.searchsorted(graph.first_out, np.flatnonzero(graph.head == node), side="right") - 1


def routes(index: Index, path: Sequence[int], most: int, opened: Opened) -> Excerpt:
    """A path or a loop, and as many other routes to its end as `most` nodes allow. A long one has its middle folded."""
    shown = max(most, _NEVER_FOLDED)
    if len(path) > shown:
        anchor = path[_BEFORE_FOLD - 1]
        hidden = len(path) - shown + 1 - PER_CLICK * opened.count((anchor, ON_PATH))
        if hidden > 1:
            start, end = path[:_BEFORE_FOLD], path[_BEFORE_FOLD + hidden :]
            fold = Fold(anchor, FORWARD, hidden, end[0])
            return _excerpt(index, [*start, *end], [*pairwise(start), *pairwise(end)], [fold], 0)
    drawn, links, goal = list(dict.fromkeys(path)), list(pairwise(path)), path[-1]
    for tail in drawn:  # The list grows, so new routes branch in turn.
        heads = adjacent(index, tail, FORWARD)[: 50 * _MOST_TRIED]
        onward = heads[index.reachable_ids(heads, np.full(len(heads), goal))].tolist()
        for head in islice((head for head in onward if head not in drawn), _MOST_TRIED):
            if len(drawn) >= most:
                break
            route = walker(index).shortest_path(head, goal) or []
            new = list(takewhile(lambda node: node not in drawn, route))
            if len(drawn) + len(new) <= most:
                links += pairwise([tail, *route[: len(new) + 1]])
                drawn.extend(new)
    return _excerpt(index, drawn, links, [], len(drawn) * 3 // 2)


def spreading(
    index: Index,
    starts: Sequence[tuple[int, int]],
    most: int,
    opened: Opened,
    links: Sequence[Edge] | None = None,
) -> Excerpt:
    """About `most` nodes, breadth first from each (id, side) of `starts`. Neighbours that find no room are folded.

    It has the edges that the search took and those of the starts. Given `links`, it has these and every other
    edge among its nodes, so that nobody who edits takes an edge for absent.
    """
    drawn, taken = list(dict.fromkeys(node for node, _ in starts)), list(links or ())
    queue = list(starts)
    expanded: dict[tuple[int, int], Ints] = {}

    def take(node: int, side: int, count: int) -> list[tuple[int, int]]:
        offered = expanded[node, side][: count + len(drawn)].tolist()
        new = [other for other in offered if other not in drawn][:count]
        drawn.extend(new)
        taken.extend((node, other) if side == FORWARD else (other, node) for other in new)
        return [(other, side) for other in new]

    while queue and (not expanded or len(drawn) < most):
        fan = _LATER_FAN if expanded else max(1, most // min(2 * len(starts), 4))
        found = []
        for node, side in queue:
            if (node, side) in starts or len(drawn) < most:
                expanded[node, side] = adjacent(index, node, side)
                found.append(take(node, side, max(1, min(fan, most - len(drawn)))))
        # The sides take turns, so that neither uses up the room.
        queue = [entry for entries in zip_longest(*found) for entry in entries if entry]
    for node, side in expanded:
        take(node, side, max(most - len(drawn), 0) + PER_CLICK * opened.count((node, side)))
    folds = [
        Fold(node, side, hidden)
        for (node, side), others in expanded.items()
        if (hidden := len(others) - int(np.isin(others, drawn).sum()))
    ]
    for node, side in starts:
        others = expanded[node, side][np.isin(expanded[node, side], drawn)].tolist()
        taken += [(node, other) if side == FORWARD else (other, node) for other in others]
    return _excerpt(index, drawn, taken, folds, most_edges=0 if links is None else len(drawn) ** 2)


def _excerpt(
    index: Index, nodes: Sequence[int], links: Sequence[Edge], folds: Sequence[Fold], most_edges: int
) -> Excerpt:
    """All `links`, and further edges among the nodes up to `most_edges`."""
    graph, drawn = index.graph, sorted(set(nodes))
    among = sorted(edges_among(graph.first_out, graph.head, drawn), key=lambda edge: nodes[0] not in edge)
    edges = list(dict.fromkeys([*links, *among]))[: max(len(set(links)), most_edges)]
    caption = f"Drawn: {len(drawn):,} of {graph.n_nodes:,} nodes"
    if left_out := set(among) - set(edges):
        caption += f", without {len(left_out):,} of the edges among them"
    return Excerpt(tuple(drawn), tuple(sorted(edges)), tuple(folds), f"{caption}.", nodes[0])
