"""One visitor's hold on an experiment, which runs in the background and so outlives a rerun and a page switch."""

from collections.abc import Callable
from typing import Any, NamedTuple

from explorer.hosting.timing_runs import TimingRun, follow
from explorer.ui.visitors import Visitor, current_visitor


class Status(NamedTuple):
    running: bool
    result: Any


class BackgroundRun:
    """Follows the server's run of `run(progress=…, partial=…)`, in place of the job `before`.

    Other visitors may follow the same run. It stops once each has cancelled or closed their tab.
    """

    def __init__(
        self,
        run: Callable[..., Any],
        subject: Any,
        before: "BackgroundRun | None" = None,
        visitor: Visitor | None = None,
    ) -> None:
        self.subject = subject
        """What the job is about, so that the page can tell when it is out of date."""
        self.visitor = visitor or current_visitor()
        self.cancelled = False
        self._kept: Any = None
        self.shared: TimingRun = follow(run, self, before.shared if before else None)
        if before:
            before.cancel()

    @property
    def running(self) -> bool:
        """A cancelled job counts as ended at once, though a compiler may hold its thread a little longer."""
        return not self.shared.ended.is_set() and not self.cancelled

    @property
    def result(self) -> Any:
        return self._kept if self.cancelled else self.shared.result

    @property
    def doing(self) -> str:
        return self.shared.doing

    @property
    def share(self) -> float:
        return self.shared.share

    @property
    def error(self) -> str:
        return "" if self.cancelled else self.shared.error

    def status(self) -> Status:
        """One consistent look at the job: read in this order, the result of an ended job is its last."""
        return Status(self.running, self.result)

    def cancel(self) -> None:
        if self.running:
            self._kept, self.cancelled = self.shared.result, True

    def is_waiting(self) -> bool:
        """The run asks this. A visitor who comes back after leaving finds the job cancelled."""
        if self.visitor.absent_for():
            self._kept, self.cancelled = self.result, True
        return not self.cancelled
