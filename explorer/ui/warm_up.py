"""Compile the kernels before the first page needs them, and show how far that has come."""

import threading

import streamlit as st

from preach_core import Graph, build_index
from preach_core.inspection import inspect
from preach_core.support.arrays import Progress

_done = threading.Event()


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
    _done.set()
    bar.empty()
