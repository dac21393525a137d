"""Play a query step by step on a drawing."""

from collections import Counter, deque
from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from explorer.scene.drawing import Room, draw_dag
from explorer.scene.excerpts import CROWDED, is_small, whole_dag
from explorer.scene.framing import AUTOMATIC, BESIDE_WORDS, CLOSE_UP, MAP, Framing, largest_legible
from explorer.scene.model import Frame, Scene, ground_of
from explorer.scene.names import Names
from explorer.scene.styles import SIDE_NAMES
from explorer.views.query.finder import among_others
from explorer.views.query.first_test import first_test_table
from explorer.views.query.search_excerpt import BUDGETS, SearchExcerpt, search_excerpt
from explorer.views.query.search_map import search_panel, unrecorded
from explorer.views.query.wording import path_words, question
from preach_core import Heuristics, Index, Step
from preach_core.inspection import RULE_NAMES, SIDES, Kind, inspect, sentence, step_nodes
from preach_core.support.text import counted

QUERY_CODE = (
    "if s and t are one node: yes",
    "test s, then t: a rule may decide",
    "each side in turn takes a node v:",
    "  for each neighbour w of v:",
    "    if the other side has met w: yes",
    "    if this side has met w: skip it",
    "    if a rule says w leads there: yes",
    "    if a rule says it cannot: drop w",
    "    otherwise: queue w",
    "when the search runs dry: no",
)
_LINES = {
    Kind.SAME: 0,
    Kind.TEST: 1,
    Kind.REJECT: 1,
    Kind.EXPAND: 2,
    Kind.MEET: 4,
    Kind.SEEN: 5,
    Kind.ACCEPT: 6,
    Kind.PRUNE: 7,
    Kind.QUEUE: 8,
    Kind.EXHAUSTED: 9,
}
_MOST_RECORDED = 8000
_NOT_SHORTEST = " This is the path that the index found, and a shorter one may exist."


class QueryPlay:
    """One recorded query, drawn. `source` and `target` are ids."""

    def __init__(
        self,
        index: Index,
        source: int,
        target: int,
        heuristics: Heuristics | None,
        framing: Framing | None = None,
        room: Room = BESIDE_WORDS,
        *,
        every_edge: bool = False,
    ) -> None:
        """With a `framing` it is a close-up that fits the `room`, and otherwise the whole graph."""
        self.index, self.names = index, Names(index)
        self.trace, self.path = inspect(index).explain(source, target, heuristics, _MOST_RECORDED)
        component = inspect(index).dag.component
        self.ends = int(component[source]), int(component[target])
        if framing is None:
            self.chosen = SearchExcerpt(whole_dag(index), frozenset(range(len(self.trace.steps))))
        else:
            excerpt = partial(search_excerpt, index, self.trace, self.ends, self.path)
            budget = largest_legible(BUDGETS, lambda most: draw_dag(index, excerpt(most, ()).part).fits(room))
            self.chosen = excerpt(budget, framing.opened)
        self.drawing = draw_dag(index, self.chosen.part, every_edge=every_edge)
        for hub in inspect(index).hubs.tolist() if Heuristics.HUBS in self.trace.heuristics else []:
            if hub in self.drawing.nodes:
                self.drawing.nodes[hub].tag = "hub"
        self.drawing.nodes[self.ends[0]].tag = "s"
        self.drawing.nodes[self.ends[1]].tag = "s t" if self.ends[0] == self.ends[1] else "t"
        # In a crowd, all that the search has not touched steps back.
        crowded = len(self.drawing.nodes) > CROWDED and not self.chosen.part.caption
        for node, mark in self.drawing.nodes.items():
            mark.style = "faint" if crowded and node not in self.ends else "plain"
        for edge, mark in self.drawing.edges.items():
            if Heuristics.RCH in self.trace.heuristics:
                mark.style = f"{SIDE_NAMES[inspect(index).edge_side(*edge)]}-{'faint' if crowded else 'idle'}"
            elif crowded:
                mark.style = "faint"
        self._queues: list[deque[int]] = [deque(), deque()]

    def frames(self) -> Iterator[tuple[int, Frame]]:
        """Each frame, with the number of the kernel's step at which it ends. The path takes one step more."""
        trace, skipped = self.trace, []
        for place, step in enumerate(trace.steps):
            last = place == len(trace.steps) - 1
            if place not in self.chosen.shown:
                skipped.append(step)
                self._track(step)
                continue
            unrecorded = trace.n_steps - len(trace.steps) if last else 0
            if skipped or unrecorded:
                yield place + unrecorded, self._summary(skipped, unrecorded)
                skipped = []
            self._track(step)
            yield place + 1 + unrecorded, self._frame(step, queues_known=not unrecorded)
        if self.path:
            yield trace.n_steps + 1, self.path_frame()

    def _track(self, step: Step) -> None:
        queue = self._queues[step.side.number]
        if step.kind is Kind.EXPAND:
            queue.popleft()
        elif step.kind in (Kind.QUEUE, Kind.TEST):
            queue.append(step_nodes(step)[0])

    def _show_queues(self, frame: Frame) -> None:
        for side in SIDES:
            queue, name = self._queues[side], SIDE_NAMES[side]
            frame.show_list(
                f"{name.capitalize()} queue", f"{name}-queued", map(self.names.brief, queue), len(queue)
            )

    def _frame(self, step: Step, queues_known: bool) -> Frame:
        node, via = step_nodes(step)
        mark, edge = self.drawing.nodes.get(node), self.drawing.link(via, node, step.side.number)
        frame = Frame(sentence(self.trace, step, self.names.bold_label), _LINES[step.kind])
        frame.set(edge, f"{step.side}-followed")
        if step.kind is not Kind.EXHAUSTED:
            frame.look_at(mark, edge)
        rule = RULE_NAMES[step.rule].removesuffix(" range").replace("backward ", "b. ") if step.rule else ""
        match step.kind:
            case Kind.TEST | Kind.QUEUE:
                frame.set(mark, f"{step.side}-queued")
            case Kind.EXPAND:
                frame.set(mark, f"{step.side}-expanded")
            case Kind.PRUNE | Kind.REJECT:
                frame.set(mark, "pruned", f"✕ {rule}")
            case Kind.ACCEPT | Kind.MEET | Kind.SAME:
                frame.set(mark, "decisive", f"✓ {rule or ('meet' if step.kind is Kind.MEET else 'same')}")
        if (
            step.kind in (Kind.TEST, Kind.REJECT, Kind.ACCEPT)
            and via < 0
            and self.trace.heuristics & ~Heuristics.RCH
        ):
            frame.line = _LINES[Kind.TEST]
            frame.table = first_test_table(self.index, self.ends, self.trace.heuristics, step)
        elif queues_known:
            self._show_queues(frame)
        return frame

    def _summary(self, steps: list[Step], unrecorded: int) -> Frame:
        """One frame for the steps that are not drawn."""
        counts = Counter(step.kind for step in steps)
        verbs = {
            Kind.EXPAND: "expanded",
            Kind.QUEUE: "queued",
            Kind.PRUNE: "dropped",
            Kind.SEEN: "met before",
        }
        told = ", ".join(f"{counts[kind]:,} {verb}" for kind, verb in verbs.items() if counts[kind])
        say = f"{counted(len(steps), 'step')} on nodes that are not drawn: {told}." if steps else ""
        if unrecorded:
            say += f" The recording is full, so {counted(unrecorded, 'more step')} ran unseen. The answer is exact."
        frame = Frame(say.strip(), line=3)
        parents = {(step_nodes(step)[1], step.side.number) for step in steps}
        frame.look_at(*(mark for fold, mark in self.drawing.folds.items() if fold[:2] in parents))
        if not unrecorded:
            self._show_queues(frame)
        return frame

    def path_frame(self) -> Frame:
        trace, nodes = self.trace, self.path or []
        labels = trace.path or []
        through = " It passes through a merged cycle." if len(labels) > len(nodes) else ""
        work = (
            f"The search expanded {counted(trace.expanded, 'node')}."
            if trace.expanded
            else "It took no search."
        )
        frame = Frame(f"Yes, and here is a real path: {path_words(self.names, labels)}.{through} {work}")
        frame.say += _NOT_SHORTEST * (len(labels) > 2)
        for node in nodes:
            frame.set(self.drawing.nodes.get(node), "path")
        for edge in self.drawing.edges.keys() & set(pairwise(nodes)):
            frame.set(self.drawing.edges[edge], "path-edge")
        if trace.expanded and not trace.truncated:
            self._show_queues(frame)
        elif not trace.expanded and trace.steps[-1].rule:
            frame.table = first_test_table(self.index, self.ends, trace.heuristics, trace.steps[-1])
        return frame


