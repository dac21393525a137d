"""Which two columns hold the ends of an edge, judged by their names."""

import re
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

_CERTAIN = "source>target from>to src>dst src>dest src>tgt src>trg src>target source>destination source>dest"
_LIKELY = """
    origin>destination origin>dest orig>dest start>end tail>head parent>child predecessor>successor
    pred>succ upstream>downstream caller>callee citing>cited sender>receiver sender>recipient
    follower>followee follower>followed subject>object cause>effect before>after regulator>target tf>target
    prerequisite>course package>dependency dependent>dependency source>sink input>output
    von>nach quelle>ziel source>cible de>vers origen>destino origem>destino van>naar
    u>v 1>2 a>b
"""
_PAIRS = [pair.split(">") for pair in f"{_CERTAIN} {_LIKELY}".split()]
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+|[^\W\d_]+")
_FILLERS = ("id", "ids", "node", "vertex", "key", "name", "label")
"""Words that may accompany the name of an end, as in "source id". Where both exist, an id beats a name."""
_MEASURES = re.compile(
    "date|time|timestamp|year|month|day|weight|count|value|score|rating|cost|distance|amount|length|"
    "type|kind|port|lat|lon|lng|latitude|longitude|x|y|size|degree|age|rank"
)
_NODE_WORDS = re.compile(
    "|".join(_FILLERS) + "|source|target|from|to|parent|child|task|package|module|user|item|column|"
    "employee|manager|course|prerequisite|dependency|depends|requires|gene|protein|author|person|page|paper"
)
_NEIGHBOURS = re.compile(
    "(?:depends(?: on| upon)?|dependson|dependenc(?:y|ies)|deps|needs|requires|requirements|prereq(?:uisite)?s?|"
    "predecessors?|successors?|blocked by|blocks|after|parents|children|imports|calls|cites|references|"
    "neighbou?rs|targets|links to|upstream|downstream)(?: (?:ids?|tasks?))?"
)


class Ends(NamedTuple):
    tail: int
    head: int
    certain: bool
    """False for names such as start and end, which could also be the two nodes of a graph's first edge."""


def words(name: str) -> list[str]:
    """The words of a column name, in lower case.

    >>> words("FromNodeId"), words(":START_ID(Person)")
    (['from', 'node', 'id'], ['start', 'id'])
    """
    name = re.sub(r"(?i)^.*:((?:start|end)_id)\b.*$", r"\1", name[:80])  # Neo4j: name:START_ID(group)
    # In one letter case, FromNodeId runs together.
    joined = re.fullmatch(
        r"(?i)(from|to|source|target|src|dst|start|end|parent|child)(node)?(id|name)?", name
    )
    if joined:
        return [word.lower() for word in joined.groups() if word]
    return [word.lower() for word in _WORD.findall(name)]


def find_ends(names: Sequence[str]) -> Ends | None:
    """The columns named like the start and the end of an edge, in any order and letter case.

    >>> find_ends(["weight", "TARGET_ID", "source id"])
    Ends(tail=2, head=1, certain=True)
    """
    # For each word, the columns that have it, with their other words.
    having: dict[str, list[tuple[int, list[str]]]] = {}
    for column, name in enumerate(map(words, names[:200])):
        for place, word in enumerate(name if len(name) < 5 else ()):
            having.setdefault(word, []).append((column, name[:place] + name[place + 1 :]))
    found = []
    for rank, (start, end) in enumerate(_PAIRS):
        for (tail, rest), (head, other) in product(having.get(start, [])[:9], having.get(end, [])[:9]):
            plain = all(word in _FILLERS for word in rest + other)
            # "start station" and "end station" are ends. "start date" and "end date" are not.
            alike = rest == other and all(map(str.isalpha, rest)) and not any(map(_MEASURES.fullmatch, rest))
            # "node 1" and "node 2", or "protein A" and "protein B", are ends. "score 1" and "score 2" are not.
            numbered = alike and any(map(_NODE_WORDS.fullmatch, rest))
            fits = numbered if start in ("1", "a") else plain or alike
            if fits and tail != head:
                certain = plain and (rank < len(_CERTAIN.split()) or ("id" in rest and len(start) > 1))
                cost = sum(map(_FILLERS.index, rest + other)) if plain else 0
                found.append((not certain, not plain, rank, cost, Ends(tail, head, certain)))
    return min(found)[-1] if found else None


def sounds_like_heading(name: str) -> bool:
    """Whether a cell is a usual column name, such as "Employee" or "task id"."""
    spelled = words(name)
    return any(map(_NODE_WORDS.fullmatch, spelled)) and all(map(str.isalpha, spelled))


def lists_neighbours(name: str) -> bool:
    """Whether a column or a field of this name lists what its row leads to, as "Depends on" does."""
    return _NEIGHBOURS.fullmatch(" ".join(words(name))) is not None


def is_measure(name: str) -> bool:
    """Whether a column of this name describes an edge, and so cannot be one of its ends."""
    return any(map(_MEASURES.fullmatch, words(name)))
