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
"""The columns of a `work` array, which has a row per query, or no rows where the work is not counted."""
_NO_WORK = np.empty((0, 2), np.int32)

MARKS = 0
"""The row of a scratch array that holds the stamp of each node's last visit. Its last cell is the current stamp."""

_BLOCK = 1 << 16
_AHEAD = 32
"""How many pairs in advance `_sift` prefetches the memory that it will read."""
CACHED_NODES = 1 << 14
"""Up to this size an index stays in the cache, and prefetching would only cost time."""


class Batch(NamedTuple):
    """Pairs of components to answer, with room for their answers and their work.

    As in PReaCH, a batch takes two passes. `_sift` is a loop without branches, which answers the easy pairs and lists
    the others in an array called `left`. `_answer` then searches, or compares labels, for those.
    """

    sources: Ints
    targets: Ints
    answers: Bools
    work: Ints


class Baseline(ABC):
    """A way to answer queries on a graph, which it keeps as `graph`. It never changes, and threads may share it."""

    _scratch_rows = 0
    _looks_backward = True
    """Whether the build reads the reversed edges. Only such a method pays for making them."""

    def __init__(
        self,
        graph: "Graph | nx.Graph",
        *,
        max_seconds: float | None = None,
        max_bytes: float | None = None,
        progress: Progress | None = None,
    ) -> None:
        """Merge the cycles of a graph, and build what this method needs.

        Parameters
        ----------
        graph
            A `Graph` or a NetworkX graph.
        max_seconds, max_bytes
            The most CPU time that the build may take, and the most memory for its arrays. None sets no limit.
            On the very first use, the time includes compiling.
        progress
            Is called with the name of a phase and its finished share, from 0 to 1. It may raise to cancel.

        Raises
        ------
        LimitError
            If the build exceeds `max_seconds` or `max_bytes`.
        ValueError
            If `graph` is not a graph, or a limit is not a positive number.
        """
        budget = Budget(max_seconds, max_bytes, progress)
        self.graph = as_graph(graph)
        with budget.phase(CONDENSE):
            dag = condense(self.graph, reverse=self._looks_backward)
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
        """Answer the pairs that need neither a search nor a merge. List the other pairs in `left`, and count them."""

    @abstractmethod
    def _answer(self, batch: Batch, left: Ints, scratch: Ints) -> int:
        """Answer the first pairs of `left`, at least one, and say how many."""

    @property
    def nbytes(self) -> int:
        """The bytes that a query reads. They include the edges, for a method that searches them."""
        return sum(array.nbytes for array in self._arrays)

    def reachable(self, source: Hashable, target: Hashable) -> bool:
        """Is there a path from `source` to `target`?

        Parameters
        ----------
        source, target
            Labels of nodes.

        Returns
        -------
        bool
            Every node reaches itself.

        Raises
        ------
        UnknownNodeError
            If a label is not in the graph.
        """
        position = self.graph.labels.position
        return bool(self.reachable_ids([position(source)], [position(target)])[0])

    def reachable_ids(self, sources: ArrayLike, targets: ArrayLike) -> Bools:
        """Answer many queries at once.

        Parameters
        ----------
        sources, targets
            Two integer arrays of equal length, which hold positions in `graph.labels`.

        Returns
        -------
        numpy.ndarray of bool
            Element i says whether `sources[i]` reaches `targets[i]`.

        Raises
        ------
        UnknownNodeError
            If an id is out of range.
        ValueError
            If the arrays differ in length or do not hold integers.
        """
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
    """A new number with which one query marks the nodes that it visits. No mark holds it yet, so none needs clearing."""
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
    """Ask the processor to fetch the entries of the pair that is `_AHEAD` pairs further on."""
    if len(by_node) > CACHED_NODES:
        for node in ends_at(batch, pair + _AHEAD):
            prefetch(by_node, node)


@inlined
def ends_left(batch: Batch, left: Ints, place: int) -> tuple[int, int]:
    """The source and the target of the pair at this place in `left`, or at its last place if `place` lies beyond it."""
    return ends_at(batch, left[natural(min(place, len(left) - 1))])


@inlined
def settle(batch: Batch, pair: int, answer: bool, expanded: int, scanned: int) -> None:
    """Store the answer to a pair, and its work where that is wanted."""
    batch.answers[natural(pair)] = answer
    if len(batch.work):
        batch.work[pair, EXPANDED], batch.work[pair, SCANNED] = expanded, scanned
