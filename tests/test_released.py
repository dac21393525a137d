"""Whatever worked with the release (commit 545df3d) still works. Additions are allowed.

Each probe in `tests/released/` uses the product as a program, a script or a visitor would, and returns short facts
by subject. `released/facts.json` holds the facts of the release, and every one of them must still be found.

If this fails, mend the product, or a probe that no longer fits the app's insides. Never edit the facts. After
adding to a probe, record them again: copy this file and `tests/released/` into a checkout of the release, run
`python -m tests.test_released` there, and copy `facts.json` back.
"""

import contextlib
import json
import tempfile
from pathlib import Path

import pytest

from tests.released import command, library, links

FACTS = Path(__file__).resolve().parent / "released" / "facts.json"
PROBES = [
    library.names,
    library.graphs,
    library.errors,
    library.indexes,
    library.steps,
    library.rivals_and_experiments,
    library.views,
    command.commands,
    links.links,
    links.graphs_in_links,
    links.quizzes,
]
SLOW_PROBES = [library.timing_view]


def facts_of(probe):
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        return {subject: list(facts) for subject, facts in probe().items()}


def lost(released, now):
    """The facts that no longer hold, by subject."""
    gone = {
        subject: [fact for fact in facts if fact not in now.get(subject, [])]
        for subject, facts in released.items()
    }
    return {subject: facts for subject, facts in gone.items() if facts}


@pytest.mark.parametrize(
    "probe",
    [*PROBES, *(pytest.param(probe, marks=pytest.mark.slow) for probe in SLOW_PROBES)],
    ids=lambda probe: probe.__name__,
)
def test_what_was_released_still_holds(probe):
    released, now = json.loads(FACTS.read_text(encoding="utf-8"))[probe.__name__], facts_of(probe)
    gone = lost(released, now)
    assert not gone, "\n".join(
        f"{subject}\n  lost: {facts}\n  now:  {now.get(subject)}" for subject, facts in gone.items()
    )


@pytest.mark.parametrize(
    ("changed", "breaks"),
    [
        (lambda a, b=1, *, c=2, new=3: None, False),
        (lambda a, b=1, *, new=3, c=2: None, False),
        (lambda a, b=1, *, c=2, new: None, True),
        (lambda a, new=3, b=1, *, c=2: None, True),
        (lambda a, *, b=1, c=2: None, True),
        (lambda a, /, b=1, *, c=2: None, True),
        (lambda a, b=1, *, c=9: None, True),
        (lambda a, b=1, *, renamed=2: None, True),
    ],
)
def test_a_signature_may_only_gain_options(changed, breaks):
    released, now = (
        {"call": list(library.signature(call))} for call in (lambda a, b=1, *, c=2: None, changed)
    )
    assert bool(lost(released, now)) == breaks


if __name__ == "__main__":
    dump = json.JSONEncoder(ensure_ascii=False).encode
    sections = (
        f"{dump(probe.__name__)}: {{\n"
        + ",\n".join(f"  {dump(subject)}: {dump(facts)}" for subject, facts in facts_of(probe).items())
        + "\n}"
        for probe in PROBES + SLOW_PROBES
    )
    FACTS.write_text("{\n" + ",\n".join(sections) + "\n}\n", encoding="utf-8")
