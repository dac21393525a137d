"""Compile the kernels before the first page needs them, and show how far that has come.

The large samples follow in idle moments, because they take seconds, for which a whole class would wait.
"""

import threading
import time

import streamlit as st

from explorer.samples import samples
from explorer.ui.sources import load_sample
from explorer.ui.view import View
from explorer.ui.visitors import is_served
from explorer.views.graph import answer_scene
from preach_core import Graph, build_index
from preach_core.inspection import inspect
from preach_core.support.arrays import Progress

_done = threading.Event()
_first = threading.Lock()
_IDLE_SECONDS, _IDLE_SHARE = 2, 0.03
_SLOW_BYTES = 50_000


def warm_up() -> None:
    if _done.is_set():
        return
    bar = st.empty()

    def stage(what: str, start: float, end: float) -> Progress:
        def report(_phase: str, share: float) -> None:
            bar.progress(
                start + (end - start) * share, f"Compiling {what}. Only the very first start takes long."
            )

        report(what, 0)
        return report

    graph = Graph.from_edges([(0, 1), (1, 0), (1, 2), (3, 2)])
    index = build_index(graph, progress=stage("the build", 0.02, 0.35))
    build_index(graph, record=True, progress=stage("the recorder", 0.35, 0.6))
    stage("the search", 0.6, 0.8)
    index.explain(0, 2)
    stage("batches of queries", 0.8, 1)
    inspect(index).survey([0], [1])
    inspect(index).first_tests([0], [1])
    inspect(index).bounds(0, 0)
    inspect(index).search_space(0, 0)
    index.descendants(0)
    _done.set()
    if is_served() and _first.acquire(blocking=False):
        threading.Thread(target=_open_samples, name="samples", daemon=True).start()
    bar.empty()


def _open_samples() -> None:
    for key in [key for key, sample in samples().items() if sample.path.stat().st_size > _SLOW_BYTES]:
        while True:
            before = time.process_time()
            time.sleep(_IDLE_SECONDS)
            if time.process_time() - before < _IDLE_SHARE * _IDLE_SECONDS:
                break
        view = View(load_sample(key))
        answer_scene(view.index, view.source, view.target, framing=view.framing)
