"""Experiments that run in a thread of their own, and so outlive a rerun and a page switch."""

import logging
import threading
from collections.abc import Callable
from typing import Any, NamedTuple

from preach_core import PreachError

_log = logging.getLogger(__name__)


class _CancelledError(Exception):
    pass


class Status(NamedTuple):
    running: bool
    result: Any


class BackgroundRun:
    """Calls `run(progress=…, partial=…)` once `turn` is free. The page only ever reads the attributes."""

    def __init__(self, run: Callable[..., Any], subject: Any, turn: threading.Lock) -> None:
        self.subject = subject
        """What the job is about, so that the page can tell when it is out of date."""
        self.result: Any = None
        self.doing, self.share = "waiting for the run before it", 0.0
        self.error = ""
        self.cancelled = False
        self._ended = threading.Event()
        threading.Thread(target=self._work, args=(run, turn), name="experiment", daemon=True).start()

    @property
    def running(self) -> bool:
        """A cancelled job counts as ended at once, though a compiler may hold its thread a little longer."""
        return not self._ended.is_set() and not self.cancelled

    def status(self) -> Status:
        """One consistent look at the job: read in this order, the result of an ended job is its last."""
        return Status(self.running, self.result)

    def cancel(self) -> None:
        self.cancelled = not self._ended.is_set() or self.cancelled

    def _work(self, run: Callable[..., Any], turn: threading.Lock) -> None:
        try:
            with turn:  # Two runs at once would disturb each other's caches.
                self._report("starting", 0)
                run(progress=self._report, partial=self._keep)
        except _CancelledError:
            pass
        except PreachError as error:
            self.result, self.error = None, str(error)
        except MemoryError:
            self.error = (
                "The run does not fit into the server's memory. Lower the memory budget under Settings."
            )
        except Exception:
            _log.exception("An experiment failed")
            self.error = "The run failed. The server's log has the cause."
        finally:
            self._ended.set()

    def _report(self, doing: str, share: float) -> None:
        if self.cancelled:
            raise _CancelledError
        self.doing, self.share = doing, share

    def _keep(self, result: Any) -> None:
        if not self.cancelled:
            self.result = result
