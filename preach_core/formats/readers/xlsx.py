"""Excel workbooks. calamine reads the cells, and the sheet with the edges is read like any table."""

import io
import re
import zipfile

from preach_core.errors import GraphFormatError
from preach_core.formats.isolated.parent import run_isolated
from preach_core.formats.reader_io import Parsed, ReaderInput
from preach_core.formats.source.compression import is_workbook
from preach_core.formats.table.column_names import find_ends
from preach_core.formats.table.edge_columns import read_table
from preach_core.formats.table.headers import Table
from preach_core.formats.table.rows import Rows
from preach_core.support.text import listed, shown


def read_workbook(file: ReaderInput) -> Parsed:
    if not is_workbook(file.content):
        raise GraphFormatError("The file is not an xlsx workbook.", remedy="Choose another format.")
    size = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(file.content)).infolist())
    file.limits.check("unpacked_bytes", size)
    sheets = [sheet for sheet in run_isolated(file, "workbook", file.content, size)[0] if sheet["rows"]]
    if not sheets:
        raise GraphFormatError("The workbook is empty.", remedy="Choose a file that holds a graph.")
    wanted = {name.strip().casefold() for name in file.columns or () if isinstance(name, str)}

    def signs_of_edges(sheet: dict) -> tuple[bool, ...]:
        """The reasons to take this sheet for the one with the edges, strongest first."""
        top = sheet["rows"][:20]
        return (
            any(wanted <= {cell.casefold() for cell in row} for row in top),
            not sheet["hidden"],
            any((ends := find_ends(row)) and ends.certain for row in top),
            bool(re.search("(?i)edge|link", sheet["name"])),
            len(top[0]) > 1,
        )

    sheet = max(sheets, key=signs_of_edges)
    table = Table(Rows.from_lists(sheet["rows"], sheet["lines"]).filled())
    if others := [shown(other["name"]) for other in sheets if other is not sheet]:
        table.notes.append(f"Read the sheet {shown(sheet['name'])}, and not {listed(others)}.")
    parsed = read_table(file, table)
    if parsed.format == "csv":
        parsed.format = "xlsx"
    return parsed
