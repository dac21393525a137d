"""What a program sees of the library: names, signatures, values and results, through public names only."""

import dataclasses
import enum
import inspect
import io
import json
from collections.abc import Sequence

import networkx as nx

import explorer
import preach_core as pc
from preach_core import baselines, experiments

FORMATS = "edgelist csv xlsx arrows adjlist matrix sif gra metis mtx dimacs pajek gml graphml gexf json dot mermaid obo"
EDGES = [("a", "b"), ("b", "c"), ("c", "b"), ("c", "d"), ("e", "d")]
MADE_BY_THE_LIBRARY = (pc.Index, pc.Graph, pc.Step, pc.BuildTrace, experiments.Result)
"""Their constructors take internal objects, and so are not public."""


def signature(call):
    """A fact for each parameter, and one that a new parameter without a default would change."""
    parameters = inspect.signature(call).parameters.values()
    required = []
    for place, parameter in enumerate(parameters):
        kind = parameter.kind.description
        kind += f" {place}" if kind.startswith("positional") else ""
        default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
        required += [parameter.name] * (not default and "variadic" not in kind)
        yield f"{parameter.name}{default}: {kind}"
    yield f"requires ({', '.join(required)})"


def members(name, value):
    """The attributes of an object, each of which must be readable, and the signatures of its methods."""
    inherited = dir(Exception) + dir(tuple)
    found = {name: []}
    for member in dir(value):
        if not member.startswith("_") and member not in inherited:
            found[name].append(member)
            if inspect.ismethod(method := getattr(value, member)):
                found[f"{name}.{member}()"] = signature(method)
    return found


def json_keys(value, path=""):
    """The path to each key, such as .steps[].kind."""
    if isinstance(value, list):
        return sorted({key for item in value for key in json_keys(item, f"{path}[]")})
    if isinstance(value, dict):
        return [
            found
            for key, item in value.items()
            for found in (f"{path}.{key}", *json_keys(item, f"{path}.{key}"))
        ]
    return []


def raised(call, *arguments, **options):
    try:
        call(*arguments, **options)
    except pc.PreachError as error:
        return error
    return None


def names():
    found = {}
    for module in (pc, baselines, experiments, explorer):
        found[module.__name__] = module.__all__
        for name in module.__all__:
            value, title = getattr(module, name), f"{module.__name__}.{name}"
            if isinstance(value, enum.EnumType):
                found[title] = [f"{name} = {member.value}" for name, member in value.__members__.items()]
            elif value in (pc.PreachError, pc.LimitError):
                found[title] = [base.__name__ for base in value.__mro__]
            elif callable(value) and value not in MADE_BY_THE_LIBRARY:
                found[f"{title}()"] = signature(value)
    return found | {"METHODS": experiments.METHODS}


def graphs():
    graph = pc.Graph.from_edges(EDGES, nodes=["f"])
    assert isinstance(graph.labels, Sequence)
    copies = {
        "from_edges": graph,
        "from_arrays": pc.Graph.from_arrays([0, 2], [1, 1], 4),
        "from_networkx": pc.Graph.from_networkx(nx.DiGraph(graph.to_networkx())),
    }
    for format in ("csv", "graphml", "dot", "gra"):
        pc.write_graph(graph, file := io.BytesIO(), format=format)
        copies[format] = pc.read_graph(io.BytesIO(file.getvalue()))
    # A known key gets as far as the empty file.
    refusals = {
        key: raised(pc.read_graph, io.BytesIO(), format=key) for key in f"{FORMATS} tsv gv net mmd".split()
    }
    return (
        members("Graph", graph)
        | members("Limits", pc.Limits())
        | {
            "graphs": [f"{name}: {list(copy.labels)} {copy.edges()}" for name, copy in copies.items()],
            "format=": [key for key, error in refusals.items() if isinstance(error, pc.GraphFormatError)],
        }
    )


def errors():
    index = pc.build_index(pc.Graph.from_edges(EDGES))
    caught = {
        "GraphFormatError": raised(pc.read_graph, io.BytesIO(b"a -> b\nb ->\n")),
        "UnknownNodeError": raised(index.reachable, "a", "z"),
        "UnknownNodeError for an id": raised(index.reachable_ids, [0], [9]),
        "LimitError": raised(pc.read_graph, io.BytesIO(b"a -> b"), limits=pc.Limits(nodes=1)),
        "error for a senseless argument": raised(index.reachable_ids, [0], []),
    }
    kinds = (pc.PreachError, pc.GraphFormatError, pc.UnknownNodeError, pc.LimitError, ValueError, LookupError)
    return {
        name: [
            *members(name, error)[name],
            *(f"is a {kind.__name__}" for kind in kinds if isinstance(error, kind)),
        ]
        for name, error in caught.items()
    }


