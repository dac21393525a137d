"""Text that is no graph. The lenient readers make edges of any words, so their results must pass this check."""

import re
from collections.abc import Callable
from itertools import islice

import numpy as np

from preach_core.errors import GraphFormatError
from preach_core.formats.reader_io import Doubt, Parsed, ReaderInput
from preach_core.formats.table.column_names import find_ends, lists_neighbours, sounds_like_heading
from preach_core.support.text import shown

LENIENT = ("csv", "arrows", "tree", "yaml")
"""The formats that are detected by the look of their lines, and have no signature."""

_SAMPLE = 300
_LONG = 10
"""From this many nodes on, a file without any edge is taken for something else."""
_GRAPHS = "Give a table with two columns of names, lines like a -> b, a dependency tree or a lock file."
_TREES = "Give its lock file, or the output of “pipdeptree”, “npm ls --all” or “go mod graph”."
_CODE = "If it holds a graph, paste only its dict or its list of pairs."
_OVERRIDE = "If it is a graph after all, choose its format."

_PACKAGE = r"[\w@][\w./@\[\],-]*+(?:\ ?(?:==|[<>~]=)\ ?|\s++v?(?=\d++\.\d++\.\d++(?![.\d])))\d\S*+(?:$|\s)"
_LOG = r"""
    .{0,60}? \b\d\d:\d\d:\d\d (?! [\w:.+-]*+ (?:$|[,;\t]\S*+$) ) | \[? \d{4}-\d\d-\d\d[ T]\d\d:\d\d
    | \[? (?:INFO|WARN|WARNING|ERROR|DEBUG|TRACE|FATAL|PASSED|FAILED)\b | \[\ *+\d++(?:\.\d++|%|/\d++)\]
    | File\ ".*",\ line | Traceback\b | at\ [\w.$<>]++\ ?\( | \S++:\d++:(?:\d++:)?\s | npm\ (?:warn|error|ERR!)
    | [-d][-r][-w][-xs][-r][-w]\S++\s | --\ [A-Z]\w++\s | .*\ \.\.\.(?:\ \w++)?$"""
_SETTING = r"""
    \[ [\w .:"/*-]++ \]++ $ | (?:export\ )? [\w.\-/\[\]]++ \s*+ =(?![=>]) [^;(]*+ $ | [\w.-]++: \s++ [^\s,;\[]++ $
    | [\w.-]++ \s++ (?i:yes|no|on|off|true|false);? $ | (?:[\d*/,-]++\s++){4} \*\s | [\d.:]++\s++(?:ip6-)?localhost
    | (?:Host|HostName|User|Port|IdentityFile|nameserver|User-agent:|Disallow:)\s | (?:[^:\s]*+:){3}[^:]*+:"""
_SOURCE = r"""
    (?: def|class|import|from\ \S++\ import|return|function|func|fn|pub|use|package|using|public|private|const|let
      | var|echo|print|puts|if|for|while|fi|done|end|cd|set|exec|exit|require|local|module
      | SELECT|FROM|WHERE|CREATE|INSERT|RUN|COPY|CMD ) (?:[ (]|$)
    | \#(?:\ *+(?:include|define|if|endif)|!) | /\* | \*/ | \"\"\" | .* (?: \{ | \S\(.*\);? | \S\ \S++; ) $ | [})\]]++[;,]?$
    | .* \s (?:[-+:<]?=|<-) \s .* [(\[] | \\\w++[{\[] | </?\w++[ >] | .* \$[({]"""
_WORD = r"""[("“`*]*+ [^\W\d_]++ (?:['’-][^\W\d_]++)*+ [)"”`*]*+ [.,;:!?]?"""
_PROSE = rf""".{{0,40}}? (?<!\S) (?:{_WORD}\ ){{5}} {_WORD} | (?:{_WORD}\ )++ {_WORD} (?<=[.!?,])$ | .{{4,}}[。！？]"""

_KINDS = [
    ("a list of packages that does not say what each one needs", _TREES, 0.5, _PACKAGE),
    ("a log", _GRAPHS, 0.4, _LOG),
    ("settings", _GRAPHS, 0.5, _SETTING),
    ("source code", _CODE, 0.3, _SOURCE),
    ("prose", _GRAPHS, 0.35, _PROSE),
]
"""What a text may be, the remedy, the share of its lines that must show it, and how such a line starts."""

_DEBRIS = re.compile(
    r"[-+|*=\\`<>:;,!#&{}\[\]()─-╿]++ | [\[({][^\])}]*+ | [^\[({]*+[\])}][,;:]? | [^()]*+\([^)]*+ | .*\{ | [─-╿].*",
    re.VERBOSE,
)
"""Punctuation or half of a bracket: what is left when the syntax of another format is split into names."""
_NO_NAME = re.compile(
    r"[={};]| :: |\$[\w(]|\S\(\S*+,|<[\w/]|\w\w\.$|\w\. [A-Z]\w++ [a-z]|(?:\S++\s++){9}|\S{150}|\s{3}"
)
"""What sentences and code have, and names hardly ever."""


