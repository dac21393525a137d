"""A small cache of results per index, which goes when the index goes."""

import functools
import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast
from weakref import WeakKeyDictionary

from explorer.hosting.sharing import one_at_a_time
from preach_core import Index

_Function = TypeVar("_Function", bound=Callable[..., Any])
_KEPT = 6


def per_index(function: _Function) -> _Function:
    """Keep the last few results of `function(index, *hashable arguments)`. They must not refer to the index."""
    caches: WeakKeyDictionary[Index, dict[Any, Any]] = WeakKeyDictionary()
    lock = threading.Lock()

    @functools.wraps(function)
    def cached(index: Index, *arguments: Any) -> Any:
        with lock:
            cache = caches.setdefault(index, {})
            if arguments in cache:
                return cache[arguments]
        # A class that opens one link would otherwise do the work, and take its memory, once per student.
        with one_at_a_time((function, id(index), arguments)):
            with lock:
                if arguments in cache:
                    return cache[arguments]
            result = function(index, *arguments)
            with lock:
                cache[arguments] = result
                if len(cache) > _KEPT:
                    del cache[next(iter(cache))]
        return result

    return cast(_Function, cached)
