"""The quiz on the loaded graph, which `/practice` shows for a link with `quiz` or `question`."""

import streamlit as st

from explorer.ui import stage, widgets
from explorer.ui.frame import open_page
from explorer.ui.markdown import literal
from explorer.views.practice import practice_index, question


def show() -> None:
    view = open_page(
        "The recording has stopped. Predict what the index does next. “How it works”, below, lists the rules."
    )
    index = practice_index(view.loaded.index)
    asked, key = question(index, view.quiz, view.question), (view.quiz, view.question)
    given = view.answers.get(key)

    def answer(choice: int) -> None:
        view.answers.setdefault(key, (choice, choice in asked.right))

    def answer_by_click(node: int) -> None:
        picks = [choice.pick for choice in asked.choices]
        if node in picks:
            answer(picks.index(node))

    with widgets.row():
        st.markdown(f"**Question {view.question + 1}.** Your answer:", width="content")
        with st.container(horizontal=True, gap="xsmall", key="choices"):
            for place, choice in enumerate(asked.choices):
                chosen, right = (
                    given is not None and given[0] == place,
                    given is not None and place in asked.right,
                )
                mark = ":green[:material/check:] " if right else ":red[:material/close:] " if chosen else ""
                if choice.has_button or chosen:
                    st.button(mark + literal(choice.text), f"choice:{place}", on_click=answer, args=(place,))
        results = [right for (quiz, _), (_, right) in view.answers.items() if quiz == view.quiz]
        st.markdown(f"{sum(results)} of {len(results)} right", width="content")
        st.button(
            "Next question" if given else "Skip",
            "next",
            type="primary" if given else "secondary",
            on_click=lambda: setattr(view, "question", view.question + 1),
        )

    scene = asked.answered(given[0]) if given else asked.scene
    if index.graph is not view.index.graph:
        scene.caption = f"These questions use a piece of {index.n_components} nodes of your graph, with an index of its own."
    stage.play(scene, answer_by_click)
    stage.how_it_works()
    with st.container(horizontal=True):
        st.button("Go to the exercises", on_click=lambda: setattr(view, "in_quiz", False))
        stage.download_view(scene)
