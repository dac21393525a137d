"""The rules of a Makefile, or of `gcc -M`. Each target leads to its prerequisites, and nothing is run."""

import re
from collections.abc import Iterator

from preach_core.errors import GraphFormatError, LimitError
from preach_core.formats.graph_builder import GraphBuilder
from preach_core.formats.reader_io import Doubt, Parsed, ReaderInput
from preach_core.formats.readers.packages import needs_graph
from preach_core.support.text import listed, shown

_ASSIGNMENT = re.compile(r"(?:(?:export|override) ++)*+([^\s:=+?!]++)\s*+(:{1,3}=|[+?!]?=)\s*+(.*)")
_DIRECTIVE = re.compile(r"(ifn?eq|ifn?def|[-s]?include|else|endif|(?:un)?export|vpath|undefine)(?:[\s(]|$)")
_REFERENCE = re.compile(r"\$(?:\(([^$()]*+)\)|\{([^${}]*+)\}|(\w))")
_WORD = re.compile(r"(?:\\[ #:]|\S)++")
_COLON = re.compile(r"(?<!\\)&?::?+(?![\\/])")
"""Not the colon of a Windows path."""
_SPECIAL = re.compile(r"\.[A-Z_]++")
_UNKNOWN = "\0"
"""Stands for a value that only make can find. No text file has this character."""
_SPARE_CHARACTERS = 10_000_000
_MOST_ROUNDS = 50


def read_make(file: ReaderInput) -> Parsed:
    builder = GraphBuilder(file, "make")
    return needs_graph(builder, "make rules", _Makefile(file).rules(builder))


class _Makefile:
    def __init__(self, file: ReaderInput) -> None:
        self.file = file
        self.variables: dict[str, str] = {}
        self.spare = _SPARE_CHARACTERS + 10 * len(file.data)
        """How much more text may be made. A few variables that repeat each other can ask for terabytes."""
        self.left_out: dict[str, list[str]] = {}

    def rules(self, builder: GraphBuilder) -> Iterator[tuple[str, list[str]]]:
        for number, line in self.statements():
            if found := _ASSIGNMENT.match(line):
                self.assign(*found.groups())
            elif found := _DIRECTIVE.match(line):
                if found[1].startswith("if") or found[1].endswith("include"):
                    kind = (
                        "Both sides of a condition count"
                        if found[1].startswith("if")
                        else "Included files are not read"
                    )
                    self.note(kind, number)
            else:
                yield from self.rule(number, line)
        for kind, lines in self.left_out.items():
            builder.notes.append(Doubt(f"{kind}: {listed(lines)}."))

    def note(self, kind: str, number: int) -> None:
        self.left_out.setdefault(kind, []).append(f"line {number}")

    def statements(self) -> Iterator[tuple[int, str]]:
        """The lines with their continuations, without comments, recipes and `define` blocks."""
        parts: list[str] = []
        first, is_recipe, in_define, rule_indent = 0, False, False, None
        for number, line in enumerate([*self.file.text.split("\n"), ""], 1):
            if not parts:
                # A paste may turn the tab before a recipe into spaces.
                first, indent = number, len(line.expandtabs()) - len(line.expandtabs().lstrip())
                is_recipe = rule_indent is not None and indent > rule_indent
            parts.append(line.removesuffix("\\"))
            if line.endswith("\\"):
                continue
            text, parts = re.split(r"(?<!\\)#", " ".join(parts), maxsplit=1)[0].strip(), []
            if in_define or re.match(r"(?:(?:export|override) )?define ", text):
                in_define = text != "endef"
            elif text and not is_recipe:
                if not _DIRECTIVE.match(text):
                    rule_indent = None if _ASSIGNMENT.match(text) else indent
                yield first, text

    def assign(self, name: str, operator: str, value: str) -> None:
        value = _UNKNOWN if operator == "!=" else self.expanded(value) if ":" in operator else value
        if operator == "+=":
            value = f"{self.variables.get(name, '')} {value}"
        if operator != "?=" or name not in self.variables:
            self.variables[self.expanded(name)] = value

    def rule(self, number: int, line: str) -> Iterator[tuple[str, list[str]]]:
        text = self.expanded(line).partition(";")[0]
        parts = [
            [re.sub(r"\\([ #:])", r"\1", word) for word in _WORD.findall(part.replace("|", " "))]
            for part in _COLON.split(text)
        ]
        if len(parts) < 2 and "$" not in line:
            raise GraphFormatError(
                f"{shown(line)} is neither a rule nor a variable.",
                remedy="Write a rule as “target: prerequisites”, and indent its recipe.",
                line=number,
            )
        targets = [word for word in parts[0] if not _SPECIAL.fullmatch(word)]
        if not targets or "=" in text:  # With =, the line sets a variable for its targets.
            return
        if _UNKNOWN in text:
            self.note("Left out names that only make itself can work out", number)
        if len(parts) < 2:
            return
        if "%" in "".join(targets) or re.fullmatch(r"\.\w{1,3}\.\w{1,3}", targets[0]):
            if parts[-1] or "%" not in text:
                self.note("Left out pattern rules, since they depend on which files exist", number)
            return
        for target in targets:
            self.spend(len(text))
            needed = parts[-1]
            if len(parts) > 2 and parts[1]:  # A static pattern rule.
                needed = [_substituted(parts[1][0], word, target) if "%" in word else word for word in needed]
            if _UNKNOWN not in target:
                yield target, [word for word in needed if _UNKNOWN not in word]

    def expanded(self, text: str) -> str:
        """Replace variables, innermost first."""
        for _ in range(_MOST_ROUNDS):
            text, count = _REFERENCE.subn(self.value, text.replace("$$", "＄"))
            if not count:
                return text.replace("＄", "$")
        return _UNKNOWN

    def value(self, found: re.Match[str]) -> str:
        name = found[1] or found[2] or found[3] or ""
        if call := re.fullmatch(r"([\w.-]++):([^=]*+)=(.*)", name):
            old, new = (call[2], call[3]) if "%" in call[2] else (f"%{call[2]}", f"%{call[3]}")
            name = f"patsubst {old},{new},{self.variables.get(call[1], _UNKNOWN)}"
            value = f"$({name})"
        elif call := re.fullmatch(r"patsubst ([^,]*+),([^,]*+),(.*)", name):
            self.spend(len(call[2]) * len(call[3].split()))
            value = " ".join(_substituted(call[1].strip(), call[2].strip(), word) for word in call[3].split())
        elif call := re.fullmatch(r"add(pre|suf)fix ([^,]*+),(.*)", name):
            value = f"$(patsubst %,{f'{call[2]}%' if call[1] == 'pre' else f'%{call[2]}'},{call[3]})"
        else:
            value = self.variables.get(name, _UNKNOWN)
        self.spend(len(value))
        return value

    def spend(self, characters: int) -> None:
        self.spare -= characters + 1
        if self.spare < 0:
            raise LimitError("The rules expand to more than the limit for a file of this size.")


def _substituted(pattern: str, replacement: str, word: str) -> str:
    """What make's `patsubst` makes of one word.

    >>> _substituted("%.c", "obj/%.o", "main.c"), _substituted("%.c", "%.o", "main.h")
    ('obj/main.o', 'main.h')
    """
    start, _, end = pattern.partition("%")
    if not (word.startswith(start) and word[len(start) :].endswith(end)):
        return word
    return replacement.replace("%", word[len(start) : len(word) - len(end)], 1)
