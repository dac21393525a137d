"""Settings, paths and amounts of work in words."""

from collections.abc import Hashable, Sequence
from functools import reduce
from operator import or_

from explorer.scene.names import Names
from preach_core import Heuristics, QueryTrace
from preach_core.heuristics import EXTENSIONS, SETTINGS
from preach_core.support.text import number_text


def setting_name(heuristics: Heuristics) -> str:
    plain = heuristics & ~EXTENSIONS
    parts = {name: setting for name, setting in SETTINGS.items() if setting and setting in plain}
    whole = " + ".join(parts) if reduce(or_, parts.values(), Heuristics.NONE) == plain else "Your switches"
    name = next((name for name, setting in SETTINGS.items() if setting == plain), whole)
    return " + ".join([name, *(str(extra.name).lower() for extra in heuristics & EXTENSIONS)])


def path_words(names: Names, path: Sequence[Hashable], most: int = 10) -> str:
    if len(path) <= most:
        return " → ".join(map(names.bold_label, path))
    half = most // 2 - 1
    start, end = path_words(names, path[:half]), path_words(names, path[-half:])
    return f"{start} → … {len(path) - 2 * half:,} more … → {end}"


def question(names: Names, trace: QueryTrace) -> str:
    return f"Does {names.bold_label(trace.source)} reach {names.bold_label(trace.target)}?"


def answer(names: Names, trace: QueryTrace) -> str:
    word, verb = ("Yes", "reaches") if trace.reachable else ("No", "does not reach")
    return f"{word}, {names.bold_label(trace.source)} {verb} {names.bold_label(trace.target)}."


def times(ratio: float) -> str:
    """A ratio of edges scanned, from the side of the one who should scan fewer.

    >>> times(23.4), times(1.02), times(0.4)
    ('23 times less work', 'about the same work', '2.5 times more work')
    """
    factor = number_text(max(ratio, 1 / ratio), 2)
    return (
        "about the same work" if factor == "1" else f"{factor} times {'less' if ratio > 1 else 'more'} work"
    )
