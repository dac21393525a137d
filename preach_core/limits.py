"""How large an input may be. Every reader takes its bounds from here."""

from dataclasses import dataclass, fields

from preach_core.errors import LimitError
from preach_core.support.arguments import checked_count

__all__ = ["DEFAULT_LIMITS", "Limits"]

_UNITS = {
    "upload_bytes": "bytes in an upload",
    "unpacked_bytes": "bytes, unpacked",
    "nodes": "nodes",
    "edges": "edges",
    "depth": "levels of nesting",
}


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Bounds on input. Pass your own to `read_graph` to raise or lower them.

    >>> Limits(nodes=1_000).depth
    200
    """

    upload_bytes: int = 200 * 2**20
    """The size of a file that the app accepts. `read_graph` does not apply it."""
    unpacked_bytes: int = 2 * 2**30
    nodes: int = 50_000_000
    edges: int = 500_000_000
    """Edges as listed, before repeats are dropped."""
    depth: int = 200
    """Nesting of XML elements, JSON values, GML lists and subgraphs."""

    def __post_init__(self) -> None:
        for field in fields(self):
            checked_count(getattr(self, field.name), field.name)

    def check(self, limit: str, amount: int) -> None:
        """Raise `LimitError` if `amount` exceeds the limit of this name."""
        most = getattr(self, limit)
        if amount > most:
            raise LimitError(
                f"The input exceeds the limit of {most:,} {_UNITS[limit]}: it has at least {amount:,}. "
                f"In the library, Limits({limit}=…) raises it."
            )


DEFAULT_LIMITS = Limits()
