"""YAML, in the shapes that JSON may have. Only PyYAML's parser is used, so a tag constructs nothing."""

import re
from dataclasses import dataclass, field
from typing import Any

import yaml

from preach_core.errors import GraphFormatError, LimitError
from preach_core.formats.reader_io import Doubt, Parsed, ReaderInput
from preach_core.formats.readers.json.document import read_document
from preach_core.formats.readers.json.values import Number, merged, spelled

_NUMBER = re.compile(r"[-+]?\d++(?:\.\d++)?")
_SPARE_VALUES = 1_000_000
"""How many values aliases may add to one for each character. A few lines of aliases can ask for billions."""


@dataclass
class _Open:
    """A list or a mapping whose end has not come yet."""

    anchor: str | None
    size_before: int
    items: list[Any] = field(default_factory=list)
    height: int = 1


def read_yaml(file: ReaderInput) -> Parsed:
    try:
        documents = _documents(file)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        raise GraphFormatError(
            f"The YAML is not valid: {str(getattr(error, 'problem', None) or error)[:200]}.",
            remedy="Check the indentation, and put quotes around a name with a colon or a bracket.",
            line=mark.line + 1 if mark else None,
        ) from None
    parsed = read_document(file, "yaml", documents[0] if len(documents) == 1 else documents)
    parsed.is_certain = len(parsed.tails) > 0 and not any(isinstance(note, Doubt) for note in parsed.notes)
    return parsed


def _documents(file: ReaderInput) -> list[Any]:
    # YAML forbids tabs as indentation, but editors insert them.
    text = re.sub(r"(?m)^[ \t]++", lambda indent: indent[0].expandtabs(4), file.text)
    opened, size = [_Open(None, 0)], 0
    anchors: dict[str | None, tuple[Any, int, int]] = {}
    for count, event in enumerate(yaml.parse(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))):
        if not count % 2**16:
            file.tick(0.5 * event.start_mark.index / len(text))
        value: Any
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append(_Open(event.anchor, size))
            file.limits.check("depth", len(opened) - 1)
            continue
        if isinstance(event, yaml.CollectionEndEvent):
            closed, size = opened.pop(), size + 1
            value = _mapping(closed.items) if isinstance(event, yaml.MappingEndEvent) else closed.items
            height = closed.height
            anchors[closed.anchor] = value, size - closed.size_before, height
        elif isinstance(event, yaml.ScalarEvent):
            value, size, height = _scalar(event), size + 1, 0
            anchors[event.anchor] = value, 1, 0
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise yaml.MarkedYAMLError(
                    problem="an alias has no complete anchor above it", problem_mark=event.start_mark
                )
            value, n_values, height = anchors[event.anchor]
            file.limits.check("depth", len(opened) - 1 + height)
            if (size := size + n_values) > (most := len(text) + _SPARE_VALUES):
                raise LimitError(
                    f"The aliases expand to more than the limit of {most:,} values for this file."
                )
        else:
            continue
        opened[-1].items.append(value)
        opened[-1].height = max(opened[-1].height, height + 1)
    return [document for document in opened[0].items if document]


def _scalar(event: Any) -> str | None:
    """Names are text, as written, so `no` and `null` are names. Only `~` and nothing at all are no value."""
    if event.style:
        return event.value
    return (
        None
        if event.value in ("", "~")
        else Number(event.value)
        if _NUMBER.fullmatch(event.value)
        else event.value
    )


def _mapping(items: list[Any]) -> dict[str, Any]:
    pairs = [
        (spelled(key), None if value == "null" else value)
        for key, value in zip(items[::2], items[1::2], strict=True)
    ]
    inherited: dict[str, Any] = {}
    for key, value in pairs:
        for base in (value if isinstance(value, list) else [value]) if key == "<<" else ():
            inherited = (base if isinstance(base, dict) else {}) | inherited
    return inherited | merged([pair for pair in pairs if pair[0] != "<<"])
