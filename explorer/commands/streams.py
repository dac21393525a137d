"""Standard output that either takes all that is written to it, or raises."""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress


@contextmanager
def checked_output() -> Iterator[None]:
    """A file or a pipe gets UTF-8 in any locale, and output that could not be written ends in an `OSError`."""
    if sys.stdout is None:
        raise OSError(errno.EBADF, "Standard output is closed")
    if isinstance(raw := getattr(sys.stdout, "buffer", None), io.FileIO):
        # So it is under PYTHONUNBUFFERED. A raw file may take only part of a write, and text streams ignore that.
        buffered = io.BufferedWriter(io.FileIO(raw.fileno(), "w", closefd=False))
        sys.stdout = io.TextIOWrapper(buffered, sys.stdout.encoding)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Line by line, so that a failed write is seen in time.
            stream.reconfigure(
                encoding=None if stream.isatty() else "utf-8", errors="backslashreplace", line_buffering=True
            )
    output = sys.stdout  # Typer may wrap it in a stream whose `flush` hides a closed pipe.
    try:
        yield
    finally:
        try:
            output.flush()
        except OSError as error:
            with suppress(OSError):  # Or Python would try again as it exits, and report that too.
                os.dup2(os.open(os.devnull, os.O_WRONLY), output.fileno())
            if isinstance(error, BrokenPipeError):
                sys.exit(1)
            raise
