"""DOT, parsed by Graphviz itself. A first pass guards against what Graphviz would misread or choke on."""

import re
from collections.abc import Iterator

from preach_core.errors import GraphFormatError
from preach_core.formats.graph_builder import GraphBuilder, unescaped
from preach_core.formats.isolated.parent import run_isolated
from preach_core.formats.reader_io import Doubt, Parsed, ReaderInput
from preach_core.formats.readers.packages import MAVEN, needs_graph
from preach_core.formats.signatures import DIGRAPH_LINE, DOT_START, MAVEN_DOT
from preach_core.support.text import counted, shown

_TOKEN = re.compile(
    r"""(?P<string>"(?:[^"\\]++|\\.)*+") | //[^\n]*+ | \#[^\n]*+ | /\*.*?\*/ | (?P<unclosed>"|/\*)
    | (?P<open>\{) | (?P<close>\}) | (?P<html>(?P<value>=\s*+)?<)
    | (?<![\w.])(?P<split>[^\W\d]\w*+[-.]\d[\w.-]*+ | \d++(?:\.\d*+)?+(?:[^\W\d]|\.|-\d)[\w.]*+)""",
    re.VERBOSE | re.DOTALL,
)
_GAP = re.compile(r"(?:[\s;]++|//.*+|#.*+|/\*(?s:.*?)\*/|```(?s:.*))*+")
_GUARD = "\x01"
"""Goes before a name that starts with %, which Graphviz would replace by a number of its own."""
_LONGEST_STRING = 2_000
_QUOTE_IT = 'Put double quotes around a name with anything but letters, digits and _, as in "my-name".'


