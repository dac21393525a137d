"""The switches of a query."""

import enum

__all__ = ["Heuristics"]


class Heuristics(enum.Flag):
    """What a query may use. Combine members with `|` and take them away with `& ~`.

    The paper's five settings are `NONE` (bidirectional BFS), `RCH`, `LEVELS`, `DFS` and `PREACH`.
    `HUBS` and `FILTERS` are extensions, which count only on an index that was built with them.
    Where several rules hold, the first in this list is the one reported, except that filters go before hubs.

    >>> Heuristics.GAP in Heuristics.PREACH & ~Heuristics.DFS
    False
    """

    NONE = 0
    LEVEL = 1 << 0
    BACKWARD_LEVEL = 1 << 1
    OWN_RANGE = 1 << 2
    PTREE_RANGE = 1 << 3
    ABOVE = 1 << 4
    BELOW = 1 << 5
    GAP = 1 << 6
    HUBS = 1 << 7
    RCH = 1 << 8
    FILTERS = 1 << 9

    LEVELS = LEVEL | BACKWARD_LEVEL
    DFS = OWN_RANGE | PTREE_RANGE | ABOVE | BELOW | GAP
    PREACH = RCH | LEVELS | DFS


RULES = tuple(Heuristics.LEVELS | Heuristics.DFS)
"""The paper's seven rules, in the order in which they are reported."""

FULL_RANGES = Heuristics.OWN_RANGE | Heuristics.PTREE_RANGE
"""The two of them that say yes."""

EXTENSIONS = Heuristics.HUBS | Heuristics.FILTERS
"""The switches for what is not in the paper."""

SETTINGS = {
    "Bidirectional BFS": Heuristics.NONE,
    "RCH": Heuristics.RCH,
    "Levels": Heuristics.LEVELS,
    "DFS ranges": Heuristics.DFS,
    "PReaCH": Heuristics.PREACH,
}
"""The five settings of the paper's Table 2."""
