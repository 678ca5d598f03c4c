import pickle
import xml.etree.ElementTree as ElementTree
from fractions import Fraction

import pandas as pd
import pytest

import hypermatch as hm

OUTCOMES = [{"name": "rework", "chance": 0.2, "makes": {"blank": 1}}, {"name": "pass", "chance": 0.8, "reward": 10}]


@pytest.fixture
def rework():
    model = hm.Model(title="Cut, test and rework (a Jackson network)")
    model.set_class("blank", rate=1).set_class("cut part").set_class("saw", initial=1).set_class("tester", initial=1)
    half, more = ({"law": "exponential", "mean": mean} for mean in (0.5, 0.6))
    model.set_hyperedge("cut", {"blank": 1, "cut part": -1}, holds={"saw": 1}, duration=half)
    return model.set_hyperedge(
        "test", {"cut part": 1}, holds=pd.Series({"tester": 1}), duration=more, outcomes=OUTCOMES
    )


def test_it_is_built_as_its_file_has_it(rework, root):
    assert rework == hm.load(root / "tests/cases/timed/rework.hmatch")


def test_it_shows_its_durations_resources_and_mean_amounts(rework):
    assert rework.durations == {"cut": Fraction(1, 2), "test": Fraction(3, 5)}
    assert rework.resources == {"saw": 1, "tester": 1}
    assert rework.incidence.tolist() == [[1, -0.2], [-1, 1], [0, 0], [0, 0]]


def test_it_is_read_back(rework):
    assert rework.to_dict()["hyperedges"][1]["outcomes"] == OUTCOMES
    assert hm.Model.from_dict(rework.to_dict()) == rework
    assert pickle.loads(pickle.dumps(rework)) == rework


def test_none_restores_the_defaults(rework):
    rework.set_hyperedge("test", holds=None, duration=None, outcomes=None)
    assert rework.to_dict()["hyperedges"][1] == {"name": "test", "weights": {"cut part": 1}}


def test_rules_say_it_too():
    model = hm.Model.from_rules(["unit: hour", "job + bench -> bench after 20 min", "bench = 3"])
    assert model.durations == {"job + bench": Fraction(1, 3)}
    assert model.resources == {"bench": 3}


def test_gaps_make_time_continuous(triangle):
    keys = triangle.add_source({"a": 20}, 0.1, gaps="regular").to_dict()
    assert keys["arrivals"][-1]["gaps"] == "regular"
    assert keys["time"] == "continuous"


def test_a_second_unit_converts_the_times(rework):
    rework.unit = "hour"
    rework.unit = "minute"
    assert rework.durations == {"cut": 30, "test": 36}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"duration": -1}, '"test", duration: it cannot be negative'),
        ({"holds": {"sav": 1}}, 'Did you mean "saw"'),
        ({"outcomes": [{"chance": 0.7}, {"chance": 0.6}]}, '"test", outcomes: their chances add up to 1.3'),
        ({"outcomes": [{"chance": 1, "make": {"blank": 1}}]}, "no keyword 'make'"),
        ({"outcomes": {"pass": 0.9}}, "outcomes is a list"),
    ],
)
def test_bad_input_is_named_and_changes_nothing(rework, changes, words):
    before = rework.copy()
    with pytest.raises(hm.InputError, match=words):
        rework.set_hyperedge("test", **changes)
    assert rework == before


@pytest.mark.parametrize("text", ["after exponential(0.5)", "1 (20 %)"])
def test_its_drawing_shows_durations_and_chances(rework, text):
    assert text in [each.get_text() for each in rework.plot().texts]


def test_what_is_held_has_an_arrowhead_at_each_end(rework):
    drawing = ElementTree.fromstring(rework._repr_html_())
    assert len(drawing.findall(".//{*}polygon")) == 4 + 2 * 2
