"""OBO ontologies. Each term leads to its parents."""

import re
from dataclasses import dataclass, field

from preach_core.errors import GraphFormatError
from preach_core.formats.graph_builder import GraphBuilder
from preach_core.formats.reader_io import Parsed, ReaderInput
from preach_core.formats.readers.relations import choose_relations
from preach_core.support.text import counted, shown

_FIELD = re.compile(r"(?:[^\s!{\\]|\\.)++|[!{].*")

_NAME = re.compile(r"""((?:[^\s\\]++|\\.|\s++(?!!|\{[\w:-]++\s*+=))*+)(?:\s.*)?""")
"""A name ends before ` ! comment` and ` {modifier="…"}`. Other braces, as chemical names have them, belong to it."""


@dataclass
class _Term:
    line: int
    id: str = ""
    name: str | None = None
    obsolete: bool = False
    parents: list[tuple[str, str]] = field(default_factory=list)
    """Each with the relation that leads to it."""


def read_obo(file: ReaderInput) -> Parsed:
    terms = _terms(file)
    obsolete = {term.id for term in terms if term.obsolete}
    terms = [term for term in terms if term.id not in obsolete]
    builder = GraphBuilder(file, "obo")
    wanted = choose_relations(
        builder,
        (relation for term in terms for relation, _ in term.parents),
        ["is_a"],
        "from child to parent ",
    )
    for term in terms:
        builder.declare(term.id, term.name)
        for relation, parent in term.parents:
            if relation in wanted and parent not in obsolete:
                builder.edge(term.id, parent)
    if obsolete:
        builder.notes.append(f"Dropped {counted(len(obsolete), 'obsolete term')}.")
    return builder.finish(declares_nodes=True)


def _terms(file: ReaderInput) -> list[_Term]:
    terms: list[_Term] = []
    term = None
    for number, line in file.lines():
        if line.startswith("["):
            term = _Term(number) if line.lower().startswith("[term]") else None
            terms += [term] if term else []
        elif term and not line.startswith("!"):
            _add(term, line, number)
    if not terms:
        raise GraphFormatError("The file has no [Term].", remedy="It may be cut short, or in another format.")
    for term in terms:
        if not term.id:
            raise GraphFormatError("A term has no id.", remedy="Give it one.", line=term.line)
    return terms


def _add(term: _Term, line: str, number: int) -> None:
    tag, _, value = line.partition(":")
    tag = tag.rstrip()
    if tag == "name":
        name = _NAME.fullmatch(value.strip())
        term.name = re.sub(
            r"\\(.)", lambda found: " " if found[1] in "nWt" else found[1], name[1] if name else value
        )
    elif tag in ("id", "is_a", "relationship", "is_obsolete"):
        # A comment starts with ! and qualifiers with {.
        fields = [re.sub(r"\\(.)", r"\1", found) for found in _FIELD.findall(value) if found[0] not in "!{"]
        if len(fields) < (2 if tag == "relationship" else 1):
            raise GraphFormatError(
                f"{shown(line)} is incomplete.", remedy="Complete or remove it.", line=number
            )
        if tag == "id":
            if term.id:
                raise GraphFormatError(
                    "A term has a second id.", remedy="Start each with [Term].", line=number
                )
            term.id = " ".join(fields)
        elif tag == "is_obsolete":
            term.obsolete = fields[0].lower() == "true"
        elif tag == "is_a":
            term.parents.append((tag, " ".join(fields)))
        else:
            term.parents.append((fields[0], " ".join(fields[1:])))
