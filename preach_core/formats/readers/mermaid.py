"""Mermaid flowcharts, alone or in a Markdown fence."""

import re

from preach_core.errors import GraphFormatError, LimitError
from preach_core.formats.graph_builder import GraphBuilder, unescaped
from preach_core.formats.reader_io import Parsed, ReaderInput
from preach_core.formats.signatures import MERMAID_FENCE, MERMAID_GAP, MERMAID_PREFACE
from preach_core.support.text import counted, shown

_MOST_FANNED = 2_000_000
_FENCE = re.compile(f"(?mx)^{MERMAID_FENCE}")
_START = re.compile(
    rf"""(?x) {MERMAID_PREFACE} (?:flowchart(?:-elk|-v2)? | graph)\b
    [ \t]*+ (?: (?:TB|TD|BT|RL|LR|BR|[<>^v]) (?![\w-]) )?"""
)
_SKIP = re.compile(MERMAID_GAP, re.VERBOSE)
_NOT_GRAPH = re.compile(
    r"""(?x) accDescr \s*+ \{[^}]*+\} | (?:accTitle|accDescr) [ \t]*+ : .*
    | (?:direction|classDef|class|style|linkStyle|click) [ \t]++ \w
      (?: "[^"\n]*+" | [^;\n] | ;(?=[\w-]++:) )*+"""
)
_SUBGRAPH = re.compile(r'subgraph\b[ \t]*+([^\s\[;"]*+)(?:"[^"]*+"|[^\n;])*+')
_END = re.compile(r"end(?=[ \t]*(?:[\n;]|%%|\Z))")
_ID = r"(?:[^\s\[\](){}<>|&;\"@~=:%-]|-(?![-.>])|:(?!::)|=(?!=)|%(?!%)|(?<=\w)&(?=\w))++"
_NODE = re.compile(rf"[ \t]*+({_ID})")
_SHAPES = {"(((": ")))", "((": "))", "([": "])", "[[": "]]", "[(": ")]", "{{": "}}", "(-": "-)"}
_SHAPES |= {"[": "]", "(": ")", "{": "}", ">": "]", "@{": "}"}
_SHAPE = re.compile(
    r"[ \t]*+(?:"
    + "|".join(
        rf'{re.escape(a)}((?:"[^"]*+"|[^"{re.escape(b[0])}])*+){re.escape(b)}' for a, b in _SHAPES.items()
    )
    + ")"
)
_CLASS = re.compile(r":::\w+(?:-\w+)*")
_AND = re.compile(r"[ \t]*+&")
_TEXT = r'(?:"[^"]*+"|[^"\n]){1,1000}?'
_LINK = re.compile(
    rf"""\s*+(?:(?P<id>\w++)@)?(?P<back>[<ox])?
    (?: -{{2,}}+[>ox] | ={{2,}}+[>ox] | -{{3,}}+ | ={{3,}}+ | -?\.++-[>ox]? | ~{{3,}}+
      | --{_TEXT}(?:-{{2,}}+[>ox]|-{{3,}}+) | =={_TEXT}(?:={{2,}}+[>ox]|={{3,}}+) | -\.{_TEXT}\.-[>ox]? )
    (?P<after>)(?:[ \t]*+\|(?:"[^"]*+"|[^|"])*+\|)?\s*+""",
    re.VERBOSE,
)
_STATEMENT_END = re.compile(r"[ \t]*+(?:[\n;]|(?=%%)|\Z)")


def read_mermaid(file: ReaderInput) -> Parsed:
    return _Flowchart(file).read()


