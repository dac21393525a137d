"""The errors that the library raises on purpose."""

from collections.abc import Hashable, Sequence

__all__ = ["GraphFormatError", "InputError", "LimitError", "PreachError", "UnknownNodeError"]


class PreachError(Exception):
    """The base of every error that bad input can cause."""


class InputError(PreachError, ValueError):
    """An argument that makes no sense, such as two arrays of unequal length."""


class LimitError(PreachError):
    """Input or work that exceeds a limit on size, depth or time."""


class GraphFormatError(PreachError, ValueError):
    """A file that cannot be read. Each parameter is also an attribute.

    Parameters
    ----------
    cause
        What is wrong, as a sentence.
    remedy
        What to do about it.
    file, line
        The file's name and the line, counted from 1. Either is None where it is not known.
    """

    def __init__(
        self, cause: str, *, remedy: str = "", file: str | None = None, line: int | None = None
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.remedy = remedy
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.file, f"line {self.line}" if self.line else None]))
        return f"{place + ': ' if place else ''}{self.cause} {self.remedy}".rstrip()


class UnknownNodeError(PreachError, LookupError):
    """A label or an id that the graph does not hold. `node` and `matches` are also attributes.

    Parameters
    ----------
    node
        The label or the id that was asked for.
    matches
        Labels that resemble it. The message suggests them.
    message
        Replaces the usual first sentence of the message.
    """

    def __init__(self, node: object, matches: Sequence[Hashable] = (), message: str = "") -> None:
        super().__init__(node, matches, message)
        self.node = node
        self.matches = tuple(matches)
        self._message = message or f"The graph has no node named {node!r}."

    def __str__(self) -> str:
        if not self.matches:
            return self._message
        return f"{self._message} Did you mean {' or '.join(map(repr, self.matches))}?"
