"""Judge an uploaded table of index values, and lead to the node and the query of each fault."""

import io
from typing import TYPE_CHECKING, NamedTuple

import streamlit as st

from explorer.hosting import work
from explorer.scene.abbreviations import shorten
from explorer.ui.markdown import literal
from explorer.ui.stage import download
from explorer.ui.state import open_query, progress_bar, sentence
from explorer.ui.view import View
from explorer.ui.widgets import row
from explorer.views.own_graph.questions import csv_text
from preach_core import PreachError, check_index
from preach_core.inspection import BACKWARD, FORWARD

if TYPE_CHECKING:
    from streamlit.runtime.uploaded_file_manager import UploadedFile

    from preach_core.checking.own_index import Fault, IndexReport

_PER_NODE, _PER_EDGE = 400, 30
"""The bytes that a check takes beyond those for reading its table."""
_FAULTS_PER_PAGE = 5
_KINDS = {
    "unsound": "Can give wrong answers",
    "weaker": "Only weaker",
    "invalid": "Breaks the definition",
}


class _Checked(NamedTuple):
    loads: int
    file_id: str
    name: str
    report: "IndexReport | str"
    """Or why there is none."""


def index_check_panel(view: View) -> None:
    with st.expander("Check my index", key="index_check"):
        st.markdown(
            "Wrote your own PReaCH? Upload its values for the graph on show. Any valid contraction order and any "
            "valid DFS pass, so your ties need not match ours."
        )
        file = st.file_uploader(
            "A CSV with the column `node`, and any other columns of “The index table as CSV” below",
            max_upload_size=min(work.upload_megabytes(), st.get_option("server.maxUploadSize")),
            key="index_values",
        )
        # An uploader empties on a page switch, so the session keeps the report.
        checked: _Checked | None = st.session_state.get("index_report")
        if file and (checked is None or checked[:2] != (view.loads, file.file_id)):
            checked = st.session_state["index_report"] = _Checked(
                view.loads, file.file_id, file.name, _check(view, file)
            )
        if checked is None or checked.loads != view.loads:
            return
        if isinstance(checked.report, str):
            st.error(literal(checked.report))
        else:
            _show(view, checked, checked.report)


def _check(view: View, file: "UploadedFile") -> "IndexReport | str":
    graph, data = view.loaded.index.graph, file.getvalue()
    values = io.BytesIO(data)
    values.name = file.name
    try:
        size = work.checking_bytes(data, file.name) + _PER_NODE * graph.n_nodes + _PER_EDGE * graph.n_edges
        with progress_bar() as progress, work.room_for("This check", size, progress) as report:
            return check_index(view.loaded.index, values, progress=report)
    except (PreachError, MemoryError) as error:
        return sentence(error)


def _show(view: View, checked: _Checked, report: "IndexReport") -> None:
    (st.success if report.ok else st.warning)(
        f"**{literal(shorten(checked.name, 60))}.** {literal(report.summary())}"
    )
    for note in report.notes:
        st.caption(literal(note))
    if report.ok:
        return
    place, page = st.container(), 1
    if len(report.faults) < report.n_faults:
        st.caption(
            f"Listed: the first {len(report.faults):,} of {report.n_faults:,}, causes before their consequences."
        )
    with row():
        if len(report.faults) > _FAULTS_PER_PAGE:
            page = st.pagination(-(-len(report.faults) // _FAULTS_PER_PAGE), key=f"faults:{checked.file_id}")
        download("These faults as CSV", lambda: _faults_csv(report), "preach-faults.csv")
    with place:
        for number in range(len(report.faults))[(page - 1) * _FAULTS_PER_PAGE : page * _FAULTS_PER_PAGE]:
            _show_fault(view, number, report.faults[number])


def _show_fault(view: View, number: int, fault: "Fault") -> None:
    position = view.loaded.index.graph.labels.position

    def look() -> None:
        view.choose(position(fault.node))
        view.side = BACKWARD if fault.column.startswith("backward") else FORWARD
        st.session_state["scroll_to_player"] = True

    with st.container(border=True, gap=None):
        st.markdown(f"**{number + 1}. {_KINDS[fault.kind]}.** {literal(shorten(str(fault), 2000))}")
        with row():
            st.button(
                "Show this node in our index",
                on_click=look,
                key=f"fault:{number}",
                type="tertiary",
                icon=":material/visibility:",
            )
            if fault.query and st.button(
                "Watch this query", key=f"query:{number}", type="tertiary", icon=":material/play_arrow:"
            ):
                open_query(position(fault.query[0]), position(fault.query[1]))


def _faults_csv(report: "IndexReport") -> str:
    frame = report.to_frame()
    return csv_text([frame.columns, *frame.itertuples(index=False)])
