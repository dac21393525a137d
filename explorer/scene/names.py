"""How labels appear in pictures and sentences. They always stay text."""

import unicodedata
from collections.abc import Hashable

from explorer.scene.abbreviations import Abbreviations, shorten
from explorer.scene.cache import per_index
from preach_core import Index
from preach_core.inspection import BACKWARD, FORWARD, inspect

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
    return Abbreviations([visible(label) for label in index.graph.labels[:_MOST_COMPARED]])


class Names:
    """The names of the index's nodes. A merged cycle goes by its first member."""

    def __init__(self, index: Index) -> None:
        self._labels, self._dag = index.graph.labels, inspect(index).dag
        self._inside = inspect(index)
        self._abbreviate = abbreviations(index)

    def id(self, node: int) -> int:
        """The position of the node's first member among the labels."""
        return int(self._dag.members(node)[0])

    def label(self, node: int) -> Hashable:
        return self._labels[self.id(node)]

    def bold(self, node: int) -> str:
        return bold(self.label(node))

    def brief(self, node: int) -> str:
        return self._abbreviate(visible(self.label(node)))

    def drawn(self, node: int) -> str:
        """The text in a node's box."""
        members = self._dag.members(node)
        if len(members) == 1:
            return self.brief(node)
        listed = ", ".join(map(visible, self._labels.take(members[:5])))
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
        listed = ", ".join(
            shorten(visible(label), 400) for label in self._labels.take(members[:_MOST_MEMBERS])
        )
        if len(members) == 1:
            return listed
        more = f" and {len(members) - _MOST_MEMBERS:,} more" if len(members) > _MOST_MEMBERS else ""
        return f"A merged cycle of {len(members):,} nodes: {listed}{more}"
