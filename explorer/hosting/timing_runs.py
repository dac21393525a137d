"""The server's timing runs: one at a time, within the budget, and shared by all who ask for the same one."""

import functools
import logging
import threading
import time
from collections.abc import Callable, Hashable
from typing import Any, Protocol
from weakref import WeakKeyDictionary, WeakSet

from explorer.hosting.budget import BUDGET, Claim, NoRoomError
from explorer.hosting.line import Line
from explorer.hosting.work import build_bytes, generating_bytes
from preach_core import Index, PreachError
from preach_core.experiments import run_experiment, run_scaling
from preach_core.support.text import counted

LONGEST_TURN_SECONDS = 120
"""A run that has gone on for longer gives way as soon as another visitor waits."""
_KEPT = 16
_USUAL_MAX_BYTES, _USUAL_QUERIES = 500 * 10**6, 100_000
_log = logging.getLogger(__name__)


class Follower(Protocol):
    @property
    def visitor(self) -> object: ...

    def is_waiting(self) -> bool:
        """Whether they still want the result."""


class _StoppedError(Exception):
    pass


class TimingRun:
    """Calls `call(progress=…, partial=…)` in a thread of its own, for as long as anybody follows it."""

    def __init__(self) -> None:
        self.result: Any = None
        self.doing, self.share = "starting", 0.0
        self.error = ""
        self.ended = threading.Event()
        self.followers: WeakSet[Follower] = WeakSet()
        self.is_spoilt = False
        """A run that was stopped, or that failed, is handed to nobody else."""
        self._deadline = float("inf")

    def work(self, call: Callable[..., Any]) -> None:
        try:
            # Two runs at once would disturb each other's caches.
            with (
                _line.turn(self._waiting),
                BUDGET.claim("This timing run", self._report, queued=False) as claim,
            ):
                self._report("starting", 0)
                options = _within_budget(call, claim)
                self._deadline = time.monotonic() + LONGEST_TURN_SECONDS
                call(progress=claim.report, partial=self._keep, **options)
        except _StoppedError:
            pass
        except NoRoomError as error:
            self.error = str(error)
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
            with _lock:
                self.is_spoilt |= bool(self.error)
                _open.discard(self)
            self.ended.set()

    def visitors(self) -> set[object]:
        return {follower.visitor for follower in self.followers if follower.is_waiting()}

    def _waiting(self, ahead: int) -> None:
        self._report(f"waiting for {counted(ahead, 'run')} before it", 0)

    def _report(self, doing: str, share: float) -> None:
        with _lock:
            visitors = self.visitors()
            if time.monotonic() > self._deadline and any(run.visitors() - visitors for run in _open):
                self.error = (
                    f"The run was stopped after {LONGEST_TURN_SECONDS} s or more, because other visitors are "
                    "waiting for theirs. Choose fewer methods or seconds under Settings."
                )
            if self.error or not visitors:
                self.is_spoilt = True
                raise _StoppedError
        self.doing, self.share = doing, share

    def _keep(self, result: Any) -> None:
        self.result = result


_line, _lock = Line(), threading.Lock()
_open: set[TimingRun] = set()
_by_index: WeakKeyDictionary[Index, dict[Hashable, TimingRun]] = WeakKeyDictionary()
_without_index: dict[Hashable, TimingRun] = {}


def follow(call: Callable[..., Any], follower: Follower, instead_of: TimingRun | None = None) -> TimingRun:
    """The run of the same call, under way or finished, or else a new one.

    Calls count as the same if they are `functools.partial` with equal arguments. A visitor who asks again for the
    finished run that they have, `instead_of`, gets a new measurement. Results go when their index goes.
    """
    with _lock:
        runs, key = _shelf(call)
        run = runs.pop(key, None)
        is_new = run is None or run.is_spoilt or (run is instead_of and run.ended.is_set())
        if run is None or is_new:
            _open.add(run := TimingRun())
        run.followers.add(follower)
        runs[key] = run
        if len(runs) > _KEPT:
            del runs[next(iter(runs))]
    if is_new:
        threading.Thread(target=run.work, args=(call,), name="experiment", daemon=True).start()
    return run


def _shelf(call: Callable[..., Any]) -> tuple[dict[Hashable, TimingRun], Hashable]:
    """Where runs of this call are kept, and under which key."""
    if not isinstance(call, functools.partial):
        return {}, None
    runs, arguments = _without_index, call.args
    if arguments and isinstance(arguments[0], Index):
        runs, arguments = _by_index.setdefault(arguments[0], {}), arguments[1:]
    return runs, (call.func, repr(arguments), repr(sorted(call.keywords.items())))


def _within_budget(call: Callable[..., Any], claim: Claim) -> dict[str, int]:
    """Claim the memory of an experiment or of a scaling run. Returns a lower `max_bytes` if the usual one does not fit."""
    if not isinstance(call, functools.partial) or call.func not in (run_experiment, run_scaling):
        return {}
    if call.func is run_experiment:
        index = call.args[0]
        n_nodes, n_edges, fixed, index_bytes = index.graph.n_nodes, index.graph.n_edges, 0, index.nbytes
    else:
        n_nodes = max(call.args[0])
        n_edges = round(n_nodes * max(call.args[1]))
        fixed = index_bytes = generating_bytes(n_nodes, n_edges)
    fixed += 60 * n_nodes + 100 * call.keywords.get("queries", _USUAL_QUERIES)
    asked = call.keywords.get("max_bytes") or max(_USUAL_MAX_BYTES, 4 * index_bytes)
    # No method keeps more than a few numbers for each pair of nodes.
    useful = min(asked, 16 * n_nodes**2 + 1000 * (n_nodes + n_edges) + 10**5)
    # A method is built several times, and its last index stays until the next is there.
    least = min(2 * useful, max(build_bytes(n_nodes, n_edges), 10**6))
    each = (claim.need(fixed + least, fixed + 2 * useful) - fixed) // 2
    return {"max_bytes": each} if each < useful else {}
