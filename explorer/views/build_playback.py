"""Frames for each phase of the build: what a recorded step changes in the drawing, and its pseudocode line."""

from collections.abc import Iterator, Mapping, Sequence

from explorer.hosting import work
from explorer.scene.cache import per_index
from explorer.scene.drawing import Drawing
from explorer.scene.model import Frame
from explorer.scene.names import Names, bold
from explorer.scene.styles import SIDE_NAMES
from preach_core import Index, Step
from preach_core.inspection import CONDENSE, Kind, describe_build_step, inspect, step_nodes

_MOST_STEPS = 6000
_QUICK_TO_REPLAY = 5_000_000

MERGING_CODE = (
    "visit(v):",
    "  push v as a new group",
    "  for each edge v → w:",
    "    w is new: visit(w)",
    "    w in an open group: merge",
    "    else: nothing changes",
    "  if v is not first: return",
    "  pop the group: one node",
)
CONTRACTION_CODE = (
    "queue all sources and sinks",
    "while the queue is not empty:",
    "  v ← a node of lowest priority",
    "  for each edge that v has left:",
    "    v is a source: the edge is forward",
    "    v is a sink: the edge is backward",
    "    queue a new source or sink",
)
LEVELS_CODE = (
    "for each root r: push r",
    "  while the stack is not empty:",
    "    v ← pop",
    "    for each neighbour w of v:",
    "      L(w) ← max(L(w), L(v) + 1)",
    "      if no edge is awaited at w: push w",
    "  note the size of r's tree",
)
DFS_CODE = (
    "for each root r: visit(r)",
    "visit(v):  φ(v) ← the next number",
    "  for each neighbour w of v:",
    "    visit(w), or skip it if numbered",
    "  φ̂(v) ← the last number given",
    "  φ_min(v) ← least φ_min of a neighbour",
    "  φ_gap(v) ← largest end on offer",
    "  p_tree(v) ← widest range on offer",
)
_LINES = {
    Kind.VISIT: 1,
    Kind.MERGE: 4,
    Kind.PASS: 5,
    Kind.RETREAT: 6,
    Kind.CLOSE: 7,
    Kind.READY: 6,
    Kind.CONTRACT: 2,
    Kind.ASSIGN: 4,
    Kind.REQUEUE: 6,
    Kind.LEVEL_ROOT: 0,
    Kind.LEVEL_TAKE: 2,
    Kind.LEVEL_UPDATE: 4,
    Kind.TREE_SIZE: 6,
    Kind.DFS_ENTER: 1,
    Kind.DFS_SKIP: 3,
    Kind.DFS_FINISH: 4,
    Kind.BOUND_MIN: 5,
    Kind.BOUND_GAP: 6,
    Kind.BOUND_PTREE: 7,
}


def replays_quickly(index: Index) -> bool:
    """Recording means building again, which a very large graph does only on request."""
    return index.graph.n_nodes + index.graph.n_edges <= _QUICK_TO_REPLAY


def recorded(index: Index, phase: str, nodes: tuple[int, ...]) -> tuple[Step, ...]:
    """The steps of a phase that concern these nodes, and the edges between them."""
    return _replay(index, phase == CONDENSE, nodes)[phase]


@per_index
def _replay(index: Index, merging: bool, nodes: tuple[int, ...]) -> Mapping[str, tuple[Step, ...]]:
    with work.room_for("Recording the build", work.build_bytes(index.graph.n_nodes, index.graph.n_edges)):
        return inspect(index).replay(nodes, _MOST_STEPS, merging=merging)


def _begin(steps: Sequence[Step], drawing: Drawing) -> Iterator[tuple[Step, Frame, int, int]]:
    """Each step with a frame that has its sentence, line and focus, and with its two nodes."""
    for step in steps:
        node, other = step_nodes(step)
        frame = Frame(describe_build_step(step, bold), _LINES[step.kind])
        frame.look_at(
            drawing.nodes[node], drawing.edges.get((node, other)) or drawing.edges.get((other, node))
        )
        yield step, frame, node, other


def _title(title: str, excerpt: bool) -> str:
    return f"{title} (drawn nodes only)" if excerpt else title


def _show_stack(frame: Frame, stack: list[int], names: Names, excerpt: bool) -> None:
    frame.show_list(
        _title("Stack, top first", excerpt), "stacked", map(names.brief, reversed(stack)), len(stack)
    )


