"""Read the course's chapters from Markdown files. docs/lesson.md describes their form."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from preach_core.errors import InputError

_SETTING = re.compile(r"(graph|picture|step|exercise|explore): *(.*)")
_CHOICE = re.compile(r"- \[([ x])\] (.+?) \| (.+)")


class Choice(NamedTuple):
    text: str
    is_right: bool
    why: str


@dataclass(frozen=True)
class Screen:
    """One idea. `settings` holds the lines under its heading, over those under its chapter's."""

    title: str
    settings: dict[str, str]
    text: str
    choices: tuple[Choice, ...]
    chapter: str
    number: int

    @property
    def place(self) -> str:
        """What the address calls it."""
        return f"{self.chapter}-{self.number}"


@dataclass(frozen=True)
class Chapter:
    key: str
    title: str
    screens: tuple[Screen, ...]


def read_course() -> dict[str, Chapter]:
    """The chapters by their keys, in the order of their file names. `2-cycles.md` has the key `cycles`."""
    folder = Path(os.environ.get("PREACH_COURSE") or Path(__file__).with_name("chapters"))
    chapters = [_read_chapter(path) for path in sorted(folder.glob("*.md"))]
    if not chapters:
        raise InputError(
            "The folder that PREACH_COURSE names holds no chapter. A chapter's name ends in .md."
        )
    return {chapter.key: chapter for chapter in chapters}


def _read_chapter(path: Path) -> Chapter:
    try:
        head, *parts = re.split(r"^## ", path.read_text(encoding="utf-8-sig"), flags=re.MULTILINE)
    except UnicodeDecodeError:
        raise InputError(f"The chapter {path.name} must be saved as UTF-8.") from None
    if not head.startswith("# ") or not parts:
        raise InputError(
            f"The chapter {path.name} must begin with '# Its title', and each screen with '## Its title'."
        )
    key, (title, shared, _) = path.stem.lstrip("0123456789-") or path.stem, _split(head[2:])
    screens = []
    for number, part in enumerate(parts, 1):
        heading, settings, lines = _split(part)
        found = [_CHOICE.fullmatch(line) for line in lines]
        choices = tuple(Choice(match[2], match[1] == "x", match[3]) for match in found if match)
        text = "\n".join(line for line, match in zip(lines, found, strict=True) if not match).strip()
        screens.append(Screen(heading, shared | settings, text, choices, key, number))
    return Chapter(key, title, tuple(screens))


def _split(part: str) -> tuple[str, dict[str, str], list[str]]:
    """A heading, the settings that follow it, and the remaining lines."""
    title, *lines = [line.rstrip() for line in part.splitlines()] or [""]
    settings = {}
    while lines and (not lines[0] or _SETTING.fullmatch(lines[0])):
        if match := _SETTING.fullmatch(lines.pop(0)):
            settings[match[1]] = match[2]
    return title, settings, lines
