"""Signs that a table does not mean what its two columns say. A strong sign is an error, and a weak one a note."""

import re

import pyarrow as pa
import pyarrow.compute as pc

from preach_core.errors import GraphFormatError
from preach_core.formats.reader_io import Doubt, ReaderInput
from preach_core.formats.table.column_names import (
    find_ends,
    is_measure,
    lists_neighbours,
    sounds_like_heading,
    words,
)
from preach_core.formats.table.headers import SAMPLE, Table, is_number, recurs, sample_columns
from preach_core.formats.table.rows import Rows, Strings, flags, matches
from preach_core.formats.table.separators import NAMES
from preach_core.support.arrays import Bools
from preach_core.support.text import listed, shown

SPACES_REMEDY = (
    "Separate the names with tabs, commas or arrows (a -> b), or quote them. "
    "If they have no spaces, choose the format: edge list or adjacency list."
)
_UNCLOSED = r"^(\([^)]*|\[[^\]]*|\{[^}]*)$"


def check_lengths(file: ReaderInput, table: Table, names: list[str] | None, body: Rows) -> None:
    """A row that is too long most likely has the separator inside a name, which shifts its columns."""
    if not body.is_ragged and (names is None or body.width <= len(names) or len(body) > 1):
        return
    if names is not None:
        beyond = (body.places() >= len(names)) & flags(pc.not_equal(body.cells, ""))
        if table.separator and beyond.any():
            row = int(body.owners()[beyond.argmax()])
            raise body.error(
                row,
                f"has {body.widths[row]} cells, but the header has {len(names)}.",
                f"Put quotes around names with {NAMES.get(table.separator, 'separators')}, "
                "or choose the two columns.",
            )
    elif not table.is_spaced and table.separator and file.format is None:
        sample = body[:SAMPLE].lists()
        nodes = {cell for row in sample for cell in row[:2]} - {""}
        extra = [(place, cell) for place, row in enumerate(sample) for cell in row[2:] if cell]
        known = [place for place, cell in extra if cell in nodes and not is_number(cell)]
        if 2 * len(known) >= len(extra) > 0:
            raise body.error(
                known[0],
                "has nodes after its second cell, as an adjacency list from Gephi does, or a name with the separator.",
                "Choose the format adjacency list, or put quotes around such names.",
            )
    elif table.is_spaced and file.format is None:
        # A lone name and NetworkX's {…} leave no doubt where the names end.
        widths = body.widths - matches(body.columns(2), r"^\{.*\}$") * (body.widths == 3)
        if widths.max() > widths[widths > 1].min(initial=widths.max()):
            row = int((widths > widths[widths > 1].min()).argmax())
            other = int((widths == widths[widths > 1].min()).argmax())
            raise body.error(
                row,
                f"has {widths[row]} fields and line {body.lines[other]} has {widths[other]}, "
                "so these are probably names with spaces.",
                SPACES_REMEDY,
            )


def check_names(
    file: ReaderInput, table: Table, names: list[str] | None, body: Rows, labels: Strings, whole: Bools
) -> None:
    """Refuse names that are plainly pieces of something else, and rows that were not split."""
    if file.columns is not None or not len(body):
        return
    if names is not None and not find_ends(names) and _is_node_table(names, body):
        raise GraphFormatError(
            f"The columns {shown(names[0])} and {shown(names[1])} describe nodes, not edges.",
            remedy="Choose the table of edges, or the two columns that hold their ends.",
            line=int(body.lines[0]) - 1,
        )
    if names is not None and not find_ends(names) and (end := _only_end(names)):
        raise GraphFormatError(
            f"The header has {shown(end)}, but no column for the other end of the edges.",
            remedy="Add that column, or choose the two columns.",
            line=int(body.lines[0]) - 1,
        )
    if names is None and file.format is None:
        sample = body[:SAMPLE]
        broken = matches(sample.columns(0), _UNCLOSED) | matches(sample.columns(1), r"^\{('.*|\})$")
        if 2 * broken.sum() >= len(sample):
            raise sample.error(int(broken.argmax()), "is split inside its brackets.", SPACES_REMEDY)
    if not table.separator and whole.any():
        return
    lone = body.where(body.widths == 1)[:SAMPLE]
    pieces = [re.split(r"[\s,;|]+", cell) for cell in lone.cells.to_pylist()]
    flat = pa.array([piece for row in pieces if len(row) > 1 for piece in row], pa.large_string())
    known = set(flat.filter(pc.is_in(flat, labels)).to_pylist()) if len(flat) else set()
    for row, parts in enumerate(pieces):
        unsplit = not whole.any() and file.format is None and re.search(r"[\t,;]", lone.row(row)[0])
        if unsplit or (len(parts) > 1 and known.intersection(parts)):
            raise lone.error(
                row,
                "is one cell, but looks like an edge with another separator.",
                "Use one separator throughout, outside quotes. If it is one name, choose the two columns.",
            )


