"""Run the methods one after another: compile, build within the budget, and time each kind of query."""

import dataclasses
import functools
import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from preach_core.api import Index, build_index
from preach_core.baselines.budget import Budget, build_timer, now
from preach_core.errors import InputError, LimitError
from preach_core.experiments.environment import environment
from preach_core.experiments.generators import kronecker, random_dag
from preach_core.experiments.measurements import Build, Facts, Settings
from preach_core.experiments.methods import METHODS, WITH_HUBS, Contender, applicable, prepare
from preach_core.experiments.results import Result, Scaling
from preach_core.experiments.timing import Queries, Stopwatch
from preach_core.experiments.workloads import KINDS, NoSuchPairError, workload
from preach_core.graph.graph import Graph
from preach_core.heuristics import Heuristics
from preach_core.inspection import inspect
from preach_core.support.arguments import checked_count, checked_limit
from preach_core.support.arrays import Progress

if TYPE_CHECKING:
    import networkx as nx

_FIRST_DRAW = 1000
_DRAWING_SHARE = 0.08
"""The share of the whole run that drawing one kind of query may take."""


def run_experiment(
    index: "Index | Graph | nx.Graph",
    *,
    methods: Iterable[str] | None = None,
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
        Names from `METHODS`, in any letter case. By default all that apply: the one with hubs needs an index with hubs.
    kinds
        Any of "random", "positive" and "negative". A kind that the graph lacks is listed in `result.notes`.
    queries, repeats
        The most queries of each kind, and the most timed batches of them. Fewer are used if time is short.
    seconds
        About how long the timed runs take in all. Compiling and each method's first build come on top.
    max_seconds
        A method's budget for its build, and again for each kind of query. By default 1 s per million nodes and
        edges, and at least 1 s.
    max_bytes
        A method's budget for the arrays of its build. By default four times the index, and at least 500 MB.
    seed
        Fixes the queries and GRAIL's traversals.
    progress
        Is called with what is being done and the finished share, from 0 to 1. It may raise to cancel.
    partial
        Is called with the result so far after each method. It may raise to cancel.

    Returns
    -------
    Result
        Print it for a table. A method that exceeds a budget raises nothing, and is listed in `result.stopped`.

    Raises
    ------
    ValueError
        If an argument is not valid.
    PreachError
        If two methods disagree on an answer, which would be a fault in the library.

    Examples
    --------
    >>> result = run_experiment(random_dag(50, 100), methods=["RCH", "PPL"], queries=100, seconds=0.1)
    >>> result
    <Result: 2 methods on 50 nodes and 100 edges>
    >>> result.to_frame().kind.unique().tolist()
    ['random', 'positive', 'negative']
    """
    kinds = _chosen(kinds, KINDS, "kinds")
    chosen = None if methods is None else _chosen(methods, METHODS, "methods")
    counts = checked_count(queries, "queries", 1), checked_count(repeats, "repeats", 1)
    seconds = _finite(seconds, "seconds")
    report = progress or (lambda doing, done: None)
    if not isinstance(index, Index):
        index = build_index(index, progress=lambda *_: report("building the index", 0))
    if chosen and WITH_HUBS in chosen and WITH_HUBS not in applicable(index):
        raise InputError(f"{WITH_HUBS!r} needs an index that was built with hubs.")
    chosen = chosen or applicable(index)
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
    share = seconds / len(chosen)
    for number, method in enumerate(chosen):

        def say(doing: str, step: float, method: str = method, number: int = number) -> None:
            report(f"{method}: {doing}", (number + step / (len(workloads) + 1)) / len(chosen))

        result = _with_method(result, method, index, workloads, share, say)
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
    spellings = {spelled.lower(): name for name in valid for spelled in (name, name.partition(" (")[0])}
    found = [spellings.get(str(name).lower()) for name in listed]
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
    return Queries(kind, *map(np.concatenate, zip(*parts, strict=True)))


def _with_method(
    result: Result, method: str, index: Index, workloads: list[Queries], seconds: float, say: Progress
) -> Result:
    """`result` with one more method. If that exceeds a budget, what was measured until then is kept."""
    settings = result.settings
    say("compiling", 0)
    _warm_up(method, index)
    try:
        contender = _fastest_build(method, index, settings, seconds / 4, lambda *_: say("building", 0.1))
        if contender.phases:
            build = Build(method, contender.phases, contender.nbytes)
            result = dataclasses.replace(result, builds=(*result.builds, build))
        # The first call allocates the method's working memory, which must not be timed.
        contender.answer(*np.zeros((2, min(index.graph.n_nodes, 1)), np.int32))
        for step, queries in enumerate(workloads, 1):
            tick = functools.partial(say, f"{queries.kind} queries", step)
            times = seconds / len(workloads), settings.max_seconds
            timing = Stopwatch(index.graph, method, contender, *times, settings.repeats, tick).measure(
                queries
            )
            result = dataclasses.replace(result, timings=(*result.timings, timing))
    except LimitError as stop:
        result = dataclasses.replace(result, stopped={**result.stopped, method: str(stop)})
    return dataclasses.replace(result, methods=(*result.methods, method))


def _warm_up(method: str, index: Index) -> None:
    """Compile every kernel of a method on a tiny graph, which has hubs and a path long enough for PPL."""
    tiny = build_index(kronecker(5), hubs=len(inspect(index).hubs))
    contender, pairs = prepare(method, tiny, 0, Budget(None, None, None)), workload(tiny, "random", 100)
    for call in filter(None, (contender.answer, contender.survey)):
        call(*pairs)


def _fastest_build(
    method: str, index: Index, settings: Settings, seconds: float, progress: Progress
) -> Contender:
    """Build up to `settings.repeats` times, as long as another build fits into `seconds`. Keep each phase's best time."""
    spent = build_timer()
    best: dict[str, float] = {}
    for builds in range(1, settings.repeats + 1):
        budget = Budget(settings.max_seconds, settings.max_bytes, progress)
        contender = prepare(method, index, settings.seed, budget)
        best = {name: min(taken, best.get(name, taken)) for name, taken in contender.phases.items()}
        if spent() * (builds + 1) / builds > min(seconds, settings.max_seconds):
            break
    return contender._replace(phases=best)
