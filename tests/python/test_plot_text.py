"""A user's text is drawn as it was typed."""

import io
import pickle
import xml.etree.ElementTree as ElementTree

import matplotlib
import matplotlib.pyplot as plt
import pytest

NAMES = ["_spare", "__", "_nolegend_", "$x^2$", "_$5 to $6", r"$\oops{$", r"a\$b"]


def texts_in(svg):
    return ["".join(each.itertext()) for each in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def drawn(axes):
    file = io.BytesIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        axes.figure.savefig(file, format="svg")
    return texts_in(file.getvalue())


def policy_called(name):
    def choose(state):
        return state.possible[0]

    choose.name = name
    return choose


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("kind", ["queues", "stacked", "multiples", "heat", "distribution", "tail", "waits"])
def test_a_class(triangle, kind, name):
    assert name in drawn(triangle.rename("a", name).simulate("longest", steps=300).plot(kind))


@pytest.mark.parametrize("name", NAMES)
def test_a_hyperedge(triangle, name):
    triangle.rename("ab", name)
    assert name in drawn(triangle.simulate("longest", steps=300).plot("rates"))
    assert name in drawn(triangle.plot())


@pytest.mark.parametrize("name", NAMES)
def test_a_policy(triangle, name):
    policies = ["longest", policy_called(name)]
    sweep = triangle.sweep({"c": (4, 5, 2)}, policies=policies, steps=300)
    ranking = triangle.compare(policies, steps=300)
    for axes in (sweep.plot(), pickle.loads(pickle.dumps(sweep)).plot(), ranking.plot(measure="mean_queue")):
        assert any(text.startswith(name) for text in drawn(axes))


@pytest.mark.parametrize("name", NAMES)
def test_a_saved_plot_and_its_own_words(triangle, name, tmp_path):
    words = {key: f"{name} {key}" for key in ("title", "x_label", "y_label", "caption")}
    triangle.rename("a", name).simulate("longest", steps=300, plot=tmp_path / "run.svg", **words)
    assert {name, *words.values()} <= set(texts_in((tmp_path / "run.svg").read_bytes()))


def test_a_legend_keeps_what_was_already_on_the_axes(triangle):
    axes = plt.gca()
    axes.plot([0, 1], label="mine")
    axes.plot([0, 1], label="_hidden")
    for name in ("_first", "_second"):
        triangle.copy().rename("a", name).simulate("longest", steps=300).plot("distribution", ax=axes)
    legend = {text.get_text() for text in axes.get_legend().get_texts()}
    assert legend & {"mine", "_hidden", "_first", "_second"} == {"mine", "_first", "_second"}


@pytest.mark.parametrize("style", [{"text.parse_math": False}, {"text.usetex": True}])
def test_the_users_style_does_not_change_a_name(triangle, style):
    run = triangle.rename("a", "_$5 & $6").simulate("longest", steps=300)
    with matplotlib.rc_context(style):
        axes = run.plot("queues")
    assert "_$5 & $6" in drawn(axes)
