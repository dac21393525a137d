"""What all baselines share: merging cycles, checking arguments and lending working memory."""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from preach_core.baselines.budget import Budget
from preach_core.graph.graph import Graph, as_graph, checked_pairs
from preach_core.index.build.condense import Dag, condense
from preach_core.index.build.pipeline import CONDENSE
from preach_core.support.arrays import MAX_COUNT, Bools, Ints, Progress, frozen
from preach_core.support.intrinsics import natural, prefetch
from preach_core.support.jit import inlined
from preach_core.support.text import counted

if TYPE_CHECKING:
    import networkx as nx

EXPANDED, SCANNED = 0, 1
"""The columns of a `work` array, which has a row per query, or none where the work is not wanted."""
_NO_WORK = np.empty((0, 2), np.int32)

MARKS = 0
"""The row of a scratch array that holds the stamp of each node's last visit, and then the current stamp."""

_BLOCK = 1 << 16
_AHEAD = 32
"""How many pairs early a sift asks for the memory that it will read."""
CACHED_NODES = 1 << 14
"""Up to this size an index stays in the cache, and prefetching would only cost time."""


class Batch(NamedTuple):
    """Pairs of components. As in PReaCH, a loop without branches first sifts out the easy ones."""

    sources: Ints
    targets: Ints
    answers: Bools
    work: Ints


class Baseline(ABC):
    """A way to answer queries on a graph. It never changes, and threads may share it."""

    _scratch_rows = 0

    def __init__(
        self,
        graph: "Graph | nx.Graph",
        *,
        max_seconds: float | None = None,
        max_bytes: float | None = None,
        progress: Progress | None = None,
    ) -> None:
        budget = Budget(max_seconds, max_bytes, progress)
        self.graph = as_graph(graph)
        with budget.phase(CONDENSE):
            dag = condense(self.graph)
        self._component = dag.component if dag.n_nodes < self.graph.n_nodes else None
        self._n_components = dag.n_nodes
        self._idle: list[Ints] = []
        self._arrays = tuple(map(frozen, self._build(dag, budget)))
        budget.held = 0
        budget.check(needs=self.nbytes, done=1)
        self._seconds = budget.seconds

    @abstractmethod
    def _build(self, dag: Dag, budget: Budget) -> tuple[Ints, ...]:
        """The arrays that a query reads."""

    @abstractmethod
    def _sift(self, batch: Batch, left: Ints) -> int:
        """Give the answers that take no loop. List the other pairs in `left`, and count them."""

    @abstractmethod
    def _answer(self, batch: Batch, left: Ints, scratch: Ints) -> int:
        """Answer the first pairs of `left`, at least one, and say how many."""

    @property
    def nbytes(self) -> int:
        """The size of what a query reads, the edges included where it searches them."""
        return sum(array.nbytes for array in self._arrays)

    def reachable(self, source: Hashable, target: Hashable) -> bool:
        """Is there a path from `source` to `target`? Every node reaches itself."""
        position = self.graph.labels.position
        return bool(self.reachable_ids([position(source)], [position(target)])[0])

    def reachable_ids(self, sources: ArrayLike, targets: ArrayLike) -> Bools:
        """One answer for each pair of positions in `graph.labels`."""
        return self._run(sources, targets, _NO_WORK)

    def __repr__(self) -> str:
        sizes = (self.graph.n_nodes, "node"), (self.graph.n_edges, "edge"), (self.nbytes, "byte")
        return f"<{type(self).__name__}: {', '.join(counted(*size) for size in sizes)}>"

    def _run(self, sources: ArrayLike, targets: ArrayLike, work: Ints) -> Bools:
        sources, targets = checked_pairs(sources, targets, self.graph.n_nodes)
        if self._component is not None:
            sources, targets = frozen(self._component.take(sources)), frozen(self._component.take(targets))
        try:
            scratch = self._idle.pop()
        except IndexError:
            scratch = np.zeros((self._scratch_rows, self._n_components + 1), np.int32)
        answers, left = np.empty(len(sources), np.bool_), np.empty(min(len(sources), _BLOCK), np.int32)
        for start in range(0, len(sources), _BLOCK):
            batch = Batch(*(array[start : start + _BLOCK] for array in (sources, targets, answers, work)))
            done, count = 0, self._sift(batch, left)
            while done < count:
                done += self._answer(batch, left[done:count], scratch)
        self._idle.append(scratch)
        return answers


def counted_answers(baseline: Baseline, sources: Ints, targets: Ints) -> tuple[Bools, Ints, Ints]:
    """Each query's answer, the nodes it expanded, and the edges or label entries it scanned."""
    work = np.zeros((len(sources), 2), np.int32)
    return baseline._run(sources, targets, work), work[:, EXPANDED], work[:, SCANNED]  # noqa: SLF001


def build_phases(baseline: Baseline) -> dict[str, float]:
    """The seconds that each phase of its build took."""
    return baseline._seconds  # noqa: SLF001


@inlined
def next_stamp(marks: Ints) -> int:
    """A number that no mark holds, so that no query has to clear them."""
    if marks[-1] == MAX_COUNT:
        for node in range(len(marks)):
            marks[node] = 0
    marks[-1] += 1
    return marks[-1]


@inlined
def ends_at(batch: Batch, pair: int) -> tuple[int, int]:
    """The source and the target of a pair, or of the last one where `pair` lies beyond it."""
    pair = natural(min(pair, len(batch.sources) - 1))
    return natural(batch.sources[pair]), natural(batch.targets[pair])


@inlined
def prefetch_later_ends(by_node: Ints, batch: Batch, pair: int) -> None:
    if len(by_node) > CACHED_NODES:
        for node in ends_at(batch, pair + _AHEAD):
            prefetch(by_node, node)


@inlined
def ends_left(batch: Batch, left: Ints, place: int) -> tuple[int, int]:
    """The same for a place in `left`."""
    return ends_at(batch, left[natural(min(place, len(left) - 1))])


@inlined
def settle(batch: Batch, pair: int, answer: bool, expanded: int, scanned: int) -> None:
    batch.answers[natural(pair)] = answer
    if len(batch.work):
        batch.work[pair, EXPANDED], batch.work[pair, SCANNED] = expanded, scanned
