"""A data frame or a CSV file of index values, as arrays with one cell per row."""

import contextlib
import csv
import os
import re
from collections.abc import Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from preach_core.errors import GraphFormatError, InputError, UnknownNodeError
from preach_core.formats.read import read_bytes
from preach_core.formats.source.compression import is_workbook
from preach_core.formats.source.encodings import read_text
from preach_core.graph.labels import Labels, ObjectLabels
from preach_core.graph.typed_names import NodeIds
from preach_core.inspection import NO_NODE
from preach_core.limits import Limits
from preach_core.support.arrays import Ints
from preach_core.support.text import listed, shown

if TYPE_CHECKING:
    import pandas as pd

PREFIXES = ("forward_", "backward_")
RANGE_COLUMNS = ("phi_hat", "phi_min", "phi_gap", "p_tree")
COLUMNS = (
    "component",
    "order",
    *(prefix + "level" for prefix in PREFIXES),
    *(prefix + name for prefix in PREFIXES for name in ("number", *RANGE_COLUMNS)),
)
"""Each comes after those that it is computed from."""
NO_GAP = -1
"""What a blank φ_gap is read as. It lies below every number, whether they start at 0 or at 1."""

_NOTHING = frozenset(("", "-", "-1", "0", "none", "null", "nil", "nan", "na", "<na>"))
"""Ways to say that there is no p_tree. A node with such a name comes first."""
_LARGEST = 2**53
_HEADER = re.compile(r'^(?:.*[,;\t])? *"?node"? *(?:[,;\t].*)?$', re.IGNORECASE | re.MULTILINE)
"""A line with the cell "node". Titles and comments may stand above it."""
_MOST_BEFORE_HEADER = 2000
_EMPTY_ROW = re.compile(r"\n[ \t,;]+(?=\n)")


@dataclass(frozen=True)
class Table:
    ids: Ints
    """The id of each row's node."""
    columns: dict[str, Ints]
    """Whole numbers. A p_tree is an id or `NO_NODE`, and a component is a position in `components`."""
    components: list[Hashable]
    notes: list[str]


def read_table(values: Any, labels: Labels, limits: Limits) -> Table:
    import pandas as pd

    if isinstance(values, str | os.PathLike) or hasattr(type(values), "read"):
        frame, notes = _read_csv(values, limits)
    elif isinstance(values, pd.DataFrame):
        frame, notes = values.reset_index() if values.index.name == "node" else values, []
    else:
        raise InputError(
            f"values must be a pandas DataFrame, or a CSV file or its path, not {type(values).__name__}."
        )
    cells = _known_columns(frame, notes)
    ids = _ids(cells.pop("node"), labels, "node")
    if (counts := np.bincount(ids, minlength=1)).max() > 1:
        raise InputError(f"The table has more than one row for {labels[int(counts.argmax())]!r}.")
    columns, components = {}, []
    for name in (name for name in COLUMNS if name in cells):
        if name == "component":
            columns[name], distinct = _factorized(cells[name], name)
            components = distinct.to_numpy(object).tolist()
            if (blank := np.isin(columns[name], [-1, *np.flatnonzero(distinct.isin([""]))])).any():
                raise InputError(f"component of {labels[ids[blank.argmax()]]!r} is blank.")
        elif name.endswith("p_tree"):
            columns[name] = _ids(cells[name], labels, name)
        else:
            columns[name] = _numbers(cells[name], name, labels, ids)
    return Table(ids, columns, components, notes)


def _read_csv(source: Any, limits: Limits) -> tuple["pd.DataFrame", list[str]]:
    """Every cell as text, so that names such as 007 and NA stay what they are."""
    import pandas as pd
    import pyarrow as pa
    from pyarrow import csv as arrow_csv

    remedy = "Save it as CSV, with one line of column names and then one line per node."
    data = read_bytes(source, limits)
    try:
        if is_workbook(data):
            raise GraphFormatError("It is a workbook.")
        text, _, notes = read_text(data, limits=limits)
        start = found.start() if (found := _HEADER.search(text, 0, _MOST_BEFORE_HEADER)) else 0
        text = _EMPTY_ROW.sub("", text[start:] + "\n")
        if not text.strip():
            raise GraphFormatError("It is empty.")
        header = text[: text.index("\n")]
        separator = max(",;\t ", key=lambda mark: header.count(mark) if mark != " " else 0.5)
        as_text = dict.fromkeys(next(csv.reader([header], delimiter=separator)), pa.string())
        table = arrow_csv.read_csv(
            pa.BufferReader(text.encode()),
            arrow_csv.ReadOptions(use_threads=False),
            arrow_csv.ParseOptions(delimiter=separator, newlines_in_values=True),
            arrow_csv.ConvertOptions(column_types=as_text),
        )
    except (GraphFormatError, pa.ArrowInvalid, csv.Error) as error:
        cause = (
            error.cause.replace("a graph file", "text") if isinstance(error, GraphFormatError) else str(error)
        )
        cause = cause.removeprefix("CSV parse error: ")[:200].rstrip(".")
        raise GraphFormatError(f"The table of values cannot be read. {cause}.", remedy=remedy) from None
    return table.to_pandas(types_mapper=pd.ArrowDtype), list(notes)


