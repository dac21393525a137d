"""The names that a table gives beside its ids, as in `id,name,parent_id` or `source,target,source name,target name`."""

import pyarrow.compute as pc

from preach_core.formats.table.column_names import words
from preach_core.formats.table.rows import Rows

_NAME_WORDS = ("name", "label", "title")


def table_titles(names: list[str], columns: tuple[int, int], body: Rows) -> dict[str, str]:
    """The title of each id in the two `columns`, where another column of the header is named after it."""
    spelled = list(map(words, names[:200]))
    titles: dict[str, str] = {}
    for end in (end for end in columns if end < len(spelled)):
        stem = [word for word in spelled[end] if word != "id"]
        wanted = [[*stem, word] for word in _NAME_WORDS] + ([stem] if stem else [["task"]])
        found = (spelled.index(name) for name in wanted if name in spelled)
        if (place := next((place for place in found if place not in columns), None)) is not None:
            ids, texts = body.columns(end), body.columns(place)
            filled = pc.not_equal(texts, "")
            ids, texts = ids.filter(filled), texts.filter(filled)
            distinct = ids.unique()
            titles |= zip(
                distinct.to_pylist(), texts.take(pc.index_in(distinct, ids)).to_pylist(), strict=True
            )
    return titles
