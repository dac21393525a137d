"""One sentence for each step of the build."""

from preach_core.support.text import counted
from preach_core.trace.query_sentences import Namer, span
from preach_core.trace.steps import Kind, Side, Step, step_nodes


def describe_build_step(step: Step, name: Namer) -> str:
    node = name(step.node)
    other = name(step.other) if step_nodes(step)[1] >= 0 else ""
    for describe in (_merging, _contraction, _levels, _dfs):
        if sentence := describe(step, node, other):
            return sentence
    raise ValueError(f"{step.kind} is no step of a build")


def _merging(step: Step, node: str, other: str) -> str | None:
    values = step.values
    match step.kind:
        case Kind.VISIT if other:
            return f"Follow the edge from {other} to {node}, which goes on the stack as a group of its own."
        case Kind.VISIT:
            return f"Start a walk at {node}, which goes on the stack as a group of its own."
        case Kind.MERGE:
            return (
                f"The edge from {node} leads back to {other}, which is still on the stack. That closes a "
                "cycle, so all groups from there on merge into one."
            )
        case Kind.PASS:
            where = "a finished component" if values["closed"] else "the same group"
            return f"The edge from {node} to {other} changes nothing: it leads into {where}."
        case Kind.RETREAT:
            return f"{node} has no edge left, but its group began earlier, so it stays on the stack."
        case Kind.CLOSE if values["size"] == 1:
            return f"No edge led back past {node}, so it lies on no cycle and leaves the stack alone."
        case Kind.CLOSE:
            return (
                f"The group that began at {node} is complete. Its {values['size']:,} nodes all reach each "
                "other, and become one node."
            )
    return None


def _contraction(step: Step, node: str, other: str) -> str | None:
    values, forward = step.values, step.side is Side.FORWARD
    role = "source" if forward else "sink"
    match step.kind:
        case Kind.READY if other:
            return (
                f"With {other} gone, no edge {'enters' if forward else 'leaves'} {node} any more. It is now a "
                f"{role}, and joins the queue with priority {values['priority']}."
            )
        case Kind.READY:
            return (
                f"No edge {'enters' if forward else 'leaves'} {node}, so it is a {role}. It joins the queue "
                f"with priority {values['priority']}."
            )
        case Kind.CONTRACT:
            left = counted(values["edges"], "edge")
            has = f"It is a {role} with {left} left." if values["edges"] else "It has no edge left."
            return (
                f"Contract {node}, which gets order {values['order']}: no priority in the queue is lower than "
                f"its {values['priority']}. {has}"
            )
        case Kind.ASSIGN:
            tail, head, end = (node, other, "tail") if forward else (other, node, "head")
            return f"The edge from {tail} to {head} goes to the {step.side} search, because its {end} went first."
        case Kind.REQUEUE:
            return f"With {other} gone, {node} has one edge fewer, and its priority falls to {values['priority']}."
    return None


def _levels(step: Step, node: str, other: str) -> str | None:
    values, forward = step.values, step.side is Side.FORWARD
    level = "level" if forward else "backward level"
    match step.kind:
        case Kind.LEVEL_ROOT:
            role = "enters it, so it is a source" if forward else "leaves it, so it is a sink"
            return f"Start at {node}. No edge {role}, and its {level} is {values['level']}."
        case Kind.LEVEL_TAKE:
            return f"Take {node} from the stack. All its edges have arrived, so its {level}, {values['level']}, is final."
        case Kind.LEVEL_UPDATE:
            change = (
                f"lifts {node} from {values['before']} to {values['level']}"
                if values["level"] > values["before"]
                else f"leaves {node} at {values['level']}"
            )
            rest = (
                f"It still waits for {counted(values['awaited'], 'edge')}."
                if values["awaited"]
                else "That was the last edge it waited for, so it goes on the stack."
            )
            return f"{other}, on {level} {values['other_level']}, {change}. {rest}"
        case Kind.TREE_SIZE:
            return (
                f"The walk from {node} settled {counted(values['size'], 'node')}. The DFS will use that size "
                "to choose its first roots."
            )
    return None


def _dfs(step: Step, node: str, other: str) -> str | None:
    values = step.values
    match step.kind:
        case Kind.DFS_ENTER if other:
            return f"Go from {other} to {node}, which is new and gets number {values['number']}."
        case Kind.DFS_ENTER:
            return (
                f"Start a tree at {node}, which gets number {values['number']}. When the levels were computed, "
                f"this root's tree held {counted(values['tree_size'], 'node')}."
            )
        case Kind.DFS_SKIP:
            return f"From {node}, skip {other}: it has number {values['other_number']} already."
        case Kind.DFS_FINISH:
            own = span(values["number"], values["phi_hat"])
            return (
                f"{node} is finished. Its subtree holds the numbers {own}: that is its own range (Lemma 3)."
            )
        case Kind.BOUND_MIN:
            return (
                f"{node} takes φ_min = {values['phi_min']} from {other}: no neighbour leads to a smaller "
                "number (Lemma 6)."
            )
        case Kind.BOUND_GAP:
            gap = gap_remark(values["phi_gap"], values["number"])
            source = "the last number in the subtree" if values["direct"] else "the φ_gap"
            return f"{node} takes φ_gap = {values['phi_gap']}, {source} of {other}. {gap} (Lemma 7)."
        case Kind.BOUND_PTREE:
            whose = "the own range" if values["direct"] else "the p_tree range"
            return (
                f"{node} takes {span(values['first'], values['last'])}, {whose} of {other}, as its p_tree "
                "range: a second full range (Lemma 5)."
            )
    return None


def gap_remark(phi_gap: int, number: int) -> str:
    """What a φ_gap above 0 means for the node with this DFS number."""
    if phi_gap >= number:
        return f"That is not below its own number, {number}, so it has no gap"
    if phi_gap == number - 1:
        return f"Its own number, {number}, comes straight after, so it has no gap"
    return f"So a search from it finds no number in {span(phi_gap + 1, number - 1)}, just before its own"
