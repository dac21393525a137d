"""Whole texts kept beside the tests, so that no word of them can change unseen.

After a deliberate change, run the tests with PREACH_REWRITE_TRANSCRIPTS=1, and then read `git diff` against the
paper. A transcript is only as right as its last reading.
"""

import difflib
import os

import pytest

import preach_core as pc

TOUR = "AC AD BE CF CM EJ EK EU FG GH HF HN JM KP KW MQ NQ NR NU QY UV UW VY WX"
"""The edges of the opening sample, kept here so that a new sample does not undo the reading."""
_VALUES = ("L", "phi", "hat", "min", "gap", "p_tree")


def assert_transcript(path, lines):
    """The file at `path` holds exactly these lines."""
    __tracebackhide__ = True
    text = "".join(f"{line.rstrip()}\n" for line in "\n".join(lines).splitlines())
    if os.environ.get("PREACH_REWRITE_TRANSCRIPTS") == "1":
        path.write_text(text, encoding="utf-8", newline="\n")
    kept = path.read_text(encoding="utf-8")
    if text != kept:
        changes = difflib.unified_diff(
            kept.splitlines(), text.splitlines(), path.name, "now", n=1, lineterm=""
        )
        pytest.fail("\n".join([*changes, "", __doc__]), pytrace=False)


def lettered(edges):
    """A graph whose nodes are letters, in the order of the alphabet. "AB" is the edge from A to B."""
    return pc.Graph.from_edges(map(tuple, edges.split()), nodes=sorted(set(edges) - {" "}))


def heading(index, edges):
    """The graph and its values, with which to check the lines that follow."""
    titles = ["node", "in", "order", *(f"{name}{mark}" for mark in ("", "′") for name in _VALUES)]
    rows = [titles, *index.to_frame().to_numpy().tolist()]
    table = ["".join(f"{'-' if cell is None else cell:>8}" for cell in row) for row in rows]
    return [f"Edges: {edges}", "′ marks the backward side.", *table]
