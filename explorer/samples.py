"""The sample graphs, each with its story. `python -m sample_graphs.regenerate` makes their files."""

from dataclasses import dataclass
from pathlib import Path

from preach_core import Graph, Heuristics, read_graph


@dataclass(frozen=True)
class Sample:
    """A graph, what to `notice` in it, where it comes from, and a query and a node that are worth a look."""

    key: str
    title: str
    notice: str
    origin: str
    query: tuple[str, str]
    node: str
    path: Path
    race: tuple[Heuristics, Heuristics] | None = None
    """Two settings that make the sample's point on its query better than full PReaCH does."""

    def graph(self) -> Graph:
        # Typed arrows keep the order of the nodes, by which the index breaks ties.
        return read_graph(self.path, format="arrows", encoding="utf-8")


def samples() -> dict[str, Sample]:
    """Every sample by its key, the opening one first."""
    return {sample.key: sample for sample in _SAMPLES}


def _folder() -> Path:
    """The checkout's folder comes first, because an editable install leaves a stale copy in the package."""
    package = Path(__file__).resolve().parent
    checkout = package.parent / "sample_graphs"
    return checkout if (checkout / "tour.txt").is_file() else package / "sample_graphs"


_FOLDER = _folder()
_SAMPLES = (
    Sample(
        key="tour",
        title="A first tour",
        notice="Twenty nodes, few enough to follow by hand. F, G and H form a cycle: each of them reaches the others.",
        origin="Found by a seeded search for a small graph on which every part of the index has work to do.",
        query=("A", "X"),
        node="C",
        path=_FOLDER / "tour.txt",
    ),
    Sample(
        key="tree",
        title="A tree",
        notice="In a tree a node reaches exactly its own range of DFS numbers, so no query needs a search.",
        origin="A complete binary tree. A node's name spells the turns that lead to it.",
        query=("a", "abb"),
        node="ab",
        path=_FOLDER / "tree.txt",
    ),
    Sample(
        key="grid",
        title="A grid",
        notice="Paths cross everywhere, so a node's own range is not enough: the p_tree range spares most of the searches.",
        origin="Five by five squares, named as on a chessboard. Edges lead to the next letter and the next number.",
        query=("b1", "e4"),
        node="c3",
        path=_FOLDER / "grid.txt",
    ),
    Sample(
        key="hub",
        title="A hub",
        notice="The hub is contracted last, so with RCH alone both sides climb straight to it and neither looks past it.",
        origin="Four chains lead into one node, and four lead out of it.",
        query=("a2", "d3"),
        node="hub",
        path=_FOLDER / "hub.txt",
        race=(Heuristics.RCH, Heuristics.NONE),
    ),
    Sample(
        key="rch-wins",
        title="Where RCH wins",
        notice="For B to W, RCH alone scans 2 edges, while DFS ranges alone scan 14 and levels alone 17.",
        origin="Found by a seeded search for a query that the hierarchy serves better than any pruning.",
        query=("B", "W"),
        node="C",
        path=_FOLDER / "rch-wins.txt",
        race=(Heuristics.RCH, Heuristics.DFS),
    ),
    Sample(
        key="pruning-fails",
        title="Where pruning fails",
        notice="B does not reach V, yet no rule can tell: the search expands 10 of the 18 nodes and prunes none.",
        origin="Found by a seeded search for a long negative query in which no rule holds.",
        query=("B", "V"),
        node="G",
        path=_FOLDER / "pruning-fails.txt",
    ),
    Sample(
        key="exceptions",
        title="Python's exceptions",
        notice="A tree but for ExceptionGroup, which has two bases: the p_tree range of Exception covers the extra edge.",
        origin="The built-in exception classes of Python 3.11. An edge leads from a class to a direct subclass.",
        query=("Exception", "ExceptionGroup"),
        node="Exception",
        path=_FOLDER / "exceptions.txt",
    ),
    Sample(
        key="git",
        title="What git needs on Debian",
        notice="libc6 and libgcc-s1 depend on each other, so the index merges them, and nearly every package reaches them.",
        origin="Depends and Pre-Depends in Debian 12 (amd64), from git onwards. An edge leads to a dependency.",
        query=("liberror-perl", "libgmp10"),
        node="perl-base",
        path=_FOLDER / "git.txt",
    ),
    Sample(
        key="imports",
        title="Imports inside asyncio",
        notice="The modules tasks, locks and queues form an import cycle, which the index holds as one node.",
        origin="The source of asyncio in Python 3.11, without __init__ and __main__. An edge leads to an imported module.",
        query=("timeouts", "log"),
        node="streams",
        path=_FOLDER / "imports.txt",
    ),
    Sample(
        key="debian",
        title="Debian's Python packages",
        notice="Among 7,533 packages, over 90 % of random queries need no search, yet a few expand more than 100 nodes.",
        origin="Depends and Pre-Depends in Debian 12 (amd64), from python3-* onwards. An edge leads to a dependency.",
        query=("python3-geopandas", "libdrm-intel1"),
        node="python3-pandas",
        path=_FOLDER / "debian.txt.gz",
    ),
    Sample(
        key="flood",
        title="Where plain search floods",
        notice="Where PReaCH needs a search at all, plain search typically scans 18 times as many edges.",
        origin="A random graph without cycles, of 10,000 nodes and 60,000 edges. Such graphs are the hardest in the paper.",
        query=("6889", "4785"),
        node="6889",
        path=_FOLDER / "flood.txt.gz",
    ),
)
