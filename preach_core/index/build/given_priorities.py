"""A user's own contraction priorities, as the small whole numbers that a `BucketQueue` takes."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeAlias

import numpy as np

from preach_core.errors import InputError
from preach_core.graph.labels import Labels
from preach_core.support.arrays import Ints, frozen

GivenPriority: TypeAlias = Callable[[Any], Any] | Mapping[Any, Any]

GIVEN = "given"
"""What `Options.priority` holds for such priorities."""
SMALL = 100
"""The queue of any graph has at least this many buckets."""


def is_given(priority: object) -> bool:
    """Is it a function, or a mapping such as a dict or a pandas Series?"""
    return callable(priority) or hasattr(priority, "keys")


def rank_priorities(priority: Any, labels: Labels) -> Ints:
    """A number for each id, in the same order as the priorities, and less than the number of nodes or `SMALL`.

    Priorities that are such numbers already stay as they are, so that a trace shows the user's own.
    """
    values = list(map(priority, labels)) if callable(priority) else [_entry(priority, v) for v in labels]
    try:
        distinct = set(values)
        if flawed := [value for value in distinct if value is None or value != value]:
            label = labels[next(place for place, value in enumerate(values) if value is flawed[0])]
            raise InputError(f"The priority of {label!r} is {flawed[0]}, which is neither low nor high.")
        if not all(isinstance(v, int | np.integer) and 0 <= v < max(len(values), SMALL) for v in distinct):
            ranks = {value: rank for rank, value in enumerate(sorted(distinct))}
            values = list(map(ranks.__getitem__, values))
    except TypeError as error:
        raise InputError(
            f"Priorities must be numbers, or other hashable values that can be sorted, such as tuples: {error}."
        ) from None
    return frozen(np.array(values, np.int32))


def _entry(priorities: Mapping[Any, Any], label: Hashable) -> Any:
    try:
        return priorities[label]
    except KeyError:
        raise InputError(f"priority has no entry for the node {label!r}. It needs one for each.") from None
