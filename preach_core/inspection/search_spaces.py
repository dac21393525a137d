"""Search spaces: all that an unpruned search from one node would visit."""

import numpy as np

from preach_core.index.records import FIRST_EDGE, Records
from preach_core.index.tables import Tables
from preach_core.support.arrays import Bools, Ints, frozen
from preach_core.support.jit import kernel


def search_space(tables: Tables, node: int, side: int, *, on_rch: bool = False) -> Ints:
    """The nodes that `node` reaches on this side, itself first, along all edges or the RCH's only."""
    dag = tables.dag
    queue, seen = np.empty(dag.n_nodes, np.int32), np.zeros(dag.n_nodes, np.bool_)
    head = tables.edges if on_rch else dag.head[side]
    size = flood(tables.records, dag.first[side], head, int(node), side, on_rch, queue, seen)
    return frozen(queue[:size].copy())


@kernel
def flood(
    records: Records, first: Ints, head: Ints, start: int, side: int, on_rch: bool, queue: Ints, seen: Bools
) -> int:
    """Breadth-first search without a goal. Returns how many nodes it put in `queue`."""
    queue[0], seen[start], front, back = start, True, 0, 1
    while front < back:
        node, front = queue[front], front + 1
        if on_rch:
            begin, end = records[node, side, FIRST_EDGE], records[node, 1 - side, FIRST_EDGE]
        else:
            begin, end = first[node], first[node + 1]
        for edge in range(begin, end):
            if not seen[head[edge]]:
                queue[back], seen[head[edge]], back = head[edge], True, back + 1
    return back
