"""What the readers of dependency files share."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager

from preach_core.errors import GraphFormatError
from preach_core.formats.graph_builder import GraphBuilder
from preach_core.formats.reader_io import Parsed

MAVEN = r"(?P<name>[\w.-]++:[\w.-]++):[a-z][\w-]*+(?::[\w.${}+-]++){1,3}"
"""group:artifact:type, perhaps a classifier, the version, and perhaps a scope."""


def python_name(name: str) -> str:
    """The one spelling of a Python package's name.

    >>> python_name("Typing_Extensions")
    'typing-extensions'
    """
    return re.sub(r"[-_.]+", "-", name).lower()


def needs_graph(builder: GraphBuilder, title: str, needs: Iterable[tuple[str, Iterable[str]]]) -> Parsed:
    """The graph of things and what each one needs. A thing may come twice, and so may a need."""
    known: dict[str, set[str]] = {}
    for thing, needed in needs:
        builder.mention(thing)
        heads = known.setdefault(thing, set())
        for other in needed:
            if other not in heads:
                heads.add(other)
                builder.edge(thing, other)
    builder.notes.insert(0, f"Read as {title}: each entry leads to those that it needs.")
    return builder.finish()


def text_of(item: Mapping[str, object], key: str) -> str:
    """A value that must be text."""
    if not isinstance(value := item[key], str):
        raise TypeError(key)
    return str(value)


@contextmanager
def expecting(title: str) -> Iterator[None]:
    """Report a document that lacks the shape which its tool always gives it."""
    try:
        yield
    except (AttributeError, LookupError, TypeError) as error:
        what = (
            f"lacks {error.args[0]!r:.60}" if isinstance(error, KeyError) else "has a value of the wrong kind"
        )
        raise GraphFormatError(
            f"The file looks like {title}, but an entry {what}.", remedy="Let the tool write it again."
        ) from None
