"""Arrow arrays of strings as NumPy buffers and back, and their distinct values."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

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
    if (
        numbers := _small_numbers(names)
    ) is not None:  # These index a table, which is far quicker than hashing.
        first = np.full(numbers.max() + 1, len(numbers), np.int32)
        np.minimum.at(first, numbers, np.arange(len(numbers), dtype=np.int32))
        distinct = numbers[np.sort(first[first < len(numbers)])]
        first[distinct] = np.arange(len(distinct))
        return pa.array(distinct).cast(pa.large_string()), first[numbers]
    encoded = names.dictionary_encode()
    return encoded.dictionary, encoded.indices.to_numpy()


def _small_numbers(names: pa.Array) -> Ints | None:
    """The names as numbers, if each is spelled the one usual way, without a leading 0, and none is large."""
    if not 0 < len(names) < 2**31 or not pc.all(pc.ascii_is_decimal(names)).as_py():
        return None
    lengths = pc.binary_length(names)
    if (
        pc.max(lengths).as_py() > 9
        or pc.any(pc.and_(pc.starts_with(names, "0"), pc.greater(lengths, 1))).as_py()
    ):
        return None
    numbers = names.cast(pa.int32()).to_numpy()
    return numbers if numbers.max() < 4 * len(numbers) else None