def merging_frames(steps: Sequence[Step], drawing: Drawing, excerpt: bool) -> Iterator[Frame]:
    # Each group: where it starts on the kernel's stack, and its nodes.
    stack: list[tuple[int, list[int]]] = []
    for step, frame, node, other in _begin(steps, drawing):
        frame.focus[1:] = []
        edge = drawing.edges.get((other, node) if step.kind is Kind.VISIT else (node, other))
        frame.look_at(edge)
        frame.set(edge, "cycle-edge" if step.kind is Kind.MERGE else "walked-edge")
        if step.kind is Kind.VISIT:
            stack.append((step.values["place"], [node]))
            frame.set(drawing.nodes[node], "stacked")
        elif step.kind in (Kind.MERGE, Kind.CLOSE):
            start = step.values["place"]
            group = [member for place, members in stack if place >= start for member in members]
            stack = [entry for entry in stack if entry[0] < start]
            if step.kind is Kind.MERGE:
                stack.append((start, group))
            for member in group:
                frame.set(drawing.nodes[member], "done" if step.values.get("size") == 1 else "cycle")
        groups = (
            ", ".join(drawing.nodes[member].text for member in members[:4]) + ", …" * (len(members) > 4)
            for _, members in reversed(stack)
        )
        frame.show_list(_title("Stack of groups, top first", excerpt), "stacked", groups, len(stack))
        yield frame


def contraction_frames(
    steps: Sequence[Step], drawing: Drawing, names: Names, excerpt: bool
) -> Iterator[Frame]:
    waiting: dict[int, int] = {}  # The priority of each node in the queue, in the order of arrival.
    for step, frame, node, other in _begin(steps, drawing):
        side, mark = step.side.number, drawing.nodes[node]
        if step.kind is Kind.ASSIGN:
            frame.line = _LINES[Kind.ASSIGN] + side
            frame.set(drawing.link(node, other, side), f"{SIDE_NAMES[side]}-edge")
        elif step.kind is Kind.CONTRACT:
            frame.say += _tie_remark(waiting, node, names)
            del waiting[node]
            frame.set(mark, "contracted", f"#{step.values['order']}")
        else:
            waiting.pop(node, None)
            waiting[node] = step.values["priority"]
            if step.kind is Kind.READY:
                frame.set(mark, ("source", "sink")[side])
                frame.line = frame.line if other >= 0 else 0
        queue = (f"{names.brief(v)}: {waiting[v]}" for v in sorted(waiting, key=waiting.__getitem__))
        frame.show_list(_title("Queue, with priorities", excerpt), "plain", queue, len(waiting))
        yield frame


def _tie_remark(waiting: Mapping[int, int], node: int, names: Names) -> str:
    tied = [other for other, priority in waiting.items() if priority == waiting[node]]
    if len(tied) == 1 or tied[0] != node:
        return ""
    others = names.bold(tied[1]) if len(tied) == 2 else f"{len(tied) - 1:,} others"
    return f"\nIt ties with {others}, but has waited longer. Any of them would be right."


def level_frames(steps: Sequence[Step], drawing: Drawing, names: Names, excerpt: bool) -> Iterator[Frame]:
    stack: list[int] = []
    for step, frame, node, other in _begin(steps, drawing):
        side, mark = step.side.number, drawing.nodes[node]
        if step.kind is Kind.LEVEL_UPDATE:
            frame.set(drawing.link(other, node, side), "walked-edge")
            frame.set(mark, None if step.values["awaited"] else "stacked", f"≥ {step.values['level']}")
            if not step.values["awaited"]:
                stack.append(node)
                frame.line = _LINES[Kind.LEVEL_UPDATE] + 1
        elif step.kind is not Kind.TREE_SIZE:
            stack = [waiting for waiting in stack if waiting != node]
            frame.set(mark, "done", str(step.values["level"]))
        _show_stack(frame, stack, names, excerpt)
        yield frame


def dfs_frames(steps: Sequence[Step], drawing: Drawing, names: Names, excerpt: bool) -> Iterator[Frame]:
    stack: list[int] = []
    for step, frame, node, other in _begin(steps, drawing):
        side, mark = step.side.number, drawing.nodes[node]
        if step.kind is Kind.DFS_ENTER:
            stack.append(node)
            frame.line = frame.line if other >= 0 else 0
            frame.set(mark, "stacked", str(step.values["number"]))
            frame.set(drawing.link(other, node, side), f"{SIDE_NAMES[side]}-tree")
        elif step.kind is Kind.DFS_SKIP:
            frame.set(drawing.link(node, other, side), "other-edge")
        elif step.kind is Kind.DFS_FINISH:
            stack.pop()
            frame.set(mark, "done")
        _show_stack(frame, stack, names, excerpt)
        yield frame
