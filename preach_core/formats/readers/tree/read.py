"""A drawn tree or an outline. Each line leads to those that stand directly beneath it."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice, pairwise

from preach_core.errors import GraphFormatError
from preach_core.formats.graph_builder import GraphBuilder
from preach_core.formats.reader_io import Doubt, Parsed, ReaderInput
from preach_core.formats.readers.tree.dialects import DIALECTS, HEADING, Dialect
from preach_core.formats.readers.tree.lines import Line, tree_lines
from preach_core.support.text import counted, listed, shown

_SAMPLE = 2_000
_REMARK = re.compile(r"Processed \d++ files? \(|\d++ director(?:y|ies)(?:, \d++ files?)?$|\$ |// |#")
"""What madge and tree print besides their trees, a shell's prompt, and a comment."""
_FOLDERS = re.compile(rb"(?m)^(?:\d++ director(?:y|ies)\b|(?:[A-Z]:)?\.$|[^\s/]++/$)")
_REPEAT = re.compile(r"(?<=\S)(?::| \(\*\)| deduped)$")
"""What follows a name without being part of it."""
_PROJECT = re.compile(r"(?:Root p|P)roject '([^']*+)'")

Entry = tuple[int, str | None]
"""A depth and a label. A line without a label is left out, with all that is beneath it."""


def read_tree(file: ReaderInput) -> Parsed:
    builder = GraphBuilder(file, "tree")
    lines = list(tree_lines(file.printed_lines()))
    dialect = dialect_of(lines)
    entries = (
        _tool_entries(lines, dialect, builder.notes) if dialect else _plain_entries(lines, builder.notes)
    )
    as_paths = not dialect and any(line.mark == "branch" for line in lines) and _FOLDERS.search(file.data)
    above: list[Entry] = []
    parents: dict[str, set[str]] = {}
    for depth, label in entries:
        while above and above[-1][0] >= depth:
            above.pop()
        parent = above[-1][1] if above else ""
        if parent is None or label is None:
            label = None
        elif not parent:
            builder.mention(label)
        else:
            label = f"{parent.removesuffix('/')}/{label}" if as_paths else label
            if parent not in parents.setdefault(label, set()):  # A tree may show one branch many times.
                parents[label].add(parent)
                builder.edge(*((label, parent) if dialect and dialect.inverted else (parent, label)))
        above.append((depth, label))
        file.limits.check("depth", len(above))
    if not dialect and (shared := [shown(label) for label, found in parents.items() if len(found) > 1]):
        builder.notes.append(f"A name that stands in several places is one node: {listed(shared)}.")
    return replace(builder.finish(), is_certain=dialect is not None)


def dialect_of(lines: list[Line]) -> Dialect | None:
    """The tool that printed most of the lines below the roots."""
    inner = list(islice((line for line in lines if line.mark == "branch"), _SAMPLE))
    inner = inner or [line for line in lines[:_SAMPLE] if line.depth > lines[0].depth]
    for dialect in DIALECTS if any(line.mark == "branch" for line in inner) else DIALECTS[2:4]:
        fits = re.compile(dialect.entry).match
        if 2 * sum(bool(fits(line.text)) for line in inner) > len(inner):
            return dialect
    return None


def _tool_entries(lines: list[Line], dialect: Dialect, notes: list[str]) -> Iterator[Entry]:
    """The roots and the entries. All other lines are what the tool logs around its tree."""
    entry, root = re.compile(dialect.entry), re.compile(dialect.root or "(?!)")
    is_drawn = any(line.mark == "branch" for line in lines)
    projects = {found[1] for line in lines if not line.mark and (found := _PROJECT.match(line.text))}
    project, has_root, n_absent, last_entry = "", False, 0, -1
    other: Line | None = None
    for line in lines:
        if line.mark == "branch" or (not is_drawn and line.depth > lines[0].depth and entry.match(line.text)):
            found = entry.match(line.text)
            if not found:
                raise GraphFormatError(
                    f"{shown(line.text)} names no package, as the other lines of {dialect.title} do.",
                    remedy=f"Give the output of “{dialect.command}”.",
                    line=line.number,
                )
            if other and not (has_root and dialect.root):
                yield other.depth, project + other.text.partition(" - ")[0].removesuffix(" (n)")
            absent = bool(found.groupdict().get("absent"))
            n_absent, has_root, other, last_entry = n_absent + absent, True, None, line.number
            yield line.depth, None if absent else dialect.label(found)
        elif found := root.match(line.text):
            has_root = True
            # pnpm writes a project's own dependencies as far left as the project.
            is_project = "pnpm" in dialect.command and not entry.match(line.text)
            yield line.depth - is_project, dialect.label(found)
        else:
            # A warning may follow a heading or interrupt a tree. A new tree has an empty line above it.
            is_inside = HEADING.match(other.text) if other else line.number == last_entry + 1
            if dialect.root or HEADING.match(line.text) or not is_inside:
                other = line
            elif not other:
                last_entry = line.number
            if len(projects) > 1 and (found := _PROJECT.match(line.text)):
                project = f"{found[1]} "  # Gradle's projects all have configurations of the same names.
    notes.append(f"Read as {dialect.title}: each package leads to those that it needs.")
    if n_absent:
        notes.append(f"Left out {dialect.absent}: {counted(n_absent, 'line')}.")
    if (
        dialect.command == "npm ls --all"
        and len({line.depth for line in lines if line.mark == "branch"}) == 1
    ):
        notes.append(Doubt("Only direct dependencies are listed. For the others, run “npm ls --all”."))
    if "mvn" in dialect.command and not any("omitted for" in line.text for line in lines):
        notes.append(Doubt("Without -Dverbose, Maven shows each artifact once, so edges may be missing."))


def _plain_entries(lines: list[Line], notes: list[str]) -> Iterable[Entry]:
    """Every line is a node, except a title and what stands around a drawing or a list."""
    marks = Counter(line.mark for line in lines)
    has_sections = marks["heading"] > 1 and marks["bullet"] > 0
    said = [
        line
        for line in lines
        if (has_sections if line.mark == "heading" else line.mark or not _REMARK.match(line.text))
    ]
    kept = [
        line
        for line, following in pairwise([*said, None])
        if line
        and (
            line.mark
            or not (marks["branch"] or marks["bullet"])
            or (line.depth == said[0].depth and len(line.text.split()) == 1)
            or (following and following.depth > line.depth)
        )
    ]
    numbers = {line.number for line in kept}
    if skipped := [
        f"{shown(line.text)} on line {line.number}" for line in lines if line.number not in numbers
    ]:
        is_inner = any(line.depth > lines[0].depth and line.number not in numbers for line in said)
        notes.append((Doubt if is_inner else str)(f"Skipped {listed(skipped)}."))
    notes.append("Read as an outline: each line leads to those that stand directly beneath it.")
    return ((line.depth, _REPEAT.sub("", line.text)) for line in kept)
