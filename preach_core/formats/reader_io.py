"""What a reader is given, and what it gives back."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePosixPath

import numpy as np

from preach_core.formats.source.encodings import unix_lines
from preach_core.graph.labels import Labels
from preach_core.limits import Limits
from preach_core.support.arrays import Bools, Ints

BLOCK = 2**20
"""How many bytes a reader takes at a time, between two reports of progress."""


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
        number = 0
        for start, end in blocks(self.data):
            self.tick(start / len(self.data))
            for line in self.data[start:end].decode().removesuffix("\n").split("\n"):
                number += 1
                if line := line.strip():
                    yield number, line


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
