import pickle
import subprocess
import sys
import xml.etree.ElementTree as ElementTree
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import stochastic_matching as sm

import hypermatch as hm

MATRIX = [[1, 1, 0], [1, 0, 1], [0, 1, 1]]


@pytest.mark.parametrize(
    "build",
    [
        lambda: hm.Model(MATRIX, rates=[3, 4, 5]),
        lambda: hm.Model(np.array(MATRIX, dtype=np.float32), np.array([3.0, 4.0, 5.0])),
        lambda: hm.Model(np.array(MATRIX, dtype=bool), {"v2": 5, "v0": "6/2", "v1": Fraction(4)}),
        lambda: hm.Model(scipy.sparse.csr_array(MATRIX), [3, 4, 5]),
        lambda: hm.Model(pd.DataFrame(MATRIX, index=list("xyz")), pd.Series({"z": 5, "x": 3, "y": 4})),
        lambda: hm.Model.from_rules("a + b ->\na + c ->\nb + c ->\n-> a @ 3\n-> b @ 4\n-> c @ 5"),
        lambda: hm.Model.from_networkx(nx.complete_graph(3), {0: 3, 1: 4, 2: 5}),
        lambda: hm.Model.from_stochastic_matching(sm.Cycle(rates=[3, 4, 5])),
    ],
)
def test_every_way_in_gives_the_triangle(build):
    model = build()
    assert model.incidence.tolist() == MATRIX
    assert list(model.check().matching_rates.values()) == [1, 2, 3]


@pytest.mark.parametrize(
    ("names", "classes"),
    [
        (None, ["v0", "v1", "v2"]),
        ("alpha", ["A", "B", "C"]),
        ("xyz", ["x", "y", "z"]),
        (np.array([7, 8, 9]), ["7", "8", "9"]),
        ({2: "z", 0: "x", 1: "y"}, ["x", "y", "z"]),
    ],
)
def test_stochastic_matching_brings_its_names(names, classes):
    model = hm.Model.from_stochastic_matching(sm.Cycle(rates=[3, 4, 5], names=names))
    assert list(model.rates.items()) == list(zip(classes, [3, 4, 5], strict=True))


def test_its_letters_go_on_after_z():
    assert hm.Model.from_stochastic_matching(sm.Path(28, names="alpha")).classes[-3:] == ["Z", "AA", "AB"]


@pytest.mark.parametrize("container", [np.array, np.float32, scipy.sparse.csr_matrix])
def test_stochastic_matching_brings_its_weights_unrounded(container):
    weights = [[1.5, 0.1], [0, 2], [-0.5, 1]]
    model = hm.Model.from_stochastic_matching(sm.Model(incidence=container(weights), rates=[3.1, 2, 0]))
    assert model.incidence.tolist() == weights
    assert model.check().matching_rates == {"e0": 2, "e1": 1}


def test_amounts_are_exact():
    assert hm.Model(MATRIX, [0.1, 0.2, 0.3]).check().verdict == "critical"
    answer = hm.Model(MATRIX, [1, 1, 2 - Fraction(1, 10**30)], classes=["1/2", "inf", "3"]).analyse()
    assert answer.matching_rates["e0"] == Fraction(1, 2 * 10**30)
    assert answer.rate_ranges["3"] == [0, 2]
    assert all(isinstance(each["class"], str) for each in answer.bottlenecks)
    assert hm.Model([[1]], [1]).analyse().rate_ranges["v0"] == [0, float("inf")]
    assert hm.Model([[1], [0]], [1, 1]).check().certificate["v0"] == 0


