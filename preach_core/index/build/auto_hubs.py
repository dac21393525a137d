"""Choose the number of hubs by counting the work of sample queries.

It counts steps and never reads a clock, so one graph and one seed always give one index.
"""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from preach_core.heuristics import Heuristics
from preach_core.index.build.condense import Dag
from preach_core.index.build.hubs import choose_hubs, hub_masks, mask_words
from preach_core.index.log import EXHAUSTED, REJECT
from preach_core.index.query.runner import QueryRunner
from preach_core.index.query.search import Outcome
from preach_core.index.records import FORWARD
from preach_core.index.tables import Tables
from preach_core.support.arrays import Ints, frozen
from preach_core.support.progress import KernelCaller, run_here

_COUNTS = (64, 256, 1024)
_MOST_BYTES = 2**28
"""No count is tried whose masks would be larger."""
_FEWEST_PAIRS, _MOST_PAIRS = 256, 8192
"""Of each kind."""
_MOST_DRAWS, _MOST_STEPS = 2**18, 2**23
_LONGEST_WALK = 32

# What a query spends, in about nanoseconds. These are fitted to the benchmark's graphs.
_FIRST_TEST = 4
_PER_STEP = np.array([25, 10, 2.5])
"""For each search, each expanded node and each scanned edge."""
_FOR_MASKS = np.array([0, 10, 0.7])
_PER_WORD = np.array([0, 1.1, 0.1])
"""What reading the masks adds, at all and for each of their words."""
_CROWDING, _SIFTING = 0.02, 0.8
"""What each word adds to every query, by taking room in the cache, and to one that the paper's rules leave."""
_SEARCHES = 0

_WORTH_IT = 0.85
"""More hubs must cut the geometric mean of the positive and the negative cost to this share."""
_HARMLESS = 1.1
"""They may raise neither by more than this, against no hubs."""
_PROMISING = 0.9
"""Hubs that leave a larger share of all steps, positive and negative, are no reason to try more."""


def with_hubs(tables: Tables, count: int, run: KernelCaller = run_here) -> Tables:
    """The same index with `count` hubs."""
    hubs = choose_hubs(tables.dag, count)
    return replace(tables, hubs=frozen(hubs), masks=frozen(hub_masks(tables.dag, tables.records, hubs, run)))


def with_useful_hubs(tables: Tables, run: KernelCaller = run_here) -> Tables:
    """The same index with as many hubs as pay for their memory reads, which may be none."""
    if tables.dag.n_edges == 0:
        return tables
    sample = _sample_queries(tables)
    plain = _mean_steps(_survey(tables, sample))
    plain_cost = _FIRST_TEST + plain @ _PER_STEP
    best, best_share = tables, 1.0
    for count in _COUNTS:
        words = mask_words(min(count, tables.dag.n_nodes))
        share_without_searches = np.sqrt(np.prod(_FIRST_TEST / plain_cost))
        if share_without_searches > _WORTH_IT * best_share or 16 * words * tables.dag.n_nodes > _MOST_BYTES:
            break
        candidate = with_hubs(tables, count, run)
        steps = _mean_steps(_survey(candidate, sample))
        before_searching = _FIRST_TEST + words * (_CROWDING + _SIFTING * plain[:, _SEARCHES])
        cost = before_searching + steps @ (_PER_STEP + _FOR_MASKS + words * _PER_WORD)
        share = np.sqrt(np.prod(cost / plain_cost))
        if share <= _WORTH_IT * best_share and (cost <= _HARMLESS * plain_cost).all():
            best, best_share = candidate, share
        if (steps @ _PER_STEP >= _PROMISING * plain @ _PER_STEP).all():
            break
    return best


def _sample_queries(tables: Tables) -> tuple[Ints, Ints]:
    """Positive and negative pairs, drawn at random. Where positive ones are rare, walks fill up."""
    random, n_nodes = np.random.default_rng(tables.options.seed), tables.dag.n_nodes
    pilot = _survey(tables, _walks(tables.dag, _FEWEST_PAIRS, random))
    affordable = int(
        np.clip(_MOST_STEPS / (1 + np.mean(pilot.expanded + pilot.scanned)), _FEWEST_PAIRS, _MOST_DRAWS)
    )
    pairs = random.integers(n_nodes, size=(2, min(affordable, n_nodes**2)), dtype=np.int32)
    reachable = QueryRunner(tables).answer(pairs[0], pairs[1], Heuristics.PREACH.value)
    count = min(affordable, _MOST_PAIRS)
    positive, negative = (pairs[:, np.flatnonzero(kind)[:count]] for kind in (reachable, ~reachable))
    walks = _walks(tables.dag, max(count // 4 - positive.shape[1], 0), random)
    sources, targets = np.hstack([positive, walks, negative])
    return sources, targets


def _walks(dag: Dag, count: int, random: np.random.Generator) -> tuple[Ints, Ints]:
    """Where random walks start and end."""
    degrees = dag.degrees(FORWARD)
    starts = random.choice(np.flatnonzero(degrees), count)
    ends, lengths = starts.copy(), random.integers(1, _LONGEST_WALK + 1, count)
    for step in range(_LONGEST_WALK):
        walking = np.flatnonzero((step < lengths) & (degrees[ends] > 0))
        nodes = ends[walking]
        ends[walking] = dag.head[FORWARD, dag.first[FORWARD, nodes] + random.integers(degrees[nodes])]
    return starts, ends


def _survey(tables: Tables, sample: tuple[Ints, Ints]) -> Any:
    """An `Outcome` whose fields are arrays."""
    return Outcome(*QueryRunner(tables).outcomes(*sample, tables.heuristics.value).T)


def _mean_steps(survey: Any) -> NDArray[np.float64]:
    """Searches, expanded nodes and scanned edges per query: one row for the positive, one for the negative."""
    steps = np.column_stack([survey.expanded > 0, survey.expanded, survey.scanned])
    negative = np.isin(survey.ending, (REJECT, EXHAUSTED))
    return np.array([steps[kind].sum(axis=0) / max(kind.sum(), 1) for kind in (~negative, negative)])
