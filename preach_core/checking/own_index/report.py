"""What `check_index` returns."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from preach_core.support.text import counted, listed

if TYPE_CHECKING:
    import pandas as pd

Harm: TypeAlias = Literal["unsound", "weaker", "invalid"]

_MOST_PRINTED = 10


@dataclass(frozen=True)
class Fault:
    """One wrong value. It prints as sentences that say what it should be, why, and what follows.

    Attributes
    ----------
    node, column
        Where the value stands. A cycle goes by the label of its first row.
    found, expected
        The value, and what it should be in the table's own numbering. `expected` is None where no single value is
        called for, and for a p_tree that should be blank.
    kind
        "unsound" if it can cause a wrong answer. "weaker" if it cannot, but may make queries search more. "invalid" if
        it breaks the definition, and no wrong answer was found.
    query
        For an unsound value, the labels (s, t) of a query that it gets wrong. Otherwise None.
    inherited
        Whether it follows, by the right formula, from another wrong value.
    sentence
        What it prints as.
    """

    node: Hashable
    column: str
    found: Any
    expected: Any
    kind: Harm
    query: tuple[Hashable, Hashable] | None
    inherited: bool
    sentence: str

    def __str__(self) -> str:
        return self.sentence


@dataclass(frozen=True, repr=False)
class IndexReport:
    """The verdict of `check_index`. Print it to read the first faults and the notes.

    Attributes
    ----------
    faults
        Causes before their consequences, and those that only weaken the index after the others. It keeps about
        20 of each column.
    columns
        For each column that was judged, how many of its values are wrong.
    notes
        Sentences on what was assumed, accepted or left out.
    """

    faults: tuple[Fault, ...]
    columns: Mapping[str, int]
    notes: tuple[str, ...]

    @property
    def ok(self) -> bool:
        """Whether every value that was judged is right."""
        return not self.faults

    @property
    def n_faults(self) -> int:
        """How many values are wrong, including those that `faults` leaves out."""
        return sum(self.columns.values())

    def summary(self) -> str:
        """Say in short what was found.

        Returns
        -------
        str
        """
        if self.ok:
            return f"Every value is right in the {counted(len(self.columns), 'column')} checked."
        kinds = {fault.kind for fault in self.faults}
        columns = listed([name for name, count in self.columns.items() if count])
        found = f"Found {counted(self.n_faults, 'wrong value')}, in {columns}."
        if kinds == {"weaker"}:
            return f"{found} The index is weaker than it should be, but its answers are right."
        return f"{found} The index is {'unsound' if 'unsound' in kinds else 'not valid'}."

    def to_frame(self) -> "pd.DataFrame":
        """List the faults.

        Returns
        -------
        pandas.DataFrame
            One row per fault, with the columns `node`, `column`, `kind`, `found`, `expected`, `source` and `target`
            (of its query), `inherited` and `sentence`.
        """
        import pandas as pd

        rows = [
            (
                f.node,
                f.column,
                f.kind,
                f.found,
                f.expected,
                *(f.query or (None, None)),
                f.inherited,
                f.sentence,
            )
            for f in self.faults
        ]
        names = ["node", "column", "kind", "found", "expected", "source", "target", "inherited", "sentence"]
        return pd.DataFrame(rows, columns=names, dtype=object)

    def lines(self) -> list[str]:
        """Give what the report prints as.

        Returns
        -------
        list of str
            The summary, the first ten faults and the notes.
        """
        shown = [f"{place}. {fault}" for place, fault in enumerate(self.faults[:_MOST_PRINTED], 1)]
        more = [f"… and {rest:,} more."] if (rest := self.n_faults - len(shown)) else []
        return [self.summary(), *shown, *more, *(f"Note: {note}" for note in self.notes)]

    def __str__(self) -> str:
        return "\n".join(self.lines())

    def __repr__(self) -> str:
        return f"<IndexReport: {self.summary()}>"
