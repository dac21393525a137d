"""The lines of a query file as pairs of node ids.

The graph's own names settle what a file leaves open: its separator, and which lines are comments or a header.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from preach_core.errors import GraphFormatError
from preach_core.formats.table.splitting import SPACES, split_row
from preach_core.graph.labels import Labels
from preach_core.graph.typed_names import NodeIds
from preach_core.support.text import shown

NOT_GIVEN = -1
_VERDICTS = {
    **dict.fromkeys(("1", "1.0", "yes", "y", "true", "t"), 1),
    **dict.fromkeys(("0", "0.0", "no", "n", "false", "f"), 0),
    **dict.fromkeys(("", "?", "-1"), NOT_GIVEN),
}
_SEPARATORS = ("\t", ",", ";", SPACES, "|")
_SOURCE_NAMES = ("source", "sourceid", "src", "from", "start", "s", "u")
_TARGET_NAMES = ("target", "targetid", "dst", "dest", "destination", "trg", "to", "end", "t", "v")
_EXPECTED_NAMES = ("expected", "expect", "truth", "reachability", "reachable", "answer", "result", "label")
_COMMENT = ("#", "%", "//")
_SAMPLED_LINES = 200
_MOST_TITLES = 5


@dataclass
class Queries:
    """Rows of (line, source id, target id, expected), what could not be read, and what was assumed."""

    rows: list[tuple[int, int, int, int]] = field(default_factory=list)
    problems: list[tuple[int, str]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


class _Columns(NamedTuple):
    source: int = 0
    target: int = 1
    expected: int | None = 2


def read_queries(text: str, labels: Labels) -> Queries:
    """Every line of `text` ends up as a row or a problem, unless it is empty, a comment or a heading."""
    ids, queries, lines = NodeIds(labels), Queries(), text.split("\n")
    if declared := re.fullmatch(r'"?sep=(.)"?\s*', lines[0]):
        lines[0] = ""
    separator = declared[1] if declared else max(_SEPARATORS, key=lambda mark: _fit(lines, mark, ids))
    rows = _rows(lines, separator, ids, queries.problems)
    opening = list(islice(rows, _SAMPLED_LINES))
    columns, header, start = _heading(opening, ids, queries.notes)
    for part in (opening[start:], rows):
        for line, cells in part:
            if cells != header and (problem := _add(queries, line, cells, columns, ids)):
                queries.problems.append((line, problem))
    queries.problems.sort()
    return queries


def _add(queries: Queries, line: int, cells: list[str], columns: _Columns, ids: NodeIds) -> str | None:
    """Add the query of one line, if it has one. Returns what is wrong with the line."""
    if len(cells) <= max(columns.source, columns.target) or not (
        cells[columns.source] and cells[columns.target]
    ):
        return f"{shown(' '.join(cells).strip())} lacks a source or a target. Write two names, then perhaps 1 or 0."
    names = cells[columns.source], cells[columns.target]
    source, target = ids[names[0]], ids[names[1]]
    if source is None or target is None:
        problem = " ".join(ids.complaint(name) for name in dict.fromkeys(names) if ids[name] is None)
        if source is target is None and not queries.rows and not queries.problems:
            problem += " If this line is a header, name its columns source and target."
        return problem
    word = cells[columns.expected] if columns.expected is not None and columns.expected < len(cells) else ""
    expected = _VERDICTS.get(word.lower())
    queries.rows.append((line, source, target, NOT_GIVEN if expected is None else expected))
    if expected is None and not word.startswith(_COMMENT):
        return f"{shown(word)} is not an expected answer. Write 1 or 0, yes or no, true or false."
    return None


def _rows(
    lines: list[str], separator: str, ids: NodeIds, problems: list[tuple[int, str]]
) -> Iterator[tuple[int, list[str]]]:
    """The number and the cells of each line that is neither empty nor a comment."""
    for number, line in enumerate(lines, 1):
        remark = line.lstrip().startswith(_COMMENT)
        try:
            cells = _cells(line, separator)
        except GraphFormatError as error:
            if not remark:
                problems.append((number, f"{error.cause} {error.remedy}"))
            continue
        if any(cells) and not (remark and ids[cells[0]] is None):
            yield number, cells


def _cells(line: str, separator: str) -> list[str]:
    if '"' in line:
        cells = split_row(line.encode(), 0, separator)[0]
    elif separator == SPACES:
        cells = line.split()
    else:
        cells = [cell.strip() for cell in line.split(separator)]
    if separator == SPACES and len(cells) > 2 and cells[1] in ("->", "→"):
        del cells[1]
    return cells


def _fit(lines: list[str], separator: str, ids: NodeIds) -> tuple[int, int]:
    """How well a separator suits the first lines: by the nodes that it lays bare, then by the lines it splits."""
    rows = [cells for _, cells in islice(_rows(lines, separator, ids, []), _SAMPLED_LINES) if len(cells) > 1]
    return sum(min(2, sum(ids[cell] is not None for cell in cells)) for cells in rows), len(rows)


def _heading(
    opening: list[tuple[int, list[str]]], ids: NodeIds, notes: list[str]
) -> tuple[_Columns, list[str] | None, int]:
    """The columns, the header if there is one, and the first row after it. Titles may stand above a header."""
    for place, (line, cells) in enumerate(opening[: _MOST_TITLES + 1]):
        words = [re.sub(r"[\W_]|node|vertex", "", cell.lower()) for cell in cells]
        source, target, expected = (
            _first(words, names) for names in (_SOURCE_NAMES, _TARGET_NAMES, _EXPECTED_NAMES)
        )
        known = sum(ids[cell] is not None for cell in cells)
        if source is None or target is None:
            if known:
                break
            if expected != 2:
                continue
            source, target = 0, 1
        elif known >= 2 and expected is None:
            break  # A query, in a graph that has nodes named s and t.
        if expected is None:
            others = (column for column in range(len(cells)) if column not in (source, target))
            expected = next(
                (column for column in others if _holds_verdicts(opening[place + 1 :], column)), None
            )
            if expected is not None:
                notes.append(f"The column {shown(cells[expected])} was taken for the expected answers.")
        if place or known:
            notes.append(f"Line {line} was taken for the header. The queries start below it.")
        return _Columns(source, target, expected), cells, place + 1
    return _Columns(), None, 0


def _first(words: list[str], names: tuple[str, ...]) -> int | None:
    return next((words.index(name) for name in names if name in words), None)


def _holds_verdicts(rows: list[tuple[int, list[str]]], column: int) -> bool:
    found = {_VERDICTS.get(cells[column].lower()) for _, cells in rows if column < len(cells)}
    return None not in found and bool(found - {NOT_GIVEN})
