"""What one visitor is looking at. It follows them from page to page."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from explorer.hosting.work import build
from explorer.scene.excerpts import Opened, is_small
from explorer.scene.framing import Framing
from explorer.ui.edited import Edited, has_edits
from explorer.ui.sources import TYPED, Loaded
from explorer.views.query.finder import opening_node, opening_query
from explorer.views.query.gains import TYPICAL, Gains, gains
from preach_core import Heuristics, Index
from preach_core.graph.typed_names import NodeIds
from preach_core.heuristics import EXTENSIONS
from preach_core.inspection import inspect
from preach_core.support.arrays import Progress

ALL_SWITCHES = Heuristics.PREACH | EXTENSIONS
MODES = {
    "graph": {
        "answer": "Path",
        "descendants": "Descendants",
        "ancestors": "Ancestors",
        "between": "Between",
        "loops": "Cycles",
        "cycles": "Watch the cycles merge",
        "edit": "Edit",
    },
    "hierarchy": {
        "split": "Edge split",
        "height": "Height is order",
        "spaces": "Search spaces",
        "what-if": "What if",
        "any-order": "Any order",
    },
    "coverage": {"rule": "By deciding rule", "cost": "By size of search"},
    "timing": {
        "queries": "Queries",
        "spread": "Slowest queries",
        "build": "Build cost",
        "scaling": "Scaling",
    },
}
HUB_COUNTS = ("0", "4", "16", "64", "256", "auto")


@dataclass
class View:
    """`node`, `source`, `target` and `first` are ids: positions among the graph's labels."""

    loaded: Loaded
    node: int = 0
    source: int = 0
    target: int = 0
    first: list[int] | None = None
    """The nodes that "Any order" contracts before the rest."""
    switches: Heuristics = ALL_SWITCHES
    rival: Heuristics | None = None
    side: int = 0
    show: str | None = None
    """One of `SHOWS`, or None to let each page choose."""
    opened: Opened = ()
    modes: dict[str, str] = field(
        default_factory=lambda: {page: next(iter(modes)) for page, modes in MODES.items()}
    )
    priority: str = "degree"
    root_order: str = "largest"
    shuffle: int = 0
    hubs: str = "0"
    tuned: bool = False
    quiz: int = 1
    question: int = 0
    in_quiz: bool = False
    """Whether /practice shows the quiz that a link asked for, in place of the exercises."""
    work: dict[str, dict[str, str]] = field(default_factory=dict)
    """By page, the parameters that hold a student's place and answers. Loading a graph leaves them alone."""
    # The rest is not part of a link.
    answers: dict[tuple[int, int], tuple[int, bool]] = field(default_factory=dict)
    """The choice made, and whether it was right, by quiz and question."""
    picking_target: bool = False
    opening_node: int = 0
    suggested: int | None = None
    """The node that a page proposed, as long as the visitor has not chosen one."""
    suggested_query: tuple[int, int] | None = None
    """Likewise for the query."""
    shown: str = ""
    """What the current page has chosen, which a link must keep because its steps depend on it."""
    loads: int = 0
    """Counts the graphs loaded, so that widgets can start afresh with each."""
    notices: list[str] = field(default_factory=list)
    own: Loaded | None = None
    """The visitor's own graph, which stays at hand while they look at a sample."""
    set_aside: list[Loaded] = field(default_factory=list)
    """Own graphs that another has replaced, and that the visitor may want back."""
    held: int | None = None
    """The node that was clicked first, where a new edge is to start."""
    pending: list[Callable[[Progress | None], Edited]] = field(default_factory=list)
    """Steps of editing that are asked for and not yet made."""
    _rebuilt: tuple[dict[str, Any], Index] | None = None

    def __post_init__(self) -> None:
        self.load(self.loaded)

    def load(self, loaded: Loaded, *, keep_names: bool = False) -> None:
        """Swap the graph, and choose what is worth seeing on it, or else the nodes of the same names."""
        self._show(loaded, keep_names)
        self.pending.clear()
        if not loaded.sample:
            self._make_own(loaded)

    def take_edit(self, edited: Edited) -> None:
        """Go on with the graph on show after a step of editing, and choose the nodes that the step names."""
        if self.own is self.loaded:
            self.own = None  # It lives on in the edits.
        self._show(edited, keep_names=True)
        if not edited.sample:
            self._make_own(edited)
        match edited.last and edited.last.ends:
            case (tail, head):
                self.source, self.target = tail, head
            case (node,):
                self.target = node

    def _make_own(self, loaded: Loaded) -> None:
        """One file that follows another is no loss. Edits, typed text, and a file that these displace would be."""
        old, self.own = self.own, loaded
        self.discard(loaded)
        if old is None or old is loaded:
            return
        if has_edits(old):
            self.set_aside.append(old)
        elif not old.address and (TYPED in (old.title, loaded.title) or has_edits(loaded)):
            self.set_aside = [kept for kept in self.set_aside if has_edits(kept) or kept.title != old.title]
            self.set_aside.append(old)

    def discard(self, loaded: Loaded) -> None:
        self.set_aside = [kept for kept in self.set_aside if kept is not loaded]

    @property
    def holds_work(self) -> bool:
        """Would the end of the session lose a graph that is not on show?"""
        return bool(self.set_aside) or (
            self.own is not None and self.own is not self.loaded and not self.own.address
        )

    def _show(self, loaded: Loaded, keep_names: bool) -> None:
        labels, old, sample = loaded.index.graph.labels, self.loaded.index.graph.labels, loaded.sample
        found = [
            labels.find(old[node]) if keep_names else None for node in (self.node, self.source, self.target)
        ]
        chosen = [node for node in found if node is not None]
        if len(chosen) < len(found):
            if sample:
                chosen = [labels.position(label) for label in (sample.node, *sample.query)]
            else:
                chosen = [opening_node(loaded.index), *opening_query(loaded.index)]
            chosen = [new if same is None else same for same, new in zip(found, chosen, strict=True)]
        if not keep_names:
            race = ALL_SWITCHES, None if is_small(loaded.index) else Heuristics.NONE
            self.switches, self.rival = (sample and sample.race) or race
            self.show = None
        self.node, self.source, self.target = chosen
        self.opening_node = self.suggested = self.node
        self.suggested_query = None if sample or keep_names else (self.source, self.target)
        self.loaded, self.loads, self._rebuilt = loaded, self.loads + 1, None
        self.opened, self.first, self.answers = (), None, {}
        self.picking_target, self.held = False, None

    def build_options(self) -> dict[str, Any]:
        """Where the visitor departs from the paper."""
        options: dict[str, Any] = {}
        if self.priority != "degree":
            options["priority"] = self.priority
        if self.root_order != "largest":
            options["root_order"] = self.root_order
        if "random" in (self.priority, self.root_order):
            options["seed"] = self.shuffle
        if self.hubs != "0":
            options["hubs"] = self.hubs if self.hubs == "auto" else int(self.hubs)
        if self.tuned:
            options["tuned"] = True
        return options

    def built(self, progress: Progress | None = None) -> Index:
        options = self.build_options()
        if not options:
            return self.loaded.index
        if self._rebuilt is None or self._rebuilt[0] != options:
            self._rebuilt = options, build(self.loaded.index.graph, progress, **options)
        return self._rebuilt[1]

    @property
    def index(self) -> Index:
        return self.built()

    @property
    def component(self) -> int:
        """The chosen node, as a node of the index."""
        return int(inspect(self.loaded.index).dag.component[self.node])

    def holds(self, ids: Iterable[object]) -> bool:
        """A click may arrive after the graph was swapped, and its ids go on to kernels that check no bounds."""
        return all(isinstance(node, int) and 0 <= node < self.loaded.index.graph.n_nodes for node in ids)

    def find(self, text: str) -> int:
        """The id of the node with this name. Raises `UnknownNodeError` with near matches."""
        ids = NodeIds(self.loaded.index.graph.labels)
        padded_number = ids[text] is None and text.strip().isdecimal() and len(text) < 20  # Such as 007.
        found = ids[str(int(text))] if padded_number else None
        return ids.position(text) if found is None else found

    def suggest(self, node: int) -> None:
        """Each page opens on a node that makes its point, until the visitor chooses one for all pages."""
        if self.node == self.suggested:
            self.node = self.suggested = node

    def suggest_typical_race(self) -> None:
        """A race opens on a query of the median gain, unless the visitor or a sample has chosen one."""
        if self.rival is not None and (self.source, self.target) == self.suggested_query:
            self.source, self.target = self.suggested_query = self.gains().queries[TYPICAL][0]

    def gains(self) -> Gains:
        """Against the rival, or without one against bidirectional BFS."""
        usable = inspect(self.index).usable
        return gains(self.index, usable(self.switches), usable(self.rival or Heuristics.NONE))

    @property
    def framing(self) -> Framing:
        return Framing(self.show, self.opened)

    def choose(self, node: int) -> None:
        self.node, self.suggested = node, None

    def choose_end(self, node: int) -> None:
        """Clicks set s and t in turn."""
        setattr(self, "target" if self.picking_target else "source", node)
        self.choose(node)
        self.picking_target = not self.picking_target

    def show_path(self, source: int, target: int) -> None:
        """Ask this question on `/`."""
        self.source, self.target, self.modes["graph"] = source, target, "answer"
