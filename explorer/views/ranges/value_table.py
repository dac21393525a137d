"""The index's values as a table."""

from typing import TYPE_CHECKING

import numpy as np

from explorer.scene.abbreviations import shorten
from explorer.scene.names import visible
from explorer.scene.styles import SIDE_NAMES
from preach_core import Index
from preach_core.inspection import inspect
from preach_core.support.spreadsheet_cells import as_text, marked

if TYPE_CHECKING:
    import pandas as pd

_MOST_ROWS = 2000
_TITLES = {"number": "φ", "phi_hat": "φ̂", "phi_min": "φ_min", "phi_gap": "φ_gap", "p_tree": "p_tree"}


def value_table(index: Index, node: int, side: int) -> tuple["pd.DataFrame", str]:
    """One side's values in DFS order, around `node` if there are too many, and a sentence that says so."""
    inside, n = inspect(index), index.n_components
    first = max(1, min(int(inside.numbers(side)[node]) - _MOST_ROWS // 2, n - _MOST_ROWS + 1))
    nodes = inside.by_number(side)[first : first + _MOST_ROWS]
    frame = inside.frame(inside.dag.representative(nodes))
    frame["members"] = np.diff(inside.dag.first_member)[nodes]
    titles = {
        "node": "node",
        "members": "members",
        "order": "order",
        "forward_level": "L",
        "backward_level": "L′",
    }
    titles |= {f"{SIDE_NAMES[side]}_{name}": title for name, title in _TITLES.items()}
    frame = frame[list(titles)].rename(columns=titles)
    for column in ("node", "p_tree"):
        frame[column] = ["" if label is None else shorten(visible(label), 120) for label in frame[column]]
    extent = (
        "All nodes" if n <= _MOST_ROWS else f"The {_MOST_ROWS:,} of {n:,} nodes nearest to v in DFS order"
    )
    return frame, f"{extent}, for the {SIDE_NAMES[side]} DFS. Click a heading to sort."


def index_csv(index: Index) -> str:
    """Every label's values, with names that a spreadsheet keeps as text."""
    frame = index.to_frame()
    for column in ("node", "component", "forward_p_tree", "backward_p_tree"):
        frame[column] = ["" if label is None else as_text(str(label)) for label in frame[column]]
    return marked(frame.to_csv(index=False))
