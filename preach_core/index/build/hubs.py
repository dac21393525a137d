"""Hubs: an extension that is not in the paper, after O'Reach's supportive vertices.

`masks[v, FORWARD]` has one bit for each hub that v reaches, and `masks[v, BACKWARD]` one for each hub that
reaches v.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from preach_core.index.build.condense import Dag
from preach_core.index.build.masks import WORD, neighbours_first, spread
from preach_core.index.records import BACKWARD, FORWARD, SIDES, Records, aligned_zeros
from preach_core.support.arrays import Ints
from preach_core.support.progress import KernelCaller


def mask_words(n_hubs: int) -> int:
    return -(-n_hubs // WORD)


def choose_hubs(dag: Dag, count: int) -> Ints:
    """The nodes of largest in-degree × out-degree."""
    return best_nodes(dag.degrees(FORWARD).astype(np.int64) * dag.degrees(BACKWARD), count)


def best_nodes(score: NDArray[Any], count: int) -> Ints:
    """The nodes of the highest scores, best first, and among equals by id."""
    least = np.partition(score, -count)[-count] if 0 < count < len(score) else 0
    better = np.flatnonzero(score > least)
    chosen = np.concatenate([better, np.flatnonzero(score == least)[:count]])[:count]
    return chosen[np.argsort(-score[chosen], kind="stable")].astype(np.int32)


def own_hub_bits(n_nodes: int, hubs: Ints) -> Ints:
    """Masks in which only the hubs have a bit: each its own."""
    masks = aligned_zeros((n_nodes, len(SIDES), mask_words(len(hubs))), np.int64)
    word, bit = np.divmod(np.arange(len(hubs)), WORD)
    masks[hubs, FORWARD, word] = masks[hubs, BACKWARD, word] = 1 << bit
    return masks


def hub_masks(dag: Dag, records: Records, hubs: Ints, run: KernelCaller) -> Ints:
    masks = own_hub_bits(dag.n_nodes, hubs)
    if len(hubs):
        orders = neighbours_first(records)
        for side in SIDES:
            spread(dag, masks, orders, side, run)
    return masks
