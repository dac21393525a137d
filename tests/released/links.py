"""What a visitor sees after following a link. Only `Visit` knows how the app is made."""

import json
import re
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

from streamlit.testing.v1 import AppTest
from streamlit.util import calc_hash

import explorer

TYPED = (
    "eNpLzMlRSMzJz0vlSsvJLy1S0LVTSMkvTc_gApMgblJRamIKF5gEcZOLSnOTirkgFEK5UiJYrRKIVDq8Us3WWonLwMAczIVKcfml"
    "litE5hdlgwWLEysVYpQyMmOUlLiUlEsS0yFaczLzUmPyUvNSgKLpRYkFGRBhZ6uYmJTEkkQlrmdzNz7ZtQYkCDQeaK0OzNLoilgr"
    "herKWiUuAHO1PhE"
)
"""The release wrote this for a graph with a cycle, a node without edges, and names that need quotes."""
GRAPHS = [
    f"typed={TYPED}",
    "generator=random&nodes=12&edges=20&seed=3",
    "generator=kronecker&scale=3&seed=3",
]
SAMPLES = "tour tree grid hub rch-wins pruning-fails exceptions imports git debian"
LINKS = [
    "/?s=B&t=P",
    "/?view=cycles&step=5",
    "/hierarchy?node=D&view=height",
    "/hierarchy?view=spaces",
    "/hierarchy?view=what-if&priority=remaining&roots=smallest",
    '/hierarchy?view=any-order&first=["D", "B"]',
    "/levels?side=backward&roots=input&hubs=4",
    "/ranges?priority=random&roots=random&shuffle=7&hubs=16",
    "/query?s=A&t=X&use=none&race=preach&hubs=64",
    "/query?s=A&t=X&use=rch-levels&race=dfs&hubs=256",
    "/query?s=A&t=X&use=level-own_range-gap-hubs&race=backward_level-ptree_range-above-below&hubs=auto",
    "/query?sample=git&show=close-up",
    "/coverage?view=cost",
    "/timing?view=spread",
    "/timing?view=build",
    "/timing?view=scaling",
    "/practice?quiz=2&question=2",
]
QUIZZES = [("tour", 1, range(1, 7)), ("git", 7, range(4, 7)), ("exceptions", 2, range(1, 4))]


class Visit:
    """A new session of the app, opened at an address."""

    def __init__(self, address):
        parts = urlsplit(address)
        self.app = AppTest.from_file(Path(explorer.__file__).with_name("app.py"), default_timeout=180)
        if parts.path != "/":  # AppTest has no public way to begin on a page other than the first.
            self.app._page_hash = calc_hash(parts.path.strip("/"))
        self.app.query_params.update(parse_qsl(parts.query))
        self.app.run()
        for button in self.app.button:
            if (
                button.label == "Cancel"
            ):  # /timing starts an experiment, which would run on beside other tests.
                button.click().run()

    def _sent(self, key):
        """What the app sent under this key to its scripts in the browser."""
        sent = (json.loads(element.proto.json) for element in self.app.get("bidi_component"))
        return next((data[key] for data in sent if key in data), None)

    @property
    def page(self):
        return "/" + self.app.session_state["page"].removeprefix("graph")

    @property
    def address(self):
        """The parameters in the address bar. The app writes them from its own state."""
        step = self._sent("step")
        return self._sent("link") | ({} if step is None else {"step": str(step)})

    @property
    def complaints(self):
        return [element.value for element in (*self.app.exception, *self.app.error, *self.app.warning)]

    @property
    def graph(self):
        return self.app.session_state["view"].index.graph

    @property
    def sentence(self):
        """The last sentence of the player, without the marks around names."""
        return re.sub("[\x02\x03]", "", self._sent("scene")["frames"][-1]["say"])

    @property
    def choices(self):
        return [button for button in self.app.button if str(button.key).startswith("choice:")]

    def choice_texts(self, marked=""):
        """The choices of a question as plain text, or only those with this icon."""
        labels = [button.label for button in self.choices if marked in button.label]
        return [re.sub(r"^:\w+\[.*?\] |\\|\u2060", "", label) for label in labels]

    def upload(self, name, content):
        self.app.file_uploader[0].set_value((name, content, "text/plain")).run()


def restored(visit):
    """Flags are listed one by one, since their order in an address means nothing."""
    facts = [f"opens {visit.page}", f"complaints: {visit.complaints}"]
    for key, value in visit.address.items():
        facts += [f"{key}={part}" for part in (value.split("-") if key in ("use", "race") else [value])]
    return facts


def links():
    """A parameter works if the app, which drops what it does not understand, writes it back into the address."""
    found = {}
    for link in [*LINKS, *(f"/?sample={key}" for key in SAMPLES.split())]:
        given = ("opens ", "complaints:", *(f"{key}=" for key, _ in parse_qsl(urlsplit(link).query)))
        found[link] = [fact for fact in restored(Visit(link)) if fact.startswith(given)]
    visit = Visit("/?file=big.csv&s=n7&t=n49")
    visit.upload("big.csv", "".join(f"n{node},n{node * 7}\n" for node in range(1, 2000)).encode())
    return found | {
        "/?file=big.csv&s=n7&t=n49, after the upload": [
            fact for fact in restored(visit) if "node=" not in fact
        ]
    }


def graphs_in_links():
    found = {}
    for link in GRAPHS:
        visit = Visit(f"/?{link}")
        found[link] = [
            f"complaints: {visit.complaints}",
            f"labels: {list(visit.graph.labels)}",
            f"edges: {visit.graph.edges()}",
        ]
    return found


def quizzes():
    found = {}
    for sample, quiz, numbers in QUIZZES:
        for number in numbers:
            visit = Visit(link := f"/practice?sample={sample}&quiz={quiz}&question={number}")
            found[link] = [visit.sentence, f"choices: {visit.choice_texts()}"]
            visit.choices[0].click().run()
            found[link].append(f"right: {visit.choice_texts('check')}")
    return found