def query_scene(
    index: Index,
    source: int,
    target: int,
    heuristics: Heuristics | None = None,
    *,
    framing: Framing = AUTOMATIC,
) -> Scene:
    """A drawn search opens at its start, and an instant answer on the test that gave it. A map opens finished."""
    shown = framing.choose(index, BESIDE_WORDS, has_map=True)
    if shown == MAP:
        return framing.applied(_map_scene(index, source, target, heuristics), shown)
    play = QueryPlay(index, source, target, heuristics, framing if shown == CLOSE_UP else None)
    trace = play.trace
    opening = Frame(f"{question(play.names, trace)} Press Play, or step with the arrow keys.")
    frames = [opening, *(frame for _, frame in play.frames())]
    start = 0 if trace.expanded else len(trace.steps)
    if not is_small(index):
        opening.table = among_others(index, trace)
    panels = [play.drawing.panel(centre=play.ends[0])]
    return framing.applied(
        Scene("A query", panels, frames, QUERY_CODE, start, play.chosen.part.caption), shown
    )


def _map_scene(index: Index, source: int, target: int, heuristics: Heuristics | None) -> Scene:
    panel, trace = search_panel(index, source, target, heuristics)
    last, names = trace.steps[-1], Names(index)
    table = among_others(index, trace)
    if last.rule and not trace.expanded:
        table = first_test_table(
            index, tuple(inspect(index).dag.component[[source, target]].tolist()), trace.heuristics, last
        )
    ending = sentence(trace, last, names.bold_label) + (
        f"\nThe path that the search found, which need not be the shortest: {path_words(names, trace.path)}."
        if trace.path
        else ""
    )
    frames = [
        Frame(f"{question(names, trace)} Each step scans one edge.", table=table, result=True),
        Frame(f"{question(names, trace)} {ending}", table=table, result=True),
    ]
    ground = ground_of(index, [panel], spread=True)
    return Scene("A query", [panel], frames, caption=ground.caption + unrecorded(trace), ground=ground)
