"""The course inside Streamlit. The parameter `at` holds the place."""

import re

import streamlit as st

from explorer.course.chapters import Chapter, Screen
from explorer.course.facts import filled
from explorer.course.pictures import CLICKABLE, picture
from explorer.exercises.tasks import TOPICS
from explorer.ui import exercise, stage
from explorer.ui.markdown import literal
from explorer.ui.routes import PAGES, page_file
from explorer.ui.state import current_view
from explorer.ui.view import MODES
from explorer.ui.widgets import choice, tied
from preach_core.errors import InputError

_STYLE = """<style>
[data-testid="stMainBlockContainer"] { --bottom: 3.4rem; }
.st-key-lead h3 { padding: 0.2rem 0 0.9rem; font-size: 1.45rem; }
.st-key-prose :is(p, li) { font-size: 1.1rem; line-height: 1.42; }
.st-key-prose :is(p, ul, ol, table) { margin-bottom: 0.6rem; }
.st-key-prose :is(th, td) { padding: 0.1rem 0.5rem !important; }
.st-key-onward { position: fixed; inset: auto 0 0; z-index: 9; padding: 0.4rem 1.4rem; backdrop-filter: blur(40px);
    border-top: 1px solid #8884; flex-wrap: nowrap; }
.st-key-onward [data-testid="stCaptionContainer"] { margin: 0; }
.st-key-onward p { margin: 0; }
.st-key-end { height: 1.5rem; flex: none; }
@media (max-width: 760px) {
    .st-key-prose :is(p, li) { font-size: 1rem; line-height: 1.35; }
    .st-key-chapter [role="radiogroup"] { flex-wrap: nowrap; overflow-x: auto; }
    .st-key-chapter button { flex: none; }
    .st-key-onward { padding-inline: 0.7rem; gap: 0.4rem; }
}
</style>"""
# A new screen begins at its top, and after a click on "Continue" the arrow keys are the player's again.
_TO_THE_TOP = """export default ({ data, parentElement }) => {
    if (parentElement.place === data) return;
    parentElement.place = data;
    document.querySelector('.st-key-chapter [aria-checked="true"]')?.scrollIntoView({ inline: "center" });
    document.querySelector('[data-testid="stMain"]').scrollTo(0, 0);
    if (!document.activeElement.matches(":focus-visible")) document.activeElement.blur();
}"""


def show_course(chapters: dict[str, Chapter]) -> None:
    work = exercise.parameters()
    screens = {screen.place: screen for chapter in chapters.values() for screen in chapter.screens}
    places = list(screens)
    st.html(_STYLE)
    if (place := work.get("at", places[0])) not in screens:
        st.toast(literal(f"The course has no screen {place[:40]}. Here is its beginning."))
        place = work["at"] = places[0]
    screen, number = screens[place], places.index(place)
    chapter = chapters[screen.chapter]

    def go(place: str) -> None:
        work["at"] = place
        st.session_state.pop("clicked", None)

    titles = {key: f"{count}. {each.title}" for count, (key, each) in enumerate(chapters.items(), 1)}
    choice("Chapter", titles, tied("chapter", chapter.key, lambda key: go(f"{key}-1")))
    with st.container(key="onward", horizontal=True, vertical_alignment="center"):
        st.button("Back", on_click=go, args=[places[number - 1]], disabled=number == 0)
        with st.container():
            if screen is chapter.screens[-1]:
                _link_to_explore(screen)
            else:
                st.caption(
                    f"{chapter.title}: {screen.number} of {len(chapter.screens)}", text_alignment="center"
                )
        if number + 1 < len(places):
            st.button("Continue", on_click=go, args=[places[number + 1]], type="primary")
        elif st.button("On to Practice", type="primary"):
            st.switch_page(page_file("practice"))
    with st.container():
        _show_screen(screen)
    with st.container(key="end"):
        st.components.v2.component("preach_to_the_top", js=_TO_THE_TOP)(
            key="top-of-screen", data=place, height=1
        )


def _markdown(text: str, screen: Screen) -> str:
    """The teacher's text, with its figures and real subscripts."""
    return re.sub(r"(φ|\bp)_(min|gap|tree)", r"\1<sub>\2</sub>", filled(text, screen))


def _write(screen: Screen) -> None:
    st.container(key="lead").markdown(_markdown(f"### {screen.title}", screen), unsafe_allow_html=True)
    if screen.text:
        st.container(key="prose").markdown(_markdown(screen.text, screen), unsafe_allow_html=True)


def _show_screen(screen: Screen) -> None:
    if topic := screen.settings.get("exercise"):
        if topic not in TOPICS:
            raise InputError(
                f"The screen {screen.place} asks for an exercise other than {', '.join(TOPICS)}."
            )
        _write(screen)
        exercise.show(topic, taken=70)
        return
    words, drawing = st.columns([3, 7], gap="medium")
    with words:
        _write(screen)
        if screen.choices:
            _ask(screen)
    if wanted := screen.settings.get("picture"):
        place, clicked = st.session_state.get("clicked", ("", None))
        with drawing.container(), st.spinner("Drawing …"):
            scene, index = picture(screen, clicked if place == screen.place else None)

        def choose(node: int) -> None:
            st.session_state["clicked"] = screen.place, node

        with drawing:
            stage.play(scene, choose if wanted.split()[0] in CLICKABLE else None, taken=8, index=index)


def _ask(screen: Screen) -> None:
    """A question with choices. The answer is kept in the address, like those to the exercises."""
    work, name = exercise.parameters(), f"x-{screen.place}"
    chosen = exercise.number_in(work.get(name, ""), 0, len(screen.choices) - 1)
    st.radio(
        "Your answer",
        range(len(screen.choices)),
        format_func=lambda number: filled(screen.choices[number].text, screen),
        label_visibility="collapsed",
        **tied(name, chosen, lambda number: work.update({name: str(number)})),
    )
    if chosen is not None:
        _, is_right, why = screen.choices[chosen]
        st.info(f"**{'Right' if is_right else 'Not quite'}.** {filled(why, screen)}")


def _link_to_explore(screen: Screen) -> None:
    page, _, mode = screen.settings.get("explore", "").partition(" ")
    if page in PAGES:
        with st.container(horizontal_alignment="center"):
            if st.button(f"Explore: {PAGES[page]}", type="tertiary", icon=":material/explore:"):
                if mode in MODES.get(page, ()):
                    current_view().modes[page] = mode
                st.switch_page(page_file(page))
