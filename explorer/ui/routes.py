"""The pages and their addresses."""

from pathlib import Path

import streamlit as st
from streamlit.navigation.page import Page

PAGES = {
    "graph": "Graph",
    "learn": "Learn",
    "levels": "Levels",
    "ranges": "Ranges",
    "hierarchy": "Hierarchy",
    "query": "Query",
    "coverage": "Coverage",
    "timing": "Timing",
    "practice": "Practice",
}
HOME = "graph"
"""The page at `/`."""


def page_file(name: str) -> Path:
    """The checkout's file comes first, because an editable install leaves a stale copy in the package."""
    package = Path(__file__).resolve().parents[1]
    checkout = package.parent / "pages"
    return (checkout if (checkout / "hierarchy.py").is_file() else package / "page_scripts") / f"{name}.py"


def navigation() -> Page:
    pages = [
        st.Page(page_file(name), title=title, url_path=name, default=name == HOME)
        for name, title in PAGES.items()
    ]
    return st.navigation(pages, position="top")
