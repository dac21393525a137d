"""The time and the memory that a build may take."""

import functools
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from preach_core.errors import LimitError
from preach_core.support.arguments import checked_limit
from preach_core.support.arrays import Progress
from preach_core.support.text import bytes_text

QUANTUM = 1 << 21
"""Edges or label entries that a long kernel handles before it returns to Python, to be stopped or resumed."""


@functools.cache
def clock() -> Callable[[], int]:
    """The clock for queries, in ns: this thread's CPU time, which other work cannot inflate.

    Where that ticks too rarely, as on Windows, it is the elapsed time.
    """
    start = time.thread_time_ns()
    while (tick := time.thread_time_ns() - start) == 0:
        pass
    return time.thread_time_ns if tick < 500_000 else time.perf_counter_ns


def now() -> float:
    """`clock`, in seconds."""
    return clock()() / 1e9


def build_timer() -> Callable[[], float]:
    """Start timing work that may run on other threads, as a large build does. Call the result for the seconds so far.

    Both clocks can only overstate: elapsed time includes other processes, and the process's CPU time includes
    unrelated threads. So the smaller of the two counts.
    """
    clocks = [time.perf_counter, *([time.process_time] if clock() is time.thread_time_ns else [])]
    starts = [read() for read in clocks]
    return lambda: min(read() - start for read, start in zip(clocks, starts, strict=True))


class Budget:
    """Times the phases of a build, reports its progress, and stops it with a `LimitError`."""

    def __init__(self, max_seconds: float | None, max_bytes: float | None, progress: Progress | None) -> None:
        self.max_seconds = checked_limit(max_seconds, "max_seconds")
        self.max_bytes = checked_limit(max_bytes, "max_bytes")
        self.seconds: dict[str, float] = {}
        self.held = 0
        """The bytes that earlier phases keep."""
        self.progress = progress
        self._phase = ""
        self._since_start = self._since_turn = build_timer()

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        self.turn_to(name)
        yield
        self.turn_to("")

    def turn_to(self, phase: str, done: float = 0) -> None:
        """End the current phase, add its time to `seconds`, and begin `phase`. It can serve as a `progress` function."""
        if self._phase:
            self.seconds[self._phase] = self.seconds.get(self._phase, 0) + self._since_turn()
        self._phase = phase
        self.check(done=done)
        self._since_turn = build_timer()

    def check(self, *, needs: int = 0, done: float = 0) -> None:
        """Report the share `done` of the phase. Raise `LimitError` if the time is up or `needs` more bytes do not fit."""
        if self.held + needs > self.max_bytes:
            raise LimitError(f"The build needs more than its {bytes_text(self.max_bytes)} of memory.")
        if self._since_start() > self.max_seconds:
            raise LimitError(f"The build needs more than its {self.max_seconds:.3g} s.")
        if self.progress and self._phase:
            self.progress(self._phase, done)
