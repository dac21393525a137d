"""What a reader is given, and what it gives back."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePosixPath
from typing import Any, Self

import numpy as np

from preach_core.formats.source.encodings import unix_lines
from preach_core.graph.labels import Labels
from preach_core.limits import Limits
from preach_core.support.arrays import Bools, Ints

BLOCK = 2**20
"""How many bytes a reader takes at a time, between two reports of progress."""
_COLOUR = re.compile(r"\x1b\[[\d;?]*+[A-Za-z]")
_LOG_PREFIX = re.compile(r"(?:\d{4}-\d\d-\d\dT[\d:.]++Z |\[?\d\d:\d\d:\d\d[\d.,]*+\]? )?(?: *+\[INFO\] ?)?")


class Doubt(str):
    """A note on a guess that may change the answers. Reading again with `options` does what `remedy` says."""

    remedy: str
    options: dict[str, Any]

    def __new__(cls, text: str, remedy: str = "", **options: Any) -> Self:
        doubt = super().__new__(cls, text)
        doubt.remedy, doubt.options = remedy, options
        return doubt


@dataclass
class ReaderInput:
    """One file with the user's options. `content` is UTF-8, except for a workbook."""

    content: bytes
    name: str
    limits: Limits
    tick: Callable[[float], None]
    """Reports the share of the parsing that is done."""
    format: str | None = None
    header: bool | None = None
    columns: tuple[str | int, str | int] | None = None
    relations: tuple[str, ...] | None = None
    split: bool | None = None

    @cached_property
    def data(self) -> bytes:
        """The content with LF for each line end."""
        return unix_lines(self.content)

    @cached_property
    def text(self) -> str:
        return self.data.decode()

    @property
    def extension(self) -> str:
        return PurePosixPath(self.name).suffix.lower().lstrip(".")

    def lines(self) -> Iterator[tuple[int, str]]:
        """The number and the trimmed text of each line that is not blank."""
        for number, line in self._all_lines():
            if line := line.strip():
                yield number, line

    def printed_lines(self) -> Iterator[tuple[int, str]]:
        """Like `lines`, with the indentation, and without the colours and prefixes of a terminal or a log."""
        for number, line in self._all_lines():
            line = _LOG_PREFIX.sub("", _COLOUR.sub("", line), count=1).replace("\u00a0", " ").rstrip()
            if line:
                yield number, line

    def _all_lines(self) -> Iterator[tuple[int, str]]:
        first = 1
        for start, end in blocks(self.data):
            self.tick(start / len(self.data))
            lines = self.data[start:end].decode().removesuffix("\n").split("\n")
            yield from enumerate(lines, first)
            first += len(lines)


@dataclass
class Parsed:
    """Edges as the file lists them: positions in `labels`, with self-loops and repeats."""

    format: str
    labels: Labels
    tails: Ints
    heads: Ints
    undirected: bool | Bools = False
    """For all edges, or for each."""
    notes: list[str] = field(default_factory=list)
    header: bool | None = None
    column_names: tuple[str, ...] = ()
    columns: tuple[int, int] | None = None
    titles: dict[str, str] = field(default_factory=dict)
    """The names that the file gives beside the labels."""
    relations: dict[str, bool] = field(default_factory=dict)
    """Where edges are of several kinds: each kind, and whether it counts."""
    is_certain: bool = False
    """Whether a lenient reader met syntax that only a graph has."""


def blocks(data: bytes, start: int = 0) -> Iterator[tuple[int, int]]:
    """The bounds of consecutive blocks of whole lines."""
    while start < len(data):
        end = block_end(data, start)
        yield start, end
        start = end


def block_end(data: bytes, start: int) -> int:
    return data.find(b"\n", start + BLOCK) + 1 or len(data)


def joined(arrays: Sequence[Ints]) -> Ints:
    """Like `np.concatenate`, and also for no arrays at all."""
    return np.concatenate(arrays) if arrays else np.empty(0, np.int32)
