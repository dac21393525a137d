"""The four values that follow from a valid numbering: φ̂, φ_min, φ_gap and p_tree (Lemmas 3 to 7)."""

from collections.abc import Hashable

import numpy as np

from preach_core.checking.own_index import kernels
from preach_core.checking.own_index.case import AHEAD, Case, Witness, fault, greatest
from preach_core.checking.own_index.numbering import Search
from preach_core.checking.own_index.report import Fault, Harm
from preach_core.checking.own_index.table import PREFIXES, RANGE_COLUMNS
from preach_core.checking.own_index.witnesses import ABOVE, BELOW, GAP, OWN_RANGE, PTREE_RANGE, by_rule
from preach_core.inspection import FORWARD, NO_NODE, inspect
from preach_core.support.arrays import Bools, Ints, owners
from preach_core.support.text import counted

_TRIED = 256
"""How many numbers from each end of a wrong range are tried as goals. One of the ends always shows the fault."""


class Ranges:
    """Judges one side. A value `follows` if the right formula gives it from the user's other values."""

    def __init__(self, case: Case, side: int, shift: int, search: Search) -> None:
        self.case, self.side, self.shift, self.search = case, side, shift, search
        self.n, self.number = case.dag.n_nodes, case.values[PREFIXES[side] + "number"]
        self.parent, self.hat, self.least, self.gap, self.last_before = search.truth[:, : self.n]
        self.tails, self.heads = owners(case.dag.first[side]), case.dag.head[side]
        self.height = inspect(case.index).levels(1 - side)
        """A node's values come from those of nodes of less height."""
        self.ahead = AHEAD[side]

    def judge(self) -> None:
        judges = self._judge_hat, self._judge_min, self._judge_gap, self._judge_p_tree
        columns = [PREFIXES[self.side] + name for name in RANGE_COLUMNS]
        self._find_last_before()
        for column, judge in zip(columns, judges, strict=True):
            if column in self.case.values:
                judge(column, self.case.values[column])

    def _find_last_before(self) -> None:
        dag, by_falling_hat = self.case.dag, np.argsort(-self.hat)
        arrays = self.number, by_falling_hat, self.search.truth, np.arange(self.n)
        kernels.find_last_before(dag.first, dag.head, self.side, *arrays)

    def _neighbours(self, node: int) -> Ints:
        return self.case.dag.neighbours(node, self.side)

    def _numbered(self, number: int) -> str:
        return f"{self.case.label(self.search.by_number[number])} (number {number - self.shift})"

    def _witness(self, node: int, low: int, high: int, rule: str) -> Witness | None:
        """A goal with a number from `low` to `high` on which the rule errs."""
        numbers = range(max(low, 1), min(high, self.n) + 1)
        tried = np.array([*numbers[:_TRIED], *numbers[_TRIED:][-_TRIED:]], np.int64)
        return by_rule(self.case, self.side, node, self.search.by_number[tried], [rule])

    def _giver(self, node: int, follows: Bools, differs: Bools) -> Hashable | None:
        """A neighbour whose wrong value accounts for this node's. `differs` has a cell for each neighbour."""
        givers = self._neighbours(node)[differs]
        return self.case.label(givers[0]) if follows[node] and len(givers) else None

    def _judge_hat(self, column: str, hat: Ints) -> None:
        children = np.flatnonzero(self.parent != NO_NODE)
        follows = hat == greatest(self.number, self.parent[children], hat[children])

        def explain(node: int) -> Fault:
            found, true, neighbours = hat[node], self.hat[node], self._neighbours(node)
            why = f"the last node of its DFS subtree is {self._numbered(true)}"
            if true == self.number[node]:
                why = "its DFS subtree holds no other node"
            if found > true:
                witness = self._witness(node, true + 1, found, OWN_RANGE)
            else:
                last = true if true > self.number[node] else self.last_before[node]
                witness = self._witness(node, found + 1, last, ABOVE)
            differs = (self.parent[neighbours] == node) & (hat[neighbours] != self.hat[neighbours])
            values, giver = (found - self.shift, true - self.shift), self._giver(node, follows, differs)
            return fault(
                self.case.label(node), column, *values, why, witness or "invalid", inherited_from=giver
            )

        self.case.record(column, hat != self.hat, explain, follows, self.height)

    def _judge_min(self, column: str, least: Ints) -> None:
        follows = -least == greatest(-self.number, self.tails, -least[self.heads])

        def explain(node: int) -> Fault:
            found, true, neighbours = least[node], self.least[node], self._neighbours(node)
            why = "no number below its own lies in its reach (Lemma 6)"
            if true < self.number[node]:
                supplier = self.case.label(neighbours[self.least[neighbours].argmin()])
                why = (
                    f"its {self.ahead} {supplier} has φ_min {true - self.shift}, and none has less (Lemma 6)"
                )
            harm: Witness | Harm = (
                "weaker" if found < true else self._witness(node, true, found - 1, BELOW) or "invalid"
            )
            giver = self._giver(node, follows, least[neighbours] != self.least[neighbours])
            values = found - self.shift, true - self.shift
            return fault(self.case.label(node), column, *values, why, harm, inherited_from=giver)

        weaker = least < self.least
        self.case.record(column, least != self.least, explain, follows, weaker, self.height, weaker=weaker)

    def _judge_gap(self, column: str, given: Ints) -> None:
        """A gap that is sound and no narrower than the recurrence's is right, however it was found."""
        number, gap = self.number, np.maximum(given, 0)
        if self.shift:  # Who counts from 0 may write 0 for "none" as well as for the first node.
            gap[(gap == 1) & (self.gap == 0)] = 0
        hat = self.case.values.get(PREFIXES[self.side] + "phi_hat", self.hat)

        def offers(tails: Ints | int, heads: Ints, hats: Ints, gaps: Ints) -> Ints:
            return np.maximum(gaps[heads], hats[heads] * (number[heads] < number[tails]))

        follows = gap == greatest(np.zeros(self.n), self.tails, offers(self.tails, self.heads, hat, gap))
        unsound, weaker = gap < self.last_before, np.minimum(gap, number - 1) > self.gap

        def explain(node: int) -> Fault:
            true, neighbours = self.gap[node], self._neighbours(node)
            offered = offers(node, neighbours, self.hat, self.gap)
            why = f"no {self.ahead} has a φ_gap or a number below its own (Lemma 7)"
            if true:
                supplier = neighbours[offered.argmax()]
                held = "has φ_gap" if self.gap[supplier] == true else "was numbered before it and has φ̂"
                why = (
                    f"its {self.ahead} {self.case.label(supplier)} {held} {true - self.shift}, "
                    "and none offers more (Lemma 7)"
                )
                if true >= number[node]:
                    why += ". An offer counts even where it is not below the node's own number"
            harm: Witness | Harm = self._witness(node, gap[node] + 1, self.last_before[node], GAP) or "weaker"
            giver = self._giver(node, follows, offers(node, neighbours, hat, gap) != offered)
            values = given[node] - self.shift, true - self.shift
            return fault(self.case.label(node), column, *values, why, harm, inherited_from=giver)

        self.case.record(column, unsound | weaker, explain, follows, weaker, self.height, weaker=weaker)
        if len(others := np.flatnonzero((gap != self.gap) & ~unsound & ~weaker)):
            self.case.notes.append(
                f"{column} departs from Lemma 7 at {counted(len(others), 'node')}, such as "
                f"{self.case.label(others[0])}. On this graph those gaps are sound, and no narrower."
            )

    def _judge_p_tree(self, column: str, p_tree: Ints) -> None:
        """Which of several equal subtrees a node takes changes what it hands on, so each is held against the offers
        of the user's own neighbours. A reached node with a subtree as large is right."""
        case, nodes = self.case, np.flatnonzero(p_tree != NO_NODE)
        unsound = np.zeros(self.n, np.bool_)
        unsound[nodes] = ~case.reaches(*(nodes, p_tree[nodes])[:: 1 if self.side == FORWARD else -1])
        sound = np.where(unsound, NO_NODE, p_tree)
        size = self.hat - self.number + 1

        def worth(tails: Ints | int, roots: Ints) -> Ints:
            """The size of each root's subtree, unless it adds nothing to the tail's own."""
            return size[roots] * ((roots != NO_NODE) & (self.number[roots] < self.number[tails]))

        offered = np.maximum(worth(self.tails, self.heads), worth(self.tails, sound[self.heads]))
        weaker = ~unsound & (
            worth(np.arange(self.n), sound) < greatest(np.zeros(self.n), self.tails, offered)
        )
        follows = np.zeros(self.n, np.bool_)
        follows[self.tails[unsound[self.tails] & (p_tree[self.tails] == p_tree[self.heads])]] = True

        def explain(node: int) -> Fault:
            found, neighbours = p_tree[node], self._neighbours(node)
            roots = np.append(neighbours, sound[neighbours])
            why, expected = f"no {self.ahead} offers a node that was numbered before it (Lemma 5)", None
            if (worths := worth(node, roots)).any():
                expected, supplier = (
                    case.label(roots[worths.argmax()]),
                    neighbours[worths.argmax() % len(neighbours)],
                )
                why = (
                    f"its {self.ahead} {case.label(supplier)} offers that subtree of {counted(worths.max(), 'node')}, "
                    "the largest on offer outside its own (Lemma 5)"
                )
            witness = (
                self._witness(node, self.number[found], self.hat[found], PTREE_RANGE)
                if unsound[node]
                else None
            )
            giver = self._giver(node, follows, p_tree[neighbours] == found)
            label = None if found == NO_NODE else case.label(found)
            return fault(
                case.label(node), column, label, expected, why, witness or "weaker", inherited_from=giver
            )

        case.record(column, unsound | weaker, explain, follows, weaker, self.height, weaker=weaker)