def read_dot(file: ReaderInput) -> Parsed:
    builder = GraphBuilder(file, "dot")
    text = file.text
    if MAVEN_DOT.match(file.data) and (text.count("digraph ") > 1 or "[INFO]" in text):
        return needs_graph(builder, "Maven’s modules, each by group:artifact", _maven_needs(file))
    if not DOT_START.match(file.data) and (start := DIGRAPH_LINE.match(file.data)):
        preface = file.data[: start.start(1)].decode()
        text = "\n" * preface.count("\n") + text[len(preface) :]
        builder.notes.append(f"Skipped the text before “digraph”: {shown(preface.strip())}.")
    content = _prepared(file, text, builder.notes).encode()
    graph, printed = run_isolated(file, "dot", content, len(content))
    if graph is None or "Error" in printed:
        raise _syntax_error(printed)
    ids = [_unguarded(node) for node, _, _ in graph["nodes"]]
    for node, (_, label, shape) in zip(ids, graph["nodes"], strict=True):
        builder.declare(node, _name(node, _unguarded(label), shape))
    builder.expect_edges(len(graph["ends"]) // 2)
    for tail, head in zip(graph["ends"][::2], graph["ends"][1::2], strict=True):
        builder.edge(ids[tail], ids[head], not graph["directed"])

    if graph["redrawn"]:
        builder.notes.append(
            f"Edges count as written, though “dir” changes how {graph['redrawn']:,} are drawn."
        )
    if graph["invisible"]:
        builder.notes.append(f"Kept {counted(graph['invisible'], 'invisible edge')} (style=invis).")
    return builder.finish()


def _maven_needs(file: ReaderInput) -> Iterator[tuple[str, list[str]]]:
    """Maven writes a graph for each module, and adds a scope to a module's name where another one needs it."""
    for _, line in file.printed_lines():
        if names := re.findall(rf'"\(?{MAVEN}[^"]*+"', line):
            yield names[0], names[1:]


def _prepared(file: ReaderInput, text: str, notes: list[str]) -> str:
    """Check nesting and names, guard %, and turn HTML labels into plain ones. Lines keep their numbers."""

    def error(cause: str, remedy: str) -> GraphFormatError:
        return GraphFormatError(cause, remedy=remedy, line=text.count("\n", 0, start) + 1)

    pieces: list[str] = []
    copied = place = depth = 0
    while token := _TOKEN.search(text, place):
        start, place = token.span()
        replacement = None
        if token["open"]:
            file.limits.check("depth", depth := depth + 1)
        elif token["close"]:
            depth -= 1
            if not depth:  # Graphviz stops here, and says nothing of the rest.
                start = _GAP.match(text, place).end()  # type: ignore[union-attr]
                if DOT_START.match(text[start : start + 2**12].encode()):
                    notes.append(Doubt("The file holds several graphs. Only the first was read."))
                elif start < len(text):
                    cause = f"{shown(text[start : start + 80].splitlines()[0])} is after the graph’s end."
                    raise error(cause, "Move it inside, or remove a } that closes too early.")
                return "".join([*pieces, text[copied:place]])
        elif token["split"]:
            raise error(f"Graphviz would take {shown(token[0])} for two names.", _QUOTE_IT)
        elif token["unclosed"]:
            raise error(f"The {token[0]} here is never closed.", "Close it. The file may also be cut short.")
        elif token["string"] and (place - start > _LONGEST_STRING or token[0][1] in f"%{_GUARD}"):
            replacement = _quoted(token[0][1:-1])
        elif token["html"]:
            place = _html_end(text, place)
            if not place:
                raise error("The < here starts an HTML label that is never closed.", _QUOTE_IT)
            if token["value"]:
                words = re.sub(r"<[^<>]*+>", " ", text[token.end() : place - 1]).split()
                plain = re.sub(r'[\\"|{}<>]', r"\\\g<0>", " ".join(words))
                replacement = f"={_quoted(plain)}" + "\n" * text.count("\n", start, place)
        if replacement:
            pieces += text[copied:start], replacement
            copied = place
    return "".join([*pieces, text[copied:]])


def _quoted(escaped: str) -> str:
    """A string that Graphviz will keep: guarded, and in pieces that fit its buffer."""
    guarded = _GUARD + escaped if re.match(f"{_GUARD}*%", escaped) else escaped
    return '"{}"'.format('"+"'.join(re.findall(rf"(?s)(?:[^\\]|\\.){{1,{_LONGEST_STRING}}}", guarded)))


def _unguarded(text: str) -> str:
    return text[1:] if re.match(f"{_GUARD}+%", text) else text


def _html_end(text: str, place: int) -> int:
    """The place after the > that matches the < before `place`, or 0."""
    depth = 1
    for bracket in re.compile("[<>]").finditer(text, place):
        depth += 1 if bracket[0] == "<" else -1
        if not depth:
            return bracket.end()
    return 0


def _syntax_error(printed: str) -> GraphFormatError:
    found = re.search(r"Error: (?:\S+: )?(.*?) in line (\d+)(?: near '(.*)')?", printed)
    if not found:
        return GraphFormatError("The file holds no DOT graph.", remedy="Write it as digraph { a -> b }.")
    line = int(found[2])
    if "memory exhausted" in found[1]:
        return GraphFormatError(
            "A statement is too long for Graphviz.", remedy="Split the chain of edges.", line=line
        )
    if found[3] is None:
        return GraphFormatError(
            "The graph ends before its closing }.", remedy="Add it, or fetch the file again.", line=line
        )
    remedy = (
        "A digraph needs -> and a graph needs --."
        if found[3] in ("->", "--")
        else f"Complete the statement. {_QUOTE_IT}"
    )
    return GraphFormatError(
        f"Graphviz finds a syntax error near {shown(found[3])}.", remedy=remedy, line=line
    )


def _name(node: str, label: str, shape: str) -> str | None:
    """The text that Graphviz would draw for a label, on one line."""

    if shape.lower() in ("record", "mrecord"):
        label = " ".join(re.sub(r"(\\.)|<[^<>]*+>|[{}|]", lambda found: found[1] or " ", label).split())
    escapes = {"N": node, "n": "\n", "l": "\n", "r": "\n"}
    lines = re.sub(r"\\(.)", lambda found: escapes.get(found[1], found[1]), label).split("\n")
    return unescaped(" ".join(filter(None, map(str.strip, lines)))) or None
