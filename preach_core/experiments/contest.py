"""One method's turn in an experiment: compile it, build it within the budget, and time each kind of query."""

import contextlib
import dataclasses
import functools
import time
from collections.abc import Callable, Mapping

import numpy as np

from preach_core.api import Index, build_index
from preach_core.baselines.budget import Budget
from preach_core.errors import LimitError
from preach_core.experiments.generators import kronecker
from preach_core.experiments.measurements import Build, Settings
from preach_core.experiments.methods import PREACH, WITH_HUBS, Contender, part_of, prepare
from preach_core.experiments.own import Builder, prepare_own, wrong_answer
from preach_core.experiments.results import Result
from preach_core.experiments.timing import DisagreementError, Queries, Stopwatch
from preach_core.experiments.workloads import workload
from preach_core.graph.graph import Graph
from preach_core.heuristics import SETTINGS
from preach_core.inspection import inspect
from preach_core.support.arrays import Progress, frozen

_DEEP = 300
"""More levels than one byte counts."""
_SHORT_BUILD_SECONDS = 2


class Contest:
    """Gives each method the same queries, the same budgets and about `seconds` of timing."""

    def __init__(
        self,
        index: Index,
        workloads: list[Queries],
        settings: Settings,
        own: Mapping[str, Builder],
        seconds: float,
    ) -> None:
        self.index, self.workloads, self.settings, self.own, self.seconds = (
            index,
            workloads,
            settings,
            own,
            seconds,
        )
        self._whole: Contender | LimitError | None = None
        """PReaCH with its timed build, of which each of the five settings takes its share, or why that was stopped."""

    def with_method(self, result: Result, method: str, say: Progress) -> Result:
        """`result` with one more method. If that exceeds a budget, what was measured until then is kept."""
        before = result = dataclasses.replace(result, methods=(*result.methods, method))
        settings = self.settings
        say("compiling", 0)
        self._warm_up(method)
        try:
            contender = self._built(method, lambda *_: say("building", 0.1))
            if contender.phases:
                build = Build(method, contender.phases, contender.nbytes)
                result = dataclasses.replace(result, builds=(*result.builds, build))
            say("warming up", 0.2)
            self._first_call(contender)
            for step, queries in enumerate(self.workloads, 1):
                tick = functools.partial(say, f"{queries.kind} queries", step)
                times = self.seconds / len(self.workloads), settings.max_seconds
                stopwatch = Stopwatch(self.index.graph, method, contender, *times, settings.repeats, tick)
                result = dataclasses.replace(result, timings=(*result.timings, stopwatch.measure(queries)))
        except LimitError as stop:
            return dataclasses.replace(result, stopped={**result.stopped, method: str(stop)})
        except DisagreementError as fault:
            if method not in self.own:
                raise
            reason = wrong_answer(self.index, *fault.pair)
            return dataclasses.replace(before, stopped={**before.stopped, method: reason})
        return result

    def _warm_up(self, method: str) -> None:
        """Compile every kernel of a method, on tiny graphs that have hubs, paths for PPL, and few and many levels.

        A user's method may fit no other graph, so it is built on the real one.
        """
        if method in self.own:
            with contextlib.suppress(LimitError):  # The timed build will meet it again, and report it.
                self._first_call(prepare_own(method, self.own[method], self.index.graph))
            return
        path = Graph.from_arrays(np.arange(_DEEP - 1), np.arange(1, _DEEP), _DEEP)
        for graph in (kronecker(5), path):
            tiny = build_index(graph, hubs=len(inspect(self.index).hubs) * (method == WITH_HUBS))
            is_part = method in SETTINGS
            contender = (
                part_of(tiny, method, {}) if is_part else prepare(method, tiny, 0, Budget(None, None, None))
            )
            for call in filter(None, (contender.answer, contender.survey)):
                call(*workload(tiny, "random", 100))

    def _first_call(self, contender: Contender) -> None:
        """It allocates working memory and compiles what only this graph needs, and neither must be timed."""
        for call in filter(None, (contender.answer, contender.survey) if self.workloads else ()):
            call(*frozen(np.zeros((2, 1), np.int32)))

    def _built(self, method: str, progress: Progress) -> Contender:
        settings = self.settings

        def build(method: str) -> Contender:
            if method in self.own:
                progress("building", 0)
                return prepare_own(method, self.own[method], self.index.graph)
            budget = Budget(settings.max_seconds, settings.max_bytes, progress)
            return prepare(method, self.index, settings.seed, budget)

        if method not in SETTINGS:
            return self._fastest(functools.partial(build, method))
        if self._whole is None:
            try:
                self._whole = self._fastest(functools.partial(build, PREACH))
            except LimitError as stop:
                self._whole = LimitError(
                    str(stop)
                )  # A copy, since the traceback holds the arrays of the build.
        if isinstance(self._whole, Contender):
            return self._whole if method == PREACH else part_of(self.index, method, self._whole.phases)
        if method == PREACH:
            raise self._whole
        return part_of(self.index, method, {})

    def _fastest(self, build: Callable[[], Contender]) -> Contender:
        """Build up to `repeats` times, as long as another build fits into the time. Keep each phase's best.

        A short build runs twice in any case. Memory that the system hands out for the first time can make it several
        times slower, which would count against whichever method comes first.
        """
        start, best, builds = time.perf_counter(), dict[str, float](), 0
        while True:
            contender, builds = build(), builds + 1
            best = {name: min(taken, best.get(name, taken)) for name, taken in contender.phases.items()}
            seconds = max(self.seconds / 4, 2 * _SHORT_BUILD_SECONDS if builds == 1 else 0)
            with_another = (time.perf_counter() - start) * (builds + 1) / builds
            if builds == self.settings.repeats or with_another > min(seconds, self.settings.max_seconds):
                return contender._replace(phases=best)
            del contender  # The next build can then use its memory.
