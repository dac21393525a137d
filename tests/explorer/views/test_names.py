import preach_core as pc
from explorer.scene.names import Names, unmarked
from preach_core.graph.graph import assemble
from preach_core.graph.labels import ObjectLabels

TITLES = {"GO:1": "cell nucleus", "GO:2": "nucleus", "GO:3": "part", "GO:4": "nucleus"}


def test_pictures_and_sentences_show_titles_and_hovering_adds_the_label():
    names = Names(
        pc.build_index(assemble(ObjectLabels([*TITLES, "bare"]), [0, 1, 2], [1, 2, 1], titles=TITLES))
    )
    assert [names.drawn(node) for node in range(4)] == ["cell nucleus", "nucleus, part", "nucleus", "bare"]
    assert (names.whole(2), names.whole(3), names.label(2)) == ("nucleus (GO:4)", "bare", "GO:4")
    assert unmarked(names.bold(0)) == unmarked(names.bold_label("GO:1")) == "cell nucleus"
