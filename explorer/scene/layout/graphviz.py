"""Run Graphviz dot, from left to right, in a child process with a time limit."""

import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

from explorer.scene.layout.geometry import ARROW, ASPECT, NODE_HEIGHT, Edges, Layout, Spacing
from explorer.scene.model import Point

TIME_LIMIT = 4.0
_WORKER = Path(__file__).with_name("graphviz_worker.py")


def run_dot(widths: tuple[float, ...], edges: Edges, ranks: list[int] | None, spacing: Spacing) -> Layout:
    """Boxes go by number, so no user's text reaches Graphviz."""
    lines = [
        f"rankdir=LR; ratio={ASPECT if len(widths) > 6 else 'auto'}; nslimit=8;",
        f"nodesep={spacing.within_rank / 72:.3f}; ranksep={spacing.between_ranks / 72:.3f};",
        f'node [shape=box, fixedsize=true, label="", height={NODE_HEIGHT / 72:.3f}];',
        f"edge [arrowsize={ARROW / 11:.2f}];",
        *(f"{node} [width={width / 72:.3f}];" for node, width in enumerate(widths)),
        *(f"{tail} -> {head};" for tail, head in edges),
    ]
    if ranks:  # An invisible chain, with one link in each rank, pins the boxes to their ranks.
        members = defaultdict(list)
        for node, rank in enumerate(ranks):
            members[rank].append(str(node))
        for rank, nodes in members.items():
            lines.append(f"{{rank=same; r{rank} [width=0.01, height=0.01]; {' '.join(nodes)}}}")
        lines += [f"r{rank - 1} -> r{rank} [weight=0];" for rank in range(1, len(members))]
    source = "digraph {\n" + "\n".join(lines) + "\n}"
    command = [sys.executable, "-P", str(_WORKER)]
    done = subprocess.run(
        command, input=source, capture_output=True, text=True, timeout=TIME_LIMIT, check=True
    )
    found = json.loads(done.stdout)
    routes = [[_point(text) for text in (found["edges"][f"{u} {v}"] or "").split()] for u, v in edges]
    if not all(routes):
        raise ValueError("dot left an edge without a route")
    centres = [_point(found["nodes"][str(node)]) for node in range(len(widths))]
    return Layout(centres, [[*route[1:], route[0]] for route in routes], spacing)


def _point(text: str) -> Point:
    x, y = text.removeprefix("e,").split(",")
    return float(x), -float(y)
