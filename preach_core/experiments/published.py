"""The figures of Tables 1 to 3 in Merz and Sanders, 2014. `published.csv` has them as printed."""

import csv
import functools
from dataclasses import dataclass
from importlib import resources

HARDWARE = "a 2.67 GHz Xeon X5550, in C++"
SIGNS = {"positive": "+", "negative": "-"}
_UNITS = {"K": 1e3, "M": 1e6}


@dataclass(frozen=True)
class Instance:
    """The paper's figures for one of its graphs.

    Attributes
    ----------
    name
        The graph's name in the paper, such as "arxiv".
    printed
        Its cells in Tables 1 to 3 as they are printed, by column.
    """

    name: str
    printed: dict[str, str]

    def figure(self, column: str) -> float | None:
        """Read one cell as a number.

        Parameters
        ----------
        column
            A key of `printed`.

        Returns
        -------
        float or None
            None where the paper has no figure.
        """
        text = self.printed.get(column)
        return float(text.rstrip("KM")) * _UNITS.get(text[-1], 1) if text else None

    def query_ns(self, method: str, kind: str) -> float | None:
        """Work out the paper's time per query.

        Table 2 gives the parts of PReaCH relative to bidirectional BFS, and Table 3 the rivals relative to PReaCH.

        Parameters
        ----------
        method, kind
            A name from `METHODS`, and "positive" or "negative".

        Returns
        -------
        float or None
            Nanoseconds, or None where the paper has no figure.
        """
        sign = SIGNS.get(kind, "")
        if method in ("Bidirectional BFS", "PReaCH"):
            return self.figure(f"{method} {sign}")
        if speed_up := self.figure(f"{method} speed-up {sign}"):
            return (self.figure(f"Bidirectional BFS {sign}") or 0) / speed_up
        slowdown = self.figure(f"{method} {sign}")
        return slowdown and slowdown * (self.figure(f"PReaCH {sign}") or 0)

    def build_seconds(self, method: str) -> float | None:
        """Work out the paper's time for a build. It includes no merging of cycles, since its graphs have none.

        Parameters
        ----------
        method
            A name from `METHODS`.

        Returns
        -------
        float or None
            Seconds, or None where the paper has no figure.
        """
        factor = 1 if method == "PReaCH" else self.figure(f"{method} build")
        return factor and factor * (self.figure("PReaCH build") or 0) / 1000

    def matches(self, n_nodes: int, n_edges: int, n_levels: int) -> bool:
        """Is a graph of this size the paper's graph?

        Parameters
        ----------
        n_nodes, n_edges, n_levels
            Its figures once its cycles are merged.

        Returns
        -------
        bool
            For a generated graph, another draw with about the same figures counts too.
        """
        nodes, edges, levels = (self.figure(column) or 0 for column in ("nodes", "edges", "levels"))
        if self.name.startswith(("kron", "rand")):
            return n_nodes == nodes and abs(n_edges / edges - 1) < 0.01 and abs(n_levels / levels - 1) < 0.2
        node_unit, edge_unit = (_UNITS.get(self.printed[column][-1], 1) for column in ("nodes", "edges"))
        # The paper counts repeated edges, which are up to an eighth of all.
        edges_fit = 0.875 * (edges - edge_unit / 2) <= n_edges <= edges + edge_unit / 2
        return abs(n_nodes - nodes) <= node_unit / 2 and edges_fit and n_levels == levels


@functools.cache
def instances() -> dict[str, Instance]:
    lines = resources.files(__package__).joinpath("published.csv").read_text(encoding="utf-8").splitlines()
    return {row["name"]: Instance(row["name"], row) for row in csv.DictReader(lines)}


def recognise(n_nodes: int, n_edges: int, n_levels: int) -> Instance | None:
    """The paper's graph that has these figures once its cycles are merged.

    >>> recognise(6000, 66707, 167).name, recognise(6000, 66707, 20)
    ('arxiv', None)
    """
    return next((found for found in instances().values() if found.matches(n_nodes, n_edges, n_levels)), None)
