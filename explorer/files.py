"""Open a file that the user names, for the command and for the app: a graph or a saved index."""

import io
import os
from typing import Any, Literal

from preach_core import Index, build_index, load_index
from preach_core.api import SIGNATURE_BYTES, is_saved_index
from preach_core.errors import InputError
from preach_core.formats.read import Reading, Source, read_bytes, read_file
from preach_core.inspection import inspect
from preach_core.limits import DEFAULT_LIMITS
from preach_core.support.arguments import expanded
from preach_core.support.arrays import Progress

Hubs = int | Literal["auto"]


def open_index(
    path: Source, *, progress: Progress | None = None, hubs: Hubs = 0, **reading_options: Any
) -> Index:
    """The index of a graph file, or a saved one. `reading_options` are those of `read_graph`."""
    return index_of(open_file(path, progress=progress, **reading_options), progress=progress, hubs=hubs)


def open_file(path: Source, *, progress: Progress | None = None, **reading_options: Any) -> Reading | Index:
    """What a file holds, told by its content. Nothing is built."""
    if isinstance(path, str | os.PathLike):
        with expanded(path).open("rb") as file:
            return open_file(file, progress=progress, **reading_options)
    if not path.seekable():  # A pipe cannot give its first bytes twice.
        name, path = (
            getattr(path, "name", ""),
            io.BytesIO(read_bytes(path, reading_options.get("limits") or DEFAULT_LIMITS)),
        )
        path.name = name
    start, beginning = path.tell(), path.read(SIGNATURE_BYTES)
    path.seek(start)
    if not is_saved_index(beginning):
        return read_file(path, progress=progress, **reading_options)
    if given := [name for name, value in reading_options.items() if value is not None and name != "limits"]:
        raise InputError(
            f"The file is a saved index, and the option {given[0]!r} applies only to a graph file."
        )
    return load_index(path)


def index_of(
    opened: Reading | Index, *, progress: Progress | None = None, hubs: Hubs = 0, tuned: bool = False
) -> Index:
    """A saved index stays as it is, unless `hubs` or `tuned` asks for more: then its graph is indexed again."""
    if isinstance(opened, Index):
        was_tuned = inspect(opened).options.tuned
        if hubs == 0 and (was_tuned or not tuned):
            return opened
        tuned |= was_tuned
    return build_index(opened.graph, hubs=hubs, tuned=tuned, progress=progress)