class _Flowchart:
    def __init__(self, file: ReaderInput) -> None:
        self.file = file
        self.text = file.text
        self.place = 0
        self.builder = GraphBuilder(file, "mermaid")
        self.link_ids: set[str] = set()
        self.n_edges = self.n_invisible = 0

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Move past `pattern`, if it comes next."""
        found = pattern.match(self.text, self.place)
        self.place = found.end() if found else self.place
        return found

    def error(self, cause: str, remedy: str) -> GraphFormatError:
        rest = self.text[self.place : self.place + 80].partition("\n")[0].strip()
        line = self.text.count("\n", 0, self.place) + 1
        return GraphFormatError(
            f"{cause} {shown(rest) if rest else 'the end of the line'}.", remedy=remedy, line=line
        )

    def read(self) -> Parsed:
        notes = self.builder.notes
        if fences := list(_FENCE.finditer(self.text)):
            self.place = fences[0].end()
            closing = re.compile(r"(?m)^[ \t]*+(?:```|~~~)[ \t]*$").search(self.text, self.place)
            self.text = self.text[: closing.start() if closing else None]
            if len(fences) > 1:
                notes.append(f"The file holds {len(fences)} diagrams. Only the first was read.")
        if not self.take(_START):
            self.take(_SKIP)
            raise self.error(
                "Only flowcharts are read, and this diagram starts with", "Start with “flowchart TD”."
            )
        subgraphs, depth, reported = set(), 0, 0
        while self.take(_SKIP) and self.place < len(self.text):
            if self.place - reported > 2**20:
                self.file.tick((reported := self.place) / len(self.text))
            if subgraph := self.take(_SUBGRAPH):
                subgraphs.add(subgraph[1])
                self.file.limits.check("depth", depth := depth + 1)
            elif depth and self.take(_END):
                depth -= 1
            elif not self.take(_NOT_GRAPH):
                self.statement()
        if depth:
            raise self.error("A subgraph is still open at", "Close it with “end”.")
        if linked := subgraphs & self.builder.positions.keys():
            notes.append(
                f"Links name {counted(len(linked), 'subgraph')}. Each is one node, apart from its members."
            )
        if self.n_invisible:
            notes.append(f"Skipped {counted(self.n_invisible, 'invisible link')} (~~~).")
        return self.builder.finish()

    def statement(self) -> None:
        """Groups of nodes with a link between each two: `a & b --> c --> d`."""
        tails = self.group()
        while link := self.take(_LINK):
            heads = self.group()
            tip = self.text[link.start("after") - 1]
            self.link_ids.add(link["id"])
            if tip == "~":
                self.n_invisible += 1
            else:
                self.expect_fan(len(tails) * len(heads))
                for tail in tails:
                    for head in heads:
                        self.builder.edge(tail, head, tip not in ">ox" or bool(link["back"]))
            tails = heads
        if not self.take(_STATEMENT_END):
            raise self.error(
                "Expected a link such as --> at",
                'Put a name with spaces or brackets in a shape: a["my name"].',
            )

    def expect_fan(self, size: int) -> None:
        """`a & b --> c & d` multiplies edges, so a small file could ask for hundreds of millions."""
        self.builder.expect_edges(size)
        self.n_edges += size
        if self.n_edges > (most := _MOST_FANNED + len(self.text)):
            raise LimitError(
                f"The file expands to more than the limit of {most:,} edges for one of its size."
            )

    def group(self) -> list[str]:
        nodes = [self.node()]
        while self.take(_AND):
            nodes.append(self.node())
        return nodes

    def node(self) -> str:
        found = self.take(_NODE)
        if not found:
            raise self.error("Expected a node at", "Give each link a node at both ends.")
        self.take(_CLASS)
        shape = self.take(_SHAPE)
        self.take(_CLASS)
        if found[1] not in self.link_ids:  # `e1@{ … }` looks like a node, but styles the link e1.
            self.builder.declare(found[1], shape and _name(shape))
        return found[1]


def _name(shape: re.Match[str]) -> str | None:
    """The text of a shape, without quotes, slanted sides and markup."""
    text = shape[shape.lastindex or 0].strip()
    if shape[0].lstrip().startswith("@"):
        label = re.search(r"""\blabel:\s*("[^"]*"|'[^']*'|[^,\n]*)""", text)
        text = label[1].strip("'") if label else ""
    if len(text) > 1 and text[0] in "/\\" and text[-1] in "/\\":
        text = text[1:-1].strip()
    text = re.sub(r"(?i)<br\s*/?>|\n", " ", text.removeprefix('"').removesuffix('"').strip("`"))
    text = re.sub(r"#(\w+);", lambda code: f"&{'#' if code[1].isdecimal() else ''}{code[1]};", text)
    return unescaped(" ".join(text.split())) or None