def _only_end(names: list[str]) -> str | None:
    """The one column named like an end of an edge, if the other end would have to be a weight or the like."""
    others = [name for name in names if name.lower() not in ("source", "target", "from", "to")]
    if len(others) == len(names) - 1 and (not others or is_measure(others[0])):
        return next(name for name in names if name not in others)
    return None


def _is_node_table(names: list[str], body: Rows) -> bool:
    columns = sample_columns(body)
    if len(names) < 2 or words(names[0])[-1:] != ["id"] or words(names[1]) not in (["label"], ["name"]):
        return False
    ids = set(columns[0])
    refers = any(
        ids.intersection(cell.removesuffix(".0") for cell in cells) or lists_neighbours(name)
        for name, cells in zip(names[2:], columns[2:], strict=False)
        if not is_measure(name)
    )
    return len(ids) == len(columns[0]) and not refers


def note_ignored(
    table: Table, titles: list[str], columns: tuple[int, int], body: Rows, by_name: bool
) -> None:
    """Say which columns were used, and warn if the others hold nodes too."""
    cells = sample_columns(body)
    others = [place for place in range(len(titles)) if place not in columns]
    if len(body) <= SAMPLE:
        others = [place for place in others if place >= len(cells) or cells[place]]

    def name(place: int) -> str:
        return titles[place] if titles[place] == f"column {place + 1}" else shown(titles[place])

    if others or columns != (0, 1) or not (by_name or titles[0] == "column 1"):
        ignored = f" Ignored {listed(list(map(name, others[:6])), len(others), 6)}." if others else ""
        note = f"Edges lead from {name(columns[0])} to {name(columns[1])}.{ignored}"
        # Names such as parent and child leave open which way the user thinks of the edges.
        is_turned = columns[0] > columns[1] and not ((ends := find_ends(titles)) and ends.certain)
        table.notes.append(Doubt(note, "Reverse the edges", direction="reverse") if is_turned else note)
    nodes = {cell for place in columns if place < len(cells) for cell in cells[place]}
    extra = {cell for place in others if place < len(cells) for cell in cells[place] if not is_number(cell)}
    uneven = body.is_ragged and titles[0] == "column 1" and not any(cell.startswith("{") for cell in extra)
    if extra and not by_name and (uneven or 2 * len(extra & nodes) >= len(extra)):
        text = (
            "The ignored columns may hold nodes. If each row lists several neighbours, "
            "choose the format adjacency list. If names hold the separator, quote them."
        )
        table.notes.append(Doubt(text, "Read as an adjacency list", format="adjlist"))


def note_header(table: Table, header: int | None, rows: Rows) -> None:
    """Say whether a row was taken as the header. It is in doubt unless its words, or the rows below, settle it."""
    first = rows.row(header or 0)
    if header is not None:
        note = f"Line {rows.lines[header]} was taken as the header."
        is_sure = ((ends := find_ends(first)) and ends.certain) or sum(
            sounds_like_heading(cell) or lists_neighbours(cell) for cell in first
        ) > 1
        table.notes.append(note if is_sure else Doubt(note, "Read it as an edge", header=False))
        return
    note = f"Line {rows.lines[0]} was read as data, not as a header."
    names = [cell for cell in first[:2] if re.fullmatch(r"[^\W\d]{2}\D*", cell)]
    is_sure = len(names) < 2 or len(rows) < 3 or recurs(names, rows[1:], (0, 1))
    table.notes.append(
        note if is_sure else Doubt(f"{note} Its names come nowhere else.", "Make it the header", header=True)
    )
