"""Arrow arrays of strings as NumPy buffers and back, and their distinct values."""

import numpy as np
import pyarrow as pa

from preach_core.support.arrays import Ints


def buffers(strings: pa.Array) -> tuple[Ints, Ints]:
    """The bytes of an array of large strings, and their offsets: string i runs from offset i to offset i + 1."""
    _, offsets, text = strings.buffers()
    starts = np.frombuffer(offsets, np.int64)[strings.offset : strings.offset + len(strings) + 1]
    return np.frombuffer(text or b"", np.uint8), starts


def from_buffers(text: Ints, starts: Ints) -> pa.Array:
    """The inverse of `buffers`. It copies nothing."""
    return pa.LargeStringArray.from_buffers(len(starts) - 1, pa.py_buffer(starts), pa.py_buffer(text))


def numbered(names: pa.Array) -> tuple[pa.Array, Ints]:
    """The distinct names in order of first mention, and the position of each name among them."""
    encoded = names.dictionary_encode()
    return encoded.dictionary, encoded.indices.to_numpy()
