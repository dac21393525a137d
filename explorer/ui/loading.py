"""The controls that bring in a graph, and the report on how a file was read."""

import io
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from explorer.hosting import work
from explorer.hosting.budget import BUDGET
from explorer.samples import samples
from explorer.scene.abbreviations import shorten
from explorer.scene.names import visible
from explorer.ui import sources
from explorer.ui.link import as_typed, needs_file
from explorer.ui.markdown import literal
from explorer.ui.stage import download
from explorer.ui.state import try_loading
from explorer.ui.view import View
from explorer.ui.widgets import row, tied
from preach_core import write_graph
from preach_core.formats import FORMATS, WRITERS, Reading

_DETECT = "Detect"
_ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "latin-1", "mac-roman", "shift_jis", "gb18030")
_DIRECTIONS = {"forward": "As written", "reverse": "Reversed", "both": "Both ways"}
_HEADERS = {True: "Line 1 is a header", False: "No header"}


def source_tabs(view: View) -> None:
    upload, typed, generated, sample = st.tabs(
        ["Upload", "Type or paste", "Generate", "Samples"], key="source"
    )
    with upload:
        _upload()
    with typed:
        _typing(view)
    with generated:
        _generators()
    with sample:
        _samples(view)


def _read(
    name: str,
    data: bytes,
    *,
    keep_names: bool = False,
    on_done: Callable[[], object] = lambda: None,
    **options: Any,
) -> None:
    """Load a file. One that fails is kept, so that other options can be tried on it."""
    st.session_state.pop("refused", None)
    error = try_loading(
        lambda progress: sources.read(name, data, progress, **options), keep_names=keep_names, on_done=on_done
    )
    st.session_state["refused"] = name, data, options, error
    on_done()


def _upload() -> None:
    file = st.file_uploader(
        "An edge list, a table, DOT, GraphML, JSON and more, also gzipped",
        max_upload_size=min(work.upload_megabytes(), st.get_option("server.maxUploadSize")),
        key="upload",
    )
    if file and file.file_id != st.session_state.get("uploaded"):
        # A click during a long read starts the page anew, so the file counts as taken only once it is done.
        taken = partial(st.session_state.update, uploaded=file.file_id)
        _read(file.name, file.getvalue(), on_done=taken)


def _typing(view: View) -> None:
    loaded, graph = view.loaded, view.loaded.index.graph
    own_words = loaded.title == sources.TYPED and len(loaded.data) < 100_000
    text = loaded.data.decode(errors="replace") if own_words else as_typed(graph) or ""
    with st.form("typing", border=False):
        edited = st.text_area(
            "Edit these edges, or paste any format",
            text,
            height=190,
            placeholder="flour -> dough -> bread\nyeast -> dough",
            key=f"typed:{view.loads}",
        )
        if st.form_submit_button("Build the index", type="primary"):
            _read(sources.TYPED, edited.encode(errors="replace"), keep_names=True)


def _generators() -> None:
    titles = {"random": "Random DAG", "kronecker": "Kronecker"}
    generator = st.radio(
        "Generator",
        list(titles),
        format_func=titles.__getitem__,
        horizontal=True,
        label_visibility="collapsed",
    )
    defaults = {"nodes": 50, "edges": 100, "scale": 12, "seed": 1}
    with st.form("generating", border=False):
        with row():
            numbers = {
                name: st.number_input(
                    name.capitalize(), *sources.GENERATOR_LIMITS[name], defaults[name], width=90
                )
                for name in sources.GENERATORS[generator]
            }
        st.caption(
            "Independent pairs, pointed along a random order."
            if generator == "random"
            else "2^scale nodes with a few large hubs. Scales 12 and 17 are in the paper."
        )
        pressed = st.form_submit_button("Generate", type="primary")
    if pressed:
        st.session_state.pop("refused", None)
        st.error(literal(try_loading(lambda progress: sources.generate(generator, numbers, progress))))


