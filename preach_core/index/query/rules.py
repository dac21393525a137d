"""The rules that decide, in constant time, whether a node can reach the goal.

On the forward side the goal is t. On the backward side it is s, and "reach" runs against the edges.
Every rule assumes that node and goal differ. A set of rules is a bit mask, with the bits of `Heuristics`.
"""

import numpy as np

from preach_core.heuristics import Heuristics
from preach_core.index.build.filters import FILTER
from preach_core.index.build.masks import WORD
from preach_core.index.records import (
    BACKWARD,
    COLUMNS,
    FORWARD,
    LEVEL,
    PHI,
    PHI_GAP,
    PHI_HAT,
    PHI_MIN,
    PTREE_PHI,
    PTREE_PHI_HAT,
    SIDES,
    Records,
)
from preach_core.support.arrays import Ints
from preach_core.support.intrinsics import QUAD, any_missing, any_shared, exceeding, natural, shaped
from preach_core.support.jit import inlined, kernel, wide

NO_RULE = 0
BY_LEVEL = Heuristics.LEVEL.value
BY_BACKWARD_LEVEL = Heuristics.BACKWARD_LEVEL.value
"""The next bit, so `BY_LEVEL << side` is the rule of a side's own level."""
IN_OWN_RANGE = Heuristics.OWN_RANGE.value
IN_PTREE_RANGE = Heuristics.PTREE_RANGE.value
ABOVE = Heuristics.ABOVE.value
BELOW = Heuristics.BELOW.value
IN_GAP = Heuristics.GAP.value
USE_HUBS = Heuristics.HUBS.value
USE_RCH = Heuristics.RCH.value
USE_FILTERS = Heuristics.FILTERS.value
# The switch for Bloom filters stands for two rules, and that for hubs for three.
FILTER_AHEAD, FILTER_BEHIND, HUB_BETWEEN, HUB_AHEAD, HUB_BEHIND = (USE_FILTERS << bit for bit in range(1, 6))

ON_LEVELS = Heuristics.LEVELS.value
ON_RANGES = Heuristics.DFS.value
SAYS_YES = IN_OWN_RANGE | IN_PTREE_RANGE | HUB_BETWEEN


@inlined
def in_edge_order(node: int, goal: int, side: int) -> tuple[int, int]:
    """The two nodes in the order in which a path along the edges would visit them."""
    return (node, goal) if side == FORWARD else (goal, node)


def rules_given(past: list[bool], side: int) -> int:
    """The rules that hold on one side, given which of the node's numbers the goal lies past."""
    return (
        # Every edge that a side follows raises that side's level (Lemma 2).
        (BY_LEVEL << side) * (not past[LEVEL])
        # A node reaches its DFS subtree (Lemma 3), and the subtree of p_tree (Lemma 5).
        | IN_OWN_RANGE * (past[PHI] and not past[PHI_HAT])
        | IN_PTREE_RANGE * (past[PTREE_PHI] and not past[PTREE_PHI_HAT])
        # DFS numbers all that a node reaches before leaving it, so later numbers are out of reach (Lemma 4).
        | ABOVE * past[PHI_HAT]
        # Earlier numbers that it reaches lie between φ_min (Lemma 6) and φ_gap (Lemma 7).
        | BELOW * (not past[PHI_MIN])
        | IN_GAP * (past[PHI_GAP] and not past[PHI])
    )


# The goal's level is compared with the node's level, and its φ with every other column. It lies past a
# number that is smaller, and also past an equal one that begins a range.
_COMPARED = tuple(LEVEL if column == LEVEL else PHI for column in range(COLUMNS))
_BEGINS_RANGE = tuple(int(column in (PHI, PHI_MIN, PTREE_PHI)) for column in range(COLUMNS))
_CASES = [[bool(bits >> column & 1) for column in range(COLUMNS)] for bits in range(1 << COLUMNS)]
_RULES = np.array([[rules_given(past, side) for past in _CASES] for side in SIDES], np.uint8)


@inlined
def side_rules(records: Records, node: int, goal: int, side: int, switches: int) -> int:
    """Those of `rules_given` that are switched on and hold for two nodes.

    All six take one vector comparison and one look-up, with no branch to mispredict. The level alone takes less.
    """
    own, other = records[natural(node), natural(side)], records[natural(goal), natural(side)]
    if switches & ON_RANGES:
        return wide(_RULES[natural(side), exceeding(own, other, _COMPARED, _BEGINS_RANGE)]) & switches
    return (BY_LEVEL << side) * (own[LEVEL] >= other[LEVEL]) & switches & ON_LEVELS


@inlined
def paper_rules(records: Records, node: int, goal: int, side: int, switches: int) -> int:
    """The same for all seven rules of the paper. The seventh: every edge lowers the other side's level."""
    node, goal, back = natural(node), natural(goal), natural(1 - side)
    by_other_level = (BY_LEVEL << back) * (records[node, back, LEVEL] <= records[goal, back, LEVEL])
    return side_rules(records, node, goal, side, switches) | by_other_level & switches & ON_LEVELS


@inlined
def holding_rules(records: Records, node: int, goal: int, side: int) -> int:
    """Those of the seven that hold, with all switched on."""
    return paper_rules(records, node, goal, side, ON_LEVELS | ON_RANGES)


