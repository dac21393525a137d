"""Check the options of an experiment, draw its queries, and run the methods one after another."""

import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from preach_core.api import Index, build_index
from preach_core.baselines.budget import now
from preach_core.errors import InputError
from preach_core.experiments.contest import Contest
from preach_core.experiments.environment import environment
from preach_core.experiments.generators import random_dag
from preach_core.experiments.measurements import Facts, Settings
from preach_core.experiments.methods import KNOWN, WITH_HUBS, applicable, spellings
from preach_core.experiments.own import Builder, checked_builders
from preach_core.experiments.results import Result, Scaling
from preach_core.experiments.timing import Queries
from preach_core.experiments.workloads import KINDS, NoSuchPairError, workload
from preach_core.graph.graph import Graph
from preach_core.heuristics import Heuristics
from preach_core.support.arguments import checked_count, checked_limit
from preach_core.support.arrays import Progress, frozen

if TYPE_CHECKING:
    import networkx as nx

_FIRST_DRAW = 1000
_DRAWING_SHARE = 0.08
"""The share of the whole run that drawing one kind of query may take."""


def run_experiment(
    index: "Index | Graph | nx.Graph",
    *,
    methods: Iterable[str] | None = None,
    own: Mapping[str, Builder] | None = None,
    kinds: Iterable[str] = KINDS,
    queries: int = 100_000,
    repeats: int = 5,
    seconds: float = 5.0,
    max_seconds: float | None = None,
    max_bytes: float | None = None,
    seed: int = 0,
    progress: Progress | None = None,
    partial: Callable[[Result], None] | None = None,
) -> Result:
    """Time PReaCH, its parts and its rivals on one graph, as in the paper's Tables 2 and 3.

    Parameters
    ----------
    index
        An `Index`, or a `Graph` or NetworkX graph to build one from.
    methods
        Names from `METHODS` and `EXTENSIONS`, in any letter case. By default all of `METHODS` that apply: the one
        with hubs needs an untuned index with hubs. A tuned index adds "Tuned PReaCH".
    own
        Your own methods, to be timed and checked beside those. Each name maps to a function that takes the `Graph`
        and builds the method. It returns a function of two labels that answers True or False, or an object with
        `reachable(source, target)` or `reachable_ids(sources, targets)`, such as an `Index`. An attribute `nbytes`
        is reported as its size. The build runs several times, and has no budget.
    kinds
        Any of "random", "positive" and "negative". A kind that the graph lacks is listed in `result.notes`.
    queries, repeats
        The most queries of each kind, and the most timed batches of them. Fewer are used if time is short.
    seconds
        About how long the timed runs take in all. Compiling and each method's first two builds come on top.
    max_seconds
        A method's budget for its build, and again for each kind of query. By default 1 s per million nodes and
        edges, and at least 1 s.
    max_bytes
        A method's budget for the arrays of its build. By default four times the index, and at least 500 MB.
    seed
        Fixes the queries, GRAIL's traversals and BFL's bits.
    progress
        Is called with what is being done and the finished share, from 0 to 1. It may raise to cancel.
    partial
        Is called with the result so far after each method. It may raise to cancel.

    Returns
    -------
    Result
        Print it for a table. A method that exceeds a budget raises nothing, and is listed in `result.stopped`.
        So is a method of `own` that gives a wrong answer, with the pair that shows it and without any times.

    Raises
    ------
    ValueError
        If an argument is not valid, or a method of `own` answers with something other than True or False.
    PreachError
        If two of our methods disagree on an answer, which would be a fault in the library.

    Examples
    --------
    >>> result = run_experiment(random_dag(50, 100), methods=["RCH", "PPL"], queries=100, seconds=0.1)
    >>> result
    <Result: 2 methods on 50 nodes and 100 edges>
    >>> result.to_frame().kind.unique().tolist()
    ['random', 'positive', 'negative']
    >>> graph, guess = Graph.from_edges([("a", "b"), ("b", "c")]), lambda graph: lambda source, target: False
    >>> run_experiment(graph, methods=["PReaCH"], own={"No": guess}, seconds=0.1).stopped  # doctest: +ELLIPSIS
    {'No': "It gave a wrong answer: it says that ... does not reach ..., but there is the path ..."}
    """
    kinds = _chosen(kinds, KINDS, "kinds")
    chosen = None if methods is None else _chosen(methods, KNOWN, "methods")
    own = checked_builders(own)
    counts = checked_count(queries, "queries", 1), checked_count(repeats, "repeats", 1)
    seconds = _finite(seconds, "seconds")
    report = progress or (lambda doing, done: None)
    if not isinstance(index, Index):
        index = build_index(index, progress=lambda *_: report("building the index", 0))
    if chosen and WITH_HUBS in chosen and WITH_HUBS not in applicable(index):
        raise InputError(f"{WITH_HUBS!r} needs an index that was built with hubs, and is not tuned.")
    chosen = [*(chosen or applicable(index)), *own]
    graph = index.graph
    if max_seconds is None:
        max_seconds = max(1.0, round((graph.n_nodes + graph.n_edges) / 1e6))
    if max_bytes is None:
        max_bytes = max(500_000_000, 4 * index.nbytes)
    limits = checked_limit(max_seconds, "max_seconds"), checked_limit(max_bytes, "max_bytes")
    settings = Settings(checked_count(seed, "seed"), *counts, seconds, *limits)

    workloads, notes = [], []
    for kind in kinds:
        try:
            workloads.append(_draw(index, kind, settings, lambda doing, _: report(doing, 0)))
        except NoSuchPairError as missing:
            notes.append(str(missing))
    result = Result(Facts.of(index, workloads), settings, environment(), notes=tuple(notes))
    contest = Contest(index, workloads, settings, own, seconds / len(chosen))
    for number, method in enumerate(chosen):

        def say(doing: str, step: float, method: str = method, number: int = number) -> None:
            report(f"{method}: {doing}", (number + step / (len(workloads) + 1)) / len(chosen))

        result = contest.with_method(result, method, say)
        if partial:
            partial(result)
    report("done", 1.0)
    return result


