"""`git log` with parents, on one line or in full, with or without its drawn graph. A commit leads to its parents."""

import re
from collections.abc import Iterator

from preach_core.errors import GraphFormatError
from preach_core.formats.graph_builder import GraphBuilder
from preach_core.formats.reader_io import Parsed, ReaderInput

_LANES = r"(?:[*|/\\_.-][*|/\\_. -]*+)?"
_HASH = r"[0-9a-f]{7,64}+(?![^\s,;|])"
ONE_LINE = re.compile(rf"\s*+{_LANES}()({_HASH})((?:[ \t,;|]++{_HASH})*+)[\s,;|]*+(.*)")
IN_FULL = re.compile(rf"{_LANES}(commit|parent) ({_HASH})((?: {_HASH})*+)()(?: \(.*)?$")
_SHORTEST = 7


def read_git(file: ReaderInput) -> Parsed:
    builder = GraphBuilder(file, "git")
    commits = list(_commits(file))
    by_start: dict[str, list[str]] = {}
    for commit, _, _ in commits:
        by_start.setdefault(commit[:_SHORTEST], []).append(commit)
    n_children = 0
    for commit, hashes, subject in commits:
        parents = []
        for place, text in enumerate(hashes):
            # A format may shorten the parents, and not the commit.
            alike = by_start.get(text[:_SHORTEST], ())[:100]
            known = next((other for other in alike if other.startswith(text) or text.startswith(other)), None)
            # A subject may start with a number. A parent outside the log is as long as its kind.
            is_parent = len(text) == len(commit) or (len(commit) >= 40 and not text.isdecimal())
            if subject and not known and not is_parent:
                subject = " ".join([*hashes[place:], subject])
                break
            parents.append(known or text)
        builder.declare(commit)
        builder.titles[commit] = re.sub(r"^\((?:HEAD|tag: |origin/)[^)]*+\) ", "", subject)
        n_children += bool(parents)
        for parent in parents:
            builder.edge(commit, parent)
    if 2 * n_children < len(commits) or not commits:
        raise GraphFormatError(
            "This git log does not name the parents of its commits.",
            remedy="Run “git log --parents --oneline”.",
        )
    builder.notes.append("Read as a git log: each commit leads to its parents.")
    return builder.finish()


def _commits(file: ReaderInput) -> Iterator[tuple[str, list[str], str]]:
    """Each commit, the hashes that follow it, and the rest of its line."""
    lines = [line for _, line in file.printed_lines()]
    margin = min((len(line) - len(line.lstrip()) for line in lines), default=0)
    in_full = [found for line in lines if (found := IN_FULL.match(line, margin))]
    parents: list[str] = []
    for found in in_full or filter(None, map(ONE_LINE.match, lines)):
        if found[1] == "parent":  # --pretty=raw
            parents.append(found[2])
        else:
            parents = re.findall(r"\w+", found[3])
            yield found[2], parents, found[4]
