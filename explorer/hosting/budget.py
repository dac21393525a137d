"""One memory budget for the whole server.

What is in use is measured, so that nothing can be forgotten. What a piece of work will add is estimated, and claimed
before the work starts. Work that does not fit is refused, and nothing is ever taken from another visitor.
"""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field

from explorer.hosting import machine
from explorer.hosting.line import POLL_SECONDS, Line
from preach_core import LimitError
from preach_core.support.arrays import Progress
from preach_core.support.text import bytes_text, counted

SMALL = 50 * 10**6
"""Work of up to this many bytes takes no turn, and may use a part of the budget that large work must leave."""
_FOR_LARGE_WORK, _FOR_SMALL_WORK = 0.8, 0.95
"""Shares of the budget. The rest is for what nobody claims, such as the sessions themselves."""
_STOP_AT = 0.9
"""Large work that outgrows its estimate is stopped when this share of the budget is in use."""
_PATIENCE_SECONDS = 120
"""How long work waits for its turn and for other work's memory."""


class NoRoomError(LimitError):
    """Work that does not fit into the budget. The message is a whole sentence for the visitor."""


@dataclass
class Budget:
    total: int | None = None
    """None outside a server, as in a notebook, where nothing is refused."""
    in_use: Callable[[], int] = machine.in_use
    tidy: Callable[[], None] = machine.give_back
    """Frees whatever nobody would miss. It is called before a refusal."""
    claims: dict["Claim", int] = field(default_factory=dict)
    line: Line = field(default_factory=Line)
    """Large work takes turns, which leaves a core to everybody else."""
    lock: threading.Lock = field(default_factory=threading.Lock)

    @contextmanager
    def claim(
        self, what: str, progress: Progress | None = None, *, queued: bool = True, small: float = SMALL
    ) -> Iterator["Claim"]:
        """Open a claim for `what`, such as "This graph". It counts as large beyond `small` bytes.

        Work with a line of its own is not `queued` again.
        """
        with ExitStack() as ending:
            claim = Claim(
                self, what, progress or (lambda doing, share: None), ending if queued else None, small
            )
            try:
                yield claim
            finally:
                with self.lock:
                    self.claims.pop(claim, None)

    def room(self, is_large: bool) -> int:
        """How much may be in use once a piece of work has taken its part."""
        return int((self.total or 0) * (_FOR_LARGE_WORK if is_large else _FOR_SMALL_WORK))

    def is_roomy(self) -> bool:
        """Whether less than half is in use, so that things may be kept for convenience."""
        return self.total is None or self.in_use() < self.total // 2

    def objection(self, what: str, size: int) -> str:
        """Why `size` more bytes do not fit just now, or "" if they do. Nothing is claimed."""
        if self.total is None or size <= SMALL:
            return ""
        room = self.room(is_large=True)
        free = room - self.in_use()
        return self.refusal(f"{what} needs about", size, room, free) if size > free else ""

    def refusal(self, needs: str, size: int, room: int, free: int) -> str:
        needs = f"{needs} {bytes_text(size)} of memory"
        whole = f"the server's budget of {bytes_text(self.total or 0)}"
        if size > room:
            return f"{needs}, which is too much for {whole} (its host sets that with --memory)."
        part = f"only {bytes_text(free)}" if free >= 10**6 else "nothing"
        return f"{needs}, but {part} of {whole} is free for that at the moment."


class Claim:
    """The memory that one piece of work may still take."""

    def __init__(
        self, budget: Budget, what: str, progress: Progress, ending: ExitStack | None, small: float
    ) -> None:
        self.thread = threading.get_ident()
        """Claims of one thread lie inside each other, so they must not wait for each other."""
        self.is_large = False
        self._budget, self._what, self._progress, self._small = budget, what, progress, small
        self._ending = ending
        """Ends the claim's turn in the line. None once it has its turn, or if it needs none."""
        self._looked, self._deadline = time.monotonic(), math.inf

    def need(self, least: int, most: int = 0, *, so_far: bool = False) -> int:
        """Claim `least` bytes beyond what is in use now, or up to `most` if there is plenty. Returns how many.

        Raises `NoRoomError`, after waiting for other work to end if that could help. `so_far` says that the work
        may turn out to need more.
        """
        budget, is_large = self._budget, least > self._small
        if budget.total is None:
            return max(least, most)
        self.refuse_if_hopeless(least, so_far=so_far)
        self._deadline, tidied = time.monotonic() + _PATIENCE_SECONDS, False
        while True:
            line_ending = self._ending if is_large else None
            with budget.lock:
                used = budget.in_use()
                others = {claim: size for claim, size in budget.claims.items() if claim.thread != self.thread}
                # Large work keeps out of the part that is left to small work, so small work need not heed it.
                promised = sum(size for claim, size in others.items() if is_large or not claim.is_large)
                free = budget.room(is_large) - used
                if least <= free - promised and not line_ending:
                    plenty = (budget.room(is_large=True) - used - sum(others.values())) // 2
                    granted = max(least, min(most, plenty))
                    budget.claims[self] = max(granted, budget.claims.get(self, 0))
                    self.is_large |= granted > self._small
                    return granted
            # Other work has already taken some of what it claimed, so its end may free up to that much again.
            may_fit = least <= free + sum(others.values())
            if may_fit and line_ending:
                line_ending.enter_context(budget.line.turn(self._waiting))
                self._ending = None
            elif may_fit and time.monotonic() < self._deadline:
                self._progress("waiting for memory that another visitor's work is using", 0)
                time.sleep(POLL_SECONDS)
            elif tidied:
                raise self._refusal(least, free - promised, so_far)
            else:
                budget.tidy()
                tidied = True

    def refuse_if_hopeless(self, size: int, *, so_far: bool = False) -> None:
        """Raise `NoRoomError` if `size` bytes would not fit even with nobody else on the server."""
        if self._budget.total is not None and size > self._budget.room(size > self._small):
            raise self._refusal(size, 0, so_far)

    def report(self, doing: str, share: float) -> None:
        """The `progress` function to hand to the work. It stops work whose estimate was too low."""
        budget = self._budget
        if budget.total is not None and time.monotonic() - self._looked > POLL_SECONDS:
            self._looked = time.monotonic()
            if budget.in_use() > budget.total * (_STOP_AT if self.is_large else _FOR_SMALL_WORK):
                raise NoRoomError(
                    f"{self._what} was stopped, because it needs more memory than the server has free."
                )
        self._progress(doing, share)

    def _refusal(self, size: int, free: int, so_far: bool) -> NoRoomError:
        needs = f"{self._what} needs {'at least' if so_far else 'about'}"
        return NoRoomError(self._budget.refusal(needs, size, self._budget.room(size > self._small), free))

    def _waiting(self, ahead: int) -> None:
        jobs = f"{counted(ahead, 'large job')} of other visitors"
        if time.monotonic() > self._deadline:
            raise NoRoomError(f"{self._what} did not get its turn, because the server is busy with {jobs}.")
        self._progress(f"waiting for {jobs}", 0)


BUDGET = Budget()
"""The one budget of this process. The app gives it its `total` when the first visitor arrives."""
