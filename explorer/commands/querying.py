"""`preach query`, for one pair and for a file of pairs."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from explorer.commands.inputs import ReadOptions
from explorer.commands.listing import arrows, titles_of
from explorer.commands.terminal import literal, load, print_json, progress_bar, source_of, tell, tell_notes
from preach_core.checking.query_files import check_queries
from preach_core.formats.read import read_bytes
from preach_core.graph.typed_names import node_named
from preach_core.inspection import story
from preach_core.limits import DEFAULT_LIMITS
from preach_core.questions import walker

if TYPE_CHECKING:
    import pandas as pd

_MOST_TOLD = 10


def one(file: str, names: tuple[str, str], options: ReadOptions, explain: bool, as_json: bool) -> None:
    index, _ = load(file, options)
    tell_notes(index.graph.notes)
    graph = index.graph
    ends = [node_named(graph, name) for name in names]
    asked = graph.labels.take(np.array(ends))
    trace = index.explain(*asked) if explain else index.explain(*asked, max_steps=1)
    ids = np.array(walker(index).shortest_path(*ends) if trace.reachable else [], np.int32)
    path, titles = graph.labels.take(ids) or None, titles_of(graph, [np.array(ends), ids])
    if as_json and explain:
        print_json(json.loads(trace.to_json()) | {"shortest_path": path, "titles": titles})
    elif as_json:
        fields = ("source", "target", "reachable", "path", "expanded", "scanned")
        print_json({name: getattr(trace, name) for name in fields} | {"path": path, "titles": titles})
    else:
        print("yes" if trace.reachable else "no")
        if path:
            print(arrows(path))
            if titles:
                print(arrows(titles.get(str(label), label) for label in path))
        if explain:
            print("", *story(trace, literal), sep="\n")
            if trace.path and trace.path != path:
                print(f"The path that PReaCH found is {arrows(trace.path)}")


def many(file: str, pairs: str, encoding: str | None, options: ReadOptions, as_json: bool) -> bool:
    """Print the answers, and return whether every line could be read."""
    data, name = read_bytes(source_of(pairs), DEFAULT_LIMITS), "<stdin>" if pairs == "-" else Path(pairs).name
    index, _ = load(file, options)
    with progress_bar() as progress:
        if progress:
            progress("Answering", 0)
        report = check_queries(index, data, name=name, encoding=encoding)
    if as_json:
        tables = {
            "answers": report.frame,
            "mismatches": report.mismatches,
            "costliest": report.costliest(_MOST_TOLD),
        }
        problems = [{"line": line, "message": message} for line, message in report.problems]
        print_json({key: _records(table) for key, table in tables.items()} | {"problems": problems})
    else:
        print(report.to_csv().removeprefix("\ufeff"), end="", flush=True)
    tell_notes([*index.graph.notes, *report.notes])
    for line, message in report.problems[:_MOST_TOLD]:
        tell(f"{name}, line {line}: {message}")
    for row in report.mismatches.head(_MOST_TOLD).itertuples():
        verb = "reaches" if row.reachable else "does not reach"
        tell(f"{name}, line {row.line}: mismatch, {row.source} {verb} {row.target}. {row.evidence}")
    more = max(len(report.problems), len(report.mismatches)) > _MOST_TOLD
    tell(report.summary() + (" The output has them all." if more else ""))
    return not report.problems


def _records(table: "pd.DataFrame") -> list[dict[str, Any]]:
    return table.drop(columns=["source_id", "target_id"]).to_dict("records")
