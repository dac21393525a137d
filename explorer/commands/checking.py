"""`preach check`."""

import io
from dataclasses import asdict

from explorer.commands.inputs import ReadOptions
from explorer.commands.terminal import literal, load, print_json, progress_bar, source_of, tell_notes
from preach_core import check_index
from preach_core.formats.read import read_bytes
from preach_core.limits import DEFAULT_LIMITS


def check(file: str, values: str, options: ReadOptions, as_json: bool) -> bool:
    """Print the report, and return whether every value is right."""
    table = io.BytesIO(
        read_bytes(source_of(values), DEFAULT_LIMITS)
    )  # A wrong name shows before a long build.
    index, _ = load(file, options)
    tell_notes(index.graph.notes)
    with progress_bar() as progress:
        report = check_index(index, table, progress=progress)
    if as_json:
        print_json({"ok": report.ok, "summary": report.summary()} | asdict(report))
    else:
        print(*map(literal, report.lines()), sep="\n")
    return report.ok
