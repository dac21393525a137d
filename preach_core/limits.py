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

    Parameters
    ----------
    upload_bytes
        The size of a file that the app accepts. `read_graph` does not apply it.
    unpacked_bytes
        The size of a file once it is unpacked.
    nodes
        The nodes that a file declares or lists.
    edges
        The edges that a file declares or lists, before repeats are dropped.
    depth
        The nesting of XML elements, JSON values, GML lists and subgraphs.

    Raises
    ------
    ValueError
        If a bound is not a whole number, 0 or more.

    Examples
    --------
    >>> Limits(nodes=1_000).depth
    200
    """

    upload_bytes: int = 200 * 2**20
    unpacked_bytes: int = 2 * 2**30
    nodes: int = 50_000_000
    edges: int = 500_000_000
    depth: int = 200

    def __post_init__(self) -> None:
        for field in fields(Limits):
            checked_count(getattr(self, field.name), field.name)

    def check(self, limit: str, amount: int) -> None:
        """Hold an amount against one of the bounds.

        Parameters
        ----------
        limit
            The name of the bound, such as "nodes".
        amount
            How much the input has.

        Raises
        ------
        LimitError
            If `amount` exceeds the bound.
        """
        most = getattr(self, limit)
        if amount > most:
            raise LimitError(
                f"The input exceeds the limit of {most:,} {_UNITS[limit]}: it has at least {amount:,}. "
                f"In the library, Limits({limit}=…) raises it."
            )


DEFAULT_LIMITS = Limits()
