"""Parquet tables. pyarrow reads the columns, which are then a table like any other."""

import json

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet

from preach_core.errors import GraphFormatError
from preach_core.formats.reader_io import Parsed, ReaderInput
from preach_core.formats.table.edge_columns import read_table
from preach_core.formats.table.headers import MOST_COLUMNS, Table
from preach_core.formats.table.rows import Rows, Strings

_BYTES_PER_CELL = 8


def read_parquet(file: ReaderInput) -> Parsed:
    try:
        columns = _columns(file)
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise GraphFormatError(
            f"The file is not a sound Parquet table ({str(error)[:100]}).",
            remedy="Write it again, or save it as CSV.",
        ) from None
    if not columns:
        raise GraphFormatError(
            "The Parquet table has no columns.", remedy="Choose a file that holds a graph."
        )
    by_column = pa.concat_arrays(columns)
    by_row = np.arange(len(by_column)).reshape(len(columns), -1).T.ravel()
    n_rows = len(columns[0])
    rows = Rows.of(by_column.take(by_row), np.full(n_rows, len(columns)), np.arange(1, n_rows + 1))
    file.header = True
    parsed = read_table(file, Table(rows.filled()))
    parsed.notes = [note for note in parsed.notes if not note.startswith("Line 1 was taken")]
    parsed.format, parsed.header = "parquet", None
    return parsed


def _columns(file: ReaderInput) -> list[Strings]:
    """Each column as text, under its name. Text is measured first, since one long name may fill every row."""
    about = pyarrow.parquet.read_metadata(pa.BufferReader(file.content))
    file.limits.check("edges", about.num_rows)
    parts = [about.row_group(group) for group in range(about.num_row_groups)]
    n_cells = sum(part.column(place).num_values for part in parts for place in range(part.num_columns))
    size = _BYTES_PER_CELL * n_cells
    file.limits.check("unpacked_bytes", size + sum(part.total_byte_size for part in parts))
    paths = [about.schema.column(place).path for place in range(about.num_columns)]
    source = pyarrow.parquet.ParquetFile(pa.BufferReader(file.content), read_dictionary=paths)
    names = [name for name in source.schema_arrow.names if not name.startswith("__index_level_")]
    table = source.read(names[:MOST_COLUMNS], use_threads=False)
    table.validate(full=True)
    columns = []
    for name, column in zip(table.column_names, table.columns, strict=True):
        file.limits.check("unpacked_bytes", size := size + sum(map(_text_size, column.chunks)))
        columns.append(pa.concat_arrays([pa.array([name], pa.large_string()), *map(_as_text, column.chunks)]))
    return columns


def _text_size(values: pa.Array) -> int:
    if pa.types.is_struct(values.type):
        return sum(map(_text_size, values.flatten()))
    if pa.types.is_nested(values.type):
        return _text_size(values.values)
    if pa.types.is_dictionary(values.type) and not pa.types.is_primitive(values.type.value_type):
        return pc.sum(pc.binary_length(values.dictionary).take(values.indices)).as_py() or 0
    return 0


def _as_text(values: pa.Array) -> Strings:
    """A list becomes `["a", "b"]`, which the table's reader splits. The float 17.0 becomes `17`."""
    if pa.types.is_nested(values.type):
        cells = [
            json.dumps(cell, ensure_ascii=False, default=str) if cell else "" for cell in values.to_pylist()
        ]
        return pa.array(cells, pa.large_string())
    if pa.types.is_floating(values.type):
        values = pc.if_else(pc.is_finite(values), values, None)
        if pc.all(pc.and_(pc.equal(pc.floor(values), values), pc.less(pc.abs(values), 2.0**63))).as_py():
            values = values.cast(pa.int64(), safe=False)
    return values.cast(pa.large_string()).fill_null("")
