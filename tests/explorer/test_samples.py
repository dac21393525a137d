import gzip
import shutil
import subprocess
import sys
from collections import Counter
from functools import cache

import networkx as nx
import numpy as np
import pytest

import explorer.samples
from explorer.samples import samples
from explorer.views.query.gains import TYPICAL, gains
from preach_core import Heuristics, build_index
from preach_core.formats import arrow_text
from preach_core.heuristics import RULES
from preach_core.inspection import inspect
from sample_graphs.generate import annealing, real_graphs, teaching_goals
from sample_graphs.regenerate import MAKERS, regenerate

SAMPLES = samples()


@cache
def index_of(key):
    return build_index(SAMPLES[key].graph())


def digraph(key):
    return index_of(key).graph.to_networkx()


def suggested(key, heuristics=None):
    return index_of(key).explain(*SAMPLES[key].query, heuristics=heuristics)


def all_traces(key, heuristics=None):
    index = index_of(key)
    labels = index.graph.labels
    return [index.explain(s, t, heuristics=heuristics) for s in labels for t in labels if s != t]


def cycles(key):
    return [group for group in nx.strongly_connected_components(digraph(key)) if len(group) > 1]


def says(key, *phrases):
    return all(phrase in SAMPLES[key].notice for phrase in phrases)


def test_the_tour_comes_first_and_every_sample_has_a_maker():
    assert next(iter(SAMPLES)) == "tour"
    assert list(SAMPLES) == list(MAKERS)


@pytest.mark.parametrize("key", SAMPLES)
def test_a_sample_fits_the_page_and_names_real_nodes(key):
    sample, graph = SAMPLES[key], index_of(key).graph
    assert len(sample.title) <= 28
    assert len(sample.notice) <= 130
    assert graph.notes == ()
    assert sample.node in graph.labels
    assert suggested(key).reachable == nx.has_path(digraph(key), *sample.query)


@pytest.mark.parametrize("key", SAMPLES)
def test_reading_keeps_the_order_of_the_nodes(key):
    path = SAMPLES[key].path
    content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    assert arrow_text(index_of(key).graph).splitlines() == content.decode().splitlines()


def test_the_tour_is_small_connected_and_lettered_by_level():
    index = index_of("tour")
    names = list(index.graph.labels)
    assert len(names) == 20
    assert names == sorted(names)
    assert set(names) <= set("ABCDEFGHJKMNPQRUVWXYZ")
    assert nx.is_weakly_connected(digraph("tour"))
    levels = [len(level) for level in nx.topological_generations(nx.condensation(digraph("tour")))]
    assert 6 <= len(levels) <= 8
    assert max(levels) <= 4
    by_letter = [index.node(name).forward.level for name in names]
    assert by_letter == sorted(by_letter)
    assert cycles("tour") == [{"F", "G", "H"}]
    assert says("tour", "F, G and H")


def test_every_rule_and_every_ending_occurs_on_the_tour():
    traces = all_traces("tour")
    assert {trace.steps[-1].rule for trace in traces} >= set(RULES)
    assert {trace.steps[-1].kind for trace in traces if trace.expanded} == {"meet", "exhausted", "accept"}


def test_the_tours_query_works_from_both_sides_and_prunes_by_two_rules():
    trace = suggested("tour")
    expansions = Counter(step.side for step in trace.steps if step.kind == "expand")
    assert trace.reachable
    assert min(expansions["forward"], expansions["backward"]) >= 3
    assert len({step.rule for step in trace.steps if step.kind == "prune"}) >= 2


def test_the_tours_node_has_five_ranges_and_an_undecided_rest():
    index = index_of("tour")
    side = index.node(SAMPLES["tour"].node).forward
    assert (len(side.full), len(side.empty)) == (2, 3)
    assert len(set().union(*side.full, *side.empty)) < index.n_components


def test_in_the_tree_a_node_reaches_exactly_its_own_range():
    index, tree = index_of("tree"), digraph("tree")
    assert nx.is_arborescence(tree)
    for name in tree:
        reached = {index.node(other).forward.number for other in nx.descendants(tree, name) | {name}}
        assert reached == set(index.node(name).forward.full[0])
    assert not any(trace.expanded for trace in all_traces("tree"))


def test_on_the_grid_p_tree_spares_most_searches():
    def searches(heuristics):
        return sum(trace.expanded > 0 for trace in all_traces("grid", heuristics))

    assert searches(Heuristics.PREACH & ~Heuristics.PTREE_RANGE) > 2 * searches(Heuristics.PREACH)


def test_the_hub_is_contracted_last_and_no_search_looks_past_it():
    index = index_of("hub")
    hub = index.node("hub")
    assert hub.order == index.n_components
    assert hub.forward.edges == hub.backward.edges == ()
    steps = suggested("hub", Heuristics.RCH).steps
    assert {step.node for step in steps} == set(nx.shortest_path(digraph("hub"), *SAMPLES["hub"].query))
    assert (steps[-1].kind, steps[-1].node) == ("meet", "hub")


def test_rch_wins_by_the_stated_numbers():
    rch, ranges, levels = (
        suggested("rch-wins", alone).scanned for alone in (Heuristics.RCH, Heuristics.DFS, Heuristics.LEVELS)
    )
    assert 4 * rch < min(ranges, levels)
    assert says("rch-wins", "{} to {}".format(*SAMPLES["rch-wins"].query))
    assert says("rch-wins", f"RCH alone scans {rch} ", f"alone scan {ranges} ", f"levels alone {levels}.")


