"""Where a graph comes from: a sample, a generator, typed text or a file."""

import functools
import io
from dataclasses import dataclass, field
from typing import Any

from explorer.hosting import work
from explorer.hosting.sharing import one_at_a_time, shared
from explorer.samples import Sample, samples
from preach_core import Graph, GraphFormatError, Index, LimitError, build_index, load_index
from preach_core.api import SIGNATURE_BYTES, is_saved_index
from preach_core.experiments import kronecker, random_dag
from preach_core.formats import Reading
from preach_core.support.arrays import Progress

TYPED = "typed edges"
GENERATOR_LIMITS = {
    "nodes": (1, 2_000_000),
    "edges": (0, 10_000_000),
    "scale": (1, 17),
    "seed": (0, 2**31 - 1),
}
GENERATORS = {"random": ("nodes", "edges", "seed"), "kronecker": ("scale", "seed")}


@dataclass(frozen=True, eq=False)
class Loaded:
    """A graph with its origin, and its index under the paper's choices.

    `address` holds the parameters by which a link names it. They are empty where only its content can.
    """

    title: str
    index: Index
    address: dict[str, str] = field(default_factory=dict)
    sample: Sample | None = None
    reading: Reading | None = None
    data: bytes = b""
    options: dict[str, Any] = field(default_factory=dict)
    is_saved: bool = False
    """Whether it came from a saved index."""


def load_sample(key: str) -> Loaded:
    """Samples are few, small and public, so all visitors share them."""
    with one_at_a_time((_built_sample, key)):
        return _built_sample(key)


@functools.cache
def _built_sample(key: str) -> Loaded:
    sample = samples()[key]
    return Loaded(sample.title, build_index(sample.graph()), {"sample": key}, sample)


def generate(generator: str, numbers: dict[str, int], progress: Progress | None = None) -> Loaded:
    """A generated graph holds nothing private, so all who ask for the same one share it."""
    for name, value in numbers.items():
        least, most = GENERATOR_LIMITS[name]
        if not least <= value <= most:
            raise LimitError(f"A generator takes {name} from {least:,} to {most:,}, not {value:,}.")
    if generator == "random":
        title, size = "random DAG", (numbers["nodes"], numbers["edges"])
        draw = functools.partial(random_dag, *size)
        size = (
            size[0],
            min(size[1], size[0] * (size[0] - 1) // 2),
        )  # For more edges, the generator has the error.
    else:
        title, size = f"kron{numbers['scale']}", (2 ** numbers["scale"], 48 * 2 ** numbers["scale"])
        draw = functools.partial(kronecker, numbers["scale"])
    address = {"generator": generator} | {name: str(value) for name, value in numbers.items()}

    def make() -> Loaded:
        with work.room_for("This graph", work.generating_bytes(*size), progress) as report:
            index = build_index(draw(seed=numbers["seed"]), progress=report)
        return Loaded(f"{title}, seed {numbers['seed']}", index, address)

    return shared(frozenset(address.items()), make, progress)


def read(name: str, data: bytes, progress: Progress | None = None, **options: Any) -> Loaded:
    """An upload or typed text. Its bytes are kept, so that it can be read again with other options."""
    if is_saved_index(data[:SIGNATURE_BYTES]):
        return _saved(name, data, progress)
    reading = work.read(name, data, progress, **options)
    index = work.build(with_nodes(reading.graph, name), progress)
    return Loaded(name, index, reading=reading, data=data, options=options)


def _saved(name: str, data: bytes, progress: Progress | None) -> Loaded:
    """The graph of a saved index. It is indexed again, since the pages and links start from the paper's choices."""
    with work.room_for("This index", 3 * len(data), progress):
        file = io.BytesIO(data)
        file.name = name
        graph = load_index(file).graph
    return Loaded(name, work.build(with_nodes(graph, name), progress), is_saved=True)


def with_nodes(graph: Graph, name: str) -> Graph:
    if graph.n_nodes == 0:
        raise GraphFormatError("The graph has no nodes, so there is nothing to show.", file=name)
    return graph
