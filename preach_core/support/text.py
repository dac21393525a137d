"""Numbers and lists in words."""

from collections.abc import Hashable, Sequence

_LONGEST_PATH = 60


def counted(number: int, noun: str, plural: str = "") -> str:
    """A number with its noun: "1 node", "1,204 nodes"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def number_text(value: float, digits: int = 3) -> str:
    """A number rounded to a few digits.

    >>> number_text(0.04567), number_text(12.0), number_text(123456), number_text(123456, 2)
    ('0.0457', '12', '123,000', '120,000')
    """
    return f"{float(f'{value:.{digits}g}'):,f}".rstrip("0").rstrip(".")


def time_text(ns: float) -> str:
    """Nanoseconds in the unit that fits.

    >>> time_text(8.41), time_text(999.9), time_text(2.5e9)
    ('8.41 ns', '1 µs', '2.5 s')
    """
    ns = float(f"{ns:.3g}")
    unit, factor = next((pair for pair in (("s", 1e9), ("ms", 1e6), ("µs", 1e3)) if ns >= pair[1]), ("ns", 1))
    return f"{number_text(ns / factor)} {unit}"


def bytes_text(size: float) -> str:
    """Three digits and a decimal unit.

    >>> bytes_text(640), bytes_text(999_999), bytes_text(1_520_000)
    ('640 B', '1 MB', '1.52 MB')
    """
    size = float(f"{size:.3g}")
    unit, factor = next(
        (pair for pair in (("GB", 1e9), ("MB", 1e6), ("kB", 1e3)) if size >= pair[1]), ("B", 1)
    )
    return f"{size / factor:g} {unit}"


def shown(text: str, most: int = 60) -> str:
    """A piece of the file, quoted and short enough for a message."""
    return f"“{text[:most]}{'…' if len(text) > most else ''}”".encode(errors="replace").decode()


def listed(items: Sequence[str], total: int | None = None, most: int = 3) -> str:
    """A few of many things, in words.

    >>> listed(["a", "b"]), listed(["a", "b", "c", "d", "e"])
    ('a and b', 'a, b, c and 2 more')
    """
    words = list(items[:most])
    if (rest := (len(items) if total is None else total) - len(words)) > 0:
        words.append(f"{rest:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def path_text(path: list[Hashable]) -> str:
    """A path with arrows, without the middle of a long one."""
    if len(path) <= _LONGEST_PATH:
        return " → ".join(map(str, path))
    return path_text([*path[:20], f"… {len(path) - 40:,} more …", *path[-20:]])
