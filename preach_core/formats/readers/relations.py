"""The choice of relations, in files whose edges are of several kinds."""

from collections import Counter
from collections.abc import Iterable, Sequence

from preach_core.errors import GraphFormatError
from preach_core.formats.graph_builder import GraphBuilder
from preach_core.support.text import listed, shown


def choose_relations(
    builder: GraphBuilder, present: Iterable[str], usual: Sequence[str], way: str = ""
) -> set[str]:
    """The relations that count as edges: those asked for, or the usual ones. `present` has one item per edge."""
    counts = Counter(present)
    offered = list(dict.fromkeys([*usual, *(name for name, _ in counts.most_common())]))
    wanted = usual if builder.file.relations is None else builder.file.relations
    for relation in wanted:
        if relation not in offered:
            raise GraphFormatError(
                f"The file has no relation {shown(relation)}.",
                remedy=f"It has {listed([name[:60] for name in offered], most=20) or 'none'}.",
            )
    builder.notes.append(
        f"Edges lead {way}over {listed([name[:60] for name in wanted], most=20) or 'no relation'}."
    )
    if unused := [
        f"{name[:60]} ({counts[name]:,})" for name in offered if counts[name] and name not in wanted
    ]:
        builder.notes.append(f"Relations that were left out: {listed(unused, most=8)}.")
    builder.relations = {name: name in wanted for name in offered}
    return set(wanted)