def _known_columns(frame: "pd.DataFrame", notes: list[str]) -> dict[str, "pd.Series"]:
    """By their names in `Index.to_frame()`. A name without a side is taken for the forward side."""
    cells, unknown = {}, []
    for place, title in enumerate(frame.columns):
        word = "_".join(str(title).lower().replace("-", " ").split())
        word = re.sub(r"phi$", "number", word.replace("ptree", "p_tree"))
        name = next((name for name in (word, PREFIXES[0] + word) if name in ("node", *COLUMNS)), None)
        if name in cells:
            raise InputError(f"The table has more than one column for {name}.")
        if name:
            cells[name] = frame.iloc[:, place]
        elif word:
            unknown.append(shown(str(title)))
    if "node" not in cells or len(cells) == 1:
        found = listed([shown(str(title)) for title in frame.columns], most=5) or "none"
        raise InputError(
            f"The table needs a column named node, and at least one of {', '.join(COLUMNS)}. It has {found}."
        )
    if unknown:
        notes.append(f"Not checked, because the index has no such column: {listed(unknown, most=10)}.")
    return cells


def _factorized(cells: "pd.Series", name: str) -> tuple[Ints, "pd.Index"]:
    try:
        return cells.factorize()
    except (TypeError, NotImplementedError):
        raise InputError(
            f"The column {name} holds a list, or another value that cannot be a label."
        ) from None


def _matched(names: "pd.Index", labels: Labels) -> Ints:
    """The ids of the names that are labels as they stand, and `NO_NODE` for the rest. Arrow is the quicker way."""
    import pyarrow as pa
    import pyarrow.compute as pc

    if not isinstance(labels, ObjectLabels) and names.inferred_type in ("string", "integer"):
        with contextlib.suppress(pa.ArrowException, OverflowError, UnicodeError):
            spelled = pa.array(names).cast(pa.large_string())
            return np.array(pc.index_in(spelled, labels.spelled).fill_null(NO_NODE))
    return labels.matching(ObjectLabels(names.to_numpy(object).tolist()))


def _ids(cells: "pd.Series", labels: Labels, name: str) -> Ints:
    """The nodes that cells name, by their labels or by the way that those print."""
    codes, distinct = _factorized(cells, name)
    ids = _matched(distinct, labels)
    typed, unmatched = NodeIds(labels), np.flatnonzero(ids == NO_NODE)
    for place, cell in zip(unmatched, distinct[unmatched].tolist(), strict=True):
        text = str(cell)
        whole = re.sub(r"^(-?\d+)\.0$", r"\1", text)  # pandas writes a column with blanks as floats.
        if (found := typed[text]) is not None or (found := typed[whole]) is not None:
            ids[place] = found
        elif name == "node" and not text.strip():
            raise InputError(f"Row {(codes == place).argmax() + 1} of the table names no node.")
        elif name == "node" or whole.strip().lower() not in _NOTHING:
            message = f"The column {name} names {shown(text)}, which is no node of the graph."
            raise UnknownNodeError(cell, labels.near(text), message)
    blank = labels.find(None) if name == "node" else NO_NODE
    if blank is None and (codes < 0).any():
        raise InputError(f"Row {(codes < 0).argmax() + 1} of the table names no node.")
    return np.append(ids, NO_NODE if blank is None else blank)[codes]


def _numbers(cells: "pd.Series", name: str, labels: Labels, ids: Ints) -> Ints:
    import pandas as pd
    import pyarrow as pa

    try:
        numbers = cells.astype(pd.ArrowDtype(pa.float64())).to_numpy(float, na_value=np.nan)
    except (pa.ArrowException, TypeError, ValueError, OverflowError):  # Slower, and it forgives more.
        numbers = pd.to_numeric(cells.astype(str).astype(object), errors="coerce").to_numpy(float)
    odd = np.flatnonzero(~np.isfinite(numbers) | (numbers != np.floor(numbers)))
    for row, cell in zip(odd, cells.iloc[odd].tolist(), strict=True):
        word = str(cell).strip().lower()
        if not name.endswith("phi_gap") or not (word in _NOTHING or word == "-inf"):
            what = shown(str(cell)) if word else "blank"
            raise InputError(f"{name} of {labels[ids[row]]!r} is {what}, and not a whole number.")
    return np.where(np.isfinite(numbers), numbers, NO_GAP).clip(-_LARGEST, _LARGEST).astype(np.int64)
