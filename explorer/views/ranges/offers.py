"""What a node's neighbours offer it for φ_min, φ_gap and p_tree, and why each offer wins, loses or does not count."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from explorer.scene.model import Table
from explorer.scene.names import Names, bold
from preach_core import Index
from preach_core.inspection import NO_NODE, inspect, span

MIN, GAP, TREE = LANES = "φ_min", "φ_gap", "p_tree"
WINS, LOSES, VOID = "offer-wins", "offer-loses", "offer-void"
_BEST = {MIN: "smallest", GAP: "largest", TREE: "longest"}
_WORSE = {MIN: "larger", GAP: "smaller", TREE: "shorter"}
_MOST_NEIGHBOURS, _MOST_TOLD = 4, 2


class Offer(NamedTuple):
    """`numbers` is one DFS number, or for p_tree a subtree. `fate` is also the offer's style."""

    lane: str
    neighbour: int
    numbers: range
    what: str
    fate: str = ""
    why: str = ""

    @property
    def text(self) -> str:
        return span(self.numbers[0], self.numbers[-1]) if self.lane == TREE else str(self.numbers[0])


class Offers:
    """The offers of a node's first few neighbours and of the winners. The index says who won."""

    def __init__(self, index: Index, node: int, side: int) -> None:
        self._inside, self._names, self._side = inspect(index), Names(index), side
        dag, bounds = self._inside.dag, self._inside.bounds(node, side)
        every = dag.head[side, dag.first[side, node] : dag.first[side, node + 1]]
        self.node, self.own = node, self._inside.values(side, node)
        self._taken = {
            MIN: (bounds.min_from, range(bounds.phi_min, bounds.phi_min + 1)),
            GAP: (bounds.gap_from, range(bounds.phi_gap, bounds.phi_gap + 1)),
            TREE: (bounds.ptree_from, range(bounds.ptree_phi, bounds.ptree_phi_hat + 1)),
        }
        winners = {winner for winner, _ in self._taken.values()} - {NO_NODE}
        others = [other for other in every[:_MOST_NEIGHBOURS].tolist() if other not in winners]
        self.neighbours = sorted([*winners, *others[: _MOST_NEIGHBOURS - len(winners)]])
        self.unlisted = len(every) - len(self.neighbours)
        self.all = [self._judged(offer) for other in self.neighbours for offer in self._made_by(other)]

    def _made_by(self, neighbour: int) -> Iterator[Offer]:
        its = self._inside.values(self._side, neighbour)
        yield Offer(MIN, neighbour, range(its.phi_min, its.phi_min + 1), "φ_min")
        if its.phi < self.own.phi:
            yield Offer(GAP, neighbour, range(its.phi_hat, its.phi_hat + 1), "φ̂")
        elif its.phi_gap:
            yield Offer(GAP, neighbour, range(its.phi_gap, its.phi_gap + 1), "φ_gap")
        yield Offer(TREE, neighbour, range(its.phi, its.phi_hat + 1), "own range")
        if its.ptree_phi:
            yield Offer(TREE, neighbour, range(its.ptree_phi, its.ptree_phi_hat + 1), "p_tree range")

    def _judged(self, offer: Offer) -> Offer:
        winner, best = self._taken[offer.lane]
        if offer.lane != GAP and offer.numbers[0] >= self.own.phi:
            fate, why = VOID, f"does not count: it does not come before {self.own.phi}"
        elif (offer.neighbour, offer.numbers) == (winner, best):
            fate, why = WINS, f"is taken: it is the {_BEST[offer.lane]} that counts"
        elif len(offer.numbers) == len(best) and (offer.lane == TREE or offer.numbers == best):
            fate, why = LOSES, "ties, and the first offer stays"
        else:
            fate, why = LOSES, f"loses: it is {_WORSE[offer.lane]}"
        return offer._replace(fate=fate, why=why)

    def reason(self, offer: Offer) -> str:
        return f"The {offer.what} of {self._names.bold(offer.neighbour)}, {offer.text}, {offer.why}."

    def about_the_rest(self, lane: str) -> str:
        """Why the first few offers that were not taken were not."""
        rest = [offer for offer in self.all if offer.lane == lane and offer.fate != WINS]
        return " ".join(map(self.reason, rest[:_MOST_TOLD]))

    def summary(self) -> str:
        if not self.neighbours:
            return "It has no neighbour, so nothing is on offer."
        if any(offer.fate == WINS for offer in self.all):
            return "Now it weighs what its neighbours offer."
        return f"No offer counts, because nothing on offer comes before its own number, {self.own.phi}."

    def table(self, lanes: Sequence[str] = LANES) -> Table | None:
        """A row for each neighbour. The winners of these lanes stand out."""
        if not self.neighbours:
            return None
        table = Table(["Offers", *(f"{lane}\n{_BEST[lane]}" for lane in LANES)], [])
        for row, other in enumerate(self.neighbours):
            when = "earlier" if self._inside.numbers(self._side)[other] < self.own.phi else "later"
            cells = [f"{bold(self._names.brief(other))}, {when}"]
            for column, lane in enumerate(LANES, 1):
                made = [offer for offer in self.all if (offer.neighbour, offer.lane) == (other, lane)]
                cells.append(", ".join(offer.text + " ✓" * (offer.fate == WINS) for offer in made) or "none")
                if lane in lanes and any(offer.fate == WINS for offer in made):
                    table.stress.append((row, column))
                elif all(offer.fate == VOID for offer in made):
                    table.muted.append((row, column))
            table.rows.append(cells)
        if self.unlisted:
            table.rows.append([f"+{self.unlisted:,} more", "", "", ""])
        return table
