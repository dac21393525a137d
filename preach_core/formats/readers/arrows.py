"""Edges as people type them: `a -> b -> c`, with a lone name for a node without edges."""

import json
import re

from preach_core.errors import GraphFormatError
from preach_core.formats.graph_builder import GraphBuilder
from preach_core.formats.reader_io import Parsed, ReaderInput
from preach_core.support.text import listed, shown

ARROW = r"<-{1,2}>|<=>|↔|-{1,2}>|[–—]>|={1,2}>|→|⟶|⇒|➔|➜|<-{1,2}|←|(?<=\s)--(?=\s)"
_BREAK = re.compile(f"{ARROW}|;|$")
_QUOTED = re.compile(r'\s*+("(?:[^"\\]++|\\.)*+")\s*+')
_LEFTWARD = ("<-", "<--", "←")
_BOTH_WAYS = ("<->", "<-->", "<=>", "↔", "--")
_REMEDY = 'Write a -> b, and put a name in "double quotes" if it holds an arrow or a semicolon.'


def read_arrows(file: ReaderInput) -> Parsed:
    builder = GraphBuilder(file, "arrows")
    doubtful: dict[str, int] = {}
    spaced: dict[str, int] = {}
    for number, line in file.lines():
        if line.startswith(("#", "// ")):
            continue
        place, previous, arrow = 0, "", ""
        while place < len(line) or arrow:
            name, quoted, after = _name(line, place, number)
            following = after[0].strip(";")
            if not name and not quoted:
                if arrow or following:
                    cause = f"The arrow in {shown(line)} lacks a name at one end."
                    raise GraphFormatError(cause, remedy=_REMEDY, line=number)
            elif arrow in _LEFTWARD:
                builder.edge(name, previous)
            elif arrow:
                builder.edge(previous, name, arrow in _BOTH_WAYS)
            else:
                builder.mention(name)
                if not (quoted or following) and " " in name:
                    spaced.setdefault(name, number)
            if not quoted and re.search(r",|\t| #|\s\[\w+=|^\{|\s[->]\s", name):
                doubtful.setdefault(name, number)
            place, previous, arrow = after.end(), name, following
    # A lone "b c" beside a node b is likely an edge that lacks its arrow.
    doubtful |= {
        name: number
        for name, number in spaced.items()
        if any(word in builder.positions for word in name.split())
    }
    if doubtful:
        examples = [f"{shown(name)} on line {number}" for name, number in doubtful.items()]
        builder.notes.append(
            f"Only arrows and semicolons end a name, so these are one node each: {listed(examples)}."
        )
    return builder.finish()


def _name(line: str, place: int, number: int) -> tuple[str, bool, re.Match[str]]:
    """The name that starts here, whether it is quoted, and the arrow, semicolon or line end after it."""
    if (quoted := _QUOTED.match(line, place)) and (after := _BREAK.match(line, quoted.end())):
        try:
            return json.loads(quoted[1], strict=False), True, after
        except ValueError:  # Not an escape, as in "C:\data": the backslash is text.
            return quoted[1][1:-1], True, after
    after = _BREAK.search(line, place)
    assert after, "the end of the line always matches"
    name = line[place : after.start()].strip()
    if name.startswith('"') and not quoted:
        raise GraphFormatError(f"The quote in {shown(name)} is not closed.", remedy=_REMEDY, line=number)
    return name, False, after
