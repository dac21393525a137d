"""Make a thing once for all who ask for it."""

import threading
from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from explorer.hosting.line import Line
from preach_core.support.arrays import Progress

_Thing = TypeVar("_Thing")
_things: WeakValueDictionary[Hashable, Any] = WeakValueDictionary()
_lines: WeakValueDictionary[Hashable, Line] = WeakValueDictionary()
_lock = threading.Lock()


def one_at_a_time(key: Hashable, progress: Progress | None = None) -> AbstractContextManager[None]:
    """Wait until nobody else is working on `key`."""

    def waiting(_ahead: int) -> None:
        if progress:
            progress("waiting for the same work, which another visitor has started", 0)

    with _lock:
        return _lines.setdefault(key, Line()).turn(waiting)


def shared(key: Hashable, make: Callable[[], _Thing], progress: Progress | None = None) -> _Thing:
    """The thing that somebody still holds under `key`, or else a new one. It goes with its last holder."""
    with one_at_a_time(key, progress):
        thing = _things.get(key)
        if thing is None:
            thing = _things[key] = make()
        return thing
