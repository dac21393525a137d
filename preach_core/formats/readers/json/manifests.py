"""The JSON that package managers and build tools write. Each function lists things with what they need."""

from collections.abc import Callable, Iterator
from typing import Any

from preach_core.errors import GraphFormatError
from preach_core.formats.graph_builder import GraphBuilder
from preach_core.formats.reader_io import Doubt, Parsed
from preach_core.formats.readers.packages import expecting, needs_graph, python_name, text_of
from preach_core.formats.readers.relations import choose_relations

Needs = Iterator[tuple[str, list[str]]]
_NPM_GROUPS = ("dependencies", "devDependencies", "optionalDependencies", "peerDependencies", "requires")
_SPDX_FORWARD = ("DEPENDS_ON", "HAS_PREREQUISITE", "STATIC_LINK", "DYNAMIC_LINK")
_SPDX_BACKWARD = ("DEPENDENCY_OF", "PREREQUISITE_FOR", "CONTAINED_BY")


def read_manifest(builder: GraphBuilder, document: Any) -> Parsed | None:
    """The graph of a tool's document, or None if no known tool wrote it."""
    for path, kind, title, needs in _KINDS:
        if isinstance(_at(document, path), kind):
            with expecting(title):
                return needs_graph(builder, title, needs(document, builder))
    needed = _at(document, "dependencies")
    entries = list(needed.values()) if isinstance(needed, dict) else []
    if any(isinstance(_at(entry, "version"), str) for entry in entries) or (
        entries and isinstance(_at(document, "name"), str)
    ):
        with expecting("npm’s tree"):
            return needs_graph(builder, "npm’s tree", _npm_tree(document, builder))
    return None


def _at(value: Any, path: str) -> Any:
    """The value at a path such as "graphs/0/edges", or None."""
    for key in path.split("/"):
        if key == "0":
            value = value[0] if isinstance(value, list) and value else None
        else:
            value = value.get(key) if isinstance(value, dict) else None
    return value


def _npm_label(name: str, entry: dict[str, Any]) -> str:
    return f"{name}@{entry.get('version') or entry.get('required') or ''}".removesuffix("@")


def _npm_tree(document: dict[str, Any], builder: GraphBuilder) -> Needs:
    if any(isinstance(entry, str) for entry in document["dependencies"].values()):
        raise GraphFormatError(
            "The file is a package.json, which names only direct dependencies.",
            remedy="Choose package-lock.json, or the output of “npm ls --all”.",
        )
    waiting = [(document.get("name", "."), document)]
    for name, entry in waiting:
        # An optional package that is not installed has an empty entry.
        inner = [pair for pair in entry.get("dependencies", {}).items() if pair[1]]
        waiting += inner
        yield _npm_label(name, entry), [_npm_label(*pair) for pair in inner]
    if len(waiting) <= len(document["dependencies"]) + 1:
        builder.notes.append(
            Doubt("Only direct dependencies are listed. For the others, run “npm ls --all”.")
        )


def _npm_lock(document: dict[str, Any], builder: GraphBuilder) -> Needs:
    """Resolves each name as Node does: in the nearest `node_modules` folder on the way up."""
    packages = document.get("packages") or _npm_folders(document)

    def label(path: str) -> str:
        path = packages[path]["resolved"] if packages[path].get("link") else path
        _, found, name = path.rpartition("node_modules/")
        entry = packages.get(path, {})
        return _npm_label(
            name if found else entry.get("name") or path.rpartition("/")[2] or document.get("name", "."),
            entry,
        )

    def resolved(path: str, name: str) -> list[str]:
        while (place := f"{path}/node_modules/{name}".removeprefix("/")) not in packages and path:
            path = path.rpartition("/")[0]
        return [label(place)] if place in packages else []

    needs = []
    for path, entry in packages.items():
        builder.limits.check("depth", path.count("node_modules/"))
        names = [name for group in _NPM_GROUPS for name in entry.get(group, ())]
        needs.append((label(path), [found for name in names for found in resolved(path[-4_096:], name)]))
    if "packages" not in document:
        builder.notes.append(
            Doubt("This old lock file omits the project’s own needs. It leads to what nothing else needs.")
        )
        needed = {other for _, others in needs for other in others}
        needs.append((label(""), [thing for thing, _ in needs[1:] if thing not in needed]))
    elif packages.get("", {}).get("workspaces"):
        links = [
            path for path, entry in packages.items() if entry.get("link") and path.startswith("node_modules/")
        ]
        needs.append((label(""), list(map(label, links))))
    return iter(needs)


def _npm_folders(document: dict[str, Any]) -> dict[str, Any]:
    """The nested entries of `lockfileVersion` 1, by their paths as later versions have them."""
    waiting: list[tuple[str, Any]] = [("", document | {"requires": {}})]
    for path, entry in waiting:
        inner = entry.pop("dependencies", {}).items()
        waiting += [(f"{path}/node_modules/{name}".removeprefix("/"), dict(item)) for name, item in inner]
        if str(entry.get("version")).startswith("npm:"):
            entry["version"] = entry["version"].rpartition("@")[2]
    return dict(waiting)


