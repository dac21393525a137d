"""Lock files in TOML, with a `[[package]]` for each node: those of Cargo, uv, Poetry and PDM."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from typing import Any

from preach_core.errors import GraphFormatError, LimitError
from preach_core.formats.graph_builder import GraphBuilder
from preach_core.formats.reader_io import Doubt, Parsed, ReaderInput
from preach_core.formats.readers.json.values import bracket_depth
from preach_core.formats.readers.packages import expecting, needs_graph, python_name, text_of
from preach_core.support.text import listed, shown

_REQUIREMENT = re.compile(r"([\w.-]*+)(?: (\d\S*+)(?: \((.*)\))?$)?")
"""Cargo writes `name`, `name version` or `name version (source)`, and PDM `name>=1`."""
_PYTHON_KEYS = {"content-hash", "content_hash", "lock-version", "lock_version"}

Package = dict[str, Any]


def read_lock(file: ReaderInput) -> Parsed:
    file.limits.check("depth", bracket_depth(file.data))
    try:
        document = tomllib.loads(file.text)
    except ValueError as error:
        line = re.search(r" \(at line (\d+).*", str(error))
        raise GraphFormatError(
            f"The lock file is not valid TOML: {str(error).partition(' (at ')[0][:200]}.",
            remedy="Let the tool write it again. It may be cut short, or hold a merge conflict.",
            line=int(line[1]) if line else None,
        ) from None
    except RecursionError:
        raise LimitError("The TOML is nested more deeply than Python can follow.") from None
    builder = GraphBuilder(file, "lock")
    with expecting("a lock file"):
        is_python = "requires-python" in document or not _PYTHON_KEYS.isdisjoint(document.get("metadata", ()))
        title = "a Python lock file" if is_python else "Cargo.lock"
        return needs_graph(builder, title, _needs(document["package"], is_python, builder.notes))


def _needs(packages: list[Package], is_python: bool, notes: list[str]) -> Iterator[tuple[str, list[str]]]:
    spelled = python_name if is_python else str
    by_name: dict[str, list[Package]] = {}
    for package in packages:
        by_name.setdefault(spelled(text_of(package, "name")), []).append(package)
    labels = {}
    for name, alike in by_name.items():
        versions = Counter(package.get("version") for package in alike)
        for package in alike:
            label = name if is_python and len(versions) == 1 else f"{name} v{package.get('version')}"
            is_forked = not is_python and versions[package.get("version")] > 1
            labels[id(package)] = f"{label} ({package.get('source', 'local')})" if is_forked else label
    absent: dict[str, None] = {}
    several: dict[str, None] = {}
    for package in packages:
        needed: list[str] = []
        for name, version, source in _requirements(package):
            found = {
                labels[id(other)]: None
                for other in by_name.get(spelled(name), ())
                if version in (None, other.get("version"))
                and source in (None, str(other.get("source")).partition("#")[0])
            }
            needed += found
            if len(found) != 1:
                (several if found else absent)[shown(name)] = None
        yield labels[id(package)], needed
    if absent:
        notes.append(f"Left out requirements that the file does not lock: {listed(list(absent))}.")
    if several:
        notes.append(
            Doubt(f"The file does not say which version is needed, so all count: {listed(list(several))}.")
        )


def _requirements(package: Package) -> Iterator[tuple[str, str | None, str | None]]:
    """The name of each requirement, and its version and source where they are needed to tell packages apart."""
    groups = [
        package.get("dependencies", ()),
        *package.get("optional-dependencies", {}).values(),
        *package.get("dev-dependencies", {}).values(),
    ]
    for item in (item for group in groups for item in group):
        if isinstance(item, dict):
            yield text_of(item, "name"), item.get("version"), None
        elif found := _REQUIREMENT.match(item):
            yield found[1], found[2], found[3] and found[3].partition("#")[0]
