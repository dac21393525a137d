"""The options that say how to read FILE, declared once for all commands."""

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any

from typer import BadParameter, Option


@dataclass(frozen=True)
class ReadOptions:
    """The options of `read_graph`, and `hubs` and `tuned`. What is None is found from the file's content."""

    format: Annotated[
        str | None, Option(metavar="KEY", help="Read FILE as this format, such as csv, adjlist or dot.")
    ] = None
    encoding: Annotated[
        str | None, Option(metavar="NAME", help="The text encoding of FILE, such as cp1252.")
    ] = None
    header: Annotated[
        bool | None, Option("--header/--no-header", help="Whether a table's first row names its columns.")
    ] = None
    columns: Annotated[
        tuple[str, str] | None,
        Option(metavar="FROM TO", help="Where edges start and end: column names, or positions from 0."),
    ] = None
    direction: Annotated[
        str | None, Option(metavar="WAY", help="Turn the edges: forward, reverse or both.")
    ] = None
    relation: Annotated[
        list[str] | None,
        Option(metavar="NAME", help="An OBO relation that counts as an edge. May be repeated."),
    ] = None
    split: Annotated[
        bool | None, Option("--split/--no-split", help="Whether a cell such as 'a, b' lists several names.")
    ] = None
    hubs: Annotated[
        str, Option(metavar="N", help="Add N hubs to the index, or 'auto'.", show_default=False)
    ] = "0"
    tuned: Annotated[bool, Option("--tuned", help="Build the tuned index, which is faster.")] = False

    def for_reader(self) -> dict[str, Any]:
        columns = self.columns and tuple(int(c) if _is_count(c) else c for c in self.columns)
        same = {name: getattr(self, name) for name in ("format", "encoding", "header", "direction", "split")}
        return same | {"columns": columns, "relations": self.relation or None}

    def for_builder(self) -> dict[str, Any]:
        if self.hubs != "auto" and not _is_count(self.hubs):
            raise BadParameter(f"{self.hubs!r} is neither a count nor 'auto'.", param_hint="'--hubs'")
        return {"hubs": self.hubs if self.hubs == "auto" else int(self.hubs), "tuned": self.tuned}


def with_read_options(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer the fields of `ReadOptions` in place of the command's parameter `options`."""
    fields = inspect.signature(ReadOptions).parameters
    own = [p for p in inspect.signature(command).parameters.values() if p.name != "options"]

    @functools.wraps(command)
    def gather(**values: Any) -> None:
        options = ReadOptions(**{name: values.pop(name) for name in fields})
        options.for_builder()  # A mistake should show before a long read.
        command(options=options, **values)

    parameters = [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in (*own, *fields.values())]
    gather.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    gather.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return gather


def _is_count(text: str) -> bool:
    return text.isascii() and text.isdecimal() and len(text) <= 9