def run_scaling(
    nodes: Iterable[int],
    densities: Iterable[float],
    *,
    seed: int = 0,
    progress: Progress | None = None,
    partial: Callable[[Scaling], None] | None = None,
    **options: Any,
) -> Scaling:
    """Call `run_experiment` on a `random_dag` for each combination of a size and a density.

    The paper varies the density from 2 to 64 at 100,000 nodes, and the nodes from 10⁴ to 10⁷ at density 8.

    Parameters
    ----------
    nodes
        The numbers of nodes, each at least 2.
    densities
        The numbers of edges per node.
    seed
        Fixes the graphs and the queries.
    progress
        Is called with what is being done and the finished share, from 0 to 1. It may raise to cancel.
    partial
        Is called with the results so far after each graph. It may raise to cancel.
    **options
        Further options of `run_experiment`. They apply to each graph, `seconds` included.

    Returns
    -------
    Scaling

    Raises
    ------
    ValueError
        If a list is empty, a density is too high for its number of nodes, or an option is not valid.
    LimitError
        If a graph would exceed the default `Limits`.

    Examples
    --------
    >>> run_scaling([50, 100], [2], methods=["PReaCH"], queries=100, seconds=0.05)
    <Scaling: 2 random graphs>
    """
    if not isinstance(nodes, Iterable) or not isinstance(densities, Iterable):
        raise InputError("nodes and densities must be lists of numbers, such as [1000, 10_000] and [8].")
    sizes = [
        (checked_count(n_nodes, "nodes", 2), round(n_nodes * _finite(density, "densities")))
        for n_nodes, density in itertools.product(nodes, densities)
    ]
    if not sizes:
        raise InputError("nodes and densities must each hold at least one number.")
    scaling = Scaling(())
    for number, (n_nodes, n_edges) in enumerate(sizes):

        def say(doing: str, done: float, number: int = number) -> None:
            if progress:
                progress(f"graph {number + 1} of {len(sizes)}, {doing}", (number + done) / len(sizes))

        say("generating it", 0)
        result = run_experiment(random_dag(n_nodes, n_edges, seed=seed), seed=seed, progress=say, **options)
        scaling = Scaling((*scaling.results, result))
        if partial:
            partial(scaling)
    return scaling


def _finite(value: float, name: str) -> float:
    if np.isinf(number := checked_limit(value, name)):
        raise InputError(f"{name} must be a finite number, not {value!r}.")
    return number


def _chosen(names: Iterable[str], valid: Sequence[str], what: str) -> list[str]:
    """The valid names that `names` spell in any case, in their usual order."""
    listed = list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    if what == "methods" and any(map(callable, listed)):
        raise InputError("methods takes names. Pass a method of your own as own={'Mine': build}.")
    found = [spellings(valid).get(str(name).lower()) for name in listed]
    if not found or None in found:
        given = repr(listed[found.index(None)]) if found else "an empty list"
        raise InputError(f"{what} must be among {', '.join(map(repr, valid))}, not {given}.")
    return [name for name in valid if name in found]


def _draw(index: Index, kind: str, settings: Settings, progress: Progress) -> Queries:
    """Draw up to `settings.queries` queries, doubling their number for as long as the time for drawing lasts.

    Each part has a seed of its own, so a slower machine gets the beginning of the list that a faster one gets.
    """
    parts, drawn, spent = [], 0, 0.0
    while drawn < settings.queries and 2 * spent <= _DRAWING_SHARE * settings.seconds:
        progress(f"drawing {kind} queries", 0)
        start, size = now(), min(max(drawn, _FIRST_DRAW), settings.queries - drawn)
        pairs = workload(index, kind, size, seed=settings.seed << 32 | drawn, progress=progress)
        parts.append((*pairs, index.reachable_ids(*pairs, heuristics=Heuristics.PREACH)))
        spent += now() - start if drawn else 0  # The first part may include compiling.
        drawn += size
    return Queries(kind, *(frozen(np.concatenate(column)) for column in zip(*parts, strict=True)))
