"""How much less one setting scans than another: typically, at best and at worst."""

from typing import NamedTuple

import numpy as np

from explorer.scene.cache import per_index
from explorer.scene.excerpts import MOST_NODES
from explorer.views.query.finder import sample_pairs, survey_within_budget
from preach_core import Heuristics, Index
from preach_core.inspection import inspect
from preach_core.support.arrays import Ints

TYPICAL, LARGEST_GAIN, LARGEST_LOSS = "Typical gain", "Largest gain", "Largest loss"
_RANDOM_PAIRS, _MOST_RACED, _KEPT = 100_000, 5000, 20
_NEAR_MEDIAN = 1.05


class Gains(NamedTuple):
    """A gain is the edges that the rival scans, divided by those that our setting scans. Each counts at least 1."""

    median: float
    raced: int
    """How many pairs the median is taken over."""
    tried: int
    """How many pairs it took to find them."""
    searched: bool
    """Do those pairs need a search? Otherwise no pair that was tried does, and all count."""
    queries: dict[str, list[tuple[int, int]]]
    """Ids, the best example first, for `TYPICAL`, `LARGEST_GAIN` and `LARGEST_LOSS`."""


def gain(own: Ints | int, rival: Ints | int) -> Ints:
    return np.maximum(rival, 1) / np.maximum(own, 1)


@per_index
def gains(index: Index, own: Heuristics, rival: Heuristics) -> Gains:
    """Over random pairs, or all pairs of a small graph, for which `own` needs a search."""
    if index.n_components <= MOST_NODES:
        pairs = np.array(sample_pairs(index))
    else:
        pairs = np.random.default_rng(1).integers(index.n_components, size=(2, _RANDOM_PAIRS))
    ours = survey_within_budget(index, pairs[0], pairs[1], own)
    searched = bool(ours.searched.any())
    chosen = np.flatnonzero(ours.searched == searched)[:_MOST_RACED]
    theirs = survey_within_budget(index, pairs[0, chosen], pairs[1, chosen], rival).scanned
    chosen = chosen[: len(theirs)]
    all_raced = len(chosen) == np.count_nonzero(ours.searched == searched)
    tried = len(ours.searched) if all_raced else int(chosen[-1]) + 1
    ratios = gain(ours.scanned[chosen], theirs)
    median = float(np.quantile(ratios, 0.5, method="lower"))
    # Among queries of the median gain, a longer search is easier to see.
    rankings = {
        TYPICAL: np.flatnonzero(np.abs(np.log(ratios / median)) <= np.log(_NEAR_MEDIAN)),
        LARGEST_GAIN: np.flatnonzero(ratios > 1),
        LARGEST_LOSS: np.flatnonzero(ratios < 1),
    }
    keys = {TYPICAL: -theirs, LARGEST_GAIN: -ratios, LARGEST_LOSS: ratios}
    queries = {}
    for kind, places in rankings.items():
        best = chosen[places[np.argsort(keys[kind][places], kind="stable")[:_KEPT]]]
        sources, targets = inspect(index).dag.representative(pairs[:, best]).tolist()
        queries[kind] = list(dict.fromkeys(zip(sources, targets, strict=True)))
    return Gains(median, len(chosen), tried, searched, queries)
