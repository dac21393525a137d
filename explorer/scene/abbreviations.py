"""Short forms of long names, which keep what tells the names apart."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

IN_PICTURE = 22
_LONGEST = 70
_BREAK = re.compile(r"[\s/\\.:_]+")


def shorten(text: str, most: int = IN_PICTURE) -> str:
    """Cut out the middle, since long names often differ only at one end."""
    return text if len(text) <= most else f"{text[: most - 1 - most // 3]}…{text[-(most // 3) :]}"


def _prefixes(text: str) -> list[str]:
    return [text[: match.end()] for match in _BREAK.finditer(text[:200]) if 3 < match.end() < len(text) - 2]


class Abbreviations:
    """A long name first loses a beginning that many of `texts` share, and then its middle."""

    def __init__(self, texts: Sequence[str]) -> None:
        counts = Counter(prefix for text in texts for prefix in _prefixes(text))
        self._common = {prefix for prefix, count in counts.items() if count >= max(3, len(texts) / 4)}
        self._known = {text: self._cut(text, IN_PICTURE) for text in texts}
        for most in range(IN_PICTURE + 4, _LONGEST, 4):  # Names that came out alike get more room.
            alike = defaultdict(list)
            for text, short in self._known.items():
                alike[short].append(text)
            self._known |= {
                text: self._cut(text, most) for group in alike.values() if group[1:] for text in group
            }

    def _cut(self, text: str, most: int) -> str:
        if len(text) <= most:
            return text
        shared = [prefix for prefix in _prefixes(text) if prefix in self._common]
        return shorten("…" + text.removeprefix(shared[-1]) if shared else text, most)

    def __call__(self, text: str) -> str:
        return self._known.get(text) or self._cut(text, IN_PICTURE)