def test_a_graph_brings_its_attributes_loops_and_parallel_edges():
    graph = nx.MultiGraph([("a", "b", {"reward": 2}), ("a", "b"), ("b", "b")])
    graph.nodes["a"]["rate"] = 0.5
    model = hm.Model.from_networkx(graph)
    assert model.incidence.tolist() == [[1, 1, 0], [1, 1, 2]]
    assert model.rates == {"a": Fraction(1, 2), "b": 0}
    assert model.to_dict()["hyperedges"][0]["reward"] == 2


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda m: hm.Model([[1, 1], [1]]), "a row for each class"),
        (lambda m: hm.Model(MATRIX, [1, 2]), "3 in all"),
        (lambda m: hm.Model(MATRIX, [1, 2, -1]), "cannot be negative"),
        (lambda m: hm.Model(MATRIX, [1, 2, float("inf")]), "not a finite number"),
        (lambda m: hm.Model([[None]]), "'v0' in 'e0' is missing"),
        (lambda m: hm.Model.from_networkx(nx.DiGraph()), "directed"),
        (lambda m: hm.Model.from_stochastic_matching(sm.Cycle(names=["a", "b"])), "each of its 3 nodes"),
        (lambda m: hm.load("absent.hmatch"), "absent.hmatch"),
        (lambda m: m.set_class("a", cost=2, rate=-1), "cannot be negative"),
        (lambda m: m.set_class("a", capcity=2), "Did you mean 'capacity'"),
        (lambda m: m.set_hyperedge("ab", when="a >"), '^hyperedge "ab", when: the formula ends too soon'),
        (lambda m: m.set_hyperedge("ad", {"a": 1, "d": 1}), '"d"'),
        (lambda m: m.rename("a", "b"), "taken"),
        (lambda m: m.remove("abc"), "no part of the model"),
        (lambda m: m.simulate(steps=1.5), "^steps must be a whole number"),
        (lambda m: m.simulate(warmup=5), "Did you mean 'warm_up'"),
        (lambda m: m.simulate(objective="money"), "^objective"),
        (lambda m: m.simulate("longst"), 'Did you mean "longest"'),
        (lambda m: m.report("report.pdf"), "saved as .html"),
        (lambda m: m.check().plot(), "nothing to plot"),
    ],
)
def test_bad_input_is_named_and_changes_nothing(triangle, attempt, words):
    before = triangle.copy()
    with pytest.raises(ValueError, match=words) as caught:
        attempt(triangle)
    assert caught.type is hm.InputError
    assert triangle == before


def test_an_edited_model_opens_in_the_other_programs(triangle, tmp_path, command_line):
    triangle.set_parameter("kept", 2, min=0, max=9).set_hyperedge("ab", when="a > kept", reward=0.1)
    triangle.set_class("d", rate=Fraction(1, 3), patience={"law": "exponential", "mean": 5})
    triangle.add_source({"a": 2, "d": {"law": "poisson", "mean": 3}}, rate=0.5).rename("a", "type A").remove("bc")
    triangle.save(tmp_path / "é.hmatch")
    assert command_line("check", tmp_path / "é.hmatch")["arrival_rates"] == {
        "type A": "4",
        "b": "4",
        "c": "5",
        "d": "11/6",
    }
    assert triangle.to_dict()["hyperedges"][0]["when"] == "[type A] > kept"
    assert hm.load(tmp_path / "é.hmatch") == triangle == pickle.loads(pickle.dumps(triangle))
    with pytest.warns(UserWarning) as said:
        triangle.save(tmp_path / "flat.csv")
    assert any("formulas" in str(each.message) and each.filename == __file__ for each in said)


def test_an_edit_keeps_every_digit_and_every_unknown_key(tmp_path):
    (tmp_path / "old.hmatch").write_text(
        """{"format": "hypermatch", "version": 1, "classes": [{"name": "a", "cost": "dear"}], "hyperedges": [],
        "arrivals": [{"rate": 0.10000000000000000000001, "items": {"a": 1}}]}"""
    )
    with pytest.warns(UserWarning, match="unknown"):
        model = hm.load(tmp_path / "old.hmatch").set_class("b")
    assert model.rates["a"] == Fraction(1, 10) + Fraction(1, 10**23)
    assert model.to_dict()["classes"][0]["unused"] == {"cost": "dear"}


def test_a_notebook_shows_the_drawing_and_the_verdict_with_names_as_text(triangle):
    triangle.rename("c", "<b>$x$</b>").set_class("<b>$x$</b>", rate=8)
    text = "".join(ElementTree.fromstring(triangle._repr_html_()).itertext())
    assert "Overloaded" in text
    assert text.count("<b>$x$</b>") >= 2
    assert r"<b>\$x\$</b>" in [each.get_text() for each in triangle.plot().texts]
    assert "<b>$x$" not in triangle.simulate(steps=100)._repr_html_()


def test_it_needs_no_qt_and_none_of_the_extras(tmp_path):
    script = """
import sys
sys.modules.update(dict.fromkeys(["pandas", "matplotlib", "networkx", "scipy"]))
import hypermatch as hm
model = hm.load("example:bicycles")
assert "<svg" in model._repr_html_() and model.analyse().hilbert_basis
assert "libQt" not in open("/proc/self/maps").read()
model.check().to_pandas()
"""
    ending = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=tmp_path)
    assert "pip install pandas" in ending.stderr.splitlines()[-1]
