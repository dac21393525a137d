"""What the paper compares PReaCH with. Each works on the same merged graph, and is asked in the same way.

    Bfs     no index: a breadth-first search per query
    Grail   intervals from random depth-first searches, which prune a search
    Ppl     labels from pruned searches along paths and from landmarks; no search
    Tf      labels from folding away every other level; no search

Three more go past the paper. The first two are proposed in its conclusion, and the third appeared after it.

    CompactRch  the hierarchy and the levels alone, in two bytes per node more than the graph
    RchLabels   the hierarchy's search spaces as labels; no search
    Bfl         Bloom filters of what a node reaches and is reached by, which prune a search

Each takes `max_seconds` and `max_bytes`, and raises `LimitError` when its build exceeds one.

>>> from preach_core import Graph
>>> from preach_core.baselines import Ppl
>>> Ppl(Graph.from_edges([("a", "b"), ("b", "c")])).reachable("a", "c")
True
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from preach_core.baselines.bfl import Bfl
    from preach_core.baselines.bfs import Bfs
    from preach_core.baselines.compact import CompactRch
    from preach_core.baselines.grail import Grail
    from preach_core.baselines.ppl import Ppl
    from preach_core.baselines.rch_labels import RchLabels
    from preach_core.baselines.tf import Tf

__all__ = ["Bfl", "Bfs", "CompactRch", "Grail", "Ppl", "RchLabels", "Tf"]
_MODULES = {name: name.lower() for name in __all__} | {"CompactRch": "compact", "RchLabels": "rch_labels"}


def __getattr__(name: str) -> Any:
    """Import a method on first use, so that the app starts without any of them."""
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return [*globals(), *__all__]
