"""The formats that have no signature, and are known by the look of their first lines."""

import re
from itertools import islice, pairwise

from preach_core.formats.reader_io import ReaderInput
from preach_core.formats.readers.arrows import ARROW
from preach_core.formats.readers.git import IN_FULL, ONE_LINE
from preach_core.formats.readers.tree.lines import Line, tree_lines
from preach_core.formats.readers.tree.read import dialect_of
from preach_core.formats.table.column_names import find_ends

_SAMPLE = 300
_LONGEST_LOG = 20_000
"""How many lines a build may print before its tree."""
_BRANCH = re.compile(r"[├└╰┣┗╠╚]|[+\\`|]-| \[?required: |\n[ \t]++[\w.-]++==\d".encode())
_KEY = r"""(?:"[^"]*+"|'[^']*+'|[^\s:#\[{"'][^:\t,]*+(?::(?!\s|$)[^:\t,]*+)*+):(?:\s++|$)"""
_YAML_LINE = re.compile(rf"\s*+(?:(- ++)*+({_KEY})?(.*))")
_RULE = re.compile(r"(?:[^\s:=#,][^:=,]*+|[A-Z]:[\\/][^:=]*+)::?+(?:\s|$|(?=\S++\.\w))")
_TGF_MARK = re.compile(rb"\n[ \t]*+#[ \t]*+\n")
_VARIABLE = re.compile(r"(?:export )?[\w.-]++\s*+[:+?]?=")


def detect_by_lines(file: ReaderInput) -> str | None:
    lines = [(number, line[:1_000]) for number, line in islice(file.printed_lines(), _SAMPLE)]
    said = [line for _, line in lines if not line.lstrip().startswith("#")]
    if not said:
        return None
    if _is_tgf(file):
        return "tgf"
    if _is_git_log(said):
        return "git"
    if _is_drawn(file):
        return "tree"
    margin = min(len(line) - len(line.lstrip()) for line in said)
    said = [line[margin:] for line in said]
    if _is_makefile(file, said):
        return "make"
    if _is_yaml(file, said):
        return "yaml"
    return "tree" if _is_outline(list(tree_lines(lines)), said) else None


def _is_tgf(file: ReaderInput) -> bool:
    """Whether a line with only # has distinct ids above it, and edges between them below."""
    place = file.data.find(b"#", 0, 2**25)
    mark = _TGF_MARK.search(file.data, max(place - 100, 0), 2**25) if place > 0 else None
    if not mark:
        return False
    nodes = [line.split()[0] for line in file.data[: mark.start()].split(b"\n") if line.strip()]
    edges = [line.split()[:2] for line in file.data[mark.end() : mark.end() + 2**12].split(b"\n")[:20]]
    ids, edges = set(nodes), list(filter(None, edges))
    n_known = sum(len(ends) == 2 and ids.issuperset(ends) for ends in edges)
    return (
        len(ids) == len(nodes) and not any(node.startswith(b"#") for node in ids) and 2 * n_known > len(edges)
    )


def _is_git_log(lines: list[str]) -> bool:
    lines = [line for line in lines if line.strip("*|/\\_.- ") and not line.startswith("$ ")]
    if lines and IN_FULL.match(lines[0].lstrip()):
        return True
    found = list(filter(None, map(ONE_LINE.match, lines)))
    commits = {commit[2] for commit in found if not re.match(ARROW, commit[4])}
    if len(commits) < len(lines) or not any(re.search(r"\d[a-f]|[a-f]\d", commit) for commit in commits):
        return False
    # Rows of hashes and spaces are an adjacency list, which is read faster. Two columns are an edge list.
    is_plain = all(re.fullmatch(r"[0-9a-f]{40,64}( [0-9a-f]{40,64})* ?", line) for line in lines)
    return not is_plain and any(len(re.split(r"[\s,;|]+", line.strip())) > 2 for line in lines)


def _is_drawn(file: ReaderInput) -> bool:
    """Whether there is a tool's tree anywhere in a log, or most lines are branches."""
    if not _BRANCH.search(file.data, 0, 2**21):
        return False
    lines = list(tree_lines(islice(file.printed_lines(), _LONGEST_LOG)))
    branches = [line for line in lines if line.mark == "branch"]
    return dialect_of(lines) is not None or (len(branches) > 0 and 3 * len(branches) >= len(lines))


