"""Bytes to text: byte-order marks, declared and guessed encodings, and line ends."""

import codecs
import re
from typing import NamedTuple

from preach_core.errors import GraphFormatError, InputError
from preach_core.formats.source.code_pages import guess_code_page
from preach_core.formats.source.compression import unpack
from preach_core.limits import DEFAULT_LIMITS, Limits

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # Before UTF-16, whose mark it starts with.
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DECLARED = re.compile(
    rb"""\A\s*<\?xml[^>]{0,200}?encoding\s*=\s*["']([\w.-]+)|\bcharset\s*=\s*"?([\w-]+)""", re.IGNORECASE
)
PARQUET = rb"PAR1\x15"
_NOT_TEXT = {
    rb"%PDF-": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "an image",
    rb"\xd0\xcf\x11\xe0": "an old or password-protected Office document",
    PARQUET: "a Parquet table",
    rb"SQLite format 3\x00": "an SQLite database",
    rb"\x80[\x02-\x05]": "a Python pickle",
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|(?s:.{257})ustar[\x00 ]": "an archive of a kind that is not read",
    rb"\{\\rtf1": "a rich-text document",
}
_NOT_ENCODINGS = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined"}
_EXPORT = "Unpack or export the graph as text, such as CSV or GraphML, or as xlsx."
_SAMPLE = 2**16


class Decoded(NamedTuple):
    """Text, the encoding that it was read with, and a note if that was a guess."""

    text: str
    encoding: str
    notes: tuple[str, ...]


def read_text(data: bytes, *, encoding: str | None = None, limits: Limits = DEFAULT_LIMITS) -> Decoded:
    r"""The text of a file in any common encoding, compressed or not, with "\n" for each line end.

    >>> read_text("Genève\r\n".encode("cp1252"))[:2]
    ('Genève\n', 'cp1252')
    """
    utf8, encoding, notes = to_utf8(unpack(data, "", limits)[0], encoding)
    return Decoded(unix_lines(unfenced(utf8)).decode(), encoding, notes)


def unfenced(content: bytes) -> bytes:
    """Blank out a Markdown code fence around the whole text, as a paste from a README or a chat has."""
    opening = re.match(rb"\s*+```[ \t]*+[\w+-]*+[ \t]*+(?=[\r\n])", content)
    if not opening or content.count(b"```") != 2 or not content.rstrip().endswith(b"```"):
        return content
    inside = content[opening.end() : content.rindex(b"```")]
    return re.sub(rb"[^\r\n]", b"", opening[0]) + inside.rstrip(b" \t")


def unix_lines(data: bytes) -> bytes:
    """Replace CRLF and CR by LF."""
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data


def to_utf8(data: bytes, encoding: str | None = None) -> tuple[bytes, str, tuple[str, ...]]:
    """Valid UTF-8 without a byte-order mark, the encoding that `data` was read with, and any notes."""
    for magic, kind in _NOT_TEXT.items():
        if re.match(magic, data):
            raise GraphFormatError(f"The file is {kind}, not a graph file.", remedy=_EXPORT)
    notes: tuple[str, ...] = ()
    if encoding is None:
        encoding, notes = _detect(data)
    elif known := _codec(encoding):
        encoding = known
    else:
        raise InputError(f"{encoding!r} is not a text encoding. Try 'utf-8', 'utf-16' or 'cp1252'.")
    if encoding != "utf-8" or not (data.isascii() or b"\0" in data):
        data = _recode(data, encoding)
    data = re.sub(rb"\A(?:\xef\xbb\xbf)++", b"", data) if data.startswith(codecs.BOM_UTF8) else data
    # Joined files carry a mark at the start of each part, and DOS ended a file with Ctrl-Z.
    if not data.isascii() and b"\n" + codecs.BOM_UTF8 in data:
        data = re.sub(rb'("[^"]*+")|(\n)\xef\xbb\xbf', rb"\1\2", data)
    data = data.removesuffix(b"\x1a")
    if (place := data.find(b"\0")) >= 0:
        raise GraphFormatError(
            "The file holds a zero byte, so it is binary, damaged or in another encoding.",
            remedy=_EXPORT,
            line=unix_lines(data[:place]).count(b"\n") + 1,
        )
    return data, encoding, notes


def _codec(name: str) -> str | None:
    """Python's own name for a text encoding."""
    try:
        "a".encode(name)
    except (LookupError, ValueError, TypeError):
        return None
    known = codecs.lookup(name).name
    return None if known in _NOT_ENCODINGS else known


def _recode(data: bytes, encoding: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except UnicodeError as error:
        before = data[: getattr(error, "start", 0)].decode(encoding, "replace")
        raise GraphFormatError(
            f"The text is not valid {encoding}.",
            remedy="Choose another encoding, or save the file as UTF-8.",
            line=len(re.findall(r"\r\n?|\n", before)) + 1,
        ) from None


def _detect(data: bytes) -> tuple[str, tuple[str, ...]]:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding, ()
    if wide := _unmarked_wide(data[:_SAMPLE]):
        return wide, (f"The file has no byte-order mark, and was read as {wide}.",)
    if data.isascii() or b"\0" in data:
        return "utf-8", ()
    text = data.decode(errors="replace")
    invalid = text.count("\ufffd") - data.count("\ufffd".encode())
    if not invalid:
        return "utf-8", ()
    if declared := _DECLARED.search(data, 0, _SAMPLE):
        named = _codec((declared[1] or declared[2]).decode())
        if named and not named.startswith(("utf", "ascii")):
            return named, (f"The file was read as {named}, the encoding that it declares.",)
    if len(text) - len(text.encode("ascii", "ignore")) > 3 * invalid:
        # Damaged UTF-8. A code page would garble every other name, so let decoding report the line.
        return "utf-8", ()
    page = guess_code_page(data)
    return page, (f"The file is not UTF-8, and was read as {page}. If names look wrong, set the encoding.",)


def _unmarked_wide(sample: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark: separators and line ends leave zero bytes at every second place."""
    if b"\0" not in sample:
        return None
    plain = {
        encoding: len(re.findall(r"[ -~\t\r\n]", sample.decode(encoding, "replace")))
        for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
        if "\0" not in sample.decode(encoding, "replace")
    }
    best = max(plain, key=plain.__getitem__, default=None)
    return best if best and plain[best] * 20 >= len(sample) else None
