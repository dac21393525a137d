"""What an experiment measured. `report` puts it into words, and `results` hands it to the user."""

from dataclasses import dataclass, field

from preach_core.api import Index
from preach_core.experiments.methods import BIDIRECTIONAL
from preach_core.experiments.published import Instance, recognise
from preach_core.experiments.timing import Queries, Timing
from preach_core.inspection import inspect


@dataclass(frozen=True)
class Facts:
    """The graph's row in the paper's Table 1, and the same once its cycles are merged."""

    n_nodes: int
    n_edges: int
    n_components: int
    n_component_edges: int
    n_levels: int
    positive_share: float | None
    """Of the random queries."""

    @classmethod
    def of(cls, index: Index, workloads: list[Queries]) -> "Facts":
        shares = (float(queries.answers.mean()) for queries in workloads if queries.kind == "random")
        sizes = index.graph.n_nodes, index.graph.n_edges, index.n_components, inspect(index).dag.n_edges
        return cls(*sizes, index.n_levels, next(shares, None))


@dataclass(frozen=True)
class Settings:
    seed: int
    queries: int
    repeats: int
    seconds: float
    max_seconds: float
    max_bytes: float


@dataclass(frozen=True)
class Build:
    method: str
    phases: dict[str, float]
    nbytes: int | None

    @property
    def seconds(self) -> float:
        return sum(self.phases.values())


@dataclass(frozen=True, repr=False)
class Measurements:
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
        return tuple(dict.fromkeys(timing.kind for timing in self.timings))

    @property
    def published(self) -> Instance | None:
        """The paper's figures, if this is one of its graphs."""
        return recognise(self.facts.n_components, self.facts.n_component_edges, self.facts.n_levels)

    def timing(self, method: str, kind: str) -> Timing | None:
        return next((found for found in self.timings if (found.method, found.kind) == (method, kind)), None)

    def build(self, method: str) -> Build | None:
        return next((found for found in self.builds if found.method == method), None)

    def speed_up(self, method: str, kind: str, *, over: str = BIDIRECTIONAL) -> float | None:
        """How many times as fast `method` is as another, if both were timed."""
        own, other = self.timing(method, kind), self.timing(over, kind)
        return other.ns / own.ns if own and other else None
