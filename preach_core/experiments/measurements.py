"""What an experiment measured. `report` puts it into words, and `results` hands it to the user."""

from dataclasses import dataclass, field

from preach_core.api import Index
from preach_core.experiments.methods import BIDIRECTIONAL
from preach_core.experiments.published import Instance, recognise
from preach_core.experiments.timing import Queries, Timing
from preach_core.inspection import inspect


@dataclass(frozen=True)
class Facts:
    """The graph of an experiment, in the figures of the paper's Table 1.

    Attributes
    ----------
    n_nodes, n_edges
        The size of the graph.
    n_components, n_component_edges
        Its size once each cycle is merged into one node.
    n_levels
        The nodes on its longest path after that, which is the paper's d.
    positive_share
        The share of the random queries whose answer is yes, or None if there were no random queries.
    """

    n_nodes: int
    n_edges: int
    n_components: int
    n_component_edges: int
    n_levels: int
    positive_share: float | None

    @classmethod
    def of(cls, index: Index, workloads: list[Queries]) -> "Facts":
        """For the library's own use."""
        shares = (float(queries.answers.mean()) for queries in workloads if queries.kind == "random")
        sizes = index.graph.n_nodes, index.graph.n_edges, index.n_components, inspect(index).dag.n_edges
        return cls(*sizes, index.n_levels, next(shares, None))


@dataclass(frozen=True)
class Settings:
    """The options with which an experiment ran.

    Attributes
    ----------
    seed, queries, repeats, seconds, max_seconds, max_bytes
        As in `run_experiment`, with its defaults filled in.
    """

    seed: int
    queries: int
    repeats: int
    seconds: float
    max_seconds: float
    max_bytes: float


@dataclass(frozen=True)
class Build:
    """The build of one method.

    Attributes
    ----------
    method
        Its name.
    phases
        The best time of each phase in seconds, by the phase's name.
    nbytes
        The size of what a query reads, or None for a method that does not say, as NetworkX.
    """

    method: str
    phases: dict[str, float]
    nbytes: int | None

    @property
    def seconds(self) -> float:
        """The time of all phases together."""
        return sum(self.phases.values())


@dataclass(frozen=True, repr=False)
class Measurements:
    """The data of a `Result`, which documents the fields."""

    facts: Facts
    settings: Settings
    environment: dict[str, str]
    methods: tuple[str, ...] = ()
    timings: tuple[Timing, ...] = ()
    builds: tuple[Build, ...] = ()
    stopped: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    @property
    def kinds(self) -> tuple[str, ...]:
        """The kinds of query that were timed."""
        return tuple(dict.fromkeys(timing.kind for timing in self.timings))

    @property
    def published(self) -> Instance | None:
        """The paper's figures if this is one of its graphs, and otherwise None."""
        return recognise(self.facts.n_components, self.facts.n_component_edges, self.facts.n_levels)

    def timing(self, method: str, kind: str) -> Timing | None:
        """Look up how one method did on one kind of query.

        Parameters
        ----------
        method, kind
            A name from `methods`, and one from `kinds`.

        Returns
        -------
        Timing or None
            None if it was not timed.
        """
        return next((found for found in self.timings if (found.method, found.kind) == (method, kind)), None)

    def build(self, method: str) -> Build | None:
        """Look up the build of one method.

        Parameters
        ----------
        method
            A name from `methods`.

        Returns
        -------
        Build or None
            None if the build was stopped. A part of PReaCH has those phases of the whole build that it needs.
        """
        return next((found for found in self.builds if found.method == method), None)

    def speed_up(self, method: str, kind: str, *, over: str = BIDIRECTIONAL) -> float | None:
        """Compare two methods on one kind of query.

        Parameters
        ----------
        method, kind
            A name from `methods`, and one from `kinds`.
        over
            The method to compare with.

        Returns
        -------
        float or None
            How many times as fast as `over` the method is, or None unless both were timed.
        """
        own, other = self.timing(method, kind), self.timing(over, kind)
        return other.ns / own.ns if own and other else None
