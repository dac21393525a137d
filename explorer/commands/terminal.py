"""Results go to standard output, and everything else to standard error. No text is taken for markup."""

import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from explorer.commands.inputs import ReadOptions
from explorer.files import index_of, open_file
from preach_core import Graph, Index
from preach_core.errors import InputError
from preach_core.formats import Reading
from preach_core.formats.read import Source
from preach_core.support.arguments import expanded
from preach_core.support.arrays import Progress
from preach_core.support.json_text import json_text

_STEERING = re.compile("[\x00-\x1f\x7f-\x9f]")


def literal(text: object) -> str:
    r"""Text as it is, except that characters which would steer the terminal are spelled out.

    >>> print(literal("[b]é\x1b[2J\n"))
    [b]é\x1b[2J\n
    """
    return _STEERING.sub(lambda match: ascii(match[0])[1:-1], str(text))


def tell(message: str) -> None:
    print(literal(message), file=sys.stderr)


def tell_notes(notes: Iterable[str]) -> None:
    for note in notes:
        tell(f"Note: {note}")


def print_json(result: Any) -> None:
    print(json_text(result))


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """A bar that vanishes when the work is done. A log file gets none."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import console, progress

    doing = progress.TextColumn("{task.description}", markup=False)
    columns = progress.SpinnerColumn(), doing, progress.BarColumn(), progress.TimeElapsedColumn()
    with progress.Progress(*columns, console=console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Opening", total=None)
        # The bar stops just short of full, because Rich would stop its clock there and more work may follow.
        yield lambda doing, share: bar.update(task, description=doing, total=1.001, completed=share)


def source_of(file: str) -> Source:
    """A path, or standard input for `-`."""
    if not file:
        raise InputError("The name of a file is empty.")
    if file == "-" and sys.stdin is None:
        raise InputError("'-' stands for standard input, which is closed.")
    return sys.stdin.buffer if file == "-" else expanded(file)


def load_graph(file: str, options: ReadOptions) -> Graph:
    """The graph of FILE. No index is built."""
    with progress_bar() as progress:
        return open_file(source_of(file), progress=progress, **options.for_reader()).graph


def load(file: str, options: ReadOptions) -> tuple[Index, Reading | None]:
    """The index of FILE, and how its graph was read unless it is a saved index."""
    with progress_bar() as progress:
        opened = open_file(source_of(file), progress=progress, **options.for_reader())
        index = index_of(opened, progress=progress, **options.for_builder())
    return index, opened if isinstance(opened, Reading) else None