@inlined
def witnesses(masks: Ints, node: int, goal: int, side: int, word: int) -> tuple[int, int, int]:
    """The bits of one word that lie between the two nodes; ahead of the goal only; behind the node only.

    A node that reaches the goal has all that is ahead of the goal ahead of itself, and the same goes for behind.
    So the last two prove a no. The first proves a yes where a bit stands for one node, as a hub's does.
    """
    node, goal, side, back = natural(node), natural(goal), natural(side), natural(1 - side)
    return (
        masks[node, side, word] & masks[goal, back, word],
        masks[goal, side, word] & ~masks[node, side, word],
        masks[node, back, word] & ~masks[goal, back, word],
    )


@inlined
def holding_hub_rules(masks: Ints, node: int, goal: int, side: int) -> int:
    """Which kinds of `witnesses` there are among the hubs. It tests four words at a time, and then the rest."""
    masks, n_words = shaped(masks, (len(SIDES), masks.shape[2])), natural(masks.shape[2])
    own, other, side, back = masks[natural(node)], masks[natural(goal)], natural(side), natural(1 - side)
    rules = NO_RULE
    for quad in range(n_words // QUAD):
        if any_shared(own[side], other[back], quad * QUAD):  # It excludes the other two.
            return HUB_BETWEEN
        rules |= HUB_AHEAD * any_missing(other[side], own[side], quad * QUAD)
        rules |= HUB_BEHIND * any_missing(own[back], other[back], quad * QUAD)
    for word in range(n_words - n_words % QUAD, n_words):
        between, ahead, behind = witnesses(masks, node, goal, side, natural(word))
        rules |= HUB_BETWEEN * (between != 0) | HUB_AHEAD * (ahead != 0) | HUB_BEHIND * (behind != 0)
    return rules


@inlined
def holding_filter_rules(filters: Ints, node: int, goal: int, side: int) -> int:
    """The same for the Bloom filters. Many nodes share each bit, so they can only say no."""
    filters, side, back = shaped(filters, FILTER), natural(side), natural(1 - side)
    own, other = filters[natural(node)], filters[natural(goal)]
    ahead, behind = any_missing(other[side], own[side], 0), any_missing(own[back], other[back], 0)
    return FILTER_AHEAD * ahead | FILTER_BEHIND * behind


@inlined
def extension_rules(masks: Ints | None, filters: Ints | None, node: int, goal: int, side: int) -> int:
    """The rules of the hubs and of the filters that hold. None for either compiles its rules away."""
    rules = NO_RULE
    if masks is not None:
        rules |= holding_hub_rules(masks, node, goal, side)
    if filters is not None:
        rules |= holding_filter_rules(filters, node, goal, side)
    return rules


@inlined
def active_rules(
    records: Records, masks: Ints | None, filters: Ints | None, node: int, goal: int, side: int, switches: int
) -> int:
    """The rules that are switched on and hold. Hubs, which cost most, are asked only where no other does."""
    rules = paper_rules(records, node, goal, side, switches)
    if filters is not None:
        rules |= holding_filter_rules(filters, node, goal, side)
    if masks is not None:  # noqa: SIM102 (numba drops a branch only if it tests None alone)
        if rules == NO_RULE:
            rules = holding_hub_rules(masks, node, goal, side)
    return rules


@inlined
def first_rule(rules: int) -> int:
    """The one that is reported, which has the lowest bit."""
    return rules & -rules


@kernel
def evidence(
    records: Records, masks: Ints | None, filters: Ints | None, node: int, goal: int, side: int, rule: int
) -> tuple[int, ...]:
    """The rule, then the three numbers that it compares: the goal's, and the node's one or two.

    For a rule of the hubs or the filters, the only number is a bit that proves it.
    """
    own = records[node, side]
    number, low, high = records[goal, side, PHI], 0, 0
    if rule == BY_LEVEL:
        number, low = records[goal, FORWARD, LEVEL], records[node, FORWARD, LEVEL]
    elif rule == BY_BACKWARD_LEVEL:
        number, low = records[goal, BACKWARD, LEVEL], records[node, BACKWARD, LEVEL]
    elif rule == IN_OWN_RANGE:
        low, high = own[PHI], own[PHI_HAT]
    elif rule == IN_PTREE_RANGE:
        low, high = own[PTREE_PHI], own[PTREE_PHI_HAT]
    elif rule == ABOVE:
        low = own[PHI_HAT]
    elif rule == BELOW:
        low = own[PHI_MIN]
    elif rule == IN_GAP:
        low, high = own[PHI_GAP], own[PHI]
    elif rule in (FILTER_AHEAD, FILTER_BEHIND):
        number = first_witness(filters, node, goal, side, 1 if rule == FILTER_AHEAD else 2)
    else:
        number = first_witness(
            masks, node, goal, side, 0 if rule == HUB_BETWEEN else 1 if rule == HUB_AHEAD else 2
        )
    return rule, number, low, high


@inlined
def first_witness(masks: Ints | None, node: int, goal: int, side: int, kind: int) -> int:
    """The lowest bit in that place of `witnesses`."""
    if masks is not None:
        for bit in range(masks.shape[2] * WORD):
            if witnesses(masks, node, goal, side, bit // WORD)[kind] >> bit % WORD & 1:
                return bit
    return 0


@kernel
def first_tests(
    records: Records, masks: Ints | None, filters: Ints | None, sources: Ints, targets: Ints, rules: Ints
) -> None:
    """Set `rules[i, side]` to all rules that hold in the first test of pair i, the extensions' included."""
    for pair in range(len(sources)):
        for side in range(2):
            node, goal = in_edge_order(sources[pair], targets[pair], side)
            holding = holding_rules(records, node, goal, side) | extension_rules(
                masks, filters, node, goal, side
            )
            rules[pair, side] = NO_RULE if node == goal else holding
