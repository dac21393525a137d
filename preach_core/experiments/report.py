"""A result in words and as a plain table."""

import textwrap
from collections.abc import Sequence

from preach_core.experiments.measurements import Measurements
from preach_core.experiments.methods import EXTENSIONS, KNOWN, PREACH, RIVALS, TUNED, WITH_HUBS
from preach_core.experiments.own import WRONG
from preach_core.experiments.published import HARDWARE
from preach_core.support.text import bytes_text, counted, number_text, time_text

_NOISE = 1.15
"""A smaller ratio than this between two times is called a tie."""
_INGREDIENTS = {"RCH": "the hierarchy (RCH)", "Levels": "the levels", "DFS ranges": "the DFS ranges"}
_WIDTH = 100


def findings(result: Measurements) -> list[str]:
    """Sentences on what PReaCH gains, which of its parts helps most, and how the rivals fare, as far as each was timed."""
    kinds = [kind for kind in result.kinds if kind != "random"] or list(result.kinds)
    sentences = [
        *(_own(result, method, kinds) for method in result.methods if method not in KNOWN),
        _gain(result, kinds),
        _best_part(result, kinds),
        _hubs(result, kinds),
        _tuned(result, kinds),
        _best_rival(result, kinds),
        _best_extension(result, kinds),
    ]
    return [sentence for sentence in sentences if sentence] or list(result.notes)


def _pace(speed_up: float) -> str:
    if speed_up >= _NOISE:
        return f"{number_text(speed_up, 2)} times as fast"
    return "about as fast" if speed_up > 1 / _NOISE else f"{number_text(1 / speed_up, 2)} times as slow"


def _paces(speed_ups: dict[str, float | None]) -> str:
    return " and ".join(f"{_pace(value)} on {kind} queries" for kind, value in speed_ups.items() if value)


def _gain(result: Measurements, kinds: list[str]) -> str:
    paces = _paces({kind: result.speed_up(PREACH, kind) for kind in kinds})
    return paces and f"Against bidirectional BFS, PReaCH is {paces}."


def _best_part(result: Measurements, kinds: list[str]) -> str:
    gains = {kind: {part: result.speed_up(part, kind) or 0 for part in _INGREDIENTS} for kind in kinds}
    complete = {kind: parts for kind, parts in gains.items() if all(parts.values())}
    helped: dict[str, list[str]] = {}
    for kind, parts in complete.items():
        best = max(parts, key=parts.__getitem__)
        if parts[best] >= _NOISE:
            helped.setdefault(best, []).append(kind)
    if not helped:
        return "None of its parts helps much alone." if complete else ""
    clauses = [f"{_INGREDIENTS[part]} for {' and '.join(kinds)} queries" for part, kinds in helped.items()]
    return f"Alone, what helps most is {', and '.join(clauses)}."


def _hubs(result: Measurements, kinds: list[str]) -> str:
    paces = _paces({kind: result.speed_up(WITH_HUBS, kind, over=PREACH) for kind in kinds})
    return paces and f"Against PReaCH, the extension with hubs is {paces}."


def _tuned(result: Measurements, kinds: list[str]) -> str:
    paces = _paces({kind: result.speed_up(TUNED, kind, over=PREACH) for kind in kinds})
    plain, tuned = result.build(PREACH), result.build(TUNED)
    if not (paces and plain and plain.nbytes and tuned and tuned.nbytes):
        return ""
    time, size = _multiple(tuned.seconds / plain.seconds), _multiple(tuned.nbytes / plain.nbytes)
    return f"Tuning makes PReaCH {paces}, for {time} build time and {size} size."


def _multiple(ratio: float) -> str:
    return "about the same" if 1 / _NOISE < ratio < _NOISE else f"{number_text(ratio, 2)} times the"


def _is_wrong(result: Measurements, method: str) -> bool:
    return result.stopped.get(method, "").startswith(WRONG)


