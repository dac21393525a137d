"""Time one method on one list of queries.

A clock takes longer to read than many queries take to answer, so it is only ever read around a batch.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from preach_core.baselines.budget import clock
from preach_core.errors import LimitError, PreachError
from preach_core.experiments.methods import PREACH, Contender
from preach_core.graph.graph import Graph
from preach_core.support.arrays import Bools, Ints, frozen

FEWEST_QUERIES = 20
SINGLES = 100
"""About how many queries of a list are also timed one by one."""
_SINGLE_NS = 30_000
"""A single query is repeated to fill about this long a batch."""
_LONG_NS = 1_000_000
"""A query that takes longer than this is timed only once."""
_MOST_COPIES = 2048
_WORST = 10


class Queries(NamedTuple):
    kind: str
    sources: Ints
    targets: Ints
    answers: Bools
    """What PReaCH says. Every other method must say the same."""


class Costly(NamedTuple):
    """One query and its cost.

    Attributes
    ----------
    cost
        In the unit of the `Spread` that lists it.
    source, target
        Positions in the graph's labels.
    """

    cost: float
    source: int
    target: int


@dataclass(frozen=True)
class Spread:
    """How one cost, either nanoseconds or scanned edges, is distributed over the queries.

    Attributes
    ----------
    minimum, lower_quartile, median, upper_quartile, p99, maximum
        The quantiles at 0, 25, 50, 75, 99 and 100 %.
    worst
        Up to ten of the costliest queries, the worst first.
    """

    minimum: float
    lower_quartile: float
    median: float
    upper_quartile: float
    p99: float
    maximum: float
    worst: tuple[Costly, ...]


@dataclass(frozen=True)
class Timing:
    """How one method did on one kind of query. The counts are None for a method that cannot count, as NetworkX.

    Attributes
    ----------
    method, kind
        The name of the method, and "random", "positive" or "negative".
    queries
        How many queries one batch held.
    repeats
        The nanoseconds per query in each timed batch.
    expanded, scanned
        The mean number of nodes and of edges per query. For a method with labels, `scanned` counts label entries.
    single_ns
        The spread of the time over single queries, estimated from a sample.
    single_scanned
        The exact spread of `scanned`.
    """

    method: str
    kind: str
    queries: int
    repeats: tuple[float, ...]
    expanded: float | None
    scanned: float | None
    single_ns: Spread
    single_scanned: Spread | None

    @property
    def ns(self) -> float:
        """The nanoseconds per query in the median batch."""
        return float(np.median(self.repeats))


class DisagreementError(PreachError):
    """Two methods gave different answers on `pair`, so one of them has a fault."""

    pair: tuple[Hashable, Hashable]


@dataclass(frozen=True)
class Stopwatch:
    """Times a method within `seconds` if it can, and within `max_seconds` at most. `tick` may raise to cancel."""

    graph: Graph
    method: str
    contender: Contender
    seconds: float
    max_seconds: float
    repeats: int
    tick: Callable[[], None]

    def measure(self, queries: Queries) -> Timing:
        """Time batches of the queries, and then single ones. The first batch only warms up, and is dropped.

        A slow method answers only the beginning of the list, which is as random as the rest.
        """
        work = self._survey(queries)
        count, end = work.shape[1], self._now() + self.seconds
        batches: list[float] = []
        while len(batches) <= self.repeats and (len(batches) < 3 or self._now() < end):
            self.tick()
            elapsed, answers = self._timed(queries.sources[:count], queries.targets[:count])
            self._check(queries, 0, answers)
            batches.append(max(elapsed, 1) / count)
        counts = self.contender.survey is not None
        expanded, scanned = (float(row.mean()) if counts else None for row in work)
        singles = self._singles(queries, work[1], float(np.median(batches)))
        return Timing(self.method, queries.kind, count, tuple(batches[1:]), expanded, scanned, *singles)

    @property
    def _clock(self) -> Callable[[], int]:
        return self.contender.own_clock or clock()

    def _now(self) -> float:
        return self._clock() / 1e9

    def _timed(self, sources: Ints, targets: Ints) -> tuple[int, Bools]:
        read, answer = self._clock, self.contender.answer
        start = read()
        answers = answer(sources, targets)
        return read() - start, answers

    def _survey(self, queries: Queries) -> Ints:
        """Find how many queries fit into one batch's share of the time, by answering ever larger parts of the list.

        Returns a column for each of them, with the nodes that it expanded and the edges that it scanned.
        """
        share, total = min(self.seconds / (self.repeats + 3), self.max_seconds / 4), len(queries.sources)
        parts, done, size, spent = [], 0, 1, 0.0
        while size > 0:
            self.tick()
            if spent > self.max_seconds / 4 and done < FEWEST_QUERIES:
                raise LimitError(f"Timing its queries needs more than its {self.max_seconds:.3g} s.")
            pairs = queries.sources[done : done + size], queries.targets[done : done + size]
            start = self._now()
            if self.contender.survey:
                answers, *work = self.contender.survey(*pairs)
            else:
                answers, work = self.contender.answer(*pairs), [np.zeros(size, np.int32)] * 2
            spent += max(self._now() - start, 1e-9)
            self._check(queries, done, answers)
            parts.append(np.stack(work))
            done += size
            fitting = int(min(done * share / spent, total))
            size = min(max(fitting, FEWEST_QUERIES), 3 * done, total) - done
        return np.concatenate(parts, axis=1)

    def _check(self, queries: Queries, start: int, answers: Bools) -> None:
        differing = np.flatnonzero(answers != queries.answers[start : start + len(answers)])
        if len(differing):
            source, target = (self.graph.labels[int(ids[start + differing[0]])] for ids in queries[1:3])
            fault = DisagreementError(
                f"{self.method} and {PREACH} disagree on whether {source!r} reaches {target!r}, "
                "so no times are reported. This is a fault in the library."
            )
            fault.pair = source, target
            raise fault

    def _singles(self, queries: Queries, scanned: Ints, mean_ns: float) -> tuple[Spread, Spread | None]:
        """The spread of the time and of the scanned edges over single queries.

        Timing every query alone would take too long. So the distinct queries are ranked by the edges that they scan,
        most first, and the ranking is cut into up to `SINGLES` groups of growing size. Of 100,000 queries, each of the
        first dozen or so is a group of its own, and the last group has about 11,000. The middle query of each group
        is timed, and its time counts once for every query in the group. A method that cannot count its edges has
        no ranking, and gets groups of equal size.
        """
        count = len(scanned)
        keys = queries.sources[:count].astype(np.int64) << 32 | queries.targets[:count]
        _, places, copies = np.unique(keys, return_index=True, return_counts=True)
        ranking = np.lexsort((places, -scanned[places]))
        places, copies = places[ranking], copies[ranking]
        spacing = np.geomspace if self.contender.survey else np.linspace
        starts = np.unique(np.rint(spacing(1, len(places) + 1, SINGLES + 1)).astype(np.int64) - 1)
        chosen = places[(starts[:-1] + starts[1:]) // 2]
        # One query from a node to itself costs next to nothing: its time is that of the call and the clock.
        overhead = min(self._timed(queries.sources[:1], queries.sources[:1])[0] for _ in range(10))
        guesses = mean_ns * (scanned[chosen] + 1) / (scanned.mean() + 1)
        times = np.array(
            [self._single(queries, *query, overhead) for query in zip(chosen, guesses, strict=True)]
        )
        for rank in np.argsort(-times)[: 2 * _WORST]:  # Time the slowest again, in case one was interrupted.
            if times[rank] < _LONG_NS:
                times[rank] = min(times[rank], self._single(queries, chosen[rank], times[rank], overhead))
        return (
            _spread(queries, chosen, times, np.add.reduceat(copies, starts[:-1])),
            _spread(queries, places, scanned[places], copies) if self.contender.survey else None,
        )

    def _single(self, queries: Queries, place: int, guess_ns: float, overhead: int) -> float:
        """The nanoseconds of one query, from a batch of its copies. `guess_ns` sets how many copies there are."""
        self.tick()
        copies = int(np.clip(_SINGLE_NS / guess_ns, 1, _MOST_COPIES))
        pairs = [frozen(np.full(copies, ends[place])) for ends in (queries.sources, queries.targets)]
        best = min(self._timed(*pairs)[0] for _ in range(2 if guess_ns < _LONG_NS else 1))
        # The overhead varies a little, and must not leave a time of zero or less.
        return max(best - overhead, best / 10, 1) / copies


def _spread(queries: Queries, places: Ints, costs: Ints, weights: Ints) -> Spread:
    quantiles = np.quantile(costs, [0, 0.25, 0.5, 0.75, 0.99, 1], weights=weights, method="inverted_cdf")
    worst = tuple(
        Costly(float(costs[rank]), int(queries.sources[places[rank]]), int(queries.targets[places[rank]]))
        for rank in np.argsort(-costs, kind="stable")[:_WORST]
    )
    minimum, lower, median, upper, p99, maximum = map(float, quantiles)
    return Spread(minimum, lower, median, upper, p99, maximum, worst)
