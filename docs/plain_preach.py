"""PReaCH (Merz and Sanders, 2014) in plain Python, to read beside the paper and to change.

It takes the same steps as the compiled kernels in `preach_core/index`, and tells each with a `yield Step(…)`,
which you can skip on a first reading. Where the paper leaves a choice it follows the kernels, unless it is
given a `random.Random`, which then decides every tie.

>>> index = PlainIndex(nx.DiGraph([("git", "curl"), ("curl", "zlib")]))
>>> index.reachable("git", "zlib"), list(index.query("zlib", "git"))
(True, [Step(kind='reject', side='forward', node='zlib', other=None, value='level')])
"""

import heapq
import itertools
from collections import deque
from collections.abc import Collection, Hashable, Iterable, Iterator
from dataclasses import dataclass
from random import Random
from typing import Any, NamedTuple, TypeAlias

import networkx as nx

Node: TypeAlias = Hashable
FORWARD, BACKWARD = SIDES = "forward", "backward"  # The backward side does all the same, against the edges.
OTHER = {FORWARD: BACKWARD, BACKWARD: FORWARD}
RULES = ("level", "backward_level", "own_range", "ptree_range", "above", "below", "gap")
SAYS_YES = ("own_range", "ptree_range")


class Step(NamedTuple):
    kind: str  # As in docs/api.md
    side: str
    node: Node
    other: Node = None  # The neighbour that the step came from or looked at
    value: int | str | None = None  # The number assigned, or the rule that held


@dataclass
class Values:
    """What a node stores for one side."""

    level: int = 0  # L: the edges of the longest path from a source
    number: int = 0  # φ: the DFS number, from 1
    phi_hat: int = 0  # φ̂: the last number in its DFS subtree
    phi_min: int = 0  # The smallest number that it reaches
    phi_gap: int = 0  # It reaches no number between this one and its own
    p_tree: Node = None  # An earlier node that it reaches, with a large subtree


