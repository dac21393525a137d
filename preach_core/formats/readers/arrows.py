"""Edges as people type them: `a -> b -> c` or `a->b, b->c`, with a lone name for a node without edges."""

import json
import re
from collections import Counter
from collections.abc import Container
from itertools import product
from typing import NamedTuple

from preach_core.errors import GraphFormatError
from preach_core.formats.graph_builder import GraphBuilder
from preach_core.formats.reader_io import Doubt, Parsed, ReaderInput
from preach_core.formats.table.cells import BRACKETED, LISTS
from preach_core.support.text import listed, shown

ARROW = r"<-{1,2}>|<=>|↔|-{1,2}>|[–—]>|={1,2}>|→|⟶|⇒|➔|➜|<-{1,2}|←|(?<=\s)--(?=\s)"
_ARROW = re.compile(f"({ARROW})")
_QUOTED = re.compile(rf'(^|{ARROW}|[;,])\s*+("(?:[^"\\]++|\\.)*+")(?=\s*+(?:{ARROW}|[;,:]|$))')
_MASK = re.compile("\0(\\d+)\0")
"""Stands for a quoted name while a line is taken apart. No text file has this character."""
_COMMA = re.compile(r",(?![^()\[\]{}]{0,200}+[)\]}])")
"""Not the one in `f(a, b)`."""
_LABEL = re.compile(r" ?: .*")
_BULLET = re.compile(r"(?:[-*•]|\d{1,3}[.)]) +")
_LEFTWARD = ("<-", "<--", "←")
_BOTH_WAYS = ("<->", "<-->", "<=>", "↔", "--")
_REMEDY = 'Write a -> b, and put a name in "double quotes" if it holds an arrow, a comma or a semicolon.'


class _Chain(NamedTuple):
    line: int
    names: list[str]
    arrows: list[str]


def read_arrows(file: ReaderInput) -> Parsed:
    builder = GraphBuilder(file, "arrows")
    quoted: list[str] = []
    chains = _chains(file, quoted)
    if file.split is not False:
        _drop_labels(chains, builder.notes)
        chains = _broken_up(chains, builder.notes)
    groups = _bracketed(chains) if file.split is not False else {}
    groups = _groups(chains, groups, file.split, builder.notes) | groups

    def nodes(text: str, line: int) -> list[str]:
        parts = groups.get(text, [text])
        if not text:
            raise GraphFormatError("An arrow lacks a name at one end.", remedy=_REMEDY, line=line)
        if text[0] == '"' and text.count('"') == 1:
            raise GraphFormatError(f"The quote in {shown(text)} is not closed.", remedy=_REMEDY, line=line)
        return [_unmasked(part, quoted) for part in parts] if "\0" in text else parts

    for line, names, arrows in chains:
        previous = nodes(names[0], line)
        for node in previous if not arrows or not groups.get(names[1], True) else ():
            builder.mention(node)
        for arrow, name in zip(arrows, names[1:], strict=True):
            following = nodes(name, line)
            builder.expect_edges(len(previous) * len(following))
            for left, right in product(previous, following):
                builder.edge(*((right, left) if arrow in _LEFTWARD else (left, right)), arrow in _BOTH_WAYS)
            previous = following
    _note_odd_names(chains, builder)
    return builder.finish()


def _chains(file: ReaderInput, quoted: list[str]) -> list[_Chain]:
    """The statements, split at their arrows. Quoted names are masked, and go into `quoted`."""
    places: dict[str, int] = {}

    def mask(found: re.Match[str]) -> str:
        return f"{found[1]} \0{places.setdefault(found[2], len(places))}\0"

    chains = []
    for number, line in file.lines():
        if not line.startswith(("#", "// ")):
            line = line[bullet.end() :] if (bullet := _BULLET.match(line)) else line
            for statement in (_QUOTED.sub(mask, line) if '"' in line else line).split(";"):
                parts = _ARROW.split(statement.rstrip(", \t") + " ")
                if len(parts) > 1 or parts[0].strip():
                    chains.append(_Chain(number, [part.strip() for part in parts[::2]], parts[1::2]))
    quoted += places
    return chains


def _unmasked(name: str, quoted: list[str]) -> str:
    text = _MASK.sub(lambda found: quoted[int(found[1])], name)
    if not _MASK.fullmatch(name):
        return text
    try:
        return json.loads(text, strict=False)
    except ValueError:  # Not an escape, as in "C:\data": the backslash is text.
        return text[1:-1]


