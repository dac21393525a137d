"""What the index knows about a node, in terms of labels."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from preach_core.graph.labels import Labels
from preach_core.heuristics import FULL_RANGES, Heuristics
from preach_core.index.records import (
    BACKWARD,
    FORWARD,
    LEVEL,
    PHI,
    PHI_GAP,
    PHI_HAT,
    PHI_MIN,
    PTREE_PHI,
    PTREE_PHI_HAT,
)
from preach_core.index.tables import Tables
from preach_core.support.arrays import Ints

if TYPE_CHECKING:
    import pandas as pd

_NUMBERS = {"level": LEVEL, "number": PHI, "phi_hat": PHI_HAT, "phi_min": PHI_MIN, "phi_gap": PHI_GAP}


@dataclass(frozen=True)
class NodeSide:
    """What the index stores for a node in one direction. On the backward side, every edge counts as reversed.

    Attributes
    ----------
    level
        The edges on the longest path from a source to the node.
    number, phi_hat
        φ and φ̂: the node's DFS number, from 1, and the largest number in its subtree.
    phi_min
        The smallest number that the node reaches.
    phi_gap
        The node reaches no number between this one and its own. It is 0 where there is no such bound.
    p_tree
        The label of a reached node outside the subtree, whose own subtree gives a second full range, or None.
    full, empty
        The ranges of numbers that the node is known to reach, and known not to reach, in the order of the rules.
    edges
        The labels of the neighbours that this side's search follows in the hierarchy.
    """

    level: int
    number: int
    phi_hat: int
    phi_min: int
    phi_gap: int
    p_tree: Hashable | None
    full: tuple[range, ...]
    empty: tuple[range, ...]
    edges: tuple[Hashable, ...]


@dataclass(frozen=True)
class Node:
    """A node of the index, as `Index.node` returns it: one strongly connected component of the graph.

    Attributes
    ----------
    members
        The labels of the graph's nodes in it. Elsewhere the component goes by the first of them.
    order
        When it was contracted, from 1.
    forward, backward
        Its values for each direction of search.
    """

    members: tuple[Hashable, ...]
    order: int
    forward: NodeSide
    backward: NodeSide


def node_ranges(tables: Tables, node: int, side: int) -> dict[Heuristics, range]:
    """The numbers that each DFS rule decides, without void ranges and a gap that only repeats "below"."""
    own = tables.records[node, side].tolist()
    ranges = {
        Heuristics.OWN_RANGE: range(own[PHI], own[PHI_HAT] + 1),
        Heuristics.PTREE_RANGE: range(own[PTREE_PHI] or 1, own[PTREE_PHI_HAT] + 1),
        Heuristics.ABOVE: range(own[PHI_HAT] + 1, tables.dag.n_nodes + 1),
        Heuristics.BELOW: range(1, own[PHI_MIN]),
        Heuristics.GAP: range(own[PHI_GAP] + 1, own[PHI] if own[PHI_GAP] else 0),
    }
    return {rule: numbers for rule, numbers in ranges.items() if numbers}


def describe_node(labels: Labels, tables: Tables, node: int) -> Node:
    def names(nodes: Ints) -> tuple[Hashable, ...]:
        return tuple(labels.take(tables.dag.representative(nodes)))

    def one_side(side: int) -> NodeSide:
        own, ranges = tables.records[node, side].tolist(), node_ranges(tables, node, side)
        return NodeSide(
            **{name: own[column] for name, column in _NUMBERS.items()},
            p_tree=names(tables.by_number[side, [own[PTREE_PHI]]])[0] if own[PTREE_PHI] else None,
            full=tuple(numbers for rule, numbers in ranges.items() if rule in FULL_RANGES),
            empty=tuple(numbers for rule, numbers in ranges.items() if rule not in FULL_RANGES),
            edges=names(tables.rch_neighbours(node, side)),
        )

    members = tuple(labels.take(tables.dag.members(node)))
    return Node(members, int(tables.order[node]), one_side(FORWARD), one_side(BACKWARD))


def node_frame(labels: Labels, tables: Tables, ids: Ints) -> "pd.DataFrame":
    """The stored values of these nodes of the input, one row each."""
    import pandas as pd

    def names(nodes: Ints) -> Any:
        found = pd.Series(labels.take(tables.dag.representative(np.maximum(nodes, 0))), dtype=object)
        return found.where(nodes >= 0, None)

    nodes = tables.dag.component[ids]
    columns = {"node": pd.Series(labels.take(ids), dtype=object), "component": names(nodes)}
    columns["order"] = tables.order[nodes]
    for side, prefix in ((FORWARD, "forward_"), (BACKWARD, "backward_")):
        columns |= {prefix + name: tables.records[nodes, side, column] for name, column in _NUMBERS.items()}
        columns[prefix + "p_tree"] = names(tables.by_number[side, tables.records[nodes, side, PTREE_PHI]])
    return pd.DataFrame(columns)
