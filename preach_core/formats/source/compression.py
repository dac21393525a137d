"""Getting at the bytes of a file that may be compressed, without letting it fill the memory."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import IO, Any

from preach_core.errors import GraphFormatError
from preach_core.limits import Limits

_PIECE = 2**22
_KEPT_ON_TRUST = 2**27
"""A file that unpacks to more than this is unpacked twice: once only to measure it, and once to keep it.

Refusing a file that exceeds the limit thus takes little memory.
"""
_MOST_LAYERS = 3
_STREAMS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
}
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_CLUTTER = re.compile(r"(^|/)(__MACOSX/|\._|\.DS_Store$|Thumbs\.db$)|/$")
# zipfile raises RuntimeError for a password or an unknown method, and ValueError for a bad offset or name.
_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, RuntimeError, ValueError)

Tick = Callable[[float], None]
"""Receives the finished share of one phase, from 0 to 1."""


def unpack(data: bytes, name: str, limits: Limits, tick: Tick = lambda share: None) -> tuple[bytes, str]:
    """The content of a file and its name, with any compression taken off. A workbook stays as it is."""
    for _ in range(_MOST_LAYERS + 1):
        limits.check("unpacked_bytes", len(data))
        packed = io.BytesIO(data)
        if opener := next((how for magic, how in _STREAMS.items() if re.match(magic, data)), None):
            reopen, name = partial(opener, packed), re.sub(r"(?i)\.(gz|gzip|bz2|xz)$", "", name)
        elif data.startswith(_ZIP) and not is_workbook(data):
            with reporting_damage():
                archive = zipfile.ZipFile(packed)
            member = _only_member(archive)
            limits.check("unpacked_bytes", member.file_size)
            reopen, name = partial(archive.open, member), member.filename
        else:
            return data, name
        data = _drain(reopen, packed, len(data), limits, tick)
    raise GraphFormatError("The file is an archive of archives.", remedy="Unpack it first.")


def is_workbook(data: bytes) -> bool:
    """Whether this is an Excel workbook, which is a zip of XML files."""
    if not data.startswith(_ZIP):
        return False
    with reporting_damage():
        return "xl/workbook.xml" in zipfile.ZipFile(io.BytesIO(data)).namelist()


@contextmanager
def reporting_damage() -> Iterator[None]:
    """Turn the many errors of the decompressors into one."""
    try:
        yield
    except GraphFormatError:
        raise
    except _DAMAGE as error:
        raise GraphFormatError(
            f"The compressed file is damaged, cut short or locked ({str(error)[:100]}).",
            remedy="Fetch it again, or unpack it first.",
        ) from None


def _only_member(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    members = [member for member in archive.infolist() if not _CLUTTER.search(member.filename)]
    if not members:
        raise GraphFormatError("The zip archive is empty.", remedy="Choose a file that holds a graph.")
    if len(members) > 1:
        names = ", ".join(member.filename[:60] for member in members[:3])
        raise GraphFormatError(
            f"The zip archive holds {len(members):,} files, among them {names}.",
            remedy="Unpack it and choose the one with the edges. Save a spreadsheet as xlsx or CSV.",
        )
    return members[0]


def _drain(reopen: Callable[[], Any], packed: io.BytesIO, size: int, limits: Limits, tick: Tick) -> bytes:
    def pieces() -> Iterator[bytes]:
        packed.seek(0)
        with reporting_damage():
            stream = reopen()
        while True:
            with reporting_damage():
                piece = stream.read(_PIECE)
            if not piece:
                return
            tick(packed.tell() / size)
            yield piece

    kept, total = io.BytesIO(), 0
    for piece in pieces():
        total += len(piece)
        limits.check("unpacked_bytes", total)
        if total <= _KEPT_ON_TRUST:
            kept.write(piece)
    if total > _KEPT_ON_TRUST:
        kept = io.BytesIO()
        kept.writelines(pieces())
    return kept.getvalue()
