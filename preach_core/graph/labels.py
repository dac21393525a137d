"""The names of a graph's nodes, and the way back from a name to a position.

Three stores share one interface, so that millions of names need not become Python objects.
"""

import contextlib
import difflib
from abc import abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import repeat
from typing import Any, overload

import numpy as np

from preach_core.errors import InputError, UnknownNodeError
from preach_core.support.arrays import Ints

_CHUNK = 65_536
_MISSING = -1
_MOST_TABULATED = 100_000
"""Up to this many spelled numbers, a dict is worth its memory: it is quicker than parsing."""
_MOST_COMPARED = 20_000
"""How many labels a search for near matches compares letter by letter."""


class Labels(Sequence[Hashable]):
    """An immutable sequence of distinct labels. It equals any list or tuple of the same labels."""

    @property
    def all_text(self) -> bool:
        """Is `spelled` known to hold the very labels?"""
        return False

    @abstractmethod
    def take(self, positions: Ints) -> list[Hashable]:
        """The labels at these positions."""

    @cached_property
    def _table(self) -> dict[Hashable, int]:
        return dict(zip(self, range(len(self)), strict=True))

    @cached_property
    def _objects(self) -> Any:
        """The keys of `_table`, whose hashes are known, as an array."""
        return np.fromiter(self._table, object, len(self))

    def as_set(self, positions: Ints) -> set[Hashable]:
        """`set(take(positions))`, several times as fast once a label has been looked up."""
        return set(self._objects.take(positions).tolist())

    @cached_property
    def by_id(self) -> Sequence[Hashable]:
        """The labels in the sequence that is quickest to index."""
        return tuple(self._table)

    @cached_property
    def spelled(self) -> Any:
        """The labels as they print, in a pyarrow array."""
        import pyarrow as pa

        return pa.array([str(label).encode(errors="replace") for label in self], pa.large_string())

    def matching(self, others: "Labels") -> Ints:
        """For each of `others`, the position of the label that equals it, or −1."""
        if others is self:
            return np.arange(len(self), dtype=np.int32)
        if self.all_text and others.all_text:
            import pyarrow.compute as pc

            return np.asarray(pc.index_in(others.spelled, self.spelled).fill_null(_MISSING))
        return Labels._find_all(self, list(others))

    def __getstate__(self) -> dict[str, Any]:
        """A pickle leaves out what is cached."""
        return {name: value for name, value in vars(self).items() if not hasattr(Labels, name)}

    def _find(self, label: Any) -> int | None:
        """The position of the label that equals this one."""
        return self._table.get(label)

    def _find_all(self, labels: list[Any]) -> Ints:
        """`_find` for many labels, in loops that run in C. `_MISSING` stands for None, and for "ask `find`"."""
        return np.fromiter(map(self._table.get, labels, repeat(_MISSING)), np.int32, len(labels))

    def _find_integers(self, numbers: Ints) -> Ints:
        """`_find_all` for integers, each of which may also find the label that spells it."""
        found = self._find_all(numbers.tolist())
        missing = found == _MISSING
        found[missing] = self._find_all(list(map(str, numbers[missing].tolist())))
        return found

    def find(self, label: Any) -> int | None:
        """The position of a label, or None. An integer that equals no label finds the one that spells it."""
        try:
            position = self._find(label)
        except TypeError:  # What cannot be hashed is no label.
            return None
        if position is None and isinstance(label, int | np.integer) and not isinstance(label, bool):
            return self._find(str(label))
        return position

    def position(self, label: Any) -> int:
        """Like `find`, but raises `UnknownNodeError` with near matches."""
        try:
            return self._table[label]
        except (KeyError, TypeError):
            return self._found(label)

    def quick_position(self) -> Callable[[Any], int]:
        """A quicker `position`, which may raise `KeyError` or `TypeError` to mean "ask `position`"."""
        return self._table.__getitem__

    def _found(self, label: Any) -> int:
        """`position` without its short cut for the usual case."""
        position = self.find(label)
        if position is None:
            plain = label.item() if isinstance(label, np.generic) else label
            raise UnknownNodeError(plain, self.near(str(label)))
        return position

    def positions(self, labels: Iterable[Any]) -> Ints:
        """The positions of many labels."""
        values = _as_column(labels)
        try:
            found = self._find_all(values) if isinstance(values, list) else self._find_integers(values)
        except (TypeError, ValueError, OverflowError):
            found = np.full(len(values), _MISSING, np.int32)
        for place in np.flatnonzero(found == _MISSING):  # Unknown labels, and columns of mixed types.
            found[place] = self.position(values[place])
        return found

    def near(self, text: str, most: int = 3) -> list[Hashable]:
        """Labels that resemble `text`: those that contain it, shortest first, and then misspellings."""
        wanted = text.strip().casefold()[:200]
        spelled = {str(label).casefold(): label for label in self._candidates(wanted)}
        containing = sorted((name for name in spelled if wanted and wanted in name), key=len)
        similar = difflib.get_close_matches(wanted, spelled, most) if len(containing) < most else []
        return [spelled[name] for name in dict.fromkeys(containing[:most] + similar)][:most]

    def _candidates(self, wanted: str) -> Sequence[Hashable]:
        return self[:_MOST_COMPARED]

    @overload
    def __getitem__(self, position: int) -> Hashable: ...
    @overload
    def __getitem__(self, position: slice) -> list[Hashable]: ...
    def __getitem__(self, position: int | slice) -> Hashable | list[Hashable]:
        if isinstance(position, slice):
            return self.take(np.arange(*position.indices(len(self))))
        return self.take(np.array([range(len(self))[position]]))[0]

    def __iter__(self) -> Iterator[Hashable]:
        for start in range(0, len(self), _CHUNK):
            yield from self[start : start + _CHUNK]

    def __contains__(self, label: object) -> bool:
        return isinstance(label, Hashable) and self._find(label) is not None

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        position = self._find(value)
        if position is None or position not in range(len(self))[start:stop]:
            raise ValueError(f"{value!r} is not among the labels")
        return position

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Labels | list | tuple | range):
            return NotImplemented
        return len(self) == len(other) and list(self) == list(other)

    def __repr__(self) -> str:
        more = f", … {len(self) - 10:,} more" if len(self) > 10 else ""
        return f"[{', '.join(map(repr, self[:10]))}{more}]"


