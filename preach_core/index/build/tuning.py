"""What a tuned index adds to the paper's, whose values it keeps. Takes O(n + m) time.

The recipe reads simple figures of the graph, and runs no trial queries:

    byte levels    Always. A batch sifts by them before it reads any record.
    Bloom filters  Unless the graph is nearly a forest, where the DFS ranges already decide.
    hubs           Where a few nodes carry much of the traffic, as many as `_MOST_GROWTH` has room for.

docs/performance.md says what else was tried.
"""

from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from preach_core.index.build.condense import Dag
from preach_core.index.build.filters import own_filter_bits
from preach_core.index.build.hubs import best_nodes, own_hub_bits
from preach_core.index.build.masks import WORD, neighbours_first, spread
from preach_core.index.build.sides import SideRunner
from preach_core.index.records import LEVEL, NO_NODE, RECORD, SIDES, Records
from preach_core.index.tables import HIGHEST_BYTE, Tables
from preach_core.support.arrays import Ints, frozen
from preach_core.support.intrinsics import QUAD, natural, shaped
from preach_core.support.jit import kernel
from preach_core.support.progress import KernelCaller, must_stop

_MOST_GROWTH = 3
"""The recipe never makes an index larger than this many times the paper's."""
_MOST_HUBS = 1024
_NODES_PER_HUB = 8
_EDGES_PER_CROSS_EDGE = 100
"""With fewer edges outside a DFS forest than one in so many, the graph is nearly that forest."""
_LEAST_TRAFFIC = 0.1
"""Hubs with a smaller share of all traffic decide too few pairs to pay for reading their masks."""


def tuned(tables: Tables, n_hubs: int, on_both_sides: SideRunner) -> Tables:
    """The paper's index with the recipe's additions. `n_hubs`, unless it is 0, overrules the recipe's count."""
    dag, records = tables.dag, tables.records
    byte_levels = np.empty((dag.n_nodes, len(SIDES)), np.uint8)
    shorten_levels(records, byte_levels)
    tables = replace(tables, byte_levels=frozen(byte_levels))
    if _is_nearly_a_forest(tables) and not n_hubs:
        return tables

    orders, filters = neighbours_first(records), own_filter_bits(records)
    on_both_sides(partial(spread, dag, filters, orders))
    tables = replace(tables, filters=frozen(filters))

    traffic = np.multiply(*on_both_sides(partial(_traffic, dag, orders)))
    hubs = best_nodes(traffic, n_hubs or _affordable_hubs(tables))
    if not n_hubs and traffic[hubs].sum() < _LEAST_TRAFFIC * traffic.sum():
        return tables
    masks = own_hub_bits(dag.n_nodes, hubs)
    on_both_sides(partial(spread, dag, masks, orders))
    return replace(tables, hubs=frozen(hubs), masks=frozen(masks))


@kernel
def shorten_levels(records: Records, byte_levels: Ints) -> None:
    records = shaped(records, RECORD)
    for node in range(len(records)):
        for side in range(2):
            byte_levels[node, side] = min(records[node, side, LEVEL], HIGHEST_BYTE)


def _is_nearly_a_forest(tables: Tables) -> bool:
    tree_edges = max(np.count_nonzero(tables.parent[side] != NO_NODE) for side in SIDES)
    return bool(_EDGES_PER_CROSS_EDGE * (tables.dag.n_edges - tree_edges) <= tables.dag.n_edges)


def _affordable_hubs(tables: Tables) -> int:
    """Queries compare 256 bits at a time, so room is counted in such steps."""
    n_nodes, step = tables.dag.n_nodes, QUAD * WORD
    room = _MOST_GROWTH * (tables.records.nbytes + tables.edges.nbytes) - tables.query_bytes
    bits_per_side = 8 * room // (len(SIDES) * n_nodes)
    count = min(bits_per_side, _MOST_HUBS, max(n_nodes // _NODES_PER_HUB, 1))
    return count - count % (step if count > step else WORD if count > WORD else 1)


def _traffic(dag: Dag, orders: Ints, side: int, run: KernelCaller) -> NDArray[np.float64]:
    """A cheap estimate of how much of the graph each node reaches on this side, with a bonus for its degree.

    The product over both sides estimates how many pairs the node lies between.
    """
    flow, handed_on = np.empty(dag.n_nodes), np.empty(dag.n_nodes, np.float32)
    run(gather_flow, dag.first, dag.head[side], side, orders[side], handed_on, flow)
    return flow


@kernel
def gather_flow(
    both_first: Ints, head: Ints, side: int, order: Ints, handed_on: Ints, flow: Ints, signals: Ints
) -> None:
    """Each node adds 1 to what its neighbours hand it, and shares the sum equally among the nodes that lead to it.

    In a tree, that sum is the size of the subtree. `flow[v]` receives it, times √(degree + 1).
    """
    first, first_in = both_first[side], both_first[1 - side]
    for place in range(len(order)):
        if must_stop(signals):
            return
        node, total = natural(order[place]), 1.0
        for edge in range(first[node], first[node + 1]):
            total += handed_on[natural(head[natural(edge)])]
        handed_on[node] = total / max(first_in[node + 1] - first_in[node], 1)
        flow[node] = total * np.sqrt(first[node + 1] - first[node] + 1)
