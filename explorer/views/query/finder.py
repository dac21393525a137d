"""Find the queries and nodes that are worth watching. Most pairs are decided without any search."""

import numpy as np

from explorer.scene.cache import per_index
from explorer.scene.excerpts import MOST_NODES, is_small
from explorer.scene.model import Table
from preach_core import Heuristics, Index, QueryTrace
from preach_core.heuristics import EXTENSIONS, FULL_RANGES, RULES
from preach_core.inspection import BACKWARD, FORWARD, RULE_NAMES, Kind, Survey, inspect
from preach_core.questions import walker
from preach_core.support.arrays import Ints

LONGEST, MEETING, DRY, RANGE_HIT = (
    "Longest search",
    "Sides meet",
    "Both sides run dry",
    "A full range ends the search",
)
BY_RULE = {f"Decided at once: {RULE_NAMES[rule]}": rule for rule in RULES}
BY_EXTENSION = {f"Decided by {RULE_NAMES[extra]}": extra for extra in EXTENSIONS}
_SAMPLED, _EDGE_BUDGET, _KEPT, _WATCHABLE = 24_000, 20_000_000, 20, 12


def kinds(index: Index) -> list[str]:
    return [
        LONGEST,
        MEETING,
        DRY,
        RANGE_HIT,
        *BY_RULE,
        *(kind for kind, extra in BY_EXTENSION.items() if extra in inspect(index).heuristics),
    ]


@per_index
def sample_pairs(index: Index) -> tuple[Ints, Ints]:
    """Pairs of nodes, shuffled: all of a small graph; else random pairs, walks, and walks that turn round once."""
    dag, rng = inspect(index).dag, np.random.default_rng(0)
    if dag.n_nodes <= MOST_NODES:
        sources, targets = np.divmod(np.arange(dag.n_nodes**2), dag.n_nodes)
    else:
        sources, targets = rng.integers(dag.n_nodes, size=(2, _SAMPLED))
        if dag.n_edges:
            walking = np.arange(_SAMPLED * 2 // 3)
            sources[walking] = targets[walking] = rng.choice(dag.head[BACKWARD], len(walking))
            for turn in range(8):
                side = BACKWARD if turn == 0 else FORWARD
                moving = walking[::2] if turn == 0 else walking[rng.random(len(walking)) < 0.6]
                start, end = dag.first[side, targets[moving]], dag.first[side, targets[moving] + 1]
                able = start < end
                targets[moving[able]] = dag.head[side, rng.integers(start[able], end[able])]
    order = rng.permutation(np.flatnonzero((sources != targets) | (dag.n_nodes == 1)))
    return sources[order], targets[order]


def survey_within_budget(index: Index, sources: Ints, targets: Ints, heuristics: Heuristics) -> Survey:
    """Run the first of these queries, as many as a fixed amount of work allows."""
    parts, start, work = [], 0, 0
    while start < len(sources) and work < _EDGE_BUDGET:
        affordable = (_EDGE_BUDGET - work) * start // max(work, 1)
        stop = start + max(16, min(start, affordable))
        parts.append(inspect(index).survey(sources[start:stop], targets[start:stop], heuristics))
        start, work = stop, work + int(parts[-1].scanned.sum(dtype=np.int64))
    return Survey.joined(parts)


@per_index
def surveyed(index: Index, heuristics: Heuristics) -> Survey:
    """How the first of `sample_pairs` end under these switches."""
    return survey_within_budget(index, *sample_pairs(index), heuristics)


def find_queries(index: Index, kind: str, heuristics: Heuristics) -> tuple[list[tuple[int, int]], int]:
    """Queries of a kind, as ids and the best first, and how many pairs were tried."""
    found = surveyed(index, heuristics)
    searched = found.searched
    if kind in BY_RULE:
        wanted = ~searched & found.ended_by(BY_RULE[kind])
    else:
        wanted = {
            LONGEST: searched,
            MEETING: found.ended_with(Kind.MEET),
            DRY: found.ended_with(Kind.EXHAUSTED),
            RANGE_HIT: searched & found.ended_with(Kind.ACCEPT),
            **{name: found.ended_by(extra) for name, extra in BY_EXTENSION.items()},
        }[kind]
    places = np.flatnonzero(wanted)
    expanded, scanned = found.expanded[places], found.scanned[places]
    # Apart from the longest, a search that a class can follow to its end is better than a long one.
    length = -expanded if kind == LONGEST else np.abs(expanded - _WATCHABLE) + scanned // 40
    best = places[np.lexsort((-scanned, length))[:_KEPT]]
    ends = (inspect(index).dag.representative(nodes[best]).tolist() for nodes in sample_pairs(index))
    return list(dict.fromkeys(zip(*ends, strict=True))), len(searched)


def among_others(index: Index, trace: QueryTrace) -> Table:
    """What a query costs, beside others on the whole graph under the same switches."""
    found = surveyed(index, trace.heuristics)
    rows = [
        [title, f"{own:,}", f"{others.mean():,.1f}", f"{others.max():,}"]
        for title, own, others in (
            ("Nodes expanded", trace.expanded, found.expanded),
            ("Edges scanned", trace.scanned, found.scanned),
        )
    ]
    return Table([f"Among {len(found.expanded):,} queries", "this one", "mean", "most"], rows)


def opening_query(index: Index) -> tuple[int, int]:
    """The ids of a query to start from. Of a large graph only its path is drawn, so that should be more than an edge."""
    telling = MEETING, RANGE_HIT, DRY, *(name for name, rule in BY_RULE.items() if rule in FULL_RANGES)
    queries = [query for kind in telling for query in find_queries(index, kind, inspect(index).heuristics)[0]]
    if queries:
        long = (ends for ends in queries if len(walker(index).shortest_path(*ends) or ()) > 2)
        return queries[0] if is_small(index) else next(long, queries[0])
    dag = inspect(index).dag
    largest = dag.members(int(np.diff(dag.first_member).argmax()))
    return (int(largest[0]), int(largest[-1])) if len(largest) > 1 else (0, index.graph.n_nodes - 1)


@per_index
def richest_nodes(index: Index) -> Ints:
    """The nodes of the DAG with edges both ways and most kinds of range. The questions of quiz links rest on the first."""
    inside = inspect(index)
    ins, outs = inside.dag.degrees(BACKWARD), inside.dag.degrees(FORWARD)
    phi, gap = inside.numbers(FORWARD), inside.values(FORWARD).phi_gap
    score = np.minimum(ins, 3) + np.minimum(outs, 3) + 3 * ((ins > 0) & (outs > 0))
    score += (inside.values(FORWARD).ptree_phi > 0) * 2 + ((gap > 0) & (gap < phi - 1)) * 2
    score += inside.values(FORWARD).phi_min > 1
    return np.flatnonzero(score == score.max())


@per_index
def opening_node(index: Index) -> int:
    """The id of the one among `richest_nodes` whose ranges are easiest to tell apart."""
    inside, best = inspect(index), richest_nodes(index)
    own, phi = inside.values(FORWARD), inside.numbers(FORWARD)
    borders = [
        column[best]
        for column in (own.phi_min, own.ptree_phi, own.ptree_phi_hat, own.phi_gap, phi, own.phi_hat)
    ]
    widths = np.diff(np.sort(borders, axis=0), axis=0, prepend=0, append=inside.dag.n_nodes)
    return int(inside.dag.members(int(best[np.log1p(widths).sum(axis=0).argmax()]))[0])
