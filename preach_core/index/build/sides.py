"""Do a step of the build for both sides: one after the other, or at once, since neither reads what the other writes."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeAlias

from preach_core.index.records import BACKWARD, FORWARD, SIDES
from preach_core.support.progress import KernelCaller, run_until_stopped

Step: TypeAlias = Callable[[int, KernelCaller], Any]
"""Does the work of one side, and calls its kernels through the second argument."""
SideRunner: TypeAlias = Callable[[Step], list[Any]]
"""Returns each side's result."""


def in_turn(run: KernelCaller, step: Step) -> list[Any]:
    return [step(side, run) for side in SIDES]


def at_once(run: KernelCaller, step: Step) -> list[Any]:
    """Only the forward side reports its progress. If it fails or is cancelled, the backward side stops too."""
    with ThreadPoolExecutor(1) as pool, run_until_stopped() as run_beside:
        backward = pool.submit(step, BACKWARD, run_beside)
        return [step(FORWARD, run), backward.result()]
