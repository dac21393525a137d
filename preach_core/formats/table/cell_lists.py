"""Cells that do not hold one name as it stands: `pipes, slab`, `['a', 'b']`, `1.0` for 1, or a dash for none.

Each is changed only on evidence from the rest of the table. A cell that the other column has too is a name.
"""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from preach_core.formats.reader_io import Doubt
from preach_core.formats.table.cells import BRACKETED, LISTS
from preach_core.formats.table.headers import SAMPLE
from preach_core.formats.table.rows import Strings, flags, matches
from preach_core.support.arrays import Ints
from preach_core.support.text import counted, listed, shown

_QUALIFIED = re.compile(r"\d++(?=[FS]{2})|.{1,100}?(?= (?:and|or|&) | ?[+/])")
_NONE = r"(?i)^([-–—]|none|n/a)$"


def read_cells(
    labels: Strings, ends: Ints, listing: int | None, split: bool | None, notes: list[str]
) -> tuple[Strings, Ints] | None:
    """The two names of each edge in turn and the row of each edge, or None if every cell is a name as it stands.

    `ends` has a row of two positions in `labels` for each row of the table. `listing` is the end whose header
    speaks of several names, as "depends on" does.
    """
    if not len(ends):
        return None
    for end in (1, 0):
        # Guess from the first rows, so that a long table of plain names costs nothing.
        cells = [cell for cell in labels.take(ends[:SAMPLE, end]).to_pylist() if cell]
        may_list = split is not False and (end == listing or end == 1)
        are_floats = bool(cells) and all(cell.endswith((".0", ",0")) for cell in cells)
        if not (are_floats or (may_list and (end == listing or matches(labels, r"[\s;|,\[{]").any()))):
            continue
        own, other = (
            labels.filter(np.bincount(ends[:, side], minlength=len(labels)) > 0) for side in (end, 1 - end)
        )
        own, other = (names.filter(pc.not_equal(names, "")) for names in (own, other))
        changes = _whole_numbers(own, other, notes) if are_floats else {}
        if not changes and may_list:
            changes = _lists(labels, own, other, end == listing, split, notes)
            changes |= _placeholders(own, other, notes) if end == listing else {}
        if end == listing:
            _note_near_misses(own, other, changes, notes)
        if changes:
            return _rewritten(labels, ends, end, changes)
    return None


def _note_near_misses(own: Strings, other: Strings, changes: dict[str, list[str]], notes: list[str]) -> None:
    """A need such as `3FS+2 days` or `dig and pipes` has no row of its own, but starts with a name that has one."""
    rows = set(other[:SAMPLE].to_pylist())
    names = [name for cell in own[:SAMPLE].to_pylist() for name in changes.get(cell, [cell])]
    odd = [
        shown(name)
        for name in names
        if name not in rows and (start := _QUALIFIED.match(name)) and start[0] in rows
    ]
    if odd and len(other) <= SAMPLE:
        notes.append(
            Doubt(f"These are nodes of their own, though they start with another’s name: {listed(odd)}.")
        )


def _only_in(own: Strings, other: Strings, pattern: str) -> Strings:
    found = own.filter(matches(own, pattern))
    return found.filter(~flags(pc.is_in(found, other))) if len(found) else found


def _whole_numbers(own: Strings, other: Strings, notes: list[str]) -> dict[str, list[str]]:
    """pandas writes a column of whole numbers as floats if one cell is empty."""
    if not (matches(own, r"^-?\d+[.,]0$").all() and matches(other, r"^-?\d+$").all()):
        return {}
    whole = pc.utf8_slice_codeunits(own, 0, -2)
    if not pc.any(pc.is_in(whole, other)).as_py():
        return {}
    example = f"{shown(own[0].as_py())} was read as {shown(whole[0].as_py())}"
    notes.append(f"One column spells every id as a float, as pandas does, so {example}.")
    return {cell: [cell[:-2]] for cell in own.to_pylist()}


def _placeholders(own: Strings, other: Strings, notes: list[str]) -> dict[str, list[str]]:
    found = _only_in(own, other, _NONE).to_pylist()
    if found:
        text = f"A cell with {listed(list(map(shown, found)))} was read as empty."
        notes.append(Doubt(text, "Keep cells as written", split=False))
    return {cell: [] for cell in found}


def _lists(
    labels: Strings, own: Strings, other: Strings, is_listing: bool, split: bool | None, notes: list[str]
) -> dict[str, list[str]]:
    """The parts of each cell that lists several names."""
    for pattern, parts_of in LISTS.items():
        cells = _only_in(own, other, pattern)
        sample = {cell: parts_of(cell) for cell in cells[:SAMPLE].to_pylist()}
        if not sample:
            continue
        parts = pa.array([part for row in sample.values() for part in row], pa.large_string())
        is_known = flags(pc.is_in(parts, labels))
        nodes = set(parts.filter(is_known).to_pylist())
        proven = [cell for cell, row in sample.items() if row and nodes.issuperset(row)]
        # Where the other column has such marks too, names here simply have them.
        is_usual = matches(other, pattern).any()
        if pattern == " ":
            splits = not is_usual and bool(
                split or (proven and is_known.mean() >= (0.5 if is_listing else 0.9))
            )
        elif is_usual:
            splits = split or 2 * len(proven) >= len(sample)
        else:
            splits = split or bool(proven) or (is_listing and (bool(nodes) or pattern == BRACKETED))
        example = shown(next(iter(proven or sample)))
        if splits:
            found = {cell: parts_of(cell) for cell in cells.to_pylist()}
            if not (split or pattern == BRACKETED or (is_listing and not is_usual)):
                names = set(labels.to_pylist())
                found = {
                    cell: row for cell, row in found.items() if 2 * len(names.intersection(row)) >= len(row)
                }
            text = f"Split {counted(len(found), 'cell')} into several names, such as {example}."
            notes.append(Doubt(text, "Keep cells as written", split=False))
            return found
        if pattern != " " and (is_listing or (nodes and not is_usual)):
            notes.append(
                Doubt(
                    f"{example} was kept as one name, but may list several.", "Split such cells", split=True
                )
            )
            break
    return {}


def _rewritten(labels: Strings, ends: Ints, end: int, changes: dict[str, list[str]]) -> tuple[Strings, Ints]:
    lists = pa.array(
        [changes.get(label, [label]) or [""] for label in labels.to_pylist()],
        pa.large_list(pa.large_string()),
    ).take(ends[:, end])
    rows = pc.list_parent_indices(lists).to_numpy()
    sides = [labels.take(ends[rows, 1 - end]), lists.flatten()]
    in_turn = np.arange(2 * len(rows)).reshape(2, -1).T.ravel()
    return pa.concat_arrays(sides if end else sides[::-1]).take(in_turn), rows