def _as_column(labels: Any) -> Ints | list[Any]:
    """An integer array if all labels are integers, and otherwise a list."""
    if isinstance(labels, str | bytes) or not isinstance(labels, Iterable) or getattr(labels, "ndim", 1) == 0:
        raise InputError(f"Expected a list or an array of nodes, not {labels!r}.")
    kind = getattr(getattr(labels, "dtype", None), "kind", "O")
    if kind in "iu" and (numbers := np.asarray(labels)).dtype.kind in "iu" and numbers.ndim == 1:
        return numbers
    # `tolist` is much quicker than iterating, but turns NumPy's times into plain numbers.
    values = labels.tolist() if hasattr(labels, "tolist") and kind not in "mM" else list(labels)
    if values and type(values[0]) is int and set(map(type, values)) == {int}:
        with contextlib.suppress(OverflowError):
            return np.fromiter(values, np.int64, len(values))
    return values


class ObjectLabels(Labels):
    """Any hashable Python objects."""

    def __init__(self, labels: Iterable[Hashable]) -> None:
        self.objects = tuple(labels)

    def __len__(self) -> int:
        return len(self.objects)

    def take(self, positions: Ints) -> list[Hashable]:
        return list(map(self.objects.__getitem__, positions.tolist()))


class NumberLabels(Labels):
    """`count` consecutive numbers from `start`, as integers or spelled as text. They take no memory."""

    def __init__(self, count: int, *, start: int = 0, text: bool = False) -> None:
        self.numbers = range(start, start + count)
        self.text = text
        self._tabulated = count <= _MOST_TABULATED

    def __len__(self) -> int:
        return len(self.numbers)

    def take(self, positions: Ints) -> list[Hashable]:
        numbers = (positions.astype(np.int64) + self.numbers.start).tolist()
        return list(map(str, numbers)) if self.text else numbers

    def as_set(self, positions: Ints) -> set[Hashable]:
        return super().as_set(positions) if self._tabulated else set(self.take(positions))

    @cached_property
    def by_id(self) -> Sequence[Hashable]:
        if not self.text:
            return self.numbers
        return tuple(self._table) if self._tabulated else self

    @property
    def all_text(self) -> bool:
        return self.text

    @cached_property
    def spelled(self) -> Any:
        import pyarrow as pa

        return pa.array(np.arange(self.numbers.start, self.numbers.stop)).cast(pa.large_string())

    def position(self, label: Any) -> int:
        if type(label) is int and label in self.numbers:
            return label - self.numbers.start
        if self._tabulated and type(label) is str and label in self._table:
            return self._table[label]
        return self._found(label)

    def quick_position(self) -> Callable[[Any], int]:
        return super().quick_position() if self._tabulated else self.position

    def _find_all(self, labels: list[Any]) -> Ints:
        if self._tabulated:
            return super()._find_all(labels)
        numbers = list(map(int, labels))
        if labels != (list(map(str, numbers)) if self.text else numbers):
            return np.full(len(labels), _MISSING, np.int32)
        return self._find_integers(np.array(numbers, np.int64))

    def _find_integers(self, numbers: Ints) -> Ints:
        found = numbers.astype(np.int32)
        found -= self.numbers.start
        found[(numbers < self.numbers.start) | (numbers >= self.numbers.stop)] = _MISSING
        return found

    def _find(self, label: Any) -> int | None:
        if (
            isinstance(label, np.ndarray) and label.ndim
        ):  # Before NumPy 2.4, `int` takes an array of one number.
            return None
        try:
            number = int(label)
        except (TypeError, ValueError, OverflowError):
            return None
        if number in self.numbers and label == (str(number) if self.text else number):
            return number - self.numbers.start
        return None

    def _candidates(self, wanted: str) -> Sequence[Hashable]:
        digits = wanted.lstrip("0")[:12] or "0"
        if not digits.isdecimal():
            return []
        found = (self.find(int(digits[:length])) for length in range(len(digits), 0, -1))
        return [self[position] for position in found if position is not None]


class TextLabels(Labels):
    """Distinct strings in one pyarrow array."""

    def __init__(self, strings: Any) -> None:
        self.strings = strings

    def __len__(self) -> int:
        return len(self.strings)

    def take(self, positions: Ints) -> list[Hashable]:
        return self.strings.take(positions).to_pylist()

    @property
    def all_text(self) -> bool:
        return True

    @cached_property
    def spelled(self) -> Any:
        return self.strings

    def _candidates(self, wanted: str) -> Sequence[Hashable]:
        import pyarrow.compute as pc

        needle = wanted.encode(errors="replace").decode()
        containing = self.strings.filter(pc.match_substring(self.strings, needle, ignore_case=True))
        return containing[:_MOST_COMPARED].to_pylist() or super()._candidates(wanted)
