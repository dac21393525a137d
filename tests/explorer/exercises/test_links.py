"""What the Practice page makes of its address."""

import json

from explorer.exercises.tasks import Task
from tests.explorer.exercises.students import finish, rightly, wrongly
from tests.released.links import Visit


def sheet_of(visit):
    sent = (json.loads(element.proto.json) for element in visit.app.get("bidi_component"))
    return next(data for data in sent if "n_steps" in data)


def test_a_visit_without_a_set_gets_one_into_its_address():
    for link in ("/practice", "/practice?set=many&task=13&x-1=A"):
        visit = Visit(link)
        assert (visit.complaints, visit.address["task"], sheet_of(visit)["results"]) == ([], "1", [])
        assert sheet_of(visit)["task"] == f"cycles {visit.address['set']} False"


def test_a_damaged_link_keeps_the_answers_that_fit():
    first, second = (step.answer for step in finish(Task("levels", 3), rightly).steps[:2])
    visit = Visit(f"/practice?set=3&task=2&x-2={first}.{second[0]}&x-3=A")
    assert "only up to step 1" in visit.complaints[0]
    assert (visit.address["x-2"], visit.address["x-3"], sheet_of(visit)["results"]) == (first, "A", [True])


def test_the_summary_leads_to_the_weakest_topic_and_to_the_first_unfinished_task():
    cycles, contraction = (
        ".".join(step.answer for step in finish(Task(topic, 3), way).steps)
        for topic, way in (("cycles", rightly), ("contraction", wrongly))
    )
    visit = Visit(f"/practice?set=3&task=summary&x-1={cycles}&x-5={contraction}")
    advice = "was in **Contraction**. [Read its chapter](learn?at=hierarchy-1)."
    assert any(element.value.endswith(advice) for element in visit.app.markdown)
    next(button for button in visit.app.button if button.label == "Finish task 2. Levels").click().run()
    assert sheet_of(visit)["task"] == "levels 3 False"
