"""Whole recordings, word for word. The numbers alone cannot tell a sentence from its opposite."""

import itertools
from pathlib import Path

import pytest

import preach_core as pc
from preach_core.heuristics import RULES, SETTINGS
from preach_core.inspection import CONDENSE, CONTRACT, DFS, LEVELS, Kind, inspect
from tests.transcripts import TOUR, assert_transcript, heading, lettered

H = pc.Heuristics
FOLDER = Path(__file__).parent / "transcripts"
SIDES = ("forward", "backward")

# What the tour lacks: an edge within a group, and a priority that falls in the queue.
CORNERS = "AB AC CB CD DE ED EF FD FE"
BUILDS = {
    **{
        f"build_{phase.lower().replace(' ', '_')}": (TOUR, "degree", [phase])
        for phase in (CONDENSE, CONTRACT, *LEVELS, *DFS)
    },
    "build_corner_cases": (CORNERS, "remaining", [CONDENSE, CONTRACT, DFS[0]]),
}
# For each transcript: the edges, the options of the build, and the pairs to ask under each setting.
QUERIES = {
    "query_first_tests": (
        TOUR,
        {},
        {H.PREACH: "AA GH AB BC AC AM BD AE VX UY AK", H.DFS: "FK", H.PTREE_RANGE: "AD", H.ABOVE: "DA"},
    ),
    "query_preach": (TOUR, {}, {H.PREACH: "CU CW FP AX GW"}),
    "query_dfs_ranges": (TOUR, {}, {H.DFS: "UP NV NW FP FU"}),
    "query_levels": (TOUR, {}, {H.LEVELS: "BM CP"}),
    "query_rch": (TOUR, {}, {H.RCH: "CW JX"}),
    "query_bidirectional_bfs": (TOUR, {}, {H.NONE: "CX CW DA EA"}),
    "query_hubs": (TOUR, {"hubs": 2}, {H.HUBS: "AV AB EA NA VW"}),
    "query_tuned": (TOUR, {"tuned": True}, {~H.NONE: "CP CW AX", H.FILTERS: "AB AU"}),
    # On the tour, the backward search never ends in an own range.
    "query_corner_cases": ("AB BD CD CF DE DF FG", {}, {H.OWN_RANGE: "AE"}),
}


def recorded_build(name):
    edges, priority, phases = BUILDS[name]
    index = pc.build_index(lettered(edges), record=True, priority=priority)
    steps = index.build_trace.to_frame()
    return index, steps[steps.phase.isin(phases)]


def recorded_queries(name):
    edges, options, pairs = QUERIES[name]
    index = pc.build_index(lettered(edges), **options)
    return index, [
        index.explain(s, t, heuristics=setting) for setting in pairs for s, t in pairs[setting].split()
    ]


@pytest.mark.parametrize("name", BUILDS)
def test_a_build_reads_as_its_transcript(name):
    index, steps = recorded_build(name)
    lines = [*heading(index, BUILDS[name][0]), f"Priority: {BUILDS[name][1]}"]
    for phase, rows in steps.groupby("phase", sort=False):
        lines += ["", f"[{phase}]", *rows.sentence]
    assert_transcript(FOLDER / f"{name}.txt", lines)


@pytest.mark.parametrize("name", QUERIES)
def test_queries_read_as_their_transcript(name):
    index, traces = recorded_queries(name)
    inside, names = inspect(index), {setting: name for name, setting in SETTINGS.items()} | {~H.NONE: "Tuned"}
    lines = heading(index, QUERIES[name][0])
    if len(inside.hubs):
        lines.append(f"Hubs: {' '.join(inside.describe(hub).members[0] for hub in inside.hubs)}")
    for trace in traces:
        lines += ["", f"[{names.get(trace.heuristics) or f'{trace.heuristics.name} alone'}] {trace}"]
    assert_transcript(FOLDER / f"{name}.txt", lines)


def test_the_transcripts_hold_every_kind_of_step_and_every_rule_on_both_sides():
    steps = [step for name in QUERIES for trace in recorded_queries(name)[1] for step in trace.steps]
    built = {kind for name in BUILDS for kind in recorded_build(name)[1].kind}
    assert built | {step.kind for step in steps} == set(Kind)

    in_search = [step for step in steps if step.other is not None]
    assert {(step.rule, step.side) for step in in_search} >= set(itertools.product(RULES, SIDES))
    assert {(step.values["hub_lies"], step.side) for step in in_search if step.rule is H.HUBS} == set(
        itertools.product(["ahead", "behind"], SIDES)
    )
    # The levels say the same from both ends, so their first test never gets to the backward side.
    assert {(step.rule, step.side) for step in steps if step.other is None} >= {
        *((rule, "forward") for rule in (*RULES, H.HUBS, H.FILTERS)),
        *((rule, "backward") for rule in H.DFS),
    }
    kinds = ["test", "expand", "queue", "seen", "meet", "exhausted"]
    assert {(step.kind, step.side) for step in steps} >= set(itertools.product(kinds, SIDES))


def test_no_transcript_is_left_over():
    assert {path.stem for path in FOLDER.iterdir()} == {*BUILDS, *QUERIES}
