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
from explorer.ui.visitors import kept_after_refusal
from explorer.ui.widgets import row, tied
from preach_core import write_graph
from preach_core.formats import FORMATS, WRITERS, Reading

_DETECT = "Detect"
ENCODINGS = ("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "latin-1", "mac-roman", "shift_jis", "gb18030")
_DIRECTIONS = {"forward": "As written", "reverse": "Reversed", "both": "Both ways"}
_HEADERS = {True: "Line 1 is a header", False: "No header"}
_SPLITS = {True: "Several names", False: "One name"}
_COMMANDS = {
    "npm": "`package-lock.json`, or `npm ls --all`",
    "pip": "`pipdeptree`, `uv.lock` or `poetry.lock`",
    "Cargo": "`Cargo.lock`, or `cargo tree`",
    "Maven": "`mvn dependency:tree -Dverbose`",
    "Gradle": "`gradle dependencies`",
    "Go": "`go mod graph`",
    "git": "`git log --parents --oneline`",
    "CMake": "`cmake -B build --graphviz=deps.dot`",
    "dbt": "`target/manifest.json`, after `dbt parse`",
}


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
    st.session_state["refused"] = name, kept_after_refusal(data), options, error
    on_done()


def _upload() -> None:
    file = st.file_uploader(
        "A table, an edge list, a lock file, a dependency tree, DOT, a saved index and more",
        max_upload_size=min(work.upload_megabytes(), st.get_option("server.maxUploadSize")),
        key="upload",
    )
    with st.popover("Which file from npm, pip, git …?", type="tertiary"):
        rows = "".join(f"| {tool} | {command} |\n" for tool, command in _COMMANDS.items())
        st.markdown(f"| Tool | Upload or paste |\n|---|---|\n{rows}")
    if file and file.file_id != st.session_state.get("uploaded"):
        # A click during a long read starts the page anew, so the file counts as taken only once it is done.
        taken = partial(st.session_state.update, uploaded=file.file_id)
        _read(file.name, file.getvalue(), on_done=taken)


def _typing(view: View) -> None:
    loaded, graph = view.loaded, view.loaded.index.graph
    own_words = loaded.title == sources.TYPED and len(loaded.data) < 100_000
    text = loaded.data.decode(errors="replace") if own_words else as_typed(graph)
    if text is None:
        st.info(
            f"{literal(shorten(loaded.title, 60))} is too large to edit as text. To change it, choose Edit above "
            "the picture. A graph that you build here replaces it."
        )
    with st.form("typing", border=False):
        edited = st.text_area(
            "Type or paste another graph" if text is None else "Edit these edges, or paste any format",
            text or "",
            height=110 if text is None else 190,
            placeholder="flour -> dough -> bread\nyeast -> dough",
            key=f"typed:{view.loads}",
        )
        if own_words and needs_file(loaded):
            st.caption("This text is too long for a link, so a reload loses it. Keep a copy.")
        if st.form_submit_button("Build the index", type="primary"):
            if not edited.strip():
                st.warning("The box is empty, so the graph stays as it is.")
                return
            # The box shows our own arrows unless it is pasted over. They may be lone names, which detection refuses.
            is_ours = text is not None and not own_words and edited.startswith(text) and not graph.n_edges
            options = (
                {"format": "arrows"} if is_ours else loaded.options if own_words and edited == text else {}
            )
            _read(sources.TYPED, edited.encode(errors="replace"), keep_names=True, **options)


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
    doubts = _doubts(loaded)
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
        _relations(view, reading)
        _reading_options("Read it differently", loaded.title, loaded.data, loaded.options, reading)
    elif loaded.is_saved:
        st.markdown(f"**{literal(shorten(loaded.title, 60))}**, a saved index.")
        st.caption("The pages show its graph, indexed with the paper’s choices until you change them.")
    else:
        st.markdown(f"**{literal(loaded.title)}**")
    for note in loaded.index.graph.notes:
        if note not in doubts:
            st.caption(literal(note))
    if needs_file(loaded):
        st.caption("This graph is too large to travel in a link. Whoever opens the link needs the file too.")


def _doubts(loaded: sources.Loaded) -> list[str]:
    """Warn of each guess that may change the answers, unless the visitor has made that choice. Returns those shown."""
    doubts = loaded.reading.doubts if loaded.reading else ()
    shown = [doubt for doubt in doubts if loaded.options.keys().isdisjoint(doubt.options)]
    for place, doubt in enumerate(shown):
        st.warning(literal(doubt), icon=":material/warning:")
        if doubt.remedy and loaded.data and st.button(doubt.remedy, key=f"doubt:{place}", width="stretch"):
            _read_again(loaded, **doubt.options)
    return list(shown)


def _read_again(loaded: sources.Loaded, **changes: Any) -> None:
    _read(loaded.title, loaded.data, keep_names=True, **loaded.options | changes)
    st.rerun()


def _relations(view: View, reading: Reading) -> None:
    if len(reading.relations) > 1:
        counted = [name for name, counts in reading.relations.items() if counts]
        chosen = st.multiselect(
            "Relations that count as edges",
            list(reading.relations),
            counted,
            lambda name: shorten(visible(name), 60),
            key=f"relations:{view.loads}",
        )
        if set(chosen) != set(counted):
            _read_again(view.loaded, relations=chosen)


def _reading_options(
    title: str, name: str, data: bytes, given: dict[str, Any], found: Reading | None
) -> None:
    options = {"relations": given["relations"]} if found and "relations" in given else {}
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
            ask("Encoding", "encoding", {encoding: encoding for encoding in ENCODINGS})
        with row():
            ask("Header", "header", _HEADERS)
            ask("Direction", "direction", _DIRECTIONS)
            ask("“a, b” is", "split", _SPLITS)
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