def _own(result: Measurements, method: str, kinds: list[str]) -> str:
    if _is_wrong(result, method):
        return f"{method} gave a wrong answer, and so has no times."
    paces = _paces({kind: result.speed_up(method, kind, over=PREACH) for kind in kinds})
    return paces and f"Against PReaCH, {method} is {paces}."


def _best_rival(result: Measurements, kinds: list[str]) -> str:
    return _best_of(RIVALS, result, kinds, "No rival of the paper that finished answers clearly faster.")


def _best_extension(result: Measurements, kinds: list[str]) -> str:
    others = [method for method in EXTENSIONS if method != TUNED]
    listed = ", ".join(method for method in others if method in result.methods)
    names = " or ".join(listed.rsplit(", ", 1))
    return _best_of(others, result, kinds, f"PReaCH is not clearly beaten by {names}.")


def _best_of(methods: Sequence[str], result: Measurements, kinds: list[str], otherwise: str) -> str:
    """The largest lead that one of `methods` has over PReaCH, with what it costs to build."""
    leads = [
        (lead, rival, kind)
        for rival in methods
        for kind in kinds
        if (lead := result.speed_up(rival, kind, over=PREACH))
    ]
    if not leads:
        return ""
    lead, rival, kind = max(leads)
    own, theirs = result.build(PREACH), result.build(rival)
    if lead < _NOISE or not own or not theirs:
        return otherwise
    cost = theirs.seconds / own.seconds
    build = f"but takes {number_text(cost, 2)} times as long" if cost >= _NOISE else "and takes no longer"
    return f"{rival} is {_pace(lead)} as PReaCH on {kind} queries, {build} to build."


def text_table(result: Measurements) -> str:
    """For each kind of query the time and the speed-up, then the build, with one line per method."""
    facts, kinds = result.facts, result.kinds
    rows = [["Method", *(title for kind in kinds for title in (kind, "speed-up")), "build", "size"]]
    for method in result.methods:
        cells = [method]
        for kind in kinds:
            timing, speed_up = result.timing(method, kind), result.speed_up(method, kind)
            cells += [
                time_text(timing.ns) if timing else "stopped",
                number_text(speed_up) if speed_up else "",
            ]
        build = result.build(method)
        cells.append(
            time_text(build.seconds * 1e9) if build else "stopped" if method in result.stopped else ""
        )
        rows.append([*cells, bytes_text(build.nbytes) if build and build.nbytes is not None else ""])
    sizes = (facts.n_nodes, "node"), (facts.n_edges, "edge"), (facts.n_levels, "level")
    share = "" if facts.positive_share is None else f", {facts.positive_share:.1%} of random pairs positive"
    machine = result.environment
    other = "other " if any(_is_wrong(result, method) for method in result.stopped) else ""
    remarks = [
        *(f"{method} was stopped. {reason}" for method, reason in result.stopped.items()),
        *result.notes,
        " ".join(findings(result)) if result.timings else "",
        f"Times are per query, speed-ups are over bidirectional BFS, and all {other}answers agree. "
        f"Seed {result.settings.seed}, {machine['processor']}, Python {machine['python']}, numba {machine['numba']}.",
    ]
    return "\n".join(
        [
            ", ".join(counted(*size) for size in sizes) + share,
            "",
            *_aligned(rows),
            *_published_lines(result),
            "",
            *(textwrap.fill(remark, _WIDTH) for remark in remarks if remark),
        ]
    )


def _published_lines(result: Measurements) -> list[str]:
    paper = result.published
    if paper is None:
        return []
    rows = [["Method", "positive", "negative", "build"]]
    for method in result.methods:
        times = [paper.query_ns(method, kind) for kind in rows[0][1:3]]
        if any(times):
            times.append((paper.build_seconds(method) or 0) * 1e9)
            rows.append([method, *(time_text(ns) if ns else "" for ns in times)])
    return ["", f"The paper's {paper.name}, on other hardware ({HARDWARE}):", *_aligned(rows)]


def _aligned(rows: list[list[str]]) -> list[str]:
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    return ["  ".join([row[0].ljust(first), *map(str.rjust, row[1:], widths)]).rstrip() for row in rows]
