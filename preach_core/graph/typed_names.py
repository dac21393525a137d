"""From a name that somebody typed to a node, for the app, the command and query files alike."""

import re
import unicodedata
from collections.abc import Hashable, Iterator
from functools import cached_property

import numpy as np

from preach_core.errors import InputError, UnknownNodeError
from preach_core.graph.finding import find_nodes
from preach_core.graph.graph import Graph
from preach_core.graph.labels import Labels, ObjectLabels
from preach_core.support.text import listed

_MOST_SUGGESTED = 5
"""How many unknown names get near matches, which are slow to find."""
_MOST_TITLES = 1000
_NUMBER = r"0|[1-9][0-9]{0,17}"


class NodeIds(dict[str, int | None]):
    """The id of the node that a name spells, or None. Each name is looked up once."""

    def __init__(self, labels: Labels) -> None:
        self.labels = labels
        self.complaints: dict[str, str] = {}

    @cached_property
    def _printed(self) -> dict[str, int]:
        """Labels that are not text, such as tuples, by the way they print."""
        objects = self.labels.objects if isinstance(self.labels, ObjectLabels) else ()
        return {str(label): position for position, label in enumerate(objects) if not isinstance(label, str)}

    def __missing__(self, name: str) -> int | None:
        position = self.labels.find(name)  # Where 1 and "1" are both labels, the text wins.
        if position is None:
            position = self._printed.get(name)
        if position is None:
            found = map(self.labels.find, _other_spellings(name))
            position = next((other for other in found if other is not None), None)
        self[name] = position
        return position

    def position(self, name: str) -> int:
        """Like `self[name]`, but raises `UnknownNodeError` with near matches."""
        if (position := self[name]) is None:
            raise UnknownNodeError(name, self.labels.near(name))
        return position

    def complaint(self, name: str) -> str:
        if name not in self.complaints:
            near = self.labels.near(name) if len(self.complaints) < _MOST_SUGGESTED else []
            self.complaints[name] = str(
                UnknownNodeError(name if len(name) <= 200 else name[:200] + "…", near)
            )
        return self.complaints[name]


def node_named(graph: Graph, name: str) -> int:
    """The id of the node with this label, or else of the only one with this title, whatever its case.

    Raises `UnknownNodeError`, with near matches among both titles and labels.
    """
    if (position := _id_or_none(graph, name)) is not None:
        return position
    best = find_nodes(graph, name, _MOST_SUGGESTED).ids if graph.titles else np.empty(0, np.int32)
    near = [
        title or label for title, label in zip(graph.titles.take(best), graph.labels.take(best), strict=True)
    ]
    raise UnknownNodeError(name, list(dict.fromkeys(near))[:3] or graph.labels.near(name))


def label_named(graph: Graph, name: str) -> Hashable:
    """The label of `node_named`. A name that no node has becomes the label for a new one."""
    if (position := _id_or_none(graph, name)) is not None:
        return graph.labels[position]
    if not (name := name.strip()):
        raise InputError("A new node needs a name.")
    among_numbers = graph.n_nodes > 0 and isinstance(graph.labels[0], int)
    return int(name) if among_numbers and re.fullmatch(_NUMBER, name) else name


def _id_or_none(graph: Graph, name: str) -> int | None:
    if (position := NodeIds(graph.labels)[name]) is not None or not graph.titles or not name.strip():
        return position
    best = find_nodes(graph, name, _MOST_TITLES).ids
    titles = graph.titles.take(best)
    titled = best[[title == name.strip() for title in titles]]
    if not len(titled):
        titled = best[[_folded(title) == _folded(name) for title in titles]]
    if len(titled) > 1:
        labels = listed(list(map(repr, graph.labels.take(titled))), most=_MOST_SUGGESTED)
        raise UnknownNodeError(name, message=f"The title {name!r} belongs to {labels}. Name one of these.")
    return int(titled[0]) if len(titled) else None


def _folded(title: str) -> str:
    return unicodedata.normalize("NFC", title.strip()).lower()


def _other_spellings(name: str) -> Iterator[str | int]:
    """What a name may stand for, if no node has exactly that name."""
    if (bare := name.strip()) != name:
        yield bare
    if re.fullmatch(_NUMBER, bare):
        yield int(bare)
    if name.startswith("'"):  # The guard that keeps a spreadsheet from running a cell.
        yield name[1:]
    if not name.isascii():  # These look the same: é as one character or as two, and both kinds of space.
        yield from (unicodedata.normalize(form, name.replace("\u00a0", " ")) for form in ("NFC", "NFD"))
