"""Rerun Tables 1 to 3 of the paper, and rewrite the measured parts of docs/experiments.md and docs/extensions.md.

    python -m benchmarks.paper_tables FOLDER

FOLDER holds graphs of the paper as `.gra` or `.gra.gz` files. kron12, kron17, rand1m2x and rand1m5x are generated.
"""

import argparse
import re
import statistics
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path

import preach_core as pc
from benchmarks.cases import load_graph
from preach_core.experiments import EXTENSIONS, Result, run_experiment
from preach_core.experiments.methods import BIDIRECTIONAL, PREACH
from preach_core.experiments.published import SIGNS, Instance
from preach_core.heuristics import SETTINGS
from preach_core.index.build.pipeline import CONDENSE
from preach_core.support.text import bytes_text, number_text

PAGES = [Path(__file__).parents[1] / "docs" / name for name in ("experiments.md", "extensions.md")]
GENERATED = ("kron12", "kron17", "rand1m2x", "rand1m5x")
_RIVALS = ("GRAIL5", "TF", "PPL")
_PARTS = ("RCH", "Levels", "DFS ranges")

Runs = Sequence[tuple[Instance, Result]]


def table(head: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [head, ["---", *["--:"] * (len(head) - 1)], *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def beside(ours: float | None, theirs: float | None) -> str:
    """Our figure, and the paper's in brackets."""
    return f"{'stopped' if ours is None else number_text(ours)} ({'–' if theirs is None else number_text(theirs)})"


def cases(runs: Runs) -> Iterator[tuple[str, Instance, Result, str]]:
    for paper, result in runs:
        for kind, sign in SIGNS.items():
            yield f"{paper.name} {sign.replace('-', '−')}", paper, result, kind


def our_ns(result: Result, method: str, kind: str) -> float | None:
    timing = result.timing(method, kind)
    return timing.ns if timing else None


def our_build_ms(result: Result, method: str) -> float | None:
    """The build without its search for cycles, which is all that the quickest first phase does.

    A method that needs the reversed edges makes them in that phase too, and is charged for them.
    """
    build, cycles = result.build(method), min(other.phases[CONDENSE] for other in result.builds)
    return 1e3 * (build.seconds - cycles) if build else None


def our_bytes(result: Result, method: str) -> int | None:
    build = result.build(method)
    return build.nbytes if build else None


def ratio(value: float | None, base: float | None) -> float | None:
    return value / base if value and base else None


def scanned(result: Result, kind: str, *methods: str) -> str:
    timings = (result.timing(method, kind) for method in methods)
    return " / ".join(number_text(round(timing.scanned or 0, 2), 2) if timing else "–" for timing in timings)


def method_note(runs: Runs) -> str:
    settings, machine = runs[0][1].settings, runs[0][1].environment
    counts = [
        (timing.queries, timing.method, paper.name) for paper, result in runs for timing in result.timings
    ]
    fewest, method, name = min(counts)
    return (
        f"Measured on one core of an {machine['processor']} ({machine['system']}), with Python {machine['python']} and "
        f"numba {machine['numba']}. The seed is {settings.seed}, and each graph gets {settings.seconds:g} s of timing. "
        f"A method answers up to {settings.queries:,} queries of each kind; the fewest are {fewest:,}, for {method} on "
        f"{name}. A build is stopped after {settings.max_seconds:g} s or at {bytes_text(settings.max_bytes)}."
    )


def table_1(runs: Runs) -> str:
    def row(paper: Instance, result: Result) -> list[str]:
        facts = result.facts
        ours = {"nodes": facts.n_nodes, "edges": facts.n_edges, "levels": facts.n_levels}
        cells = [f"{value:,} ({paper.printed[column]})" for column, value in ours.items()]
        return [
            paper.name,
            *cells,
            f"{100 * (facts.positive_share or 0):.1f} ({paper.printed['percent positive']})",
        ]

    return table(["Graph", "Nodes", "Edges", "Levels, d", "Positive pairs, %"], (row(*run) for run in runs))


def table_2(runs: Runs) -> str:
    faster = (*_PARTS, PREACH)
    rows = (
        [
            name,
            beside(our_ns(result, BIDIRECTIONAL, kind), paper.query_ns(BIDIRECTIONAL, kind)),
            *(
                beside(result.speed_up(one, kind), paper.figure(f"{one} speed-up {SIGNS[kind]}"))
                for one in faster
            ),
            scanned(result, kind, BIDIRECTIONAL, "RCH"),
        ]
        for name, paper, result, kind in cases(runs)
    )
    return table(["Queries", "Bidirectional BFS, ns", *faster, "Edges scanned, BFS / RCH"], rows)


def table_3_queries(runs: Runs) -> str:
    rows = (
        [
            name,
            beside(our_ns(result, PREACH, kind), paper.query_ns(PREACH, kind)),
            *(
                beside(result.speed_up(PREACH, kind, over=one), paper.figure(f"{one} {SIGNS[kind]}"))
                for one in _RIVALS
            ),
            scanned(result, kind, PREACH, "GRAIL5"),
        ]
        for name, paper, result, kind in cases(runs)
    )
    return table(["Queries", "PReaCH, ns", *_RIVALS, "Edges scanned, PReaCH / GRAIL5"], rows)


def table_3_builds(runs: Runs) -> str:
    def row(paper: Instance, result: Result) -> list[str]:
        own = our_build_ms(result, PREACH)
        times = (
            beside(ratio(our_build_ms(result, one), own), paper.figure(f"{one} build")) for one in _RIVALS
        )
        room = (
            beside(ratio(our_bytes(result, one), our_bytes(result, PREACH)), paper.figure(f"{one} size"))
            for one in ("TF", "PPL")
        )
        return [paper.name, beside(own, paper.figure(f"{PREACH} build")), *times, *room]

    head = ["Graph", "PReaCH build, ms", *(f"{one} build" for one in _RIVALS), "TF size", "PPL size"]
    return table(head, (row(*run) for run in runs))


def winner(costs: dict[str, float | None]) -> str:
    return min(((cost, method) for method, cost in costs.items() if cost), default=(0, "none"))[1]


def rankings(runs: Runs) -> str:
    """For three contests: how often each method wins here and in the paper, and the cases that differ."""

    def on_queries(methods: Sequence[str]) -> dict[str, tuple[str, str]]:
        return {
            name: (
                winner({one: our_ns(result, one, kind) for one in methods}),
                winner({one: paper.query_ns(one, kind) for one in methods}),
            )
            for name, paper, result, kind in cases(runs)
        }

    indexes = (PREACH, *_RIVALS)
    contests = {
        "The best of the three ideas alone": on_queries(_PARTS),
        "The fastest queries": on_queries(indexes),
        "The fastest build": {
            paper.name: (
                winner({one: our_build_ms(result, one) for one in indexes}),
                winner({one: paper.build_seconds(one) for one in indexes}),
            )
            for paper, result in runs
        },
    }
    parts = []
    for title, winners in contests.items():
        ours, theirs = (
            ", ".join(f"{method} {wins}" for method, wins in Counter(side).most_common())
            for side in zip(*winners.values(), strict=True)
        )
        same = sum(here == there for here, there in winners.values())
        parts.append(
            f"**{title}** is the paper's in {same} of {len(winners)} cases. Wins here: {ours}. In the paper: {theirs}."
        )
        differing = sorted({pair for pair in winners.values() if pair[0] != pair[1]})
        lines = (
            f"- {here} in place of {there}: {', '.join(name for name in winners if winners[name] == (here, there))}"
            for here, there in differing
        )
        parts += ["\n".join(lines)] * bool(differing)
    return "\n\n".join(parts)


_COSTS: dict[str, Callable[[Result, str], float | None]] = {
    "Positive queries": partial(our_ns, kind="positive"),
    "Negative queries": partial(our_ns, kind="negative"),
    "Build": our_build_ms,
    "Size": our_bytes,
}


def relative(result: Result, method: str, cost: str) -> float | None:
    """One of `_COSTS`, as a multiple of PReaCH's."""
    return ratio(_COSTS[cost](result, method), _COSTS[cost](result, PREACH))


def extension_means(runs: Runs) -> str:
    def cell(method: str, cost: str) -> str:
        ratios = [found for _, result in runs if (found := relative(result, method, cost))]
        if not ratios:
            return "stopped"
        mean, least, most = (number_text(of(ratios), 2) for of in (statistics.geometric_mean, min, max))
        return f"{mean} ({least} to {most})"

    def name(method: str) -> str:
        stopped = [paper.name for paper, result in runs if method in result.stopped]
        return f"{method}, but for {' and '.join(stopped)}" if stopped else method

    rows = ([name(method), *(cell(method, cost) for cost in _COSTS)] for method in (*EXTENSIONS, "PPL"))
    return table(["Method", *_COSTS], rows)


def extension_queries(runs: Runs) -> str:
    def cell(result: Result, method: str) -> str:
        ratios = [relative(result, method, f"{kind.capitalize()} queries") or 0 for kind in SIGNS]
        return " / ".join(number_text(found, 2) for found in ratios) if all(ratios) else "stopped"

    rows = ([paper.name, *(cell(result, method) for method in EXTENSIONS)] for paper, result in runs)
    return table(["Graph", *EXTENSIONS], rows)


PARTS = {
    part.__name__: part
    for part in (
        *(method_note, table_1, table_2, table_3_queries, table_3_builds, rankings),
        *(extension_means, extension_queries),
    )
}


def rewritten(page: str, runs: Runs) -> str:
    """The page with new text between each `<!-- name -->` and the next `<!-- end -->`."""
    return re.sub(
        rf"<!-- ({'|'.join(PARTS)}) -->.*?<!-- end -->",
        lambda found: f"<!-- {found[1]} -->\n\n{PARTS[found[1]](runs)}\n\n<!-- end -->",
        page,
        flags=re.DOTALL,
    )


def experiment(graph: pc.Graph, seconds: float) -> Result:
    methods = [*SETTINGS, *_RIVALS, *EXTENSIONS]
    return run_experiment(graph, methods=methods, seconds=seconds, max_seconds=100, max_bytes=4 * 10**9)


def measure(folder: Path, seconds: float) -> Runs:
    files = sorted([*folder.glob("*.gra"), *folder.glob("*.gra.gz")], key=lambda file: file.stat().st_size)
    if not files:
        sys.exit(f"{folder} holds no .gra or .gra.gz file.")
    runs = []
    for name, make in [
        *((file.name, partial(pc.read_graph, file)) for file in files),
        *((name, partial(load_graph, name, folder)) for name in GENERATED),
    ]:
        print(name, file=sys.stderr, flush=True)
        result = experiment(make(), seconds)
        if result.published is None:
            print("  is no graph of the paper, and is left out.", file=sys.stderr)
        else:
            runs.append((result.published, result))
    return runs


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seconds", type=float, default=12, help="of timing for each graph")
    options = parser.parse_args()
    try:
        runs = measure(options.folder, options.seconds)
    except pc.PreachError as error:
        sys.exit(str(error))
    for page in PAGES:
        page.write_text(rewritten(page.read_text(encoding="utf-8"), runs), encoding="utf-8")
        print(f"Wrote {page}", file=sys.stderr)


if __name__ == "__main__":
    main()
