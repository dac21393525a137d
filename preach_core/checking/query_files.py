"""Answer a file of queries, and show where it disagrees with the index and which queries cost most."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from preach_core.api import Index
from preach_core.checking.query_lines import NOT_GIVEN, read_queries
from preach_core.errors import GraphFormatError, InputError
from preach_core.formats.source.compression import is_workbook
from preach_core.formats.source.encodings import read_text
from preach_core.heuristics import Heuristics
from preach_core.inspection import RULE_NAMES, Kind, inspect, sentence
from preach_core.support.arguments import checked_count
from preach_core.support.spreadsheet_cells import cell, marked
from preach_core.support.text import counted, path_text

if TYPE_CHECKING:
    import pandas as pd

MOST_EVIDENCE = 1_000
"""How many rows of a table get their evidence, for which each query runs again."""

_WITHOUT_RULE = {Kind.SAME: "same node or cycle", Kind.MEET: "sides meet", Kind.EXHAUSTED: "search runs dry"}


@dataclass(frozen=True, eq=False, repr=False)
class QueryReport:
    """The answers to a query file.

    `frame` has a row for each answered line, with the columns line, source, target, source_id, target_id,
    reachable, expected (missing where the file gives none), expanded, scanned and decided_by.
    `problems` pairs a line with what is wrong with it, and `notes` say what had to be assumed.
    """

    frame: "pd.DataFrame"
    problems: list[tuple[int, str]]
    notes: tuple[str, ...]
    _index: Index
    _heuristics: Heuristics

    @cached_property
    def mismatches(self) -> "pd.DataFrame":
        """The rows that expected the other answer. The first `MOST_EVIDENCE` come with their evidence."""
        return self._with_evidence(self.frame[self._differs()])

    def costliest(self, k: int = 10) -> "pd.DataFrame":
        """The `k` rows that scanned most edges, and then expanded most nodes, with their evidence."""
        order = np.lexsort((-self.frame["expanded"], -self.frame["scanned"]))
        return self._with_evidence(self.frame.iloc[order[: checked_count(k, "k")]])

    def summary(self) -> str:
        """The counts, in one sentence."""
        total, yes = len(self.frame), int(self.frame["reachable"].sum())
        parts = [f"Answered {counted(total, 'query', 'queries')}: {yes:,} yes and {total - yes:,} no"]
        if given := int(self.frame["expected"].notna().sum()):
            wrong = counted(int(self._differs().sum()), "mismatch", "mismatches")
            parts.append(f"{wrong} among {counted(given, 'expected answer')}")
        if self.problems:
            parts.append(f"{counted(len(self.problems), 'line')} with a problem")
        return "; ".join(parts) + "."

    def to_csv(self) -> str:
        """Every answer and every problem, in the order of the file. A spreadsheet runs none of its cells."""
        frame, problems = self.frame, dict(self.problems)
        words = {True: "yes", False: "no"}
        columns = {
            "line": frame["line"].tolist(),
            "source": map(cell, frame["source"].tolist()),
            "target": map(cell, frame["target"].tolist()),
            **{
                name: [words.get(value, "") for value in frame[name].tolist()]
                for name in ("reachable", "expected")
            },
            **{name: frame[name].tolist() for name in ("expanded", "scanned", "decided_by")},
        }
        rows = {row[0]: ",".join(map(str, row)) for row in zip(*columns.values(), strict=True)}
        remarks = dict(zip(problems, map(cell, problems.values()), strict=True))
        blank = "," * (len(columns) - 1)
        lines = (
            f"{rows.get(line) or f'{line}{blank}'},{remarks.get(line, '')}\n"
            for line in sorted(rows | remarks)
        )
        return marked(",".join([*columns, "problem\n"]) + "".join(lines))

    def __repr__(self) -> str:
        return f"<QueryReport: {self.summary()}>"

    def _differs(self) -> "pd.Series":
        return (self.frame["reachable"] != self.frame["expected"]).fillna(False).astype(bool)

    def _with_evidence(self, rows: "pd.DataFrame") -> "pd.DataFrame":
        found = [self._evidence(row) for row in rows.head(MOST_EVIDENCE).itertuples()]
        return rows.assign(evidence=found + [""] * (len(rows) - len(found))).reset_index(drop=True)

    def _evidence(self, row: "pd.Series") -> str:
        """The path for a yes. For a no, the rules that closed the search, and how many nodes each dropped."""
        index = self._index
        if row.reachable or not row.expanded:
            trace, _ = inspect(index).explain(row.source_id, row.target_id, self._heuristics, 1)
            if trace.path:
                return path_text(trace.path)
            return f"Rule “{row.decided_by}”. {sentence(trace, trace.steps[-1])}"
        source, target = inspect(index).dag.component[[row.source_id, row.target_id]].tolist()
        steps = inspect(index).recording(source, target, self._heuristics, row.expanded + row.scanned + 3)
        pruned = Counter(
            RULE_NAMES[Heuristics(rule)] for rule in steps.rule[steps.of_kind(Kind.PRUNE)].tolist()
        )
        counts = ", ".join(f"{rule} × {count:,}" for rule, count in pruned.most_common())
        return f"The search ran dry. Pruned: {counts or 'nothing'}."


def check_queries(
    index: Index,
    data: bytes,
    *,
    name: str | None = None,
    heuristics: Heuristics | None = None,
    encoding: str | None = None,
) -> QueryReport:
    r"""Answer lines of `s t` or `s t expected`, split by spaces or as CSV, with or without a header.

    A line that cannot be answered becomes one of the report's `problems`. Only a file that holds no text, or
    nothing but comments, raises `GraphFormatError`, which calls it `name`. Without `encoding`, it is detected.

    >>> from preach_core import Graph, build_index
    >>> report = check_queries(build_index(Graph.from_edges([("a", "b")])), b"a b 0\nb a 0\na z")
    >>> report.mismatches[["line", "evidence"]].values.tolist(), report.problems
    ([[1, 'a → b']], [(3, "The graph has no node named 'z'.")])
    """
    import pandas as pd

    if not isinstance(data, bytes | bytearray | memoryview):
        raise InputError(f"Expected the bytes of a query file, not {type(data).__name__}.")
    chosen, labels = inspect(index).usable(heuristics), index.graph.labels
    text, notes = _text(bytes(data), name, encoding)
    queries = read_queries(text, labels)
    if not queries.rows and not queries.problems:
        remedy = "Write a source and a target on each line."
        raise GraphFormatError("The file holds no queries.", remedy=remedy, file=name)
    lines, sources, targets, expected = np.array(queries.rows, np.int32).reshape(-1, 4).T
    survey = inspect(index).survey(*inspect(index).nodes_of(sources, targets), chosen)
    deciders = np.empty(len(lines), object)
    for kind, words in _WITHOUT_RULE.items():
        deciders[survey.ended_with(kind)] = words
    for rule, words in RULE_NAMES.items():
        deciders[survey.ended_by(rule)] = words
    columns = {
        "line": lines,
        "source": pd.Series(labels.take(sources), dtype=object),
        "target": pd.Series(labels.take(targets), dtype=object),
        "source_id": sources,
        "target_id": targets,
        "reachable": survey.reachable,
        "expected": pd.arrays.BooleanArray(expected == 1, expected == NOT_GIVEN),
        "expanded": survey.expanded,
        "scanned": survey.scanned,
        "decided_by": pd.Series(deciders, dtype=object),
    }
    return QueryReport(pd.DataFrame(columns), queries.problems, (*notes, *queries.notes), index, chosen)


def _text(data: bytes, name: str | None, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    try:
        if is_workbook(data):
            raise GraphFormatError("Queries are not read from a workbook.", remedy="Save the sheet as CSV.")
        text, _, notes = read_text(data, encoding=encoding)
    except GraphFormatError as error:
        error.file = name
        if "graph" in error.cause + error.remedy:  # The decoder expects graph files.
            error.cause = error.cause.replace("a graph file", "a query file")
            error.remedy = "Save the queries as plain text or CSV, with a source and a target on each line."
        raise
    return text, notes
