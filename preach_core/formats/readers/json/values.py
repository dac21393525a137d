"""JSON text to Python values, with numbers as written, repeated keys kept and nesting bounded."""

import json
import re
from typing import Any

import numpy as np

from preach_core.errors import GraphFormatError, LimitError
from preach_core.formats.reader_io import BLOCK, ReaderInput

_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)
_GAP = re.compile(r"\s*")
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))


class Number(str):
    """The text of a number, so that 1.0 and a number of 20 digits survive as names."""

    __slots__ = ()


def load(file: ReaderInput) -> Any:
    """The value in a file. Several values, one to a line as in JSON Lines, make a list."""
    file.limits.check("depth", bracket_depth(file.data))
    decoder = json.JSONDecoder(
        parse_int=Number, parse_float=Number, parse_constant=Number, object_pairs_hook=merged, strict=False
    )
    text, place, values = file.text.rstrip(), 0, []
    try:
        while place < len(text):
            gap = _GAP.match(text, place)
            value, place = decoder.raw_decode(text, gap.end() if gap else place)
            values.append(value)
    except json.JSONDecodeError as error:
        raise GraphFormatError(
            f"The JSON is not valid at column {error.colno}: {error.msg.removesuffix(' at').lower()}.",
            remedy="JSON needs double quotes and allows no comments or trailing commas. Is it cut short?",
            line=error.lineno,
        ) from None
    except RecursionError:
        raise LimitError("The JSON is nested more deeply than Python can follow.") from None
    return values[0] if len(values) == 1 else values


def bracket_depth(data: bytes) -> int:
    brackets = np.frombuffer(_STRING.sub(b"", data).translate(None, _NOT_BRACKETS), np.uint8)
    deepest = depth = 0
    for start in range(0, len(brackets), BLOCK):
        block = brackets[start : start + BLOCK]
        depths = depth + np.cumsum(np.where((block == ord("[")) | (block == ord("{")), 1, -1))
        deepest, depth = max(deepest, int(depths.max())), int(depths[-1])
    return deepest


def merged(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """An object in which the lists of a repeated key are joined. Keeping the last would lose edges."""
    result = dict(pairs)
    if len(result) < len(pairs):
        values: dict[str, list[Any]] = {}
        for key, value in pairs:
            values.setdefault(key, []).append(value)
        # New lists and objects, since in YAML the old ones may stand in other places too.
        for key, last in result.items():
            alike = [value for value in values[key] if type(value) is type(last)]
            if len(alike) > 1 and isinstance(last, list):
                result[key] = [item for value in alike for item in value]
            elif len(alike) > 1 and isinstance(last, dict):
                result[key] = {name: item for value in alike for name, item in value.items()}
    return result


def spelled(value: Any, depth: int = 20) -> str:
    """A value as a name. NetworkX writes the node (0, 1) as a list.

    >>> spelled([Number("0"), "a", None])
    '[0, a, null]'
    """
    if isinstance(value, str):
        return str(value)
    if isinstance(value, list | tuple | dict) and not depth:
        raise GraphFormatError(
            "A deeply nested value stands where a name belongs.", remedy="Use text or a number."
        )
    if isinstance(value, list):
        return f"[{', '.join(spelled(item, depth - 1) for item in value)}]"
    if isinstance(value, tuple):
        return f"({', '.join(spelled(item, depth - 1) for item in value)})"
    if isinstance(value, dict):
        return f"{{{', '.join(f'{key}: {spelled(item, depth - 1)}' for key, item in value.items())}}}"
    return json.dumps(value)
