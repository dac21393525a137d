"""Labels as bytes, with their types and without pickle. Reading them back runs no code from the file."""

import json
from collections.abc import Callable, Hashable
from typing import Any

import numpy as np

from preach_core.errors import InputError
from preach_core.graph.labels import Labels, NumberLabels, ObjectLabels, TextLabels
from preach_core.support.arrays import Ints

_OFFSET = np.dtype("<i8")
_LARGEST_PLAIN_INT = 2**63
_NUMPY_TYPES = ["bool", "str", "bytes", "float16", "float32", "float64"]
_NUMPY_TYPES += [f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)]
_NUMPY_NAMES = {np.dtype(name).type: name for name in _NUMPY_TYPES}

# What JSON has no type for is an object with one key, which names the type.
_READERS: dict[str, Callable[[Any], Hashable]] = {
    "tuple": tuple,
    "frozenset": frozenset,
    "bytes": bytes.fromhex,
    "int": lambda digits: int(digits, 16),
    "float": float,
    **{f"numpy.{name}": kind for kind, name in _NUMPY_NAMES.items()},
}


def pack_labels(labels: Labels) -> tuple[dict[str, Any], bytes]:
    """A description for the header, and the labels' bytes."""
    if isinstance(labels, NumberLabels):
        return {"kind": "numbers", "start": labels.numbers.start, "text": labels.text}, b""
    if isinstance(labels, TextLabels) and len(labels):
        return {"kind": "text"}, pack_text(labels.strings)
    values: list[Any] = list(labels)
    try:
        if set(map(type, values)) != {str}:
            values = list(map(_to_json, values))
        text = json.dumps(values, ensure_ascii=False, separators=(",", ":"))
    except RecursionError:
        raise InputError("A label is nested too deeply to be saved.") from None
    return {"kind": "objects"}, text.encode(errors="surrogatepass")


def unpack_labels(description: dict[str, Any], data: Ints, count: int) -> Labels:
    """The inverse of `pack_labels`. Raises a built-in error where the bytes make no sense."""
    if description["kind"] == "numbers":
        start = int(np.int32(description["start"]))
        return NumberLabels(count, start=start, text=bool(description["text"]))
    if description["kind"] == "text":
        return TextLabels(unpack_text(data, count))
    values = json.loads(data.tobytes().decode(errors="surrogatepass"), object_hook=_from_json)
    if description["kind"] != "objects" or not isinstance(values, list) or len(values) != count:
        raise ValueError("not one label per node")
    labels = ObjectLabels(values)
    hash(labels.objects)  # Fails unless every label can be hashed.
    return labels


def pack_text(strings: Any) -> bytes:
    """A pyarrow array of strings as offsets, followed by the text that they point into."""
    import pyarrow as pa

    pieces = strings.chunks if isinstance(strings, pa.ChunkedArray) else [strings]
    _, offsets, text = pa.concat_arrays([piece.cast(pa.large_string()) for piece in pieces]).buffers()
    first = np.frombuffer(offsets, np.int64, len(strings) + 1)
    return (first - first[0]).astype(_OFFSET).tobytes() + text[int(first[0]) : int(first[-1])].to_pybytes()


def unpack_text(data: Ints, count: int) -> Any:
    import pyarrow as pa

    split = (count + 1) * _OFFSET.itemsize
    buffers = [None, pa.py_buffer(data[:split]), pa.py_buffer(data[split:])]
    strings = pa.Array.from_buffers(pa.large_string(), count, buffers)
    strings.validate(full=True)
    return strings


def _to_json(label: Any) -> Any:
    kind = type(label)  # A subclass, such as a named tuple or an enum, would come back as something else.
    if kind in (str, bool) or label is None:
        return label
    if kind is int:
        return label if abs(label) < _LARGEST_PLAIN_INT else {"int": hex(label)}
    if kind is float:
        if label != label:
            raise InputError("Cannot save the label nan: it equals nothing, so it could not be found again.")
        return {"float": repr(label)}
    if kind is bytes:
        return {"bytes": label.hex()}
    if kind in (tuple, frozenset):
        return {kind.__name__: list(map(_to_json, label))}
    if kind in _NUMPY_NAMES:
        return {f"numpy.{_NUMPY_NAMES[kind]}": _to_json(label.item())}
    raise InputError(
        f"Cannot save the label {label!r}, of type {kind.__name__}. An index file keeps str, int, float, bool, "
        "bytes and None, their NumPy kinds, and tuples and frozensets of these. Rename such nodes first."
    )


def _from_json(tagged: dict[str, Any]) -> Hashable:
    ((name, value),) = tagged.items()
    if name == "numpy.bytes" and not isinstance(value, bytes):  # Given a number, it would allocate that much.
        raise TypeError("not bytes")
    return _READERS[name](value)
