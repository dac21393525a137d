"""Settings, paths and amounts of work in words."""

from collections.abc import Hashable, Sequence
from functools import reduce
from operator import or_

from explorer.scene.names import bold
from preach_core import Heuristics, QueryTrace
from preach_core.heuristics import SETTINGS
from preach_core.support.text import number_text


def setting_name(heuristics: Heuristics) -> str:
    plain = heuristics & ~Heuristics.HUBS
    parts = {name: setting for name, setting in SETTINGS.items() if setting and setting in plain}
    whole = " + ".join(parts) if reduce(or_, parts.values(), Heuristics.NONE) == plain else "Your switches"
    name = next((name for name, setting in SETTINGS.items() if setting == plain), whole)
    return name if plain == heuristics else f"{name} + hubs"


def path_words(path: Sequence[Hashable], most: int = 10) -> str:
    if len(path) <= most:
        return " → ".join(map(bold, path))
    half = most // 2 - 1
    return f"{path_words(path[:half])} → … {len(path) - 2 * half:,} more … → {path_words(path[-half:])}"


def question(trace: QueryTrace) -> str:
    return f"Does {bold(trace.source)} reach {bold(trace.target)}?"


def answer(trace: QueryTrace) -> str:
    word, verb = ("Yes", "reaches") if trace.reachable else ("No", "does not reach")
    return f"{word}, {bold(trace.source)} {verb} {bold(trace.target)}."


def times(ratio: float) -> str:
    """A ratio of edges scanned, from the side of the one who should scan fewer.

    >>> times(23.4), times(1.02), times(0.4)
    ('23 times less work', 'about the same work', '2.5 times more work')
    """
    factor = number_text(max(ratio, 1 / ratio), 2)
    return (
        "about the same work" if factor == "1" else f"{factor} times {'less' if ratio > 1 else 'more'} work"
    )
