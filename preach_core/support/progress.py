"""Progress and Ctrl-C inside a long kernel.

Compiled loops ignore Ctrl-C. So on a large graph a kernel runs on another thread, while the caller's waits,
reports and listens. The two share the two cells of `signals`: the nodes done, and whether to stop.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, TypeAlias

import numpy as np

from preach_core.support.arrays import Ints
from preach_core.support.jit import inlined

KernelCaller: TypeAlias = Callable[..., Any]
"""Calls a kernel with the given arguments and `signals`, and returns its result."""

_DONE, _STOP = 0, 1
_SECONDS = 0.1


@inlined
def must_stop(signals: Ints) -> bool:
    """Count one node as done. A kernel that is told to stop returns at once, and its work is dropped."""
    signals[_DONE] += 1
    return signals[_STOP] != 0


def run_here(kernel: Callable[..., Any], *arguments: Any) -> Any:
    """For a kernel that ends before anybody would miss a report."""
    return kernel(*arguments, np.zeros(2, np.int32))


def run_watched(report: Callable[[int], None], kernel: Callable[..., Any], *arguments: Any) -> Any:
    """Report the nodes done ten times a second. Ctrl-C, or an error from `report`, stops the kernel."""
    signals = np.zeros(2, np.int32)
    with ThreadPoolExecutor(1) as pool:
        try:
            running = pool.submit(kernel, *arguments, signals)
            while not wait([running], _SECONDS).done:
                report(int(signals[_DONE]))
        finally:
            signals[_STOP] = 1
    return running.result()


@contextmanager
def run_until_stopped() -> Iterator[KernelCaller]:
    """For work on a second thread. Leaving the block stops its kernel, and the call raises `CancelledError`."""
    signals = np.zeros(2, np.int32)

    def run(kernel: Callable[..., Any], *arguments: Any) -> Any:
        result = kernel(*arguments, signals)
        if signals[_STOP]:
            raise CancelledError
        return result

    try:
        yield run
    finally:
        signals[_STOP] = 1
