"""How each tool spells the lines of its tree. A pattern's named groups are the parts of a node's label."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from preach_core.formats.readers.packages import MAVEN, python_name


@dataclass(frozen=True)
class Dialect:
    title: str
    command: str
    """What prints a tree that is read whole."""
    entry: str
    """A line below a root. If it has the group `absent`, the line is no dependency."""
    root: str | None
    """A line that starts a tree. None stands for the last `HEADING` above a branch."""
    label: Callable[[re.Match[str]], str]
    absent: str = ""
    """What to call the lines that are no dependency."""
    inverted: bool = False


HEADING = re.compile(r"[\w.-]++(?: - |(?: \(n\))?$)")
"""A configuration of Gradle's. Warnings may stand between it and its tree."""
_NPM = r"(?P<name>(?:@[\w.~-]++/)?[\w.~-]++)"
_ALIAS = r"(?:npm:@?[^@\s]++@)?"
_CRATE = r"(?P<name>[\w.-]++)(?:\[[^\]]*+\])? (?P<version>v\d\S*+)(?: [(\[].*)?$"
_PINNED = r"(?P<name>\w[\w.-]*+)(?:==\S++| @ \S++)"


def _name(found: re.Match[str]) -> str:
    return found["name"]


def _python(found: re.Match[str]) -> str:
    return python_name(found["name"])


def _npm(found: re.Match[str]) -> str:
    return f"{found['name']}@{found['version']}".removesuffix("@")


DIALECTS = [
    Dialect(
        "npm’s tree",
        "npm ls --all",
        rf"(?:(?P<absent>UNMET OPTIONAL )|UNMET (?:PEER )?)?(?:DEPENDENCY )?{_NPM}@{_ALIAS}(?P<version>\S*+)",
        rf"{_NPM}@(?P<version>\S*+)(?: (?:[A-Z]:)?[/\\~].*)?$",
        _npm,
        "optional packages that are not installed",
    ),
    Dialect("the tree of Cargo or uv", "cargo tree", _CRATE, _CRATE, lambda found: " ".join(found.groups())),
    Dialect(
        "pipdeptree’s reversed tree",
        "pipdeptree",
        rf"(?:\W )?{_PINNED} \[?requires:",
        rf"{_PINNED}",
        _python,
        inverted=True,
    ),
    Dialect(
        "pipdeptree’s tree",
        "pipdeptree",
        r"(?:\W )?(?P<name>\w[\w.-]*+)(?:\[[^\]]*+\])?(?:==\S++| @ \S++| \[?required:)",
        rf"{_PINNED}",
        _python,
    ),
    Dialect("Maven’s tree", "mvn dependency:tree -Dverbose", rf"\(?{MAVEN}(?: |$)", rf"{MAVEN}$", _name),
    Dialect(
        "Gradle’s tree",
        "gradle dependencies",
        # What follows -> replaces a version, or the whole module. (c) marks a constraint on a version.
        r"(?=(?P<absent>.* \(c\)$)?)(?:.* -> (?=project |[\w.-]++:))?"
        r"(?P<name>project '?:?[\w.:-]*+'?|[\w.-]++:[\w.-]++(?=[: ]|$)|[\w.-]++(?= \(n\)$))",
        None,
        _name,
        "constraints on versions, marked (c)",
    ),
    Dialect(
        "pnpm’s tree",
        "pnpm ls --depth Infinity",
        rf"{_NPM} (?P<version>\d++\.\d++\.\d\S*+|link:\S++)(?: peer| skipped)*+$",
        rf"{_NPM}[ @](?P<version>\d++\.\d++\.\d\S*+|link:\S++)(?: (?:[A-Z]:)?[/\\].*)?$",
        _npm,
    ),
    Dialect(
        "the tree of Poetry or Composer",
        "poetry show --tree",
        r"(?P<name>[\w./-]++) (?:[<>=!~^]++ ?v?\d|\*|\d++\.[\d*])",
        r"(?P<name>[\w./-]++) v?\d++\.\d",
        _python,
    ),
]
