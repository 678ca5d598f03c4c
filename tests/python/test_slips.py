"""Slips that would give a wrong answer if they were not caught."""

import pickle
import random

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import hypermatch as hm


@pytest.mark.parametrize("values", [[4, 5, 6], range(4, 7), np.linspace(4, 6, 3)])
def test_values_to_try_are_not_taken_for_a_range(triangle, values):
    with pytest.raises(hm.InputError, match="from, to and how many"):
        triangle.sweep({"c": values})


def test_a_function_with_hidden_chance_is_not_solved(triangle):
    chance = random.Random(1)
    with pytest.raises(hm.InputError, match="two answers for the same queues"):
        triangle.solve(lambda state: state.possible[0] if chance.random() < 0.9 else None)


def test_runs_that_ended_early_are_warned_of_and_not_plotted(triangle):
    triangle.set_parameter("k", 1).set_hyperedge("ab", score="a / k")
    with pytest.warns(UserWarning, match="1 of the 3 results are of runs that ended early"):
        swept = triangle.sweep({"k": (0, 2, 3)}, policies=["custom"], steps=2000)
    assert [bool(row.stopped) for row in swept.rows] == [True, False, False]
    for answer in (swept, pickle.loads(pickle.dumps(swept))):
        assert {x for line in answer.plot().lines for x in line.get_xdata()} == {1, 2}


def test_panels_are_not_drawn_over_each_other(triangle):
    with pytest.raises(hm.InputError, match="4 panels"):  # three classes and their total
        triangle.simulate(steps=1000).plot("multiples", ax=plt.gca())


@pytest.mark.parametrize(("objective", "by_value"), [("value", True), (None, True), ("cost", False)])
def test_a_merged_sweep_plots_what_the_study_sought(reserve, objective, by_value):
    study = hm.Study(reserve, vary={"load": (1, 2, 2)}, policies=["longest"], objective=objective, steps=1000)
    assert (hm.merge(part.run() for part in study.split(2)).plot().get_ylabel() == "value_rate") == by_value


def test_a_fit_is_a_table_by_class(root):
    table = hm.fit(root / "docs/samples/deliveries.csv").to_pandas()
    assert set(table.index) == {"frame", "rim", "spoke"}
    with pytest.raises(hm.InputError, match="not a DataFrame"):
        hm.fit(table)


def test_a_labelled_table_is_not_relabelled():
    with pytest.raises(hm.InputError, match="own labels"):
        hm.Model(pd.DataFrame([[1], [2]], index=["a", "b"]), classes=["b", "a"])


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        (lambda m: m.set_hyperedge("abb", reward=2), "no hyperedge is called 'abb'"),
        (lambda m: m.set_hyperedge("ab", when=lambda state: True), "formula in a string"),
        (lambda m: m.simulate("virtual-queue", beta=1), "goes in options="),
        (lambda m: m.check(trace=True), "no keyword 'trace'"),
        (lambda m: m.simulate(waits="no"), "^waits: this takes True or False"),
        (lambda m: m.simulate(trace=5), "^trace: this takes the path"),
        (lambda m: m.simulate(steps=5, time=5), "^time cannot go with steps"),
        (lambda m: m.simulate(objective="--warm-up"), '^objective must be cost or value, not "--warm-up"'),
        (lambda m: m.simulate(plot="a.svg", plot_kind="prices"), '^plot_kind="prices" needs policy="prices"'),
        (lambda m: m.simulate(steps=10).plot("hours"), "The kinds are queues"),
        (lambda m: m.compare(points=5), "^points needs finite"),
        (lambda m: m.check(set={"c": -1}), 'with set={"c": "-1"}'),
        (lambda m: m.check(set="c=1"), "^set: this takes a dictionary"),
        (lambda m: m.analyse(region="ab"), "^region: this takes a tuple of two"),
        (lambda m: m.sweep(None), "^vary is required"),
        (lambda m: m.sweep({}), "^vary names nothing"),
        (lambda m: m.sweep({"c": (4, 5, 2, "lg")}), "from, to and how many"),
    ],
)
def test_a_slip_is_named(triangle, slip, words):
    before = triangle.copy()
    with pytest.raises(hm.InputError, match=words):
        slip(triangle)
    assert triangle == before
