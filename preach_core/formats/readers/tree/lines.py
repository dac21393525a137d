"""The lines of a drawn tree or an outline: how deep each one stands, and what it says."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

_BRANCH = r"[├└╰┣┗╠╚][─━═]++[┬┳]?|[+\\`|]-{2,}+(?![-+=|>])|[+\\`|]-(?= )"
_BULLET = r"(?:[-*+•◦▪‣–]|\d{1,3}[.)]|\d{1,2}(?:\.\d{1,2})++\.?(?= [^\W\d]))(?=\s)(?: \[[ xX]\](?= ))?"
_LINE = re.compile(rf"((?:\s|[│┃║]|\|(?!-))*+)(?:({_BRANCH})|({_BULLET}))?\s*+(.*)")
_HEADING = re.compile(r"(#{1,6}) +(.+)")


class Line(NamedTuple):
    number: int
    depth: int
    """A line belongs to the nearest one above it that is less deep."""
    mark: str
    """One of "branch", "bullet", "heading" and ""."""
    text: str


def tree_lines(lines: Iterable[tuple[int, str]]) -> Iterator[Line]:
    """The lines that say something. A branch or a bullet is deeper than plain text in the same column.

    >>> [line[1:] for line in tree_lines(enumerate(["a", "├── b", "│", "│   `-- c"]))]
    [(0, '', 'a'), (1, 'branch', 'b'), (9, 'branch', 'c')]
    """
    for number, line in lines:
        if heading := _HEADING.match(line):
            yield Line(number, len(heading[1]) - 7, "heading", heading[2])
            continue
        found = _LINE.match(line)
        assert found, "every part of the pattern is optional"
        indent, branch, bullet, text = found.groups()
        if text.strip("-=+|_*~` "):
            mark = "branch" if branch else "bullet" if bullet else ""
            yield Line(number, 2 * len(indent.expandtabs(4)) + bool(mark), mark, text)
