"""What else an indexed graph can tell: sets of nodes, shortest paths and cycles.

`walker(index)` gives a `Walker`, which speaks in ids. Like `preach_core.inspection`, it is not public.

>>> from preach_core import Graph, build_index
>>> walk = walker(build_index(Graph.from_edges([("a", "b"), ("b", "a"), ("b", "c")])))
>>> walk.shortest_path(0, 2), walk.shortest_loop(1), walk.cycle_groups()[0].tolist()
([0, 1, 2], [1, 0, 1], [0, 1])
"""

from typing import Protocol

from preach_core.questions.walking import Walker

__all__ = ["Walker", "walker"]


class _Walkable(Protocol):
    _walker: Walker


def walker(index: _Walkable) -> Walker:
    """The walker of an `Index`."""
    return index._walker  # noqa: SLF001
