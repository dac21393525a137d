"""CSV that a spreadsheet shows as it is written."""

import re

FORMULA = r"\s*[=+\-@]|[\t\r]"
"""What makes a spreadsheet run a cell as a formula, if the cell starts with it."""

_GUARDED = re.compile(f"'*(?:{FORMULA})")
_AWKWARD = re.compile(r"""[",;|{\t\r\n]|^[^\w']|\s$""")


def as_text(name: str) -> str:
    """An apostrophe in front of a name that would run, and of one that only looks guarded already."""
    return f"'{name}" if _GUARDED.match(name) else name


def cell(value: object) -> str:
    """A guarded cell, in quotes where a reader could take it apart."""
    text = as_text(str(value))
    return '"{}"'.format(text.replace('"', '""')) if _AWKWARD.search(text) else text


def marked(text: str) -> str:
    """Excel takes a file without a byte-order mark for a legacy code page."""
    return text if text.isascii() else "\ufeff" + text
