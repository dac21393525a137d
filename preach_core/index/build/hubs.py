"""Hubs: an extension that is not in the paper, after O'Reach's supportive vertices.

`masks[v, FORWARD]` has one bit for each hub that v reaches, and `masks[v, BACKWARD]` one for each hub that
reaches v. Filling them takes O((n + m) · words) time.
"""

import numpy as np

from preach_core.index.build.condense import Dag
from preach_core.index.records import BACKWARD, FORWARD, LEVEL, SIDES, Records, aligned_zeros
from preach_core.support.arrays import Ints
from preach_core.support.jit import kernel
from preach_core.support.progress import KernelCaller, must_stop

WORD = 64


def mask_words(n_hubs: int) -> int:
    return -(-n_hubs // WORD)


def choose_hubs(dag: Dag, count: int) -> Ints:
    """The nodes of largest in-degree × out-degree, best first, and among equals by id."""
    score = dag.degrees(FORWARD).astype(np.int64) * dag.degrees(BACKWARD)
    least = np.partition(score, -count)[-count] if 0 < count < len(score) else 0
    candidates = np.flatnonzero(score >= least)
    return candidates[np.argsort(-score[candidates], kind="stable")[:count]].astype(np.int32)


def hub_masks(dag: Dag, records: Records, hubs: Ints, run: KernelCaller) -> Ints:
    masks = aligned_zeros((dag.n_nodes, len(SIDES), mask_words(len(hubs))), np.int64)
    if len(hubs):
        word, bit = np.divmod(np.arange(len(hubs)), WORD)
        for side in SIDES:
            masks[hubs, side, word] = 1 << bit
            sinks_first = np.argsort(records[:, 1 - side, LEVEL], kind="stable")
            run(spread_masks, dag.first[side], dag.head[side], masks, side, sinks_first)
    return masks


@kernel
def spread_masks(first: Ints, head: Ints, masks: Ints, side: int, sinks_first: Ints, signals: Ints) -> None:
    """A node reaches every hub that one of its neighbours reaches.

    At the start, only each hub's own bit is set in `masks`. `sinks_first` lists each node after its neighbours.
    """
    for node in sinks_first:
        if must_stop(signals):
            return
        for edge in range(first[node], first[node + 1]):
            for word in range(masks.shape[2]):
                masks[node, side, word] |= masks[head[edge], side, word]
