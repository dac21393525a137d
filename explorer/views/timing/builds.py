"""What each index costs: the time to build it, where that time goes, and its size."""

import itertools

import plotly.graph_objects as go

from explorer.scene.styles import ACCENT, BACKWARD, FORWARD, GREY
from explorer.views.timing.sheet import PAPER_MARKER, Rows, log_axis, translucent
from preach_core.experiments import Result
from preach_core.experiments.methods import PREACH, RIVALS, WITH_HUBS
from preach_core.inspection import CONDENSE
from preach_core.support.text import bytes_text, number_text, time_text

_TIME, _PHASES, _SIZE = range(3)
_BAR = {"type": "bar", "orientation": "h", "width": 0.62}
_BAR_SHARE = 0.72
_SHORTEST_NAMED = 0.0095
"""The share of the panel that one letter of a phase's name needs."""


def build_figure(result: Result, methods: tuple[str, ...] = ()) -> go.Figure:
    """`methods` are the rows, where some have not run yet."""
    rows = methods or result.methods
    sheet = Rows(rows, ["Build time", "Where that time goes", "Index size"], [1, 2.3, 1])
    sheet.layout["barmode"] = "overlay"
    paper = result.published
    published = {method: 1e9 * time for method in rows if paper and (time := paper.build_seconds(method))}
    times = {build.method: 1e9 * build.seconds for build in result.builds}
    sizes = {build.method: float(build.nbytes) for build in result.builds if build.nbytes is not None}
    for panel, values, more, label in ((_TIME, times, published, time_text), (_SIZE, sizes, {}, bytes_text)):
        sheet.axis("x", panel).update(
            log_axis([*values.values(), *more.values()], label, share=_BAR_SHARE, ticks=3)
        )
        sheet.add(
            panel,
            **_BAR,
            marker={"color": GREY, "opacity": 0.6},
            x=list(values.values()),
            y=sheet.rows(values),
        )
        sheet.write(panel, 1, {method: label(value) for method, value in values.items()})
    sheet.excuse(_TIME, result, times)
    sheet.write(_SIZE, 0.01, dict.fromkeys(times.keys() - sizes.keys(), "<i>not measured</i>"), "left")
    _phase_bars(sheet, result)
    if paper and published:
        sheet.add(
            _TIME,
            name=f"the paper's {paper.name}, on other hardware",
            mode="markers",
            marker=PAPER_MARKER,
            x=list(published.values()),
            y=sheet.rows(published),
            hovertext=[f"{method} in the paper: {time_text(ns)}" for method, ns in published.items()],
        )
    return sheet.figure()


def _phase_bars(sheet: Rows, result: Result) -> None:
    sheet.axis("x", _PHASES).update(
        range=[0, 1], tickformat=".0%", tickvals=[0.25, 0.5, 0.75], showgrid=False
    )
    others = itertools.cycle([ACCENT, "#6b6f78", "#b9a6e8", "#b4b9c2"])
    for phase in dict.fromkeys(phase for build in result.builds for phase in build.phases):
        builds = [build for build in result.builds if phase in build.phases]
        shares = [build.phases[phase] / (build.seconds or 1) for build in builds]
        before = [sum(list(build.phases.values())[: list(build.phases).index(phase)]) for build in builds]
        side = {"forward": FORWARD, "backward": BACKWARD}.get(phase.split()[0])
        colour = GREY if phase == CONDENSE else side or next(others)
        sheet.add(
            _PHASES,
            **_BAR,
            name=phase,
            marker={
                "color": translucent(colour, 0.22 if side and "levels" in phase else 0.55),
                "line": {"color": colour, "width": 1},
            },
            x=shares,
            base=[time / (build.seconds or 1) for time, build in zip(before, builds, strict=True)],
            y=sheet.rows(build.method for build in builds),
            hovertext=[
                f"<b>{build.method}</b>, {phase}: {time_text(1e9 * build.phases[phase])}" for build in builds
            ],
        )
        for build, start, share in zip(builds, before, shares, strict=True):
            if share > _SHORTEST_NAMED * max(map(len, phase.split(maxsplit=1))):
                name = phase if share > _SHORTEST_NAMED * len(phase) else phase.replace(" ", "<br>", 1)
                middle = start / build.seconds + share / 2
                sheet.write(
                    _PHASES, middle, {build.method: f'<span style="font-size: 12px">{name}</span>'}, "center"
                )


def build_sentence(result: Result) -> str:
    own = result.build(PREACH) or result.build(WITH_HUBS)
    if own is None or not own.nbytes:
        return "A label or a stored number costs time and memory once, and saves time on every query."
    sentences = [f"{own.method} takes {time_text(1e9 * own.seconds)} to build, and {bytes_text(own.nbytes)}."]
    gains = [result.timing(method, "random") for method in ("Bidirectional BFS", own.method)]
    if gains[0] and gains[1] and gains[0].ns > gains[1].ns:
        queries = number_text(max(1, round(1e9 * own.seconds / (gains[0].ns - gains[1].ns))), 2)
        sentences.append(
            f"Against bidirectional BFS, that time is won back after about {queries} random queries."
        )
    rivals = [build for build in result.builds if build.method in RIVALS]
    if rivals:
        smallest = min(rivals, key=lambda build: build.nbytes or 0)
        sentences.append(f"The smallest rival is {smallest.method}, with {bytes_text(smallest.nbytes or 0)}.")
    return " ".join(sentences)