class PlainIndex:
    def __init__(self, graph: nx.DiGraph, rng: Random | None = None) -> None:
        # In every tie the smaller ticket wins: first come, first served, or else by lot.
        self.ticket = rng.random if rng else itertools.count().__next__
        self.merge_cycles(graph)
        self.order: dict[Node, int] = {}
        # The hierarchy: for each side and node, the neighbours of higher order.
        self.upward: dict[str, dict[Node, list[Node]]] = {side: {v: [] for v in self.nodes} for side in SIDES}
        self.values = {side: {v: Values() for v in self.nodes} for side in SIDES}
        self.tree_size: dict[str, dict[Node, int]] = {side: {} for side in SIDES}
        self.build_steps = list(self.contract())
        self.build_steps += [step for side in SIDES for step in self.assign_levels(side)]
        self.build_steps += [step for side in SIDES for step in self.assign_numbers(side)]

    def by_ticket(self, nodes: Iterable[Node]) -> list[Node]:
        return sorted(nodes, key=lambda _: self.ticket())

    def merge_cycles(self, graph: nx.DiGraph) -> None:
        """§2: the first member of each strongly connected component stands for all of it."""
        place = {v: position for position, v in enumerate(graph)}.__getitem__
        self.component = {v: v for v in graph}
        for members in nx.strongly_connected_components(graph):
            self.component |= dict.fromkeys(members, min(members, key=place))
        dag = nx.relabel_nodes(nx.DiGraph(graph), self.component)
        self.nodes = sorted(dag, key=place)
        self.neighbours = {
            side: {v: sorted(set(adjacent[v]) - {v}, key=place) for v in self.nodes}
            for side, adjacent in ((FORWARD, dag.succ), (BACKWARD, dag.pred))
        }

    def contract(self) -> Iterator[Step]:
        """§3.1: remove sources and sinks, smallest degree first. Each keeps the edges that it still has."""
        left = {side: {v: len(self.neighbours[side][v]) for v in self.nodes} for side in SIDES}
        degree = {v: left[FORWARD][v] + left[BACKWARD][v] for v in self.nodes}
        queue: list[tuple[int, float, Node]] = []
        for v in self.nodes:
            if left[BACKWARD][v] == 0 or left[FORWARD][v] == 0:
                heapq.heappush(queue, (degree[v], self.ticket(), v))
                yield Step("ready", FORWARD if left[BACKWARD][v] == 0 else BACKWARD, v, None, degree[v])
        while queue:
            *_, v = heapq.heappop(queue)
            side = FORWARD if left[BACKWARD][v] == 0 else BACKWARD  # A source's edges lead forward.
            self.order[v] = len(self.order) + 1
            self.upward[side][v] = [w for w in self.neighbours[side][v] if w not in self.order]
            yield Step("contract", side, v, None, self.order[v])
            for w in self.upward[side][v]:
                yield Step("assign", side, v, w)
                left[OTHER[side]][w] -= 1
                if left[OTHER[side]][w] == 0 and left[side][w] > 0:  # Else it is in the queue already.
                    heapq.heappush(queue, (degree[w], self.ticket(), w))
                    yield Step("ready", side, w, v, degree[w])

    def assign_levels(self, side: str) -> Iterator[Step]:
        """§3.2: a node hands its level on once all its own incoming edges have arrived."""
        at, awaited = self.values[side], {v: len(self.neighbours[OTHER[side]][v]) for v in self.nodes}
        for root in self.by_ticket(v for v in self.nodes if awaited[v] == 0):
            stack, size = [root], 0
            while stack:
                v, size = stack.pop(), size + 1
                yield Step("level_root" if v == root else "level_take", side, v, None, at[v].level)
                for w in self.by_ticket(self.neighbours[side][v]):
                    at[w].level = max(at[w].level, at[v].level + 1)
                    yield Step("level_update", side, w, v, at[w].level)
                    awaited[w] -= 1
                    if awaited[w] == 0:
                        stack.append(w)
            self.tree_size[side][root] = size
            yield Step("tree_size", side, root, None, size)

    def assign_numbers(self, side: str) -> Iterator[Step]:
        """§3.3: one depth-first search from the sources, largest tree first."""
        at, size, number = self.values[side], self.tree_size[side], 0
        roots = sorted(self.by_ticket(size), key=lambda root: -size[root])
        stack: list[tuple[Node, Iterator[Node]]] = [(None, iter(roots))]  # None is the parent of the roots.
        while stack:
            v, rest = stack[-1]
            if (w := next(rest, None)) is None:
                stack.pop()
                if v is not None:
                    at[v].phi_hat = number
                    yield Step("dfs_finish", side, v, None, number)
                    yield from self.take_bounds(side, v)
            elif at[w].number:
                yield Step("dfs_skip", side, v, w, at[w].number)
            else:
                number = at[w].number = number + 1
                stack.append((w, iter(self.by_ticket(self.neighbours[side][w]))))
                yield Step("dfs_enter", side, w, v, number)

    def take_bounds(self, side: str, v: Node) -> Iterator[Step]:
        """All of v's neighbours are finished, and it takes the best of what they offer."""
        at, own = self.values[side], self.values[side][v]
        neighbours = self.by_ticket(self.neighbours[side][v])
        own.phi_min = min([own.number] + [at[w].phi_min for w in neighbours])  # Lemma 6
        if own.phi_min < own.number:
            yield Step("bound_min", side, v, min(neighbours, key=lambda w: at[w].phi_min), own.phi_min)
        # Lemma 7. Even a φ_gap at or above φ(v) counts: leaving it out would give wrong answers.
        ends = {w: max(at[w].phi_gap, at[w].phi_hat if at[w].number < own.number else 0) for w in neighbours}
        own.phi_gap = max(ends.values(), default=0)
        if own.phi_gap:
            yield Step("bound_gap", side, v, max(ends, key=lambda w: ends[w]), own.phi_gap)
        # Lemma 5. A node with a later number lies in v's own range, and would add nothing.
        offers = [(w, p) for w in neighbours for p in self.by_ticket([w, at[w].p_tree]) if p is not None]
        if earlier := [(w, p) for w, p in offers if at[p].number < own.number]:
            w, own.p_tree = max(earlier, key=lambda offer: len(self.subtree(side, offer[1])))
            yield Step("bound_ptree", side, v, w, at[own.p_tree].number)

    def subtree(self, side: str, v: Node) -> range:
        """The paper's range(v): the numbers of v's DFS subtree."""
        return range(0) if v is None else range(self.values[side][v].number, self.values[side][v].phi_hat + 1)

    def first_rule(self, side: str, v: Node, goal: Node, rules: Collection[str]) -> str | None:
        """The first of these rules that decides whether this side can get from v to another node, its goal."""
        own, number = self.values[side][v], self.values[side][goal].number
        start, end = (v, goal) if side == FORWARD else (goal, v)
        holds = {
            "level": self.values[FORWARD][start].level >= self.values[FORWARD][end].level,  # Lemma 2
            "backward_level": self.values[BACKWARD][start].level <= self.values[BACKWARD][end].level,
            "own_range": number in self.subtree(side, v),  # Lemma 3
            "ptree_range": number in self.subtree(side, own.p_tree),  # Lemma 5
            "above": number > own.phi_hat,  # Lemma 4
            "below": number < own.phi_min,  # Lemma 6
            "gap": own.phi_gap < number < own.number,  # Lemma 7
        }
        return next((rule for rule in holds if rule in rules and holds[rule]), None)

    def query(self, s: Node, t: Node, rules: Collection[str] = RULES, rch: bool = True) -> Iterator[Step]:
        """Test the pair from both ends, then search from both. Without `rch`, the search follows all edges."""
        s, t = self.component[s], self.component[t]
        if s == t:
            yield Step("same", FORWARD, s)
            return
        start, goal = {FORWARD: s, BACKWARD: t}, {FORWARD: t, BACKWARD: s}
        for side in SIDES:
            if rule := self.first_rule(side, start[side], goal[side], rules):
                yield Step("accept" if rule in SAYS_YES else "reject", side, start[side], None, rule)
                return
            yield Step("test", side, start[side])
        edges = self.upward if rch else self.neighbours
        queues, met_by = {side: deque([start[side]]) for side in SIDES}, {s: FORWARD, t: BACKWARD}
        for side in itertools.cycle(SIDES):
            if not queues[side]:
                continue
            v = queues[side].popleft()
            yield Step("expand", side, v, None, len(edges[side][v]))
            for w in edges[side][v]:
                if met_by.get(w) == OTHER[side]:  # Before the rules: "level" would drop the goal itself.
                    yield Step("meet", side, w, v)
                    return
                if w in met_by:
                    yield Step("seen", side, w, v)
                elif (rule := self.first_rule(side, w, goal[side], rules)) in SAYS_YES:
                    yield Step("accept", side, w, v, rule)
                    return
                elif rule:
                    yield Step("prune", side, w, v, rule)
                else:
                    queues[side].append(w)
                    yield Step("queue", side, w, v)
                met_by[w] = side
            # In the hierarchy a side sees only its half of an up-down path, so both must run dry (Theorem 1).
            if not queues[side] and not (rch and queues[OTHER[side]]):
                yield Step("exhausted", side, v)
                return

    def reachable(self, s: Node, t: Node) -> bool:
        *_, last = self.query(s, t)
        return last.kind in ("same", "meet", "accept")

    def rows(self) -> list[dict[str, Any]]:
        """One row for each node of the input, with the columns of `Index.to_frame()`."""
        rows = [{"node": v, "component": c, "order": self.order[c]} for v, c in self.component.items()]
        for row, side in itertools.product(rows, SIDES):
            row |= {f"{side}_{name}": x for name, x in vars(self.values[side][row["component"]]).items()}
        return rows