def _is_makefile(file: ReaderInput, lines: list[str]) -> bool:
    rules = [(line, following) for line, following in pairwise([*lines, ""]) if _RULE.match(line)]
    if re.search(r"(?i)(^|/)(gnu)?makefile[^/]*$|\.(mk|mak|make|d)$", file.name):
        return bool(rules) or any(map(_VARIABLE.match, lines))
    outer = [
        line for above, line in pairwise(["", *lines]) if not (line[0].isspace() or above.endswith("\\"))
    ]
    others = [line for line in outer if not (_RULE.match(line) or _VARIABLE.match(line))]
    if (
        not rules
        or any("://" in line for line, _ in rules)
        or 4 * len(others) > len(outer)
        or re.match(r"(def|class|if|for|while|with) ", rules[0][0])
    ):
        return False
    if any(
        line.endswith("\\") or re.match(r"\.PHONY|\S+\.o(bj)?: *[^\s\[]|.*\$\(\w", line) for line, _ in rules
    ):
        return not any(line.endswith((" []", "]")) for line, _ in rules)
    # A recipe is text under a rule, after a tab. If a paste has turned that into spaces, the rules must meet.
    recipes = [below for _, below in rules if re.match(r"\s++(?!- |[\w.-]++:(?: |$))", below)]
    targets = {line.partition(":")[0] for line, _ in rules}
    do_meet = any(targets.intersection(line.partition(":")[2].split()) for line, _ in rules)
    return bool(recipes) and (do_meet or (recipes[0][0] == "\t" and any(" " in line for line in recipes)))


def _is_yaml(file: ReaderInput, lines: list[str]) -> bool:
    """Whether there are keys with lists or further keys. Flat rows such as `a: b, c` are an adjacency list."""
    lines = [line for line in lines if not re.match(r"---|\.\.\.|%YAML", line)]
    parts = [found for found in map(_YAML_LINE.match, lines) if found]
    if not parts or not (parts[0][1] or parts[0][2]):
        return False
    if all(found[1] for found in parts) and not any(found[2] or found[3].startswith("[") for found in parts):
        return False  # Bullets alone are an outline.
    if any(re.search(ARROW, found[0]) for found in parts) and file.extension not in ("yaml", "yml"):
        return False
    n_plain = sum(not (found[1] or found[2]) for found in parts)
    has_lists = any(found[1] or found[3][:1] in ("[", "{", "&") for found in parts)
    is_nested = any(found[2] and found[0][:1].isspace() for found in parts)
    # In an outline, a line may stand beneath a bullet that has no colon.
    for above, below in pairwise(parts):
        if above[1] and not above[2] and below[1] and below[0].index("-") > above.start(1):
            return False
    is_open = any(found[3].endswith(("[", "|", ">", "|-", ">-", ",")) for found in parts)
    return (has_lists or is_nested) and (not n_plain or is_open or file.extension in ("yaml", "yml"))


def _is_outline(lines: list[Line], raw: list[str]) -> bool:
    """Whether indentation gives the structure, and is not just padding before the rows of a table."""
    has_bullets = 2 * sum(line.mark == "bullet" for line in lines) >= sum(
        line.mark != "heading" for line in lines
    )
    if not (has_bullets and sum(line.mark == "heading" for line in lines) > 1):
        lines = [line for line in lines if line.mark != "heading" and not line.text.startswith(("#", "% "))]
    texts = [line.text for line in lines]
    if not any(below.depth > above.depth for above, below in pairwise(lines)):
        return False
    if 2 * sum(bool(re.search(ARROW, text)) for text in texts) >= len(texts):
        return False
    if has_bullets:
        return True
    rows = [re.split(r"[\s,;|]+", text) for text in texts]
    is_padded = lines[0].depth > min(line.depth for line in lines) or raw[0].lstrip().startswith("|")
    has_cells = 2 * sum(bool(re.search(r"[\t,;|]", text)) for text in texts) > len(texts)
    has_numbers = all(re.fullmatch(r"[-+.:\d\s]+", text) for text in texts) and max(map(len, rows)) > 1
    later = {name for row in rows for name in row[1:]}
    are_edges = 2 * sum(len(row) > 1 for row in rows) > len(rows) and (
        3 * sum(row[0] in later for row in rows) >= len(rows)
        or ((ends := find_ends(rows[0])) and ends.certain)
    )
    return not (is_padded or has_cells or has_numbers or are_edges)
