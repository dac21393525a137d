"""Rows to edges: decides what kind of table this is, and reads the kind with two columns of names."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from preach_core.errors import GraphFormatError
from preach_core.formats.graph_builder import GraphBuilder
from preach_core.formats.reader_io import Parsed, ReaderInput
from preach_core.formats.table import counts, matrices, neighbour_lists
from preach_core.formats.table.arrow_strings import numbered
from preach_core.formats.table.cell_lists import read_cells
from preach_core.formats.table.checks import check_lengths, check_names, note_header, note_ignored
from preach_core.formats.table.column_names import find_ends, lists_neighbours, words
from preach_core.formats.table.headers import (
    Table,
    aligned_names,
    chosen_columns,
    find_header,
    guessed_columns,
    has_title,
)
from preach_core.formats.table.rows import Rows, Strings, flags, matches
from preach_core.formats.table.titles import table_titles
from preach_core.graph.labels import TextLabels
from preach_core.support.arrays import Bools, Ints
from preach_core.support.spreadsheet_cells import FORMULA
from preach_core.support.text import counted, listed, shown


def read_table(file: ReaderInput, table: Table) -> Parsed:
    rows = table.rows
    if not len(rows):
        raise GraphFormatError(
            "The file is empty, apart from comments and blank rows.",
            remedy="If its names start with # or %, put them in quotes.",
        )
    kind = file.format
    free = kind in (None, "xlsx") and file.columns is None
    if kind == "matrix" or (free and file.header is not False and matrices.is_matrix(rows)):
        return matrices.read_matrix(table)
    if kind in (None, "edgelist") and file.header is None and (parsed := counts.read_counted(file, table)):
        return parsed
    header = None if kind in ("adjlist", "sif") and not file.header else find_header(file, rows)
    if free and header is None:
        kind = neighbour_lists.kind_of_list(file, table) or kind
    if kind in ("adjlist", "sif"):
        return neighbour_lists.read_list(table, kind, 0 if header is None else header + 1)
    return _read_pairs(file, table, header)


def _read_pairs(file: ReaderInput, table: Table, header: int | None) -> Parsed:
    rows, notes = table.rows, table.notes
    names: list[str] | None = None
    if header is None:
        body = rows[_skipped_above_data(table) :]
        note_header(table, None, body)
    else:
        table.note_titles(header)
        note_header(table, header, rows)
        body = _without_decoration(rows.row(header), rows[header + 1 :], notes)
        names = aligned_names(rows.row(header), body, table)
    width = max(body.width, len(names or ()), 2)
    file.limits.check("edges", len(body))
    titles = [(names[i] if names and i < len(names) else "") or f"column {i + 1}" for i in range(width)]
    columns = chosen_columns(file.columns, titles) if file.columns else guessed_columns(names, body, table)
    if file.columns is None:
        check_lengths(file, table, names, body)
    if names and file.columns is None and not find_ends(names) and (split := _cytoscape_ends(names, body)):
        ends, place = split
        notes.append(f"Both ends of each edge were taken from the column {shown(names[place])}.")
        labels, positions = numbered(ends)
        return Parsed("csv", TextLabels(labels), positions[::2], positions[1::2], False, notes, True)
    if names and {"_id", "_start", "_end"} <= set(map(str.lower, names)) and file.columns is None:
        return _nodes_and_edges(file, names, body)
    note_ignored(table, titles, columns, body, by_name=bool(names and find_ends(names)))
    file.tick(0.6)
    labels, positions = numbered(_ends(body, columns, table))
    listing = next((end for end in (1, 0) if lists_neighbours(titles[columns[end]])), None)
    owners: Ints | None = None
    if changed := read_cells(labels, positions.reshape(-1, 2), listing, file.split, notes):
        (labels, positions), owners = numbered(changed[0]), changed[1]
    labels, tails, heads, whole = _edges(
        labels, positions, body.lines if owners is None else body.lines[owners], notes
    )
    check_names(file, table, names, body, labels, whole)
    node_titles = table_titles(names or [], columns, body)
    if names is not None:
        plain = _unguarded(labels, notes)
        node_titles = _unguarded_titles(node_titles, ids_too=plain is not labels)
        labels = plain
    undirected = _undirected(table, names, body)
    if not isinstance(undirected, bool):
        undirected = (undirected if owners is None else undirected[owners])[whole]
    kind = "edgelist" if table.is_spaced or (table.separator == "\t" and names is None) else "csv"
    return Parsed(
        kind,
        TextLabels(labels),
        tails,
        heads,
        undirected,
        notes,
        names is not None,
        tuple(titles),
        columns,
        node_titles,
    )


def _skipped_above_data(table: Table) -> int:
    """How many rows of a file without a header are a title, or Sedgewick's counts of nodes and edges."""
    top = table.rows[:2].lists()
    if (
        top[1:] == [[str(len(table.rows) - 2)]]
        and len(top[0]) == 1
        and top[0][0].isdecimal()
        and table.rows.width > 1
    ):
        table.notes.append("Skipped the first two lines, which count the nodes and the edges.")
        return 2
    count = int(has_title(table))
    table.note_titles(count)
    return count


