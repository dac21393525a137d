"""Answer an uploaded file of queries, and lead to the ones that deserve a look."""

from typing import TYPE_CHECKING

import streamlit as st

from explorer.hosting import work
from explorer.scene.abbreviations import shorten
from explorer.scene.names import visible
from explorer.ui.loading import ENCODINGS
from explorer.ui.markdown import literal
from explorer.ui.stage import download
from explorer.ui.view import View
from preach_core import PreachError
from preach_core.checking.query_files import QueryReport, check_queries

if TYPE_CHECKING:
    import pandas as pd

_MOST_ROWS = 200
_WORDS = {True: "yes", False: "no"}


def query_file_panel(view: View) -> None:
    with st.expander("Check a file of queries", key="query_file"):
        file = st.file_uploader(
            "One query per line: `s t`, or `s t expected` with 1/0, yes/no or true/false. CSV works too.",
            max_upload_size=min(work.upload_megabytes(), st.get_option("server.maxUploadSize")),
            key="queries",
        )
        if file:  # An uploader empties on a page switch, so the session keeps the file.
            st.session_state["query_upload"] = file.file_id, file.name, file.getvalue()
        if "query_upload" not in st.session_state:
            return
        encoding = st.selectbox(
            "Encoding", ENCODINGS, None, placeholder="Detect", width=200, key="query_encoding"
        )
        try:
            _show(view, _report(view, encoding))
        except PreachError as error:
            st.error(literal(error))


def _report(view: View, encoding: str | None) -> QueryReport:
    file_id, name, data = st.session_state["query_upload"]
    inputs = file_id, encoding, view.loads, view.build_options(), view.switches
    if st.session_state.get("query_report", [None])[0] != inputs:
        with (
            st.spinner("Answering the queries …"),
            work.room_for("This file", work.checking_bytes(data, name)),
        ):
            st.session_state["query_report"] = (
                inputs,
                check_queries(view.index, data, name=name, heuristics=view.switches, encoding=encoding),
            )
    return st.session_state["query_report"][1]


def _show(view: View, report: QueryReport) -> None:
    st.markdown(f"**{literal(st.session_state['query_upload'][1])}.** {literal(report.summary())}")
    for note in report.notes:
        st.caption(literal(note))
    download("All answers as CSV", report.to_csv, "preach-answers.csv")
    _queries(view, "Mismatches", report.mismatches)
    costliest = report.costliest(10)
    _queries(view, "Costliest queries", costliest[costliest["expanded"] > 0])
    if report.problems:
        st.markdown(_heading("Lines with a problem", len(report.problems)))
        rows = [
            {"line": line, "problem": shorten(visible(text), 400)}
            for line, text in report.problems[:_MOST_ROWS]
        ]
        st.dataframe(rows, hide_index=True)


def _heading(title: str, count: int) -> str:
    return f"**{title}**" + (
        f" (the first {_MOST_ROWS} of {count:,}; the download has all)" if count > _MOST_ROWS else ""
    )


def _queries(view: View, title: str, frame: "pd.DataFrame") -> None:
    if frame.empty:
        return
    st.markdown(_heading(title, len(frame)))
    rows = frame.head(_MOST_ROWS)

    def watch() -> None:
        row = rows.iloc[st.session_state[title].row]
        view.source, view.target = int(row.source_id), int(row.target_id)
        st.session_state["scroll_to_player"] = True

    table = rows[
        ["line", "source", "target", "reachable", "expected", "expanded", "scanned", "evidence"]
    ].copy()
    for column in ("source", "target", "evidence"):
        table[column] = [shorten(visible(text), 400) for text in table[column]]
    for column in ("reachable", "expected"):
        table[column] = [_WORDS.get(value, "") for value in table[column].tolist()]
    table.insert(0, "player", "Watch")
    button = st.column_config.ButtonColumn("", alignment="left", on_click=watch, key=title)
    st.dataframe(table, hide_index=True, column_config={"player": button})
