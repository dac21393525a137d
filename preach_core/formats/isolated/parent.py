"""Runs a parser written in C or Rust in a process of its own.

Graphviz keeps global state and prints its errors, and both it and calamine end the process when they run
out of memory. In a child they can harm nothing, and they can be stopped.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from preach_core.errors import GraphFormatError, LimitError
from preach_core.formats.reader_io import ReaderInput

_CHILD = Path(__file__).with_name("child.py")
# A file of a few lines can ask for a billion edges or cells. So the child's memory and time are
# limited to what an ordinary file of the same size needs.
_BASE_MEMORY, _MEMORY_PER_BYTE = 2**29, 200
_MOST_MEMORY_PER_LIMIT = 4
_BASE_SECONDS, _SECONDS_PER_BYTE = 30, 5e-6


def run_isolated(file: ReaderInput, parser: str, content: bytes, size: int) -> tuple[Any, str]:
    """Run the function of `child.py` that `parser` names on `content`. Returns its result and its error output.

    `size` is that of the content once it is unpacked, and sets the limits on memory and time.
    """
    memory = _BASE_MEMORY + min(_MEMORY_PER_BYTE * size, _MOST_MEMORY_PER_LIMIT * file.limits.unpacked_bytes)
    seconds = _BASE_SECONDS + _SECONDS_PER_BYTE * size
    command = [sys.executable, "-P", str(_CHILD), parser, str(memory)]
    with tempfile.TemporaryFile() as given:
        given.write(content)
        given.seek(0)
        with subprocess.Popen(command, stdin=given, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
            try:
                output, printed = _wait(file, child, seconds, size)
            finally:
                child.kill()
    message = printed.decode(errors="replace")
    if not child.returncode:
        return json.loads(output), message
    if any(sign in message.lower() for sign in ("memory", "alloc", "capacity overflow", "limit exceeded")):
        raise LimitError(
            f"The file expands to more than the limit of {memory // 2**20:,} MB for one of its size."
        )
    last = message.strip().rpartition("\n")[2][:200] or f"status {child.returncode}"
    raise GraphFormatError(f"The parser failed on this file ({last}).", remedy="Export the graph again.")


def _wait(
    file: ReaderInput, child: "subprocess.Popen[bytes]", seconds: float, size: int
) -> tuple[bytes, bytes]:
    start = time.monotonic()
    while (spent := time.monotonic() - start) < seconds:
        file.tick(spent / (spent + 1 + size / 2**23))  # The child does not report, so this is an estimate.
        try:
            return child.communicate(timeout=0.25)
        except subprocess.TimeoutExpired:
            continue
    raise LimitError(f"Reading took longer than the limit of {seconds:.0f} s for a file of this size.")