def indexes():
    index = pc.build_index(pc.Graph.from_edges(EDGES, nodes=["f"]), record=True)
    node, trace = index.node("c"), index.explain("a", "d")
    index.save(file := io.BytesIO())
    found = {
        "Index.to_frame() columns": list(index.to_frame()),
        "QueryTrace.to_frame() columns": list(trace.to_frame()),
        "QueryTrace.to_json() keys": json_keys(json.loads(trace.to_json())),
        "BuildTrace.to_frame() columns": list(index.build_trace.to_frame()),
        "BuildTrace.phases keys": list(index.build_trace.phases),
        "Index results": [
            f"reachable: {index.reachable('a', 'd')} {index.reachable('d', 'a')}",
            f"reachable_many: {index.reachable_many(['a', 'e'], ['c', 'c'], workers=2)!r}",
            f"reachable_ids: {index.reachable_ids([1, 5], [3, 3], heuristics=pc.Heuristics.NONE)!r}",
            f"path: {index.path('a', 'd')} {index.path('a', 'e')}",
            f"load_index: {pc.load_index(io.BytesIO(file.getvalue())).path('a', 'd')}",
            f"sizes: {index.n_components} {index.n_levels}",
            f"node: {node.members} {node.order}",
            *(f"node.forward.{name}: {value}" for name, value in dataclasses.asdict(node.forward).items()),
        ],
    }
    objects = {"Index": index, "Node": node, "Node.forward": node.forward, "Node.backward": node.backward}
    objects |= {"QueryTrace": trace, "BuildTrace": index.build_trace, "Step": trace.steps[0]}
    for name, value in objects.items():
        found |= members(name, value)
    return found


def steps():
    """Each kind of step with the names of its values, from recordings in which every kind and rule occurs."""
    edges = [
        (tail, head)
        for tail in range(30)
        for head in range(tail + 1, 30)
        if (tail * tail + head * head * 3 + tail * head) % 11 < 1
    ]
    graph = pc.Graph.from_edges([*edges, (30, 31), (31, 32), (32, 30), (32, 31), (32, 5)])
    options = [{"priority": name} for name in ("degree", "remaining", "random")]
    options += [{"root_order": name} for name in ("largest", "smallest", "input", "random")]
    recorded = [
        step for one in options for step in pc.build_index(graph, record=True, **one).build_trace.steps
    ]
    index = pc.build_index(graph, hubs=2)
    for heuristics in (pc.Heuristics.PREACH, pc.Heuristics.HUBS, *pc.Heuristics.DFS):
        for source in graph.labels:
            for target in graph.labels[::2]:
                recorded += index.explain(source, target, heuristics=heuristics).steps
    found = {f"{step.kind}" for step in recorded} | {f"side {step.side}" for step in recorded}
    found |= {
        f"{step.rule.name if step.rule else step.kind} has {name}"
        for step in recorded
        for name in step.values
    }
    return {
        "steps": sorted(
            found | {f"hub lies {step.values['hub_lies']}" for step in recorded if "hub" in step.values}
        )
    }


def rivals_and_experiments():
    graph = pc.Graph.from_edges(EDGES)
    found = {}
    for name in ("Bfs", "Grail", "Ppl", "Tf"):
        rival = getattr(baselines, name)(graph)
        found |= members(name, rival)
        found[name].append(f"answers {rival.reachable('a', 'd')} {rival.reachable_ids([0, 3], [3, 0])!r}")
    scaling = experiments.run_scaling(
        [30], [2], methods=["PReaCH", "BFS"], queries=20, repeats=1, seconds=0.01, max_seconds=60
    )
    result = scaling.results[0]
    timing = result.timing("PReaCH", "positive")
    objects = {
        "Scaling": scaling,
        "Result": result,
        "Result.facts": result.facts,
        "Result.settings": result.settings,
    }
    objects |= {"Result.build()": result.build("PReaCH"), "Result.timing()": timing}
    arxiv = dataclasses.replace(result.facts, n_components=6000, n_component_edges=66707, n_levels=167)
    objects["Result.published"] = dataclasses.replace(result, facts=arxiv).published
    objects["Result.timing().single_ns"] = timing.single_ns
    for name, value in objects.items():
        found |= members(f"a {name}" if name.endswith("()") else name, value)
    sources, targets = experiments.workload(pc.build_index(graph), "negative", 3)
    return found | {
        "workload": [f"{sources.dtype} {sources.shape} {targets.dtype} {targets.shape}"],
        "Result.kinds": result.kinds,
        "Result.to_frame() columns": list(result.to_frame()),
        "Result.phase_frame() columns": list(result.phase_frame()),
        "Result.to_csv() columns": result.to_csv().splitlines()[0].split(","),
        "Result.to_json() keys": json_keys(json.loads(result.to_json())),
        "Scaling.to_frame() columns": list(scaling.to_frame()),
    }


def views():
    index = pc.build_index(pc.Graph.from_edges(EDGES))
    pictures = {
        "hierarchy": explorer.hierarchy(index, "b", by_height=True),
        "levels": explorer.levels(index, "b", side="backward"),
        "ranges": explorer.ranges(index, "b", side="backward"),
        "query": explorer.query(index, "a", "d", heuristics=pc.Heuristics.RCH, race=pc.Heuristics.NONE),
        "coverage": explorer.coverage(index, by_cost=True),
    }
    found = {}
    for name, picture in pictures.items():
        picture.save(f"{name}.html")
        found |= members(f"{name} view", picture)
        found[f"{name} view"] += [type(picture.figure).__name__, *["displays"] * bool(picture._repr_html_())]
    return found


def timing_view():
    chart = explorer.timing(pc.build_index(pc.Graph.from_edges(EDGES)))
    chart.save("timing.html")
    return members("timing view", chart) | {
        "displays": [type(chart.figure).__name__, *chart._repr_mimebundle_()]
    }
