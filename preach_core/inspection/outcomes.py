"""What became of queries, as arrays, with the kernels' codes translated into kinds of step and rules."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from preach_core.heuristics import Heuristics
from preach_core.index.query.rules import HUB_BETWEEN, SAYS_YES
from preach_core.index.query.search import Outcome
from preach_core.support.arrays import Bools, Ints
from preach_core.trace.steps import CODES, Kind, rule_bits


def _as_switches(rules: Ints) -> Ints:
    """The bits of the filters' rules lie above the paper's, and the hubs' above those. Each kind has one switch."""
    return np.where(rules >= HUB_BETWEEN, Heuristics.HUBS.value, np.minimum(rules, Heuristics.FILTERS.value))


class Survey:
    """How each query of a batch ended, and the nodes that it `expanded` and the edges that it `scanned`."""

    def __init__(self, outcomes: Ints) -> None:
        self._outcomes = outcomes
        fields = dict(zip(Outcome._fields, outcomes.T, strict=True))
        self._ending = fields["ending"]
        self.rule: Ints = _as_switches(fields["rule"])
        """The value of the `Heuristics` member that ended the query, or 0."""
        self.expanded: Ints = fields["expanded"]
        self.scanned: Ints = fields["scanned"]

    @classmethod
    def joined(cls, surveys: Sequence["Survey"]) -> "Survey":
        return cls(np.concatenate([survey._outcomes for survey in surveys]))  # noqa: SLF001

    @property
    def reachable(self) -> Bools:
        return ~(self.ended_with(Kind.REJECT) | self.ended_with(Kind.EXHAUSTED))

    @property
    def searched(self) -> Bools:
        """The queries that the first test left open."""
        return self.expanded > 0

    def ended_with(self, kind: Kind) -> Bools:
        """The queries whose last step is of this kind."""
        return self._ending == CODES[kind]

    def ended_by(self, rule: Heuristics) -> Bools:
        """The queries that this rule ended, in the first test or in the search."""
        return self.rule == rule.value


@dataclass(frozen=True, eq=False)
class FirstTests:
    """The rules that hold between pairs of nodes, whichever are switched on. Results go by `[pair, side]`."""

    _rules: Ints

    def holds(self, rules: Heuristics) -> Bools:
        """Does any of these rules hold?"""
        return self._rules & rule_bits(rules) != 0

    def says_yes(self, rule: Heuristics) -> Bools:
        return self._rules & rule_bits(rule) & SAYS_YES != 0


class Recording:
    """The steps of one query. Each has a `side`, a `node`, and the node `via` which that was reached."""

    def __init__(self, events: Ints) -> None:
        self._kind, self.side, self.node, self.via, first_number, *_ = events.T
        self.rule = _as_switches(first_number) * self.of_kind(Kind.PRUNE, Kind.ACCEPT, Kind.REJECT)
        """As in `Survey`, for the rule that acted in each step."""

    def of_kind(self, *kinds: Kind) -> Bools:
        return np.isin(self._kind, [CODES[kind] for kind in kinds])
