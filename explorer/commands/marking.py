"""`preach mark`: one table for a class, from the files that the Practice page gave its students."""

from typing import Any

from rich.cells import cell_len

from explorer.commands.terminal import literal, print_json, source_of, tell
from explorer.exercises.hand_in import Work, read_work
from explorer.exercises.tasks import TOPICS
from preach_core import PreachError
from preach_core.formats.read import read_bytes
from preach_core.limits import DEFAULT_LIMITS

CAUTION = "The marks follow from each file's seed and answers. This is no defence against cheating."


def mark(files: list[str], as_json: bool) -> bool:
    """Print the marks, and return whether every file could be marked. One that cannot does not stop the rest."""
    marked, problems = [], []
    for file in files:
        try:
            marked.append((file, read_work(read_bytes(source_of(file), DEFAULT_LIMITS))))
        except (PreachError, OSError) as error:
            problems.append({"file": file, "message": getattr(error, "strerror", None) or str(error)})
    marked.sort(key=lambda entry: entry[1].name.casefold())
    if as_json:
        print_json({"students": [_record(*entry) for entry in marked], "problems": problems})
    elif marked:
        print(*_table(marked), sep="\n")
    for problem in problems:
        tell(f"{problem['file']}: not marked. {problem['message']}")
    if marked:
        tell(CAUTION)
    return not problems


def _record(file: str, work: Work) -> dict[str, Any]:
    topics = {topic: score._asdict() for topic, score in work.by_topic().items()}
    return {"file": file, "name": work.name, "set": work.seed, "topics": topics, **work.total._asdict()}


def _table(marked: list[tuple[str, Work]]) -> list[str]:
    """Right steps out of all steps. The last row has each topic's share over the whole class."""
    rows = [["Name", "Set", *(topic.title for topic in TOPICS.values()), "All", "Score", "Open", "File"]]
    scores = [[*work.by_topic().values(), work.total] for _, work in marked]
    for (file, work), own in zip(marked, scores, strict=True):
        right, answered, steps = work.total
        fractions = [f"{score.right}/{score.steps}" for score in own]
        rest = [_percent(right, steps), str(steps - answered), literal(file)]
        rows.append([literal(work.name), str(work.seed), *fractions, *rest])
    *shares, whole = (
        _percent(sum(score.right for score in column), sum(score.steps for score in column))
        for column in zip(*scores, strict=True)
    )
    rows.append([f"Class of {len(marked)}", "", *shares, "", whole, "", ""])
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]

    def line(row: list[str]) -> str:
        name = row[0] + " " * (widths[0] - cell_len(row[0]))
        return "  ".join([name, *map(str.rjust, row[1:-1], widths[1:]), row[-1]]).rstrip()

    return [line(row) for row in rows]


def _percent(right: int, steps: int) -> str:
    return f"{100 * right / steps:.0f} %"