def checked_against_other_text(read: Callable[[ReaderInput], Parsed], file: ReaderInput) -> Parsed:
    """Read a file, unless the result is more likely the debris of another kind of text than a graph."""
    lines = [(number, line[:300]) for number, line in islice(file.lines(), _SAMPLE)]
    has_header = any(
        (ends := find_ends(re.split(r"[\t,;|]", line))) and ends.certain for _, line in lines[:20]
    )
    lines = [
        pair
        for pair in lines
        if not re.match(r"#(?!\ *+(include|define|if|endif)|!)|%|// |;|\* .*\*/", pair[1])
    ]
    try:
        parsed = read(file)
    except GraphFormatError as error:
        is_own = has_header or "Give the output" in error.remedy
        raise (error if is_own else _refusal(lines) or error) from None
    if not (has_header or parsed.is_certain or file.extension == parsed.format in ("sif", "adjlist")):
        _check(file, parsed, lines)
    return parsed


def _refusal(lines: list[tuple[int, str]]) -> GraphFormatError | None:
    """An error that says what the file looks like, if enough of its lines agree."""
    found = [[pair for pair in lines if re.match(kind[-1], pair[1], re.VERBOSE)] for kind in _KINDS]
    scores = [len(fitting) / kind[2] for fitting, kind in zip(found, _KINDS, strict=True)]
    best = next(
        (place for place, score in enumerate(scores) if score >= len(lines)), scores.index(max(scores))
    )
    if not found[best] or (scores[best] < len(lines) and 2 * len(set().union(*found)) < len(lines)):
        return None
    (kind, remedy, _, _), (number, line) = _KINDS[best], found[best][0]
    cause = f"The file is no graph. It looks like {kind}: {shown(line)}."
    return GraphFormatError(cause, remedy=f"{remedy} {_OVERRIDE}", line=number)


def _check(file: ReaderInput, parsed: Parsed, lines: list[tuple[int, str]]) -> None:
    labels = list(map(str, parsed.labels[:_SAMPLE]))
    if parsed.format == "arrows":  # What stands in quotes is meant as a name, whatever it looks like.
        lines = [(number, re.sub(r'"(?:[^"\\]|\\.)*+(?:"|\\?$)', "name", line)) for number, line in lines]
        if all(re.fullmatch(r"\w[^\s,]*+", line) for _, line in lines) and b'"' in file.data:
            return
        typed = "\n".join(line for _, line in lines)
        labels = [label if label in typed else "name" for label in labels]
    start = file.data[: 2**16].decode(errors="ignore")
    debris = [
        place
        for place, label in enumerate(labels)
        if _DEBRIS.fullmatch(label[:300]) and f'"{label}"' not in start
    ]
    tails, heads = parsed.tails[: 20 * _SAMPLE], parsed.heads[: 20 * _SAMPLE]
    n_touched = (np.isin(tails, debris) | np.isin(heads, debris)).sum()
    has_debris = bool(debris) and (10 * len(debris) >= len(labels) or 10 * n_touched > len(tails))
    # In a graph, edges meet: a name that ends one edge often starts another. But so they do in any indented text.
    is_chained = np.isin(heads, parsed.tails[: 2**20]) & (tails != heads)
    is_woven = len(tails) > 0 and is_chained.mean() >= 0.2
    odd = [label for label in labels if _NO_NAME.search(label[:300])]
    if parsed.format == "tree":
        is_sure = _share(lines, r"[|│ ]*+(?:[├└╰┣┗]|[+`\\|]-)") > 0.5 or (
            _share(lines, r"[-*+•] ") > 0.7 and not odd
        )
    elif parsed.format == "arrows":
        is_sure = (is_woven and not odd) or _share(lines, r"(?!.*[={]|.*\d:\d\d).* (--?>|→) ") > 0.5
    else:
        is_sure = is_woven and not (odd and parsed.format == "sif")
    if is_sure and not has_debris:
        return
    if error := _refusal(lines):
        raise error
    if has_debris:
        cause = f"Read as edges, the file would have a node {shown(labels[debris[0]])}, so it is in another format."
    elif not len(tails) and (len(labels) >= _LONG or parsed.format == "yaml"):
        cause = "The file looks like a plain list: no line joins two names."
    elif 6 * len(odd) > len(labels) and not parsed.header:
        cause = f"The file looks like prose or code: {shown(odd[0])} would be the name of a node."
    elif parsed.format == "tree" and 2 * (len(tails) + 1) < min(len(lines), len(labels)):
        cause = "The file looks like text with a few indented lines, and not like an outline."
    elif parsed.format == "edgelist" and _share(lines, r"([^\W\d_]{2,}+ ){3,}[^\W\d_]++$") > 0.7:
        cause = "The file looks like prose: its lines have several words, and no name joins two edges."
    else:
        names = [parsed.column_names[place] for place in parsed.columns or ()] if parsed.header else []
        are_ends = names and (
            find_ends(names) or all(sounds_like_heading(n) or lists_neighbours(n) for n in names)
        )
        if len(tails) > 2 and parsed.columns and not (is_chained.any() or are_ends):
            parsed.notes.append(
                Doubt("No name both starts and ends an edge. Check that the file lists edges.")
            )
        return
    raise GraphFormatError(cause, remedy=f"{_GRAPHS} {_OVERRIDE}")


def _share(lines: list[tuple[int, str]], pattern: str) -> float:
    return sum(bool(re.match(pattern, line)) for _, line in lines) / max(len(lines), 1)
