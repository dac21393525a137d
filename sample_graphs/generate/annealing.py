"""Search for a small, tidy graph whose index meets some teaching goals.

Random small graphs will not do, because the rules answer nearly all of their queries without a search.
So the nodes get fixed places on the page, and simulated annealing chooses the edges between them.
"""

import math
import random
from collections.abc import Callable
from itertools import combinations

import networkx as nx

from preach_core import Graph, Index, build_index

Place = tuple[int, float]
"""A level, and a height on the page."""
Edge = tuple[Place, Place]

_LETTERS = "ABCDEFGHJKMNPQRUVWXYZ"
"""Without S and T, which name a query's ends, L, which is the level, and I and O, which look like digits."""
_WIDTHS = (2, 3, 3, 3, 3, 2, 2)
_PLACES = [(level, row - (width - 1) / 2) for level, width in enumerate(_WIDTHS) for row in range(width)]
_POSSIBLE = [(a, b) for a in _PLACES for b in _PLACES if 0 < b[0] - a[0] <= 3]
_STEPS = 12_000
_OPEN_GOAL = 6
"""What one open wish costs. A crossing costs 0.5."""


def anneal(open_goals: Callable[[Index], float], *, seed: int, cycle: bool = False) -> Graph:
    """The connected graph with the fewest open goals and the least clutter that the search comes across."""

    def cost_of(edges: set[Edge]) -> float:
        plain = nx.Graph(list(edges))
        apart = nx.number_connected_components(plain) - 1 + len(_PLACES) - len(plain)
        return _OPEN_GOAL * (open_goals(build_index(_graph(edges, cycle))) + apart) + _clutter(edges)

    chance = random.Random(seed)
    edges = {chance.choice([e for e in _POSSIBLE if e[1] == b and _span(e) == 1]) for b in _PLACES if b[0]}
    cost = cost_of(edges)
    best = cost, edges
    for step in range(_STEPS):
        changed = _changed(edges, chance)
        if not _keeps_levels(changed):
            continue
        temperature = 2.5 - 2.2 * step / _STEPS
        bearable = cost - temperature * math.log(1 - chance.random())
        if _clutter(changed) < bearable and (new_cost := cost_of(changed)) < bearable:
            edges, cost = changed, new_cost
            if cost < best[0]:
                best = cost, edges
    return _graph(best[1], cycle)


def _clutter(edges: set[Edge]) -> float:
    crossings = sum(_cross(one, other) for one, other in combinations(edges, 2))
    return 0.5 * crossings + 0.25 * sum(map(_span, edges))


def _cross(one: Edge, other: Edge) -> bool:
    """Do two edges cross or overlap, when drawn as straight lines?"""
    left, right = max(one[0][0], other[0][0]), min(one[1][0], other[1][0])
    if left >= right or one[0] == other[0] or one[1] == other[1]:
        return False
    return (_height(one, left) - _height(other, left)) * (_height(one, right) - _height(other, right)) <= 0


def _height(edge: Edge, level: int) -> float:
    (start, low), (_, high) = edge
    return low + (high - low) * (level - start) / _span(edge)


def _span(edge: Edge) -> int:
    return edge[1][0] - edge[0][0]


def _changed(edges: set[Edge], chance: random.Random) -> set[Edge]:
    """Drop an edge, add one, or move one of an edge's ends."""
    old = chance.choice(sorted(edges))
    nearby = chance.choice([edge for edge in _POSSIBLE if edge[0] == old[0] or edge[1] == old[1]])
    return chance.choice([edges - {old}, edges | {chance.choice(_POSSIBLE)}, edges - {old} | {nearby}])


def _keeps_levels(edges: set[Edge]) -> bool:
    return len({edge[1] for edge in edges if _span(edge) == 1}) == len(_PLACES) - _WIDTHS[0]


def _graph(edges: set[Edge], cycle: bool) -> Graph:
    """Letter the places from left to right. A cycle fills one place, and is entered and left at different nodes."""
    letters, ring = iter(_LETTERS), _PLACES[5]
    names = {place: [next(letters) for _ in range(3 if cycle and place == ring else 1)] for place in _PLACES}
    pairs = [(names[tail][-1], names[head][0]) for tail, head in edges]
    if cycle:
        pairs += zip(names[ring], names[ring][1:] + names[ring][:1], strict=True)
    return Graph.from_edges(pairs, nodes=[name for group in names.values() for name in group])