def _pipdeptree(document: list[Any], builder: GraphBuilder) -> Needs:
    """The flat list of `--json`, and the nested one of `--json-tree`."""
    waiting = list(document)
    for entry in waiting:
        inner = entry.get("dependencies", [])
        waiting += inner
        yield python_name(entry.get("package", entry)["key"]), [python_name(item["key"]) for item in inner]


def _cargo(document: dict[str, Any], builder: GraphBuilder) -> Needs:
    if not document["resolve"]:
        raise GraphFormatError("This cargo metadata has no dependencies.", remedy="Run it without --no-deps.")
    labels = {item["id"]: f"{item['name']} v{item['version']}" for item in document["packages"]}
    for node in document["resolve"]["nodes"]:
        yield labels[node["id"]], [labels[other] for other in node["dependencies"]]


def _dbt(document: dict[str, Any], builder: GraphBuilder) -> Needs:
    if "parent_map" not in document:
        raise GraphFormatError("This file of dbt has no lineage.", remedy="Choose target/manifest.json.")
    for node, parents in document["parent_map"].items():
        yield node, list(map(str.strip, parents))


def _declare(builder: GraphBuilder, item: dict[str, Any], key: str, version: str) -> None:
    if key in item:
        builder.declare(text_of(item, key), f"{item.get('name', '')} {item.get(version) or ''}".strip())


def _cyclonedx(document: dict[str, Any], builder: GraphBuilder) -> Needs:
    waiting = [document.get("metadata", {}).get("component", {}), *document.get("components", [])]
    for component in waiting:
        waiting += component.get("components", [])
        _declare(builder, component, "bom-ref", "version")
    if not document.get("dependencies"):
        raise GraphFormatError(
            "This CycloneDX file lists components, but not what depends on what.",
            remedy="Write it with its “dependencies”, or choose the project’s lock file.",
        )
    for entry in document["dependencies"]:
        yield text_of(entry, "ref"), list(map(str.strip, entry.get("dependsOn") or ()))


def _spdx(document: dict[str, Any], builder: GraphBuilder) -> Needs:
    for package in document.get("packages", []):
        _declare(builder, package, "SPDXID", "versionInfo")
    links = [
        (
            text_of(item, "relationshipType"),
            text_of(item, "spdxElementId"),
            text_of(item, "relatedSpdxElement"),
        )
        for item in document.get("relationships", [])
    ]
    links = [link for link in links if not {"NONE", "NOASSERTION", document.get("SPDXID")} & set(link)]
    present = [kind for kind, _, _ in links]
    usual = [kind for kind in dict.fromkeys(present) if kind.endswith(_SPDX_FORWARD + _SPDX_BACKWARD[:2])]
    wanted = choose_relations(builder, present, usual)
    for kind, element, related in links:
        if kind in wanted:
            yield (related, [element]) if kind.endswith(_SPDX_BACKWARD) else (element, [related])


def _obo_graphs(document: dict[str, Any], builder: GraphBuilder) -> Needs:
    graphs = document["graphs"]
    nodes = [node for graph in graphs for node in graph.get("nodes", [])]
    names = {node["id"]: node.get("lbl") for node in nodes}
    usual = None if any("type" in node for node in nodes) else "CLASS"
    properties = {node["id"] for node in nodes if node.get("type") == "PROPERTY"}
    for node in nodes:
        if node.get("type", usual) == "CLASS":
            builder.declare(text_of(node, "id"), node.get("lbl") and text_of(node, "lbl"))
    edges = [edge for graph in graphs for edge in graph.get("edges", [])]
    edges = [edge for edge in edges if edge["sub"] not in properties]
    present = [(names.get(edge["pred"]) or edge["pred"]).replace(" ", "_") for edge in edges]
    wanted = choose_relations(builder, present, ["is_a"], "from child to parent ")
    for relation, edge in zip(present, edges, strict=True):
        if relation in wanted:
            yield text_of(edge, "sub"), [text_of(edge, "obj")]


_KINDS: list[tuple[str, type, str, Callable[[Any, GraphBuilder], Needs]]] = [
    ("lockfileVersion", str, "package-lock.json", _npm_lock),
    ("bomFormat", str, "CycloneDX", _cyclonedx),
    ("spdxVersion", str, "SPDX", _spdx),
    ("sbom/spdxVersion", str, "SPDX", lambda document, builder: _spdx(document["sbom"], builder)),
    ("metadata/dbt_schema_version", str, "dbt’s manifest", _dbt),
    ("packages/0/dependencies/0/req", str, "cargo metadata", _cargo),
    ("resolve/nodes/0/id", str, "cargo metadata", _cargo),
    ("0/package/key", str, "pipdeptree’s JSON", _pipdeptree),
    ("0/package_name", str, "pipdeptree’s JSON", _pipdeptree),
    ("graphs/0/edges/0/pred", str, "OBO Graphs", _obo_graphs),
]
"""Where a document has the value that gives it away, that value's type, the document's title, and its reader."""