def _samples(view: View) -> None:
    titles = {key: sample.title for key, sample in samples().items()}
    chosen = view.loaded.sample.key if view.loaded.sample else None
    binding = tied("sample", chosen, lambda key: view.load(sources.load_sample(key)) if key else None)
    st.pills("Sample", list(titles), format_func=titles.__getitem__, label_visibility="collapsed", **binding)


def report(view: View) -> None:
    """What the graph is, how it was read, and what went wrong with the last file."""
    loaded = view.loaded
    if refused := st.session_state.get("refused"):
        name, data, options, error = refused
        st.error(literal(f"{error} The graph on show is unchanged."))
        if data:
            _reading_options("Try other settings", name, data, options, None)
        if st.button("Dismiss", type="tertiary"):
            del st.session_state["refused"]
            st.rerun()
        return
    if loaded.sample:
        st.markdown(f"**{literal(loaded.title)}.** {literal(loaded.sample.notice)}")
        st.caption(literal(loaded.sample.origin))
    elif reading := loaded.reading:
        encoding = f", {reading.encoding}" if reading.encoding else ""
        st.markdown(
            f"**{literal(shorten(loaded.title, 60))}**, read as {literal(FORMATS[reading.format] + encoding)}."
        )
        if reading.first_edges:
            edges = (
                " → ".join(shorten(visible(end), 120) for end in edge) for edge in reading.first_edges[:3]
            )
            st.text("\n".join([*edges, *["…"] * (reading.graph.n_edges > 3)]))
        _reading_options("Read it differently", loaded.title, loaded.data, loaded.options, reading)
    else:
        st.markdown(f"**{literal(loaded.title)}**")
    for note in loaded.index.graph.notes:
        st.caption(literal(note))
    if needs_file(loaded):
        st.caption("This graph is too large to travel in a link. Whoever opens the link needs the file too.")


def _reading_options(
    title: str, name: str, data: bytes, given: dict[str, Any], found: Reading | None
) -> None:
    options: dict[str, Any] = {}
    form = f"{title}:{name}:{given}"

    def ask(label: str, option: str, titles: dict[Any, str]) -> None:
        values = [_DETECT, *titles]
        place = values.index(given[option]) if given.get(option) in titles else 0
        value = st.selectbox(
            label, values, place, lambda value: titles.get(value, _DETECT), key=f"{form}:{option}"
        )
        if value != _DETECT:
            options[option] = value

    with st.popover(title, key=form), st.form(f"{form}:form", border=False, width=460):
        with row():
            ask("Format", "format", FORMATS)
            ask("Encoding", "encoding", {encoding: encoding for encoding in _ENCODINGS})
        with row():
            ask("Header", "header", _HEADERS)
            ask("Direction", "direction", _DIRECTIONS)
        names = found.column_names if found else tuple(f"column {number}" for number in range(1, 13))
        if names:
            titles = {
                place: f"{place + 1}: {shorten(visible(text), 40)}" for place, text in enumerate(names[:200])
            }
            used = found.columns if found else given.get("columns")
            with row():
                columns = tuple(
                    st.selectbox(
                        label,
                        list(titles),
                        used[end] if used and used[end] in titles else None,
                        titles.__getitem__,
                        key=f"{form}:{end}",
                    )
                    for end, label in enumerate(("Edges from column", "to column"))
                )
            if None not in columns and (columns != used or "columns" in given):
                options["columns"] = columns
        pressed = st.form_submit_button("Read again", type="primary")
    if pressed:
        _read(name, data, **options)
        st.rerun()


def graph_downloads(view: View) -> None:
    graph = view.loaded.index.graph

    def written(extension: str) -> bytes:
        with work.room_for("This download", size):
            file = io.BytesIO()
            write_graph(graph, file, format=extension)
            return file.getvalue()

    size = work.writing_bytes(graph)
    if refusal := BUDGET.objection("Downloading this graph", size):
        st.caption(literal(refusal))
        return
    for extension, title in WRITERS.items():
        download(title, partial(written, extension), f"graph.{extension}")
