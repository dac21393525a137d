"""Whole recordings: of one query, and of a build."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from preach_core.heuristics import Heuristics
from preach_core.support.json_text import json_text
from preach_core.support.text import counted, path_text
from preach_core.trace.build_sentences import describe_build_step
from preach_core.trace.query_sentences import Namer, describe_query_step
from preach_core.trace.steps import Step, step_row

if TYPE_CHECKING:
    import pandas as pd

_MOST_PRINTED = 60
_COLUMNS = ["kind", "side", "node", "other", "rule", "values", "sentence"]


@dataclass(frozen=True, repr=False)
class QueryTrace:
    """Why a query gave its answer, as `Index.explain` returns it. Print it to read a sentence for each step.

    Attributes
    ----------
    source, target
        The labels that were asked about.
    heuristics
        What the query could use.
    reachable
        The answer.
    path
        The labels along a path from `source` to `target`, or None.
    expanded, scanned
        The nodes taken from a queue, and the edges followed.
    n_steps
        How many steps the query took.
    steps
        Those steps. A `truncated` trace keeps only the first ones and the very last; its other attributes stay exact.
    """

    source: Hashable
    target: Hashable
    heuristics: Heuristics
    reachable: bool
    path: list[Hashable] | None = field(hash=False)
    expanded: int
    scanned: int
    n_steps: int
    steps: tuple[Step, ...]

    @property
    def truncated(self) -> bool:
        """Whether the query took more steps than `max_steps`, so that `steps` lacks some."""
        return len(self.steps) < self.n_steps

    def _rows(self) -> list[dict[str, Any]]:
        return [step_row(step) | {"sentence": sentence(self, step)} for step in self.steps]

    def to_frame(self) -> "pd.DataFrame":
        """List the steps.

        Returns
        -------
        pandas.DataFrame
            One row per step, with the attributes of a `Step` and its `sentence`.
        """
        return _frame(self._rows(), _COLUMNS)

    def to_json(self) -> str:
        """Write out the whole trace.

        Returns
        -------
        str
            A JSON object with every attribute. A label that JSON cannot hold is written as text.
        """
        fields = ("source", "target", "reachable", "path", "expanded", "scanned", "n_steps", "truncated")
        trace = {name: getattr(self, name) for name in fields}
        trace["heuristics"] = [str(member.name).lower() for member in self.heuristics]
        return json_text(trace | {"steps": self._rows()})

    def __str__(self) -> str:
        question = f"Does {self.source} reach {self.target}? {'Yes' if self.reachable else 'No'}."
        *steps, work = story(self, most=_MOST_PRINTED)
        return "\n".join([question, *steps, *([f"Path: {path_text(self.path)}"] if self.path else []), work])

    def __repr__(self) -> str:
        verb = "reaches" if self.reachable else "does not reach"
        cut = ", truncated" if self.truncated else ""
        work = f"{counted(self.n_steps, 'step')}{cut}, {counted(self.expanded, 'node')} expanded"
        return f"<QueryTrace: {self.source!r} {verb} {self.target!r}; {work}>"


def sentence(trace: QueryTrace, step: Step, name: Namer = str) -> str:
    """One step of a query in words. `name` writes a label into them."""
    return describe_query_step(step, trace.source, trace.target, trace.heuristics, name)


def story(trace: QueryTrace, name: Namer = str, most: int | None = None) -> list[str]:
    """A numbered line for each step, or for the first and the last of them, and then a line on the work done."""
    shown = trace.steps[:most][:-1]
    lines = [f"{number:>4}. {sentence(trace, step, name)}" for number, step in enumerate(shown, 1)]
    if skipped := trace.n_steps - len(shown) - 1:
        cap = f" The recording was truncated at {len(trace.steps):,} steps." if trace.truncated else ""
        lines.append(f"      … {counted(skipped, 'more step')}.{cap}")
    lines.append(f"{trace.n_steps:>4}. {sentence(trace, trace.steps[-1], name)}")
    return [
        *lines,
        f"Expanded {counted(trace.expanded, 'node')} and scanned {counted(trace.scanned, 'edge')}.",
    ]


class BuildTrace:
    """The decisions of a build with `record=True`, as `index.build_trace`. Print it to read them as sentences.

    Attributes
    ----------
    n_steps : int
        How many steps the build took.
    truncated : bool
        Whether a phase took more than `max_steps`. The trace then holds only the beginning of that phase.
    """

    def __init__(self, decode: Callable[[], dict[str, tuple[Step, ...]]], n_steps: int, kept: int) -> None:
        """For the library's own use."""
        self._decode = decode
        self.n_steps = n_steps
        self.truncated = kept < n_steps

    def __getstate__(self) -> dict[str, Any]:
        """A pickle leaves out the decoded steps, which are far larger than their log."""
        return {name: value for name, value in vars(self).items() if name not in ("phases", "steps")}

    @cached_property
    def phases(self) -> Mapping[str, tuple[Step, ...]]:
        """The steps by the name of their phase, from "merging cycles" to "backward DFS"."""
        return MappingProxyType(self._decode())

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """The steps of all phases, one phase after the other."""
        return tuple(step for steps in self.phases.values() for step in steps)

    def to_frame(self) -> "pd.DataFrame":
        """List the steps.

        Returns
        -------
        pandas.DataFrame
            One row per step, with its `phase`, the attributes of a `Step` other than `rule`, and its `sentence`.
        """
        rows = [
            step_row(step) | {"phase": phase, "sentence": describe_build_step(step, str)}
            for phase, steps in self.phases.items()
            for step in steps
        ]
        return _frame(rows, ["phase", *_COLUMNS]).drop(columns="rule")

    def __str__(self) -> str:
        lines = ["The recording was truncated."] if self.truncated else []
        for phase, steps in self.phases.items():
            lines.append(f"{phase[0].upper()}{phase[1:]}: {counted(len(steps), 'step')}")
            lines += [f"  {describe_build_step(step, str)}" for step in steps[:_MOST_PRINTED]]
            if len(steps) > _MOST_PRINTED:
                lines.append(f"  … {counted(len(steps) - _MOST_PRINTED, 'more step')}.")
        return "\n".join(lines)

    def __repr__(self) -> str:
        return f"<BuildTrace: {counted(self.n_steps, 'step')}{', truncated' if self.truncated else ''}>"


def _frame(rows: list[dict[str, Any]], columns: list[str]) -> "pd.DataFrame":
    import pandas as pd

    # As objects, so that integer labels beside a None do not turn into floats.
    return pd.DataFrame(rows, columns=columns, dtype=object)
