"""Graphs read off the Python that runs this, and off Debian's package lists."""

import ast
import builtins
import importlib.util
import re
import shutil
import subprocess
from collections.abc import Iterable, Iterator
from email.parser import HeaderParser
from functools import cache
from pathlib import Path

from preach_core import Graph


class UnavailableError(Exception):
    """This machine lacks the facts from which a sample is made."""


def exception_classes() -> Graph:
    """An edge leads from each built-in exception class to its direct subclasses."""
    classes = {c for c in vars(builtins).values() if isinstance(c, type) and issubclass(c, BaseException)}
    edges = [(base.__name__, c.__name__) for c in classes for base in c.__bases__ if base in classes]
    return Graph.from_edges(sorted(edges))


def imports(package: str) -> Graph:
    """An edge leads from each module of a package to those that it imports, anywhere in its source."""
    spec = importlib.util.find_spec(package)
    assert spec and spec.origin, "the standard library has its source"
    files = {path.stem: path for path in Path(spec.origin).parent.glob("*.py") if path.stem[:2] != "__"}
    edges = {(name, used) for name, path in files.items() for used in _imported(path, package)}
    return Graph.from_edges(sorted((name, used) for name, used in edges if used in files and used != name))


def _imported(path: Path, package: str) -> Iterator[str]:
    """Names inside the package that a file imports."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import | ast.ImportFrom):
            start = []
            if isinstance(node, ast.ImportFrom):
                start = [package] * node.level + (node.module.split(".") if node.module else [])
            for alias in node.names:
                first, *rest = start + alias.name.split(".")
                if first == package:
                    yield from rest[:1]


def debian_dependencies(pattern: str) -> Graph:
    """The packages whose names match, and all that they need. An edge leads to a dependency."""
    needs = _debian_needs()
    found = sorted(filter(re.compile(pattern).fullmatch, needs))
    known = set(found)
    for name in found:  # The list grows as we go: a breadth-first search.
        found += (new := [needed for needed in needs[name] if needed not in known])
        known.update(new)
    return Graph.from_edges([(name, needed) for name in found for needed in needs[name]], nodes=found)


@cache
def _debian_needs() -> dict[str, list[str]]:
    if not shutil.which("apt-cache"):
        raise UnavailableError("apt-cache is not installed")
    listing = subprocess.run(["apt-cache", "dumpavail"], capture_output=True, encoding="utf-8", check=False)
    needs = parse_packages(listing.stdout.split("\n\n"))
    if "git" not in needs:
        raise UnavailableError("apt has no package lists (run apt-get update)")
    return needs


def parse_packages(records: Iterable[str]) -> dict[str, list[str]]:
    """Each package's Depends and Pre-Depends. Of alternatives, the first that is a real package counts."""
    fields = map(HeaderParser().parsestr, records)
    wanted = {f["Package"]: f"{f['Pre-Depends'] or ''},{f['Depends'] or ''}" for f in fields if f["Package"]}

    def chosen(clause: str) -> str:
        return next((name for name in re.findall(r"(?:^|\|)\s*([\w.+-]+)", clause) if name in wanted), "")

    return {name: sorted(set(map(chosen, text.split(","))) - {"", name}) for name, text in wanted.items()}
