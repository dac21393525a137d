"""Run the search kernels from Python, safely from any number of threads."""

import threading
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial

import numpy as np

from preach_core.heuristics import EXTENSIONS, SETTINGS, Heuristics
from preach_core.index.log import Log
from preach_core.index.query.batch import (
    BLOCK,
    answer_pair,
    search_pairs,
    sift,
    sift_by_extension,
    survey_pairs,
)
from preach_core.index.query.paths import dag_path
from preach_core.index.query.rules import USE_FILTERS, USE_HUBS, first_tests
from preach_core.index.query.search import (
    CAME_FROM,
    Outcome,
    Structure,
    new_scratch,
    query,
)
from preach_core.index.tables import Tables
from preach_core.support.arrays import Bools, Ints, frozen
from preach_core.support.intrinsics import Constant
from preach_core.support.jit import direct

_NEVER = threading.Event()
_FEWEST_PAIRS = 32
_PARTS = 8
"""Per worker, so that none waits long for the last."""
_COMPILED_FOR = {
    setting.value: Constant(setting.value)
    for setting in (*SETTINGS.values(), *(Heuristics.PREACH | extra for extra in (*EXTENSIONS, EXTENSIONS)))
}
"""Answers under these switches get machine code of their own, on first use, so that each pays only for its rules.

Other switches, recordings and surveys share one version, which reads the switches as it runs.
"""


class QueryRunner:
    """Queries between nodes of the DAG. It trusts its arguments, which `Index` has checked."""

    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self._everything = tables.heuristics.value
        self._single: dict[int, tuple[Callable[..., bool], Structure]] = {}
        self._idle: list[Ints] = []

    def _structure(self, switches: int) -> Structure:
        tables = self.tables
        masks, filters = (
            tables.masks if switches & USE_HUBS else None,
            tables.filters if switches & USE_FILTERS else None,
        )
        return Structure(tables.records, tables.edges, masks, filters, tables.dag.first, tables.dag.head)

    @contextmanager
    def scratch(self) -> Iterator[Ints]:
        """Lend working memory that no other call is using."""
        try:
            scratch = self._idle.pop()
        except IndexError:
            scratch = new_scratch(self.tables.dag.n_nodes)
        yield scratch
        self._idle.append(scratch)

    def answer_one(self, source: int, target: int, switches: int) -> bool:
        """One query. It borrows its scratch by hand, since `with` would take longer than the query."""
        try:
            code, index = self._single[switches]
        except KeyError:
            index = self._structure(switches)
            code = direct(answer_pair, index, new_scratch(0), 0, 0, _COMPILED_FOR.get(switches, switches))
            self._single[switches] = code, index
        try:
            scratch = self._idle.pop()
        except IndexError:
            scratch = new_scratch(self.tables.dag.n_nodes)
        answer = code(index, scratch, source, target, switches)
        self._idle.append(scratch)
        return bool(answer)

    def answer(self, sources: Ints, targets: Ints, switches: int, workers: int = 1) -> Bools:
        """One answer per pair. Threads take blocks of the batch as they become free."""
        sources, targets, count = _plain(sources), _plain(targets), len(sources)
        answers = np.empty(count, np.bool_)
        if workers == 1 and count <= BLOCK:
            self._answer_block(sources, targets, switches, answers, _NEVER)
            return answers
        size = BLOCK if workers == 1 else min(max(count // (_PARTS * workers), _FEWEST_PAIRS), BLOCK)
        starts, stop = iter(range(0, count, size)), threading.Event()

        def work() -> None:
            for start in starts:
                if not stop.is_set():
                    block = slice(start, start + size)
                    self._answer_block(sources[block], targets[block], switches, answers[block], stop)

        _run_on_threads(work, min(workers, -(-count // size)), stop)
        return answers

    def _answer_block(
        self, sources: Ints, targets: Ints, switches: int, answers: Bools, stop: threading.Event
    ) -> None:
        index, switches = self._structure(switches), _COMPILED_FOR.get(switches, switches)
        left = self._sift(index, sources, targets, switches, answers)
        search = partial(_call, search_pairs, switches, index)
        with self.scratch() as scratch:
            while True:  # Even with nothing left, so that the first batch compiles all that later ones need.
                left = left[search(scratch, sources, targets, switches, answers, left) :]
                if len(left) == 0 or stop.is_set():
                    return

    def _sift(self, index: Structure, sources: Ints, targets: Ints, switches: int, answers: Bools) -> Ints:
        """Give the answers that need no search, and return the other pairs."""
        left = np.empty(len(sources), np.int32)
        # The paper's five settings run as they do on the paper's index, unless that is all there is to a tuned one.
        byte_levels = self.tables.byte_levels if switches == self._everything else None
        version = switches, byte_levels is None
        left = left[
            : _call(sift, version, index.records, byte_levels, sources, targets, switches, answers, left)
        ]
        if switches & (USE_HUBS | USE_FILTERS):
            left = left[
                : _call(
                    sift_by_extension, switches, index.masks, index.filters, sources, targets, answers, left
                )
            ]
        return left

    def outcomes(self, sources: Ints, targets: Ints, switches: int) -> Ints:
        """How each query ends, and what it costs: a row with the fields of `Outcome`."""
        sources, targets = _plain(sources), _plain(targets)
        outcomes, done = np.empty((len(sources), len(Outcome._fields)), np.int32), 0
        with self.scratch() as scratch:
            while done < len(sources):
                part = slice(done, done + BLOCK)
                done += survey_pairs(
                    self._structure(switches), scratch, sources[part], targets[part], switches, outcomes[part]
                )
        return outcomes

    def first_tests(self, sources: Ints, targets: Ints) -> Ints:
        """For each pair and side, the mask of all rules that hold before any search."""
        rules = np.empty((len(sources), 2), np.int32)
        index = self._structure(self._everything)
        first_tests(index.records, index.masks, index.filters, _plain(sources), _plain(targets), rules)
        return rules

    def record(self, source: int, target: int, switches: int, log: Log) -> tuple[Outcome, list[int] | None]:
        """Run one query into `log`. Also returns the nodes of a path, if there is one."""
        with self.scratch() as scratch:
            outcome = Outcome(
                *map(int, query(self._structure(switches), scratch, source, target, switches, log))
            )
            return outcome, dag_path(self.tables, source, target, outcome, scratch[CAME_FROM])


_MACHINE_CODE: dict[tuple[Callable[..., int], Hashable], Callable[..., int]] = {}


def _call(kernel: Callable[..., int], version: Hashable, *arguments: object) -> int:
    """Call a kernel without numba's dispatch. Calls with the same `version` must have arguments of the same types."""
    if (kernel, version) not in _MACHINE_CODE:
        _MACHINE_CODE[kernel, version] = direct(kernel, *arguments)
    return _MACHINE_CODE[kernel, version](*arguments)


def _run_on_threads(work: Callable[[], None], workers: int, stop: threading.Event) -> None:
    """Run `work` on this thread and on `workers` − 1 others. Ctrl-C, which only this one hears, sets `stop`."""
    if workers <= 1:
        return work()
    with ThreadPoolExecutor(workers - 1) as pool:
        try:
            others = [pool.submit(work) for _ in range(workers - 1)]
            work()
            for other in others:
                other.result()
        finally:
            stop.set()


def _plain(nodes: Ints) -> Ints:
    nodes = np.ascontiguousarray(nodes, np.int32)
    return frozen(nodes.view()) if nodes.flags.writeable else nodes
