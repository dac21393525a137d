"""From a file to a graph: unpack, decode, detect, parse and finish."""

import importlib
import io
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import IO, NamedTuple

from preach_core.errors import GraphFormatError, InputError, LimitError
from preach_core.formats.detect import detect
from preach_core.formats.finish import Reading, finish
from preach_core.formats.options import checked_columns, checked_format, checked_relations, require
from preach_core.formats.other_text import LENIENT, checked_against_other_text
from preach_core.formats.reader_io import ReaderInput
from preach_core.formats.source.compression import Tick, is_workbook, unpack
from preach_core.formats.source.encodings import PARQUET, to_utf8, unfenced
from preach_core.graph.graph import Graph
from preach_core.limits import DEFAULT_LIMITS, Limits
from preach_core.support.arguments import expanded
from preach_core.support.arrays import Progress

Source = str | os.PathLike[str] | IO[bytes]


class _Format(NamedTuple):
    title: str
    module: str
    """Imported on first use, because some need pyarrow."""
    reader: str


_FORMATS = {
    "edgelist": _Format("Edge list", "delimited", "read_delimited"),
    "csv": _Format("Table (CSV, TSV)", "delimited", "read_delimited"),
    "xlsx": _Format("Excel workbook", "xlsx", "read_workbook"),
    "parquet": _Format("Parquet table", "parquet", "read_parquet"),
    "arrows": _Format("Typed arrows", "arrows", "read_arrows"),
    "adjlist": _Format("Adjacency list", "delimited", "read_delimited"),
    "matrix": _Format("Adjacency matrix", "delimited", "read_delimited"),
    "sif": _Format("SIF", "delimited", "read_delimited"),
    "gra": _Format("GRAIL (.gra)", "gra", "read_gra"),
    "metis": _Format("METIS", "metis", "read_metis"),
    "mtx": _Format("Matrix Market", "mtx", "read_matrix_market"),
    "dimacs": _Format("DIMACS", "dimacs", "read_dimacs"),
    "pajek": _Format("Pajek", "pajek", "read_pajek"),
    "gml": _Format("GML", "gml", "read_gml"),
    "graphml": _Format("GraphML", "xml.document", "read_xml"),
    "gexf": _Format("GEXF", "xml.document", "read_xml"),
    "json": _Format("JSON", "json.document", "read_json"),
    "dot": _Format("DOT (Graphviz)", "dot", "read_dot"),
    "mermaid": _Format("Mermaid flowchart", "mermaid", "read_mermaid"),
    "obo": _Format("OBO ontology", "obo", "read_obo"),
    "tgf": _Format("Trivial Graph Format", "tgf", "read_tgf"),
    "lgl": _Format("LGL", "lgl", "read_lgl"),
    "tree": _Format("Drawn tree or outline", "tree.read", "read_tree"),
    "lock": _Format("Lock file (TOML)", "lock", "read_lock"),
    "python": _Format("Python dict or list", "json.document", "read_python"),
    "yaml": _Format("YAML", "yaml", "read_yaml"),
    "make": _Format("Make rules", "make", "read_make"),
    "git": _Format("Git log", "git", "read_git"),
}
FORMATS = {key: entry.title for key, entry in _FORMATS.items()}
_DIRECTIONS = ("forward", "reverse", "both")


def read_graph(
    source: Source,
    *,
    format: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    direction: str | None = None,
    relations: Iterable[str] | None = None,
    split: bool | None = None,
    limits: Limits | None = None,
    progress: Progress | None = None,
) -> Graph:
    r"""Read a graph from a file in any of the formats of docs/formats.md.

    An option that is not given is found from the file's content.

    Parameters
    ----------
    source
        A path or a binary file. It may be compressed with gzip, bzip2 or xz, or be alone in a zip.
    format
        The key of a format, such as "csv", "adjlist" or "dot".
    encoding
        Any text encoding that Python knows.
    header
        Whether a table's first row names its columns.
    columns
        Where edges start and end: two column names, or two positions from 0.
    direction
        "forward", "reverse" or "both".
    relations
        The relations that count as edges, in place of `["is_a"]` for an ontology, or the dependencies for SPDX.
    split
        Whether a cell or a typed name such as "pipes, slab" lists several names.
    limits
        Bounds on size and nesting, in place of `Limits()`.
    progress
        Is called with what is being done and the finished share, from 0 to 1. It may raise to cancel.

    Returns
    -------
    Graph
        Its labels are text, and its `notes` say what had to be assumed.

    Raises
    ------
    GraphFormatError
        If the file is broken or ambiguous, or lacks the `columns` or `relations` asked for.
    LimitError
        If it exceeds a limit.
    ValueError
        If `source` is neither a path nor a binary file, or an option is not valid.
    OSError
        If the file cannot be opened.

    Examples
    --------
    >>> read_graph(io.BytesIO(b"From,To\nflour,dough\ndough,bread\n")).edges()
    [('flour', 'dough'), ('dough', 'bread')]
    """
    return read_file(
        source,
        format=format,
        encoding=encoding,
        header=header,
        columns=columns,
        direction=direction,
        relations=relations,
        split=split,
        limits=limits,
        progress=progress,
    ).graph


