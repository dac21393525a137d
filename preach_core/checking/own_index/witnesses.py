"""Queries that the user's own values answer wrongly.

The rules are applied here to whichever columns the table has, which the index's kernels cannot do.
"""

from collections.abc import Collection, Iterator
from itertools import islice, product

import numpy as np

from preach_core.checking.own_index.case import Case, Witness
from preach_core.checking.own_index.table import PREFIXES
from preach_core.inspection import BACKWARD, FORWARD, NO_NODE, SIDES
from preach_core.questions import walker
from preach_core.support.arrays import Bools, Ints

LEVEL_RULES = ("level", "backward level")
OWN_RANGE, PTREE_RANGE, ABOVE, BELOW, GAP = RANGE_RULES = (
    "own range",
    "p_tree range",
    "above",
    "below",
    "gap",
)
_SAYS_YES = (OWN_RANGE, PTREE_RANGE)

_MOST_PAIRS = 16
_MOST_BETWEEN = 500
"""A search of the hierarchy is played through for this many pairs per node, if so few nodes lie between them."""
_HIDDEN = " Another rule may decide that query first, and hide the fault."


def _holding(case: Case, side: int, nodes: Ints, goals: Ints) -> Iterator[tuple[str, Bools]]:
    """Where each of one side's rules holds, in the order in which a query tries them."""
    sources, targets = (nodes, goals) if side == FORWARD else (goals, nodes)
    if (level := case.values.get("forward_level")) is not None:
        yield LEVEL_RULES[FORWARD], level[sources] >= level[targets]
    if (level := case.values.get("backward_level")) is not None:
        yield LEVEL_RULES[BACKWARD], level[sources] <= level[targets]
    number, hat, least, gap, p_tree = (
        case.values.get(PREFIXES[side] + name)
        for name in ("number", "phi_hat", "phi_min", "phi_gap", "p_tree")
    )
    if number is None:
        return
    goal = number[goals]
    if hat is not None:
        yield OWN_RANGE, (number[nodes] <= goal) & (goal <= hat[nodes])
    if p_tree is not None:
        roots = p_tree[nodes]
        last = (number if hat is None else hat)[roots]
        yield PTREE_RANGE, (roots != NO_NODE) & (number[roots] <= goal) & (goal <= last)
    if hat is not None:
        yield ABOVE, goal > hat[nodes]
    if least is not None:
        yield BELOW, goal < least[nodes]
    if gap is not None:
        yield GAP, (gap[nodes] < goal) & (goal < number[nodes])


def by_rule(
    case: Case, side: int, nodes: Ints | int, goals: Ints | int, rules: Collection[str]
) -> Witness | None:
    """Among these pairs, one on which one of this side's `rules` errs. Best is one that no earlier rule decides."""
    nodes, goals = (ends[np.not_equal(nodes, goals)] for ends in np.broadcast_arrays(nodes, goals))
    sources, targets = (nodes, goals) if side == FORWARD else (goals, nodes)
    truth, undecided = case.reaches(sources, targets), np.ones(len(nodes), np.bool_)
    errors: list[tuple[bool, int, int, str]] = []
    for turn, ends in ((FORWARD, (sources, targets)), (BACKWARD, (targets, sources))):
        for rule, holds in _holding(case, turn, *ends):
            errs = holds & (truth != (rule in _SAYS_YES))
            if rule in rules and (turn == side or rule in LEVEL_RULES) and errs.any():
                pair = int((errs & undecided if (errs & undecided).any() else errs).argmax())
                errors.append((not undecided[pair], len(errors), pair, rule))
            undecided &= ~holds
    if not errors:
        return None
    hidden, _, pair, rule = min(errors)
    s, t = case.label(sources[pair]), case.label(targets[pair])
    name = f"the {'backward ' * (side == BACKWARD and rule in RANGE_RULES)}rule “{rule}”"
    claim = (
        f"denies that {s} reaches {t}, though it does"
        if truth[pair]
        else f"says that {s} reaches {t}, but it does not"
    )
    return Witness((s, t), f"{name} {claim}.{_HIDDEN * hidden}")


def by_hierarchy(case: Case, before: Ints, after: Ints) -> Witness | None:
    """A node of `before` that reaches one of `after`, though two searches that only climb never meet."""
    found = None
    for source, target in islice(product(before.tolist(), after.tolist()), _MOST_PAIRS):
        between = walker(case.index).between(int(case.named_by[source]), int(case.named_by[target]))
        if len(between := np.unique(case.dag.component[between])) > _MOST_BETWEEN:
            break
        spaces = _climbed(case, source, FORWARD, between), _climbed(case, target, BACKWARD, between)
        if len(np.intersect1d(*spaces)):
            continue
        hidden = any(
            rule in _SAYS_YES and holds.any()
            for side, goal in zip(SIDES, (target, source), strict=True)
            for rule, holds in _holding(case, side, spaces[side], np.full(len(spaces[side]), goal))
        )
        s, t = case.label(source), case.label(target)
        sentence = f"{s} reaches {t}, but searches that only climb in this order never meet."
        found = Witness((s, t), sentence + _HIDDEN * hidden)
        if not hidden:
            break
    return found


def _climbed(case: Case, start: int, side: int, allowed: Ints) -> Ints:
    """The allowed nodes that this side's search meets, if each edge belongs to its end of lower order."""
    order, met, left = case.values["order"], [start], set(allowed.tolist()) - {start}
    for node in met:
        neighbours = case.dag.neighbours(node, side)
        fresh = left.intersection(neighbours[order[neighbours] >= order[node]].tolist())
        met += fresh
        left -= fresh
    return np.array(met)
