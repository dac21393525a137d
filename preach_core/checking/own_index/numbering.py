"""Are one side's numbers those of some depth-first search?"""

from typing import NamedTuple

import numpy as np

from preach_core.checking.own_index import kernels
from preach_core.checking.own_index.case import AHEAD, Case, Witness, fault
from preach_core.checking.own_index.report import Fault, Harm
from preach_core.checking.own_index.table import PREFIXES
from preach_core.checking.own_index.witnesses import RANGE_RULES, by_rule
from preach_core.inspection import NO_NODE
from preach_core.support.arrays import Ints, owners
from preach_core.support.text import counted

_NEARBY = 256


class Search(NamedTuple):
    """A depth-first search, retraced from its numbers."""

    by_number: Ints
    truth: Ints
    """See `kernels`. It is complete only if the search is valid."""
    stuck_at: int
    """The first number that is wrong, or n + 1."""
    standing_on: int


def count_from_one(case: Case, side: int) -> int:
    """If this side's numbers start at 0, raise them and all that is in terms of them. Returns by how much."""
    names = [PREFIXES[side] + name for name in ("number", "phi_hat", "phi_min", "phi_gap")]
    number, hat, least = (case.values.get(name, case.values[names[0]]) for name in names[:3])
    n = case.dag.n_nodes
    # Two columns vote for each end, so that one wrong cell does not tip the scale.
    if (0 in number) + (0 in least) <= (n in number) + (n in hat):
        return 0
    case.notes.append(f"{names[0]} counts from 0, where the paper counts from 1. That is fine.")
    case.values |= {name: case.values[name] + 1 for name in names if name in case.values}
    return 1


def judge_numbers(case: Case, side: int, shift: int) -> Search | None:
    """The search behind the numbers, or None if there is none. Messages take `shift` off each number again."""
    column, dag, n = PREFIXES[side] + "number", case.dag, case.dag.n_nodes
    number = case.values[column]
    inside = np.where((number >= 1) & (number <= n), number, 0)
    uses = np.bincount(inside, minlength=n + 1)
    if len(unused := np.flatnonzero(uses[1:] == 0) + 1):
        _judge_strays(case, side, shift, (inside == 0) | (uses[inside] > 1), unused)
        return None
    search = _retraced(case, side, number)

    def explain(node: int) -> Fault:
        ahead = dag.neighbours(search.standing_on, side)
        waiting = ahead[number[ahead] > number[node]]
        due = waiting[number[waiting].argmin()]
        why = (
            f"at that moment the search stands on {case.label(search.standing_on)}, whose {AHEAD[side]} "
            f"{case.label(due)} has no number yet, and {case.label(node)} is not one of its {AHEAD[side]}s"
        )
        harm = _harm(case, side, [node, search.standing_on, due])
        return fault(case.label(node), column, number[node] - shift, None, why, harm, should="be larger")

    case.record(column, number == search.stuck_at, explain)
    if search.stuck_at <= n:
        return None
    if inner := np.count_nonzero((search.truth[kernels.PARENT, :n] == NO_NODE) & (dag.degrees(1 - side) > 0)):
        remark = f"The paper starts only at {('sources', 'sinks')[side]}, which makes larger ranges."
        if np.all(number[owners(dag.first[side])] > number[dag.head[side]]):
            remark = "These look like the times at which nodes are left, but φ is given as a node is entered."
        case.notes.append(
            f"The search of {column} starts at {counted(int(inner), 'node')} with a {AHEAD[1 - side]}. {remark}"
        )
    return search


def _retraced(case: Case, side: int, number: Ints) -> Search:
    n = case.dag.n_nodes
    by_number, truth = np.full(n + 1, NO_NODE, np.int64), np.zeros((kernels.ROWS, n + 1), np.int64)
    by_number[number] = np.arange(n)
    return Search(
        by_number, truth, *kernels.retrace(case.dag.first, case.dag.head, side, number, by_number, truth)
    )


def _judge_strays(case: Case, side: int, shift: int, suspect: Ints, unused: Ints) -> None:
    """Some numbers are out of range or given twice. If only one is unused, find out whose it is."""
    column, n = PREFIXES[side] + "number", case.dag.n_nodes
    number, hat = case.values[column], case.values.get(PREFIXES[side] + "phi_hat")

    def fit(node: int) -> tuple[int, int]:
        search = _retraced(case, side, np.where(np.arange(n) == node, unused[0], number))
        return search.stuck_at, int(np.sum(search.truth[kernels.PHI_HAT, :n] == hat))

    expected = None
    if len(unused) == 1:
        suspect, expected = np.arange(n) == max(np.flatnonzero(suspect).tolist(), key=fit), unused[0] - shift

    def explain(node: int) -> Fault:
        others = np.setdiff1d(np.flatnonzero(number == number[node])[:2], [node])
        span = f"the numbers run from {1 - shift} to {n - shift}"
        if n < case.index.graph.n_nodes:
            span += ", since a cycle gets only one"
        why = f"{case.label(others[0])} has that number too" if 1 <= number[node] <= n else span
        why += f", and no node has {unused[0] - shift}"
        harm, should = _harm(case, side, [node, *others]), "differ" * (expected is None)
        return fault(case.label(node), column, number[node] - shift, expected, why, harm, should=should)

    case.record(column, suspect, explain, number)


def _harm(case: Case, side: int, suspects: list[int]) -> Witness | Harm:
    """Try each suspect against its neighbours, and against the nodes whose numbers are near its own."""
    number, pairs = case.values[PREFIXES[side] + "number"], []
    for node in suspects:
        near = np.flatnonzero(np.abs(number - number[node]) <= _NEARBY)[: 2 * _NEARBY + 1]
        others = np.concatenate([*(case.dag.neighbours(node, way)[:_NEARBY] for way in (0, 1)), near])
        pairs += [np.broadcast_arrays(node, others), np.broadcast_arrays(others, node)]
    nodes, goals = np.concatenate(pairs, axis=1)
    return by_rule(case, side, nodes, goals, RANGE_RULES) or "invalid"
