"""From a name that somebody typed to a node, for the app, the command and query files alike."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cached_property

from preach_core.errors import UnknownNodeError
from preach_core.graph.labels import Labels, ObjectLabels

_MOST_SUGGESTED = 5
"""How many unknown names get near matches, which are slow to find."""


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


def _other_spellings(name: str) -> Iterator[str | int]:
    """What a name may stand for, if no node has exactly that name."""
    if (bare := name.strip()) != name:
        yield bare
    if re.fullmatch(r"0|[1-9][0-9]{0,17}", bare):
        yield int(bare)
    if name.startswith("'"):  # The guard that keeps a spreadsheet from running a cell.
        yield name[1:]
    if not name.isascii():  # These look the same: é as one character or as two, and both kinds of space.
        yield from (unicodedata.normalize(form, name.replace("\u00a0", " ")) for form in ("NFC", "NFD"))
