"""How nodes are named in pictures and sentences: by their title, or else by their label. Names always stay text."""

import unicodedata
from collections.abc import Hashable, Sequence

import numpy as np

from explorer.scene.abbreviations import Abbreviations, shorten
from explorer.scene.cache import per_index
from preach_core import Graph, Index
from preach_core.inspection import BACKWARD, FORWARD, inspect
from preach_core.support.arrays import Ints

BOLD, END_BOLD = "\x02", "\x03"
"""A sentence wraps each name in these, and `visible` keeps them out of the names themselves."""

_CONTROLS = {code: 0x2400 + code for code in range(32)} | dict.fromkeys(
    [*range(0xD800, 0xE000), 0xFFFE, 0xFFFF], 0xFFFD
)
_IN_SENTENCE, _MOST_MEMBERS, _MOST_COMPARED = 56, 24, 2000


def visible(label: Hashable) -> str:
    """A label as text, with a symbol for each character that cannot be shown."""
    return str(label).translate(_CONTROLS) or "“”"


def bold(label: Hashable) -> str:
    """A name within a sentence."""
    return BOLD + shorten(visible(label), _IN_SENTENCE) + END_BOLD


def short_names(graph: Graph, ids: Ints | Sequence[int]) -> list[str]:
    """What people call these nodes of the input: the title, or else the label."""
    ids = np.asarray(ids, np.int64)
    pairs = zip(graph.titles.take(ids), graph.labels.take(ids), strict=True)
    return [visible(title or label) for title, label in pairs]


def full_names(graph: Graph, ids: Ints | Sequence[int], most: int = 400) -> list[str]:
    """Names that tell nodes of the same title apart, as "title (label)". Each part has at most `most` letters."""
    ids = np.asarray(ids, np.int64)
    labels = (shorten(visible(label), most) for label in graph.labels.take(ids))
    pairs = zip(graph.titles.take(ids), labels, strict=True)
    return [f"{shorten(visible(title), most)} ({label})" if title else label for title, label in pairs]


def bold_name(graph: Graph, node: int) -> str:
    """A node of the input within a sentence."""
    return bold(short_names(graph, [node])[0])


def unmarked(sentence: str) -> str:
    return sentence.replace(BOLD, "").replace(END_BOLD, "")


def text_width(text: str, size: float) -> float:
    """A slight overestimate for common sans-serif fonts."""

    def ems(letter: str) -> float:
        if unicodedata.east_asian_width(letter) in "WF" or letter in "…@MW%":
            return 1.0
        if letter in "mw":
            return 0.84
        return 0.3 if letter in "fijlrtI.,:;'!|()[]/- " else 0.7 if letter.isupper() else 0.56

    return size * sum(map(ems, text))


@per_index
def abbreviations(index: Index) -> Abbreviations:
    return Abbreviations(short_names(index.graph, range(min(index.graph.n_nodes, _MOST_COMPARED))))


class Names:
    """The names of the index's nodes. A merged cycle goes by its first member."""

    def __init__(self, index: Index) -> None:
        self._graph, self._dag = index.graph, inspect(index).dag
        self._inside = inspect(index)
        self._abbreviate = abbreviations(index)

    def id(self, node: int) -> int:
        """The position of the node's first member among the labels."""
        return int(self._dag.members(node)[0])

    def label(self, node: int) -> Hashable:
        return self._graph.labels[self.id(node)]

    def bold(self, node: int) -> str:
        return bold_name(self._graph, self.id(node))

    def bold_label(self, label: Hashable) -> str:
        """`bold`, for the labels that a trace holds."""
        return bold(self._graph.titles.get(label, label))

    def brief(self, node: int) -> str:
        return self._abbreviate(short_names(self._graph, [self.id(node)])[0])

    def drawn(self, node: int) -> str:
        """The text in a node's box."""
        members = self._dag.members(node)
        if len(members) == 1:
            return self.brief(node)
        listed = ", ".join(short_names(self._graph, members[:5]))
        return (
            listed if len(members) < 5 and len(listed) <= 14 else f"{self.brief(node)} +{len(members) - 1:,}"
        )

    def facts(self, node: int) -> str:
        """The node's values, for the line under its name on hover."""
        own, backward = self._inside.values(FORWARD, node), self._inside.levels(BACKWARD)[node]
        return (
            f"level {own.level} · backward level {backward} · order {self._inside.order[node]} · φ = {own.phi} · "
            f"φ̂ = {own.phi_hat} · φ_min = {own.phi_min} · φ_gap = {own.phi_gap}"
        )

    def whole(self, node: int) -> str:
        """The text on hover."""
        members = self._dag.members(node)
        listed = ", ".join(full_names(self._graph, members[:_MOST_MEMBERS]))
        if len(members) == 1:
            return listed
        more = f" and {len(members) - _MOST_MEMBERS:,} more" if len(members) > _MOST_MEMBERS else ""
        return f"A merged cycle of {len(members):,} nodes: {listed}{more}"
