"""What an experiment found, as records, data frames, CSV and JSON."""

import dataclasses
import json
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from preach_core.experiments.measurements import Measurements
from preach_core.experiments.report import findings, text_table
from preach_core.experiments.timing import Timing
from preach_core.support.text import counted

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = (
    *("method", "kind", "queries", "ns", "fastest_ns", "slowest_ns", "speed_up", "expanded", "scanned"),
    *("median_ns", "p99_ns", "max_ns", "paper_ns", "build_seconds", "nbytes", "stopped"),
)


@dataclass(frozen=True, repr=False)
class Result(Measurements):
    """The outcome of `run_experiment`. Printing it gives a table.

    Attributes
    ----------
    facts, settings
        The figures of the graph, and the options of the run.
    environment
        The machine, the clock and the versions of the libraries.
    methods
        The names of the methods that have run.
    timings, builds
        A `Timing` for each method and kind of query, and a `Build` for each method that was built in time.
    stopped
        The reason for each method that exceeded its budget, or that is your own and gave a wrong answer, by name.
    notes
        A sentence for each kind of query that the graph lacks.
    """

    @property
    def summary(self) -> str:
        """A few sentences on what helped here."""
        return " ".join(findings(self))

    def to_frame(self) -> "pd.DataFrame":
        """List the times.

        Returns
        -------
        pandas.DataFrame
            One row per method and kind of query; docs/experiments.md explains the columns. A method that timed no
            query has one row without a kind.
        """
        import pandas as pd

        rows = []
        for method in self.methods:
            build = self.build(method)
            shared: dict[str, Any] = {"method": method, "stopped": self.stopped.get(method)}
            shared |= {"build_seconds": build.seconds, "nbytes": build.nbytes} if build else {}
            timed = [self._row(timing) for timing in self.timings if timing.method == method]
            rows += [shared | row for row in timed] or [shared]
        numbers = dict.fromkeys(_COLUMNS[2:-1], float) | {"queries": "Int64", "nbytes": "Int64"}
        return pd.DataFrame(rows, columns=_COLUMNS).astype(numbers)

    def phase_frame(self) -> "pd.DataFrame":
        """List the times of the builds.

        Returns
        -------
        pandas.DataFrame
            One row per method and phase, with the columns `method`, `phase` and `seconds`.
        """
        import pandas as pd

        rows = [(build.method, *phase) for build in self.builds for phase in build.phases.items()]
        return pd.DataFrame(rows, columns=["method", "phase", "seconds"])

    def to_csv(self) -> str:
        """Write out the times.

        Returns
        -------
        str
            `to_frame` as CSV, with the graph's figures, the settings, the versions and the machine in every row.
        """
        return _csv(self._wide_frame())

    def to_json(self) -> str:
        """Write out everything.

        Returns
        -------
        str
            A JSON object with every attribute, including each timed batch and the costliest queries.
        """
        return json.dumps(self._plain(), indent=1, ensure_ascii=False)

    def __str__(self) -> str:
        return text_table(self)

    def __repr__(self) -> str:
        graph = f"{counted(self.facts.n_nodes, 'node')} and {counted(self.facts.n_edges, 'edge')}"
        stopped = f"; stopped: {', '.join(self.stopped)}" if self.stopped else ""
        return f"<Result: {counted(len(self.methods), 'method')} on {graph}{stopped}>"

    def _row(self, timing: Timing) -> dict[str, Any]:
        published, single = self.published, timing.single_ns
        return {
            "kind": timing.kind,
            "queries": timing.queries,
            "ns": timing.ns,
            "fastest_ns": min(timing.repeats),
            "slowest_ns": max(timing.repeats),
            "speed_up": self.speed_up(timing.method, timing.kind),
            "expanded": timing.expanded,
            "scanned": timing.scanned,
            "median_ns": single.median,
            "p99_ns": single.p99,
            "max_ns": single.maximum,
            "paper_ns": published.query_ns(timing.method, timing.kind) if published else None,
        }

    def _wide_frame(self) -> "pd.DataFrame":
        settings = dataclasses.asdict(self.settings)
        settings["most_queries"] = settings.pop("queries")
        return self.to_frame().assign(**dataclasses.asdict(self.facts), **settings, **self.environment)

    def _plain(self) -> dict[str, Any]:
        plain = dataclasses.asdict(self)
        plain["settings"] = {
            name: None if value == math.inf else value for name, value in plain["settings"].items()
        }
        return plain | {"summary": self.summary, "paper_instance": self.published and self.published.name}


@dataclass(frozen=True, repr=False)
class Scaling:
    """The outcome of `run_scaling`. Printing it gives a table for each graph.

    Attributes
    ----------
    results
        One `Result` per graph.
    """

    results: tuple[Result, ...]

    def to_frame(self) -> "pd.DataFrame":
        """List the times on all graphs.

        Returns
        -------
        pandas.DataFrame
            The rows of every result, with each graph's figures, the settings, the versions and the machine.
        """
        import pandas as pd

        return pd.concat([result._wide_frame() for result in self.results], ignore_index=True)  # noqa: SLF001

    def to_csv(self) -> str:
        """Write out the times.

        Returns
        -------
        str
            `to_frame` as CSV.
        """
        return _csv(self.to_frame())

    def to_json(self) -> str:
        """Write out everything.

        Returns
        -------
        str
            A JSON array that holds the `Result.to_json` of each graph.
        """
        return json.dumps([result._plain() for result in self.results], indent=1, ensure_ascii=False)  # noqa: SLF001

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.results))

    def __repr__(self) -> str:
        return f"<Scaling: {counted(len(self.results), 'random graph')}>"


def _csv(frame: "pd.DataFrame") -> str:
    return frame.to_csv(index=False, float_format="%.6g", lineterminator="\n")
