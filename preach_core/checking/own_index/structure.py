"""The columns that need no DFS: components, the contraction order and the levels."""

from collections.abc import Hashable

import numpy as np

from preach_core.checking.own_index.case import AHEAD, Case, Witness, fault, greatest
from preach_core.checking.own_index.report import Fault, Harm
from preach_core.checking.own_index.table import PREFIXES, Table
from preach_core.checking.own_index.witnesses import LEVEL_RULES, by_hierarchy, by_rule
from preach_core.inspection import BACKWARD, FORWARD, NO_NODE, SIDES, inspect
from preach_core.support.arrays import Ints, owners
from preach_core.support.text import counted


def _typical(groups: Ints, values: Ints, weights: Ints | int = 1) -> Ints:
    """For each row, the first row of its group that holds the group's most common value."""
    typical = np.arange(len(groups))
    rows = np.flatnonzero(np.bincount(groups)[groups] > 1)
    if len(rows):
        ranks = np.unique(values[rows], return_inverse=True)[1]
        cells = np.unique(groups[rows].astype(np.int64) << 32 | ranks, return_inverse=True)[1]
        votes = np.bincount(cells, np.broadcast_to(weights, len(groups))[rows])[cells]
        ranked = rows[np.lexsort((-votes, groups[rows]))]
        distinct, firsts = np.unique(groups[ranked], return_index=True)
        typical[rows] = ranked[firsts][np.searchsorted(distinct, groups[rows])]
    return typical


def judge_components(case: Case, table: Table) -> None:
    """Any names will do, as long as two rows share one exactly if their nodes reach each other."""
    codes, nodes = table.columns["component"], case.dag.component[table.ids]

    def label(row: int) -> Hashable:
        return case.labels[table.ids[row]]

    # Where a name is in dispute, the node that bears it as its label is taken to be right.
    weights = np.ones(len(codes))
    if np.any(nodes != nodes[_typical(codes, nodes)]) or np.any(codes != codes[_typical(nodes, codes)]):
        names = zip(case.labels.take(table.ids), codes.tolist(), strict=True)
        weights += len(codes) * np.array([str(own) == str(table.components[code]) for own, code in names])
    holder, fellow = _typical(codes, nodes, weights), _typical(nodes, codes, weights)
    merged, split = nodes != nodes[holder], codes != codes[fellow]

    def explain(row: int) -> Fault:
        own, found = label(row), table.components[codes[row]]
        expected = table.components[codes[fellow[row]]] if split[row] else None
        if not merged[row]:
            why = f"{own} and {label(fellow[row])} reach each other, so they are one node of the index"
            return fault(own, "component", found, expected, why, "invalid")
        other = label(holder[row])
        s, t = (other, own) if case.index.reachable(own, other) else (own, other)
        why = f"it shares that component with {other}, but the two lie on no common cycle"
        witness = Witness((s, t), f"one component means that {s} reaches {t}, but it does not.")
        return fault(own, "component", found, expected, why, witness, should="" if split[row] else "differ")

    case.record("component", merged | split, explain)


def judge_agreement(case: Case, table: Table, column: str) -> None:
    """The members of a cycle must have the same value. Only if they do is the column put into `case.values`."""
    nodes, cells = case.dag.component[table.ids], table.columns[column]
    names_nodes = column.endswith("p_tree")
    values = np.append(case.dag.component, NO_NODE)[cells] if names_nodes else cells
    by_node = np.zeros(case.dag.n_nodes, np.int64)
    by_node[nodes] = values
    if np.array_equal(by_node[nodes], values):
        case.values[column] = by_node
        return
    fellow = _typical(nodes, values)

    def cell(row: int) -> Hashable:
        return cells[row] if not names_nodes else None if cells[row] == NO_NODE else case.labels[cells[row]]

    def explain(row: int) -> Fault:
        own, other = case.labels.take(table.ids[[row, fellow[row]]])
        why = f"{own} and {other} reach each other, so they are one node of the index and share all values"
        return fault(own, column, cell(row), cell(fellow[row]), why, "invalid")

    case.record(column, values != values[fellow], explain)


def judge_order(case: Case) -> None:
    """Any distinct numbers will do, as long as each node is a source or a sink when its turn comes (§3.1)."""
    order, dag = case.values["order"], case.dag
    last = [greatest(order, owners(dag.first[side]), order[dag.head[side]]) for side in SIDES]
    free_after = np.minimum(*last)
    is_early = free_after > order
    ranked = np.argsort(order, kind="stable")
    twin = np.full(dag.n_nodes, NO_NODE)
    repeats = np.flatnonzero(np.diff(order[ranked]) == 0)
    twin[ranked[repeats + 1]] = ranked[repeats]
    twin[is_early[twin] & (twin != NO_NODE)] = NO_NODE  # Moving that one mends both.

    def explain(node: int) -> Fault:
        own, found = case.label(node), order[node]
        if not is_early[node]:
            why = f"so is that of {case.label(twin[node])}, and nodes are contracted one at a time"
            return fault(own, "order", found, None, why, "invalid", should="differ")
        around = dag.neighbours(node, BACKWARD), dag.neighbours(node, FORWARD)
        before, after = (nodes[np.argsort(-order[nodes])][: (order[nodes] > found).sum()] for nodes in around)
        why = (
            f"its predecessor {case.label(before[0])} (order {order[before[0]]}) and its successor "
            f"{case.label(after[0])} (order {order[after[0]]}) are both still there, so it is neither a source nor a sink"
        )
        harm: Witness | Harm = by_hierarchy(case, before, after) or "invalid"
        return fault(own, "order", found, None, why, harm, should=f"be above {free_after[node]}")

    case.record("order", is_early | (twin != NO_NODE), explain, ~is_early, order)


def judge_levels(case: Case, side: int) -> None:
    """Levels have no ties. Wrong ones are still sound as long as they rise along every edge (Lemma 2)."""
    column, dag, back = PREFIXES[side] + "level", case.dag, 1 - side
    level, true = case.values[column], inspect(case.index).levels(side).astype(np.int64)
    base = int(np.count_nonzero(level == true + 1) > np.count_nonzero(level == true))
    if base:
        case.notes.append(f"{column} counts from 1, where the paper counts from 0. That is fine.")
    true += base
    heads, tails = owners(dag.first[back]), dag.head[back]
    follows = level == greatest(np.full(dag.n_nodes, base), heads, level[tails] + 1)
    is_sound, falls = np.ones(dag.n_nodes, np.bool_), level[tails] >= level[heads]
    is_sound[tails[falls]] = is_sound[heads[falls]] = False

    def explain(node: int) -> Fault:
        behind, ahead = dag.neighbours(node, back), dag.neighbours(node, side)
        why, giver = f"it has no {AHEAD[back]}", None
        if len(behind):
            supplier = behind[true[behind].argmax()]
            length = counted(true[node] - base, "edge")
            path = f"from a source has {length}" if side == FORWARD else f"to a sink has {length}"
            why = f"its longest path {path}, by way of {case.label(supplier)}"
            if follows[node]:
                giver = case.label(supplier if level[node] < true[node] else behind[level[behind].argmax()])
        rules = [LEVEL_RULES[side]]
        harm: Witness | Harm = (
            by_rule(case, side, behind, node, rules) or by_rule(case, side, node, ahead, rules) or "weaker"
        )
        return fault(case.label(node), column, level[node], true[node], why, harm, inherited_from=giver)

    case.record(column, level != true, explain, follows, is_sound, true, weaker=is_sound)
