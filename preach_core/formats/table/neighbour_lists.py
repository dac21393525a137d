"""Rows that list several neighbours: `node neighbour…`, and SIF's `source relation target…`."""

import re

import numpy as np
import pyarrow.compute as pc

from preach_core.formats.reader_io import Doubt, Parsed, ReaderInput
from preach_core.formats.table.arrow_strings import numbered
from preach_core.formats.table.headers import Table, is_number, sample_columns
from preach_core.formats.table.rows import Rows, flags, matches
from preach_core.graph.labels import TextLabels

_MOST_RELATIONS = 30
_CYTOSCAPE_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts with"}
_NOTES = {
    "adjlist": "Read as an adjacency list: the first name of each row leads to all the others.",
    "sif": Doubt(
        "Read as SIF: each row has a source, a relation, which is ignored, and its targets.",
        "Use the first two columns",
        format="edgelist",
    ),
}


def says_undirected(comments: list[str]) -> bool:
    """Whether a comment of SNAP or KONECT calls the graph undirected."""
    return any(re.match(r"(?i)[#%] *(undirected\b(?!.*\bdirected)|(sym|bip)\b)", line) for line in comments)


def kind_of_list(file: ReaderInput, table: Table) -> str | None:
    """The format of rows without a header: "adjlist", "sif", or None if they are neither."""
    rows = table.rows
    if rows.width < 3:
        return None
    if file.extension == "sif" and not (rows.widths == 2).any():
        return "sif"
    if file.extension == "adjlist" or matches(rows[:200].cells, "^-?[0-9a-f]{40}([0-9a-f]{24})?$").all():
        return "adjlist"  # Rows of hashes come from git: a commit, and then its parents.
    if _has_relation_column(rows):
        return "sif"
    return "adjlist" if _is_adjacency_list(table) else None


def _has_relation_column(rows: Rows) -> bool:
    """Whether the middle column has a few words that are never nodes, and the third has nodes."""
    columns = sample_columns(rows)
    if len(columns) < 3 or not columns[1] or not columns[2] or any(map(is_number, columns[1])):
        return False
    relations = rows.columns(1).unique()
    middle, third = flags(pc.not_equal(rows.columns(1), "")), flags(pc.not_equal(rows.columns(2), ""))
    if len(relations) > _MOST_RELATIONS + 1 or (middle & ~third).any():
        return False
    elsewhere = rows.cells.filter((rows.places() != 1) & flags(pc.not_equal(rows.cells, "")))
    if pc.any(pc.is_in(elsewhere, relations)).as_py():
        return False
    sources, words, targets = map(set, columns[:3])
    if words <= _CYTOSCAPE_RELATIONS:
        return True
    if any(target.startswith("{") for target in targets):
        return False
    # In "alice, maths, 5" the third column is a weight, however few the subjects are.
    weights = all(map(is_number, targets)) and not all(map(is_number, sources))
    repeats = len(words) < len(columns[1])
    if sources & targets:
        return not weights and (repeats or len(words) <= 3 or len(sources & targets) > 1)
    # No name is both a source and a target. The third column then holds nodes only if its values vary
    # more than colours or grades would.
    varied = len(targets) == len(columns[2]) or len(targets) > 3 * len(words) + 3
    return repeats and varied and not all(map(is_number, targets))


def _is_adjacency_list(table: Table) -> bool:
    """Rows of uneven length whose first names do not repeat, and most of whose other names begin a row."""
    rows = _without_empty_cells(table.rows)
    if not rows.is_ragged or rows.width < 3:
        return False
    firsts = rows.columns(0)
    if len(firsts.unique()) < len(rows):
        return False
    # Adjacency lists rarely have other separators than spaces. With those, the second cell proves nothing, since
    # a table of edges has a node there too, and only the later cells count.
    others = rows.cells.filter(rows.places() >= (1 if table.is_spaced else 2)).unique()
    return bool(flags(pc.is_in(others, firsts)).mean() > 0.5)


def _without_empty_cells(rows: Rows) -> Rows:
    filled = flags(pc.not_equal(rows.cells, ""))
    if filled.all():
        return rows
    widths = np.bincount(rows.owners()[filled], minlength=len(rows))
    return Rows.of(rows.cells.filter(filled), widths, rows.lines)


def read_list(table: Table, kind: str, skipped: int) -> Parsed:
    """Read all rows but the first `skipped` as an "adjlist" or as "sif"."""
    rows = table.rows[skipped:]
    if (nameless := flags(pc.equal(rows.columns(0), ""))).any():
        raise rows.error(int(nameless.argmax()), "has no name in its first cell.", "Fill it in.")
    if kind == "sif":
        lacking = flags(pc.not_equal(rows.columns(1), "")) & (_without_empty_cells(rows).widths < 3)
        if lacking.any():
            table.notes.append(
                f"Line {rows.lines[lacking.argmax()]} has a relation but no target, and gives no edge."
            )
        rows = Rows.of(rows.cells.filter(rows.places() != 1), rows.widths - (rows.widths > 1), rows.lines)
    rows = _without_empty_cells(rows)
    labels, positions = numbered(rows.cells)
    starts = rows.first[:-1]
    tails, heads = np.repeat(positions[starts], rows.widths - 1), np.delete(positions, starts)
    notes = [*table.notes, _NOTES[kind]]
    return Parsed(
        kind, TextLabels(labels), tails, heads, says_undirected(table.comments), notes, bool(skipped)
    )
