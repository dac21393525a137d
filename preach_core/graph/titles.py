"""The names that people read, where a file gives them beside the labels that identify its nodes."""

from collections.abc import Hashable, Iterator, Mapping
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from preach_core.graph.labels import Labels
from preach_core.support.arrays import Ints


class Titles(Mapping[Hashable, str]):
    """A read-only mapping from label to title. Not every node has a title, and two may have the same.

    `strings` is a pyarrow array with one string per id, which is empty where the node has no title.
    It is None if no node has one.
    """

    def __init__(self, labels: Labels, strings: Any = None) -> None:
        self.labels = labels
        self.strings = strings

    @classmethod
    def of(cls, labels: Labels, titles: Mapping[Hashable, str]) -> "Titles":
        """Keep the titles that belong to a label and say more than it does, each on one line."""
        if not titles:
            return cls(labels)
        import pyarrow as pa

        strings = [_tidied(titles.get(label) or "", label) for label in labels]
        return cls(labels, pa.array(strings, pa.large_string()) if any(strings) else None)

    def take(self, ids: Ints) -> list[str]:
        """The titles of these ids, with "" for a node that has none."""
        return [""] * len(ids) if self.strings is None else self.strings.take(ids).to_pylist()

    def beside_labels(self, ids: Ints) -> list[str]:
        """These nodes as "label (title)", or by the label alone where there is no title."""
        pairs = zip(self.labels.take(ids), self.take(ids), strict=True)
        return [f"{label} ({title})" if title else str(label) for label, title in pairs]

    @cached_property
    def _titled(self) -> Ints:
        if self.strings is None:
            return np.empty(0, np.int32)
        import pyarrow.compute as pc

        return np.flatnonzero(pc.binary_length(self.strings).to_numpy())

    def __getitem__(self, label: Hashable) -> str:
        position = None if self.strings is None else self.labels.find(label)
        if position is None or not (title := self.strings[position].as_py()):
            raise KeyError(label)
        return title

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.labels.take(self._titled))

    def __len__(self) -> int:
        return len(self._titled)

    def __repr__(self) -> str:
        more = f", … {len(self) - 10:,} more" if len(self) > 10 else ""
        return f"{{{', '.join(f'{label!r}: {title!r}' for label, title in islice(self.items(), 10))}{more}}}"


def _tidied(title: str, label: Hashable) -> str:
    title = " ".join(title.split()).encode(errors="replace").decode()  # Arrow holds no lone surrogate.
    return "" if title == str(label) else title