def _without_decoration(header: list[str], body: Rows, notes: list[str]) -> Rows:
    """Drop a rule of dashes under the header, and the header's repeats in files that were joined."""
    if len(body) and all(re.fullmatch(r":?[-=]{3,}:?|", cell) for cell in body.row(0)):
        body = body[1:]
    filled = [place for place, name in enumerate(header) if name][:10]
    if not filled or not pc.any(pc.equal(body.cells, header[filled[0]])).as_py():
        return body
    same = np.ones(len(body), np.bool_)
    for place in filled:
        same &= flags(pc.equal(body.columns(place), header[place]))
        if not same.any():
            return body
    rest = body.where(~same)
    if not len(rest) or len(filled) < 2 or pc.any(pc.equal(rest.cells, header[filled[0]])).as_py():
        return body
    notes.append(f"Skipped {_lines(body.lines[same])}, where the header is repeated.")
    return rest


def _lines(lines: Ints) -> str:
    return listed([f"line {line}" for line in lines[:3]], len(lines))


def _cytoscape_ends(names: list[str], body: Rows) -> tuple[Strings, int] | None:
    """Cytoscape's edge table has no column for either end, but names each edge "a (interaction) b"."""
    for place, name in enumerate(names):
        if name.lower() in ("name", "shared name") and len(body):
            parts = pc.split_pattern_regex(body.columns(place), r" \([^()]*\) ")
            has_interaction = any("interaction" in other.lower() for other in names)
            if has_interaction and (pc.list_value_length(parts).to_numpy() == 2).all():
                return parts.flatten(), place
    return None


def _nodes_and_edges(file: ReaderInput, names: list[str], body: Rows) -> Parsed:
    """Neo4j's APOC writes its nodes and its edges into one table."""
    builder = GraphBuilder(file, "csv")
    for cells in body.lists():
        row = dict(zip(map(str.lower, names), cells, strict=False))
        if row.get("_start") and row.get("_end"):
            builder.edge(row["_start"], row["_end"])
        elif row.get("_id"):
            builder.declare(row["_id"], row.get("name") or row.get("title"))
    return builder.finish(declares_nodes=True)


def _ends(body: Rows, columns: tuple[int, int], table: Table) -> Strings:
    """The two names of each row in turn."""
    ends = body.columns(*columns)
    if table.comments and re.match(r"% *bip\b", table.comments[0]):
        table.notes.append("The graph is bipartite and each side has its own ids, so labels name the side.")
        sides = pa.array(["left", "right"], pa.large_string()).take(np.arange(len(ends)) % 2)
        return pc.binary_join_element_wise(sides, ends, pa.scalar(" ", pa.large_string()))
    return ends


def _edges(
    labels: Strings, positions: Ints, lines: Ints, notes: list[str]
) -> tuple[Strings, Ints, Ints, Bools]:
    """The labels, tails and heads, and which rows have both ends."""
    tails, heads = positions[::2], positions[1::2]
    empty = pc.index(labels, "").as_py()
    if empty < 0:
        return labels, tails, heads, np.ones(len(lines), np.bool_)
    whole = (tails != empty) & (heads != empty)
    if (lone := ~whole & (tails != heads)).any():
        count = counted(int(lone.sum()), "row")
        notes.append(
            f"Kept the name as a node, without an edge, in {count} with one end: {_lines(lines[lone])}."
        )
    if (neither := ~whole & ~lone).any():
        notes.append(f"Skipped {_lines(lines[neither])}, where both ends are empty.")
    tails, heads = tails[whole], heads[whole]
    labels = pa.concat_arrays([labels[:empty], labels[empty + 1 :]])
    return labels, tails - (tails > empty), heads - (heads > empty), whole


def _unguarded(labels: Strings, notes: list[str]) -> Strings:
    """Take off the apostrophe that keeps a spreadsheet from running a name, if every such name has one."""
    if not pc.any(pc.starts_with(labels, "'")).as_py():
        return labels
    guarded = matches(labels, f"^'+(?:{FORMULA})")
    if not guarded.any() or matches(labels, f"^(?:{FORMULA})").any():
        return labels
    notes.append("Removed the apostrophe that guards names such as =1+1 from being run by a spreadsheet.")
    return pc.if_else(guarded, pc.utf8_slice_codeunits(labels, 1), labels)


def _unguarded_titles(titles: dict[str, str], ids_too: bool) -> dict[str, str]:
    guard = re.compile(f"^'(?='*(?:{FORMULA}))")
    return {guard.sub("", node) if ids_too else node: guard.sub("", title) for node, title in titles.items()}


def _undirected(table: Table, names: list[str] | None, body: Rows) -> bool | Bools:
    """What a column says of each edge, as in Gephi and Cytoscape, or else what a comment says of all."""
    for place, name in enumerate(names or ()):
        spelled = " ".join(words(name))
        if spelled in ("type", "edge type", "direction"):
            return matches(body.columns(place), "(?i)^(undirected|mutual)$")
        if spelled in ("directed", "is directed"):
            return matches(body.columns(place), "(?i)^(false|no|0)$")
    return neighbour_lists.says_undirected(table.comments)