def read_file(
    source: Source,
    *,
    name: str | None = None,
    format: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    columns: Sequence[str | int] | None = None,
    direction: str | None = None,
    relations: Iterable[str] | None = None,
    split: bool | None = None,
    limits: Limits | None = None,
    progress: Progress | None = None,
) -> Reading:
    """Like `read_graph`, and also says how the file was read. `name` is for messages and the extension."""
    format, pair, relations = (
        checked_format(format, FORMATS),
        checked_columns(columns),
        checked_relations(relations),
    )
    limits = DEFAULT_LIMITS if limits is None else limits
    require(direction in (None, *_DIRECTIONS), "direction", "'forward', 'reverse' or 'both'", direction)
    require(header is None or isinstance(header, bool), "header", "True, False or None", header)
    require(split is None or isinstance(split, bool), "split", "True, False or None", split)
    require(isinstance(limits, Limits), "limits", "a Limits object", limits)
    require(progress is None or callable(progress), "progress", "a function", progress)
    name = name or _name_of(source)
    report = _Reporter(progress)
    try:
        content, inner_name = unpack(
            read_bytes(source, limits), name, limits, report.phase("Unpacking", 0, 0.15)
        )
        notes: tuple[str, ...] = ()
        reader = "xlsx" if is_workbook(content) else "parquet" if re.match(PARQUET, content) else ""
        if reader:
            if format not in (None, reader, "csv", "edgelist", "matrix", "sif", "adjlist"):
                kind = "an Excel workbook" if reader == "xlsx" else "a Parquet table"
                cause = f"The file is {kind}, not {FORMATS.get(format or '')}."
                raise GraphFormatError(cause, remedy="Choose another format.")
            encoding = None
        else:
            content, encoding, notes = to_utf8(content, encoding)
            content = unfenced(content)
            if not content or content.isspace():
                raise GraphFormatError("The file is empty.", remedy="Choose a file that holds a graph.")
            reader = format or ""
        file = ReaderInput(
            content,
            inner_name,
            limits,
            report.phase("Reading", 0.15, 0.9),
            format,
            header,
            pair,
            relations,
            split,
        )
        detected = "" if reader else detect(file)
        entry = _FORMATS[reader or detected]
        read = getattr(importlib.import_module(f"{__package__}.readers.{entry.module}"), entry.reader)
        parsed = checked_against_other_text(read, file) if detected in LENIENT and not pair else read(file)
        del file, content  # The text is no longer needed, and sorting takes memory.
        done = report.phase("Sorting edges", 0.9, 1)
        reading = finish(parsed, encoding, direction, limits, notes)
    except GraphFormatError as error:
        error.file = name or None
        raise
    except MemoryError:
        raise LimitError("The graph does not fit in the memory that is available.") from None
    done(1)
    return reading


class _Reporter:
    """Maps the progress of each phase onto the whole read. The share never falls."""

    def __init__(self, progress: Progress | None) -> None:
        self.progress = progress
        self.done = 0.0

    def phase(self, doing: str, start: float, end: float) -> Tick:
        def tick(share: float) -> None:
            self.done = max(self.done, start + (end - start) * min(share, 1))
            if self.progress:
                self.progress(doing, self.done)

        tick(0)
        return tick


def _name_of(source: Source) -> str:
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", "")
    return Path(name).name if isinstance(name, str | os.PathLike) else ""


def read_bytes(source: Source, limits: Limits) -> bytes:
    if isinstance(source, str | os.PathLike):
        path = expanded(source)
        limits.check("unpacked_bytes", path.stat().st_size)
        if path.is_file():
            return path.read_bytes()
        with path.open("rb") as file:  # A pipe does not say how long it is.
            return read_bytes(file, limits)
    if not hasattr(source, "read") or isinstance(source, io.TextIOBase):
        raise InputError(f"Expected a path or a file opened with 'rb', not {type(source).__name__}.")
    content = io.BytesIO()
    while piece := source.read(2**22):
        content.write(piece)
        limits.check("unpacked_bytes", content.tell())
    return content.getvalue()