def _drop_labels(chains: list[_Chain], notes: list[str]) -> None:
    """D2 and PlantUML label an edge as `a -> b: text`. Such a colon never comes before an arrow."""
    labelled = [names for _, names, arrows in chains if arrows and ": " in names[-1]]
    if not labelled or any(": " in name for chain in chains for name in chain.names[:-1]):
        return
    bare = [_LABEL.sub("", names[-1]) for names in labelled]
    if not {name for chain in chains for name in chain.names}.isdisjoint(bare):
        note = f"The text after a colon, as in {shown(labelled[0][-1])}, was taken for the label of an edge."
        notes.append(Doubt(note.replace("\0", ""), "Keep names as written", split=False))
        for names, name in zip(labelled, bare, strict=True):
            names[-1] = name


def _broken_up(chains: list[_Chain], notes: list[str]) -> list[_Chain]:
    """Start a new chain at the comma of `a->b, c->d`, and at the space of `a->b b->c`."""
    outer = {name for chain in chains for name in (chain.names[0], chain.names[-1])}
    result, first = [], 0
    for line, names, arrows in chains:
        words = [name.split() for name in names] if len(names) > 2 else []
        uses = Counter(word for row in words for word in row)
        are_pairs = [len(row) for row in words] == [1, *[2] * (len(names) - 2), 1] and max(uses.values()) > 1
        result.append(_Chain(line, names[:1], []))
        for place, (arrow, name) in enumerate(zip(arrows, names[1:], strict=True), 1):
            result[-1].names.append(name)
            result[-1].arrows.append(arrow)
            if place == len(arrows) or name in outer:
                continue
            if len(parts := _COMMA.split(name)) > 1 or (are_pairs and (parts := words[place])):
                result[-1].names[-1] = ",".join(parts[:-1]).strip()
                result.append(_Chain(line, [parts[-1].strip()], []))
                first = first or line
    if first:
        note = f"Line {first} was read as several statements, with a new one after a comma or a space between two arrows."
        notes.append(Doubt(note, "Keep names as written", split=False))
    return result


def _bracketed(chains: list[_Chain]) -> dict[str, list[str]]:
    """The names in each of `a -> [b, c]` or `a -> {b, c}`. If none has a comma, the brackets belong to the names."""
    texts = {
        name for chain in chains for name in chain.names if name[-1:] in "]}" and re.match(BRACKETED, name)
    }
    return {text: LISTS[BRACKETED](text) for text in texts} if any("," in text for text in texts) else {}


def _groups(
    chains: list[_Chain], taken: Container[str], split: bool | None, notes: list[str]
) -> dict[str, list[str]]:
    """The parts of each text such as `b, c` that stands for several nodes."""
    texts = dict.fromkeys(name for chain in chains for name in chain.names if name not in taken)
    lists = {text: list(filter(None, map(str.strip, _COMMA.split(text)))) for text in texts if "," in text}
    lists = {text: parts for text, parts in lists.items() if parts != [text] and parts}
    if not lists:
        return {}
    starts = {name for chain in chains for name in chain.names[:-1]}
    links = starts.intersection(name for chain in chains for name in chain.names[1:])
    has_evidence = any(part in texts for parts in lists.values() for part in parts)
    by_quotes = {text: parts for text, parts in lists.items() if "\0" in text}
    unsure = [
        text
        for text in lists
        if text not in by_quotes
        and (split or text not in links or any(part in texts for part in lists[text]))
    ]
    if not unsure or split is False:
        return by_quotes
    if split or has_evidence:
        notes.append(
            Doubt(
                f"Commas were read as lists of names, as in {shown(unsure[0])}.",
                "Keep names as written",
                split=False,
            )
        )
        return by_quotes | {text: lists[text] for text in unsure}
    notes.append(
        Doubt(
            f"{shown(unsure[0])} was kept as one name, but may list several.", "Split at commas", split=True
        )
    )
    return by_quotes


def _note_odd_names(chains: list[_Chain], builder: GraphBuilder) -> None:
    odd: dict[str, int] = {}
    for line, names, arrows in chains:
        for name in (name for name in names if " " in name or "\t" in name or name[0] == "{"):
            # A lone "b c" beside a node b is likely an edge that lacks its arrow.
            lacks_arrow = not arrows and any(word in builder.positions for word in name.split())
            if name in builder.positions and (lacks_arrow or re.search(r"\t| #|\s\[\w+=|^\{|\s[->]\s", name)):
                odd.setdefault(name, line)
    if odd:
        examples = [f"{shown(name)} on line {line}" for name, line in odd.items()]
        builder.notes.append(
            Doubt(f"No arrow parts these names, so they are one node each: {listed(examples)}.")
        )
