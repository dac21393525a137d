"""Put bytes into a file without ever leaving half of one."""

import gzip
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import IO


def replace_file(path: Path, pieces: Iterator[bytes], compressed: bool) -> None:
    """The old file stays until the new one is whole and on the disk."""
    if path.exists() and not path.is_file():  # A pipe or a device cannot be replaced.
        with path.open("wb") as file:
            return write_pieces(file, pieces, compressed)
    partial = path.with_name(f".{secrets.token_hex(8)}.partial")
    try:
        with partial.open("xb") as file:
            write_pieces(file, pieces, compressed)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, partial)
        return os.replace(partial, path)  # noqa: PTH105
    except OSError as error:
        error.filename = str(path)
        raise
    finally:
        partial.unlink(missing_ok=True)


def write_pieces(file: IO[bytes], pieces: Iterator[bytes], compressed: bool) -> None:
    if compressed:
        with gzip.GzipFile("", "wb", compresslevel=6, fileobj=file, mtime=0) as packed:
            packed.writelines(pieces)
    else:
        file.writelines(pieces)
