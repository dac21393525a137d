"""Check a loaded index before a kernel follows any position in it. Takes one pass over each array."""

import numpy as np

from preach_core.graph.graph import Graph
from preach_core.index.build.filters import FILTER
from preach_core.index.build.given_priorities import SMALL
from preach_core.index.build.masks import WORD
from preach_core.index.records import FIRST_EDGE, NO_NODE, RECORD, SIDES, Records
from preach_core.index.tables import Tables
from preach_core.support.arrays import Ints, all_below

_ROWS = 64


def find_flaw(graph: Graph, tables: Tables) -> str:
    """The name of the first part that points outside its array, or "" if there is none."""
    dag = tables.dag
    n, m = dag.n_nodes, dag.n_edges
    sound = {
        "the node records": _records_within(tables.records, n, m),
        "the hierarchy's edges": all_below(tables.edges, n),
        "the hubs": all_below(tables.hubs, n) and _no_spare_bits(tables.masks, len(tables.hubs)),
        "the contraction orders": all_below(tables.order, n + 1),
        "the DFS parents": NO_NODE
        <= tables.parent.min(initial=NO_NODE)
        <= tables.parent.max(initial=NO_NODE)
        < n,
        "the edges": all_below(dag.head, n) and all(_are_offsets(dag.first[side], m) for side in SIDES),
    }
    if tables.filters is not None:
        sound["the Bloom filters"] = tables.filters.shape == (n, *FILTER)
    if tables.byte_levels is not None:
        sound["the byte levels"] = tables.byte_levels.shape == (n, len(SIDES))
    if (given := tables.options.given) is not None:
        sound["the priorities"] = given.shape == (graph.n_nodes,) and all_below(
            given, max(graph.n_nodes, SMALL)
        )
    if n != graph.n_nodes:
        sound |= {
            "the graph's edges": all_below(graph.head, graph.n_nodes)
            and _are_offsets(graph.first_out, graph.n_edges),
            "the components": all_below(dag.component, n)
            and all_below(dag.member, graph.n_nodes)
            and _are_offsets(dag.first_member, graph.n_nodes)
            and bool(np.diff(dag.first_member).all()),
        }
    return next((part for part, holds in sound.items() if not holds), "")


def _are_offsets(first: Ints, total: int) -> bool:
    return bool(first[0] == 0 and first[-1] == total and (first[:-1] <= first[1:]).all())


def _no_spare_bits(masks: Ints, n_hubs: int) -> bool:
    return n_hubs % WORD == 0 or not (masks[:, :, -1] >> n_hubs % WORD).any()


def _records_within(records: Records, n_nodes: int, n_edges: int) -> bool:
    limits = np.full(RECORD, n_nodes, np.uint32)
    limits[:, FIRST_EDGE] = n_edges
    # NumPy takes the maximum of long rows several times faster than that of single records.
    values, whole = records.view(np.uint32), n_nodes - n_nodes % _ROWS
    largest = values[:whole].reshape(-1, _ROWS, *RECORD).max(axis=0, initial=0)
    return bool((largest <= limits).all() and (values[whole:] <= limits).all())
