"""Notice when a tab has closed, and get its memory back.

Streamlit keeps the session of a closed tab for a while, in case only the connection broke. After that it drops the
session only when yet another tab closes, so the last visitors of a lesson would stay for good.
"""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import streamlit as st
from streamlit.runtime import Runtime
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import ScriptRunContext, get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile

from explorer.hosting import machine
from explorer.hosting.budget import BUDGET

_GONE_SECONDS = 3
"""A connection that comes back sooner, as after a change of network, has never left."""
_LOOK_SECONDS, _TIDY_SECONDS = 0.5, 10
_WORTH_TIDYING, _NEGLIGIBLE = 100 * 10**6, 10**6


@dataclass(eq=False)
class Visitor:
    missed_since: float = math.inf
    restorable: bool = False
    """Whether their graph is a generated one, which their address brings back without the session."""
    stores: tuple[Any, ...] = ()
    """Where Streamlit keeps the session's values and functions."""

    def absent_for(self, seconds: float = _GONE_SECONDS) -> bool:
        return time.monotonic() - self.missed_since > seconds


_visitors: dict[str, Visitor] = {}
_lock = threading.Lock()


def is_served() -> bool:
    """Streamlit's test runner has a stand-in for the runtime, and no tabs."""
    return Runtime.exists() and type(Runtime.instance()) is Runtime


def current_visitor() -> Visitor:
    """Whom this run of the page is for. The first call sets the budget and starts to watch the tabs."""
    context = get_script_run_ctx()
    with _lock:
        if BUDGET.total is None:
            BUDGET.total = machine.allowed()
            if is_served():
                runtime = Runtime.instance()
                BUDGET.tidy = lambda: _make_room(runtime)
                threading.Thread(target=_watch, args=(runtime,), name="visitors", daemon=True).start()
        if context is None:
            return Visitor()
        return _visitors.setdefault(context.session_id, Visitor(stores=_stores(context)))


def _stores(context: ScriptRunContext) -> tuple[Any, ...]:
    """A variable of Streamlit's main loop holds the last session even when it is closed, so it must be emptied.

    That needs private names. Should they change, the last visitor's graph stays until the next visitor comes.
    """
    try:
        state = context.session_state._state  # noqa: SLF001
        return state, state._new_widget_state.widget_metadata, context.fragment_storage  # noqa: SLF001
    except AttributeError:
        return ()


def kept_after_refusal(data: bytes) -> bytes:
    """The bytes of a refused upload, for another try with other options, or none if they are worth freeing.

    Streamlit takes an upload in before the app can object, so the files of a whole class could fill the budget.
    """
    context = get_script_run_ctx()
    if context is None or len(data) <= _NEGLIGIBLE or BUDGET.is_roomy():
        return data
    for file in st.session_state.to_dict().values():
        if isinstance(file, UploadedFile) and file.size == len(data):
            file.truncate(0)
            if isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
                context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)
    return b""


def _watch(runtime: Runtime) -> None:
    # A session can be closed only while Streamlit still counts it as kept.
    kept_seconds = 0.9 * st.get_option("server.disconnectedSessionTTL")
    tidied_at, lowest, closed = time.monotonic(), machine.in_use(), False
    while True:
        time.sleep(_LOOK_SECONDS)
        now = time.monotonic()
        for session, visitor in _visitors.copy().items():
            present = runtime.is_active_session(session)
            visitor.missed_since = math.inf if present else min(visitor.missed_since, now)
        if _close(runtime, lambda visitor: visitor.absent_for(kept_seconds)):
            closed = True
        elif now - tidied_at > _TIDY_SECONDS and not BUDGET.claims:
            tidied_at, used = now, machine.in_use()
            if closed or used > lowest + _WORTH_TIDYING:
                machine.give_back()
                lowest, closed = machine.in_use(), False
            lowest = min(lowest, used)


def _make_room(runtime: Runtime) -> None:
    """Before a refusal, let go of the closed tabs whose graph can be generated again."""
    if _close(runtime, lambda visitor: visitor.restorable and visitor.absent_for()):
        time.sleep(_LOOK_SECONDS)  # Another thread does the closing.
    machine.give_back()


def _close(runtime: Runtime, is_due: Callable[[Visitor], bool]) -> bool:
    """Close the sessions of some absent visitors, and return whether there were any."""
    with _lock:
        due = [session for session, visitor in _visitors.items() if is_due(visitor)]
        for session in due:
            if not runtime.is_active_session(session):
                visitor = _visitors.pop(session)
                # Unlike `close_session`, this way to end a disconnected session may be called from any thread.
                runtime.clear_user_info_for_session(session)
                if not runtime.is_active_session(session):  # From here on the tab cannot come back.
                    for store in visitor.stores:
                        store.clear()
    return bool(due)