def test_pruning_fails_by_the_stated_numbers():
    trace = suggested("pruning-fails")
    assert not trace.reachable
    assert not any(step.rule for step in trace.steps)
    assert says("pruning-fails", f"{trace.source} does not reach {trace.target}")
    assert says("pruning-fails", f"{trace.expanded} of the {len(digraph('pruning-fails'))} nodes")


def test_the_exceptions_are_a_tree_but_for_one_edge_that_p_tree_covers():
    classes = digraph("exceptions")
    classes.remove_edge("Exception", "ExceptionGroup")
    assert nx.is_arborescence(classes)
    assert index_of("exceptions").node("Exception").forward.p_tree == "ExceptionGroup"
    assert suggested("exceptions").steps[-1].rule is Heuristics.PTREE_RANGE


def test_gits_dependencies_end_in_one_cycle():
    packages = digraph("git")
    assert cycles("git") == [{"libc6", "libgcc-s1"}]
    assert len(nx.descendants(packages, "git")) == len(packages) - 1
    assert len(nx.ancestors(packages, "libc6")) > 0.85 * len(packages)
    assert suggested("git").expanded >= 4


def test_asyncio_has_one_small_import_cycle():
    assert cycles("imports") == [{"tasks", "locks", "queues"}]
    assert {step.side for step in suggested("imports").steps if step.kind == "prune"} == {
        "forward",
        "backward",
    }


def test_debian_has_mostly_instant_answers_and_some_long_searches():
    index = index_of("debian")
    expanded = (
        inspect(index)
        .survey(*np.random.default_rng(0).integers(index.n_components, size=(2, 300_000)))
        .expanded
    )
    assert says("debian", f"{index.graph.n_nodes:,} packages")
    assert np.mean(expanded == 0) > 0.9
    assert expanded.max() > 100


@pytest.mark.parametrize("key", ["debian", "flood"])
def test_a_large_sample_opens_on_a_query_of_the_median_gain(key):
    index = index_of(key)
    found = gains(index, Heuristics.PREACH, Heuristics.NONE)
    assert tuple(map(index.graph.labels.position, SAMPLES[key].query)) in found.queries[TYPICAL]
    assert suggested(key, Heuristics.NONE).scanned / suggested(key).scanned == pytest.approx(
        found.median, 0.05
    )
    assert key != "flood" or says(key, f"scans {found.median:.0f} times as many edges")


@pytest.mark.parametrize("key", ["tree", "grid", "hub"])
def test_regenerating_gives_the_same_file(key, tmp_path):
    regenerate(key, tmp_path / "again.txt")
    assert (tmp_path / "again.txt").read_text() == SAMPLES[key].path.read_text()


@pytest.mark.parametrize("key", ["tour", "rch-wins", "pruning-fails"])
def test_a_searched_sample_meets_its_goals_better_than_the_others_do(key):
    open_goals = getattr(teaching_goals, key.replace("-", "_"))
    assert min(["grid", "tour", "rch-wins", "pruning-fails"], key=lambda k: open_goals(index_of(k))) == key


def test_a_short_search_is_repeatable_and_meets_more_goals(monkeypatch):
    def search(steps):
        monkeypatch.setattr(annealing, "_STEPS", steps)
        return annealing.anneal(teaching_goals.tour, seed=1)

    start, found = search(0), search(200)
    assert found.edges() == search(200).edges()
    assert teaching_goals.tour(build_index(found)) < teaching_goals.tour(build_index(start))


def test_without_apt_the_debian_files_are_kept(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    real_graphs._debian_needs.cache_clear()
    (path := tmp_path / "git.txt").write_text("a -> b")
    assert regenerate("git", path) == "git.txt: kept as it is, because apt-cache is not installed."
    assert path.read_text() == "a -> b"


def test_a_dependency_is_the_first_real_alternative_without_its_version():
    records = [
        "Package: a\nPre-Depends: g++ (>= 4:1.2)\nDepends: virtual | c:any (<< 2) | d,\n nowhere, a",
        *(f"Package: {name}" for name in ("g++", "c", "d")),
        "",
    ]
    assert real_graphs.parse_packages(records) == {"a": ["c", "g++"], "g++": [], "c": [], "d": []}


def test_imports_are_found_in_every_spelling(tmp_path, monkeypatch):
    (package := tmp_path / "toy").mkdir()
    for name in ("__init__", "b", "c", "d", "e", "os"):
        (package / f"{name}.py").touch()
    (package / "a.py").write_text(
        "import os, toy.b\nfrom . import c\nfrom .d import x\ndef f(): from toy import e"
    )
    monkeypatch.syspath_prepend(tmp_path)
    assert real_graphs.imports("toy").edges() == [("a", name) for name in "bcde"]


def test_an_installed_package_finds_the_samples_inside_itself(tmp_path):
    shutil.copytree(SAMPLES["tour"].path.parent, tmp_path / "explorer" / "sample_graphs")
    copy = shutil.copy(explorer.samples.__file__, tmp_path / "explorer")
    code = "import runpy, sys; print(runpy.run_path(sys.argv[1])['samples']()['tour'].path)"
    found = subprocess.run([sys.executable, "-c", code, copy], capture_output=True, text=True, check=True)
    assert found.stdout.strip() == str(tmp_path / "explorer" / "sample_graphs" / "tour.txt")
