"""The names that a file gives beside its ids become titles, and are written again."""

import io

import pytest

import preach_core as pc
from preach_core.graph.graph import assemble
from preach_core.graph.labels import ObjectLabels
from tests.core.formats.reading_aids import graphml, read, shape
from tests.shared import shared_file


@pytest.mark.parametrize(
    "text",
    [
        '[Term]\nid: nuc\nname: cell nucleus {source="x"} ! note\nis_a: org\n',
        "[Term]\nid: nuc\nname: cell\\Wnucleus ! note\nis_a: org\n",
        'digraph { nuc [label="cell\\nnucleus"]; nuc -> org }',
        graphml(
            '<node id="nuc"><data key="name">cell nucleus</data></node><edge source="nuc" target="org"/>'
        ),
        '<gexf><graph><node id="nuc" label="cell nucleus"/><node id="org" label="org"/></graph></gexf>',
        '{"nodes": [{"id": "nuc", "name": "cell nucleus"}, {"id": "org"}], "links": []}',
        'graph [ node [ id "nuc" label "cell nucleus" ] node [ id "org" ] ]',
        "graph TD\nnuc[cell nucleus] --> org",
        "id,name,parent_id\nnuc,cell nucleus,org\norg,,\n",
        "source,target,Source Label\nnuc,org,cell nucleus\n",
    ],
)
def test_a_name_beside_an_id_is_its_title(text):
    graph = read(text).graph
    assert (graph.labels, dict(graph.titles)) == (["nuc", "org"], {"nuc": "cell nucleus"})


def test_braces_and_marks_inside_an_ontology_name_belong_to_it():
    assert read("[Term]\nid: X\nname: 2-{[a]b} c! {d}\n").graph.titles["X"] == "2-{[a]b} c! {d}"


def test_a_name_that_became_the_label_is_no_title():
    assert not read("digraph { 1 [label=x]; 2 [label=x] }").graph.titles


def test_every_term_of_a_real_ontology_has_a_title():
    graph = pc.read_graph(shared_file("files/public/goslim_generic.obo"))
    assert (graph.titles["GO:0005634"], len(graph.titles)) == ("nucleus", graph.n_nodes)


@pytest.mark.parametrize("format", ["csv", "graphml", "dot"])
def test_titles_survive_writing(format):
    titles = {"a": 'R&D, "<x>" \\N', "=b": "=1+1", "lone": "Genève"}
    graph = assemble(ObjectLabels(["a", "=b", "c", "lone"]), [0, 1], [1, 2], titles=titles)
    pc.write_graph(graph, file := io.BytesIO(), format=format)
    again = read(file.getvalue()).graph
    assert (shape(again), dict(again.titles)) == (shape(graph), titles)
