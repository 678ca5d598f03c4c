import functools
import traceback

import pytest

import hypermatch as hm


def longest(state):
    return max(state.possible, key=lambda e: state.queues @ state.incidence[:, e])


def keep(drivers, state):
    if 0 in state.possible:
        return "long"
    return "short" if state.queues[0] > drivers else None


@pytest.mark.parametrize("name", ["candy", "diamond", "two-stages", "markets/market-2"])
def test_the_same_rule_gets_the_same_run(root, name):
    model = hm.load(root / f"tests/cases/{name}.hmatch")
    own, built_in = (model.simulate(policy, steps=5000, seed=3) for policy in (longest, "longest"))
    for key in ("arrived", "matchings", "mean_queue", "lost", "mean_total_queue"):
        assert own[key] == built_in[key]


def test_it_is_ranked_with_the_built_in_policies(triangle):
    table = triangle.compare(["longest", longest], steps=20000, replications=3).to_pandas().set_index("policy")
    measures = ["mean_total_queue", "mean_total_queue_margin"]
    assert table.loc["longest (own)", measures].tolist() == table.loc["longest", measures].tolist()


def test_a_function_can_be_solved(reserve):
    weights = [1.0]
    for k in range(1, 60):  # the drivers are a birth-and-death chain
        weights.append(weights[-1] / (k / 10 + (5 if k > 2 else 1)))
    value = sum(w * (10 * (n > 0) + 4 * (n > 2) - n / 100) for n, w in enumerate(weights)) / sum(weights)
    assert reserve.solve(functools.partial(keep, 2)).value_rate == pytest.approx(value, abs=1e-5)


class FirstFew:
    def __init__(self):
        self.left = [5]

    def __call__(self, state):
        self.left[0] -= 1
        return state.possible[0] if self.left[0] >= 0 else None


def test_an_object_starts_afresh_in_each_replication():
    model, policy = hm.Model([[1]], [1]), FirstFew()
    row = model.compare([policy], steps=10, replications=4, threads=2).policies[0]
    assert (row.policy, row.matching_rates["e0"], policy.left) == ("FirstFew", 0.5, [5])
    with pytest.raises(hm.InputError, match="takes a function"):
        model.solve(policy)


def test_it_sees_arrivals_times_and_ages_in_the_models_amounts():
    seen = []

    def watch(state):
        seen.append((state.queues, state.arrived[0], state.time, state.ages[0], state))

    hm.Model([[0.2]]).add_source({"v0": 0.1}, rate=2).simulate(watch, steps=3)
    assert [(queues.tolist(), *rest) for queues, *rest, _ in seen] == [([0.2], 0.1, 0.5, 0.5), ([0.3], 0.1, 1, 1)]
    with pytest.raises(ValueError, match="read-only"):
        seen[0][0][0] = 9
    with pytest.raises(RuntimeError, match="only while"):
        seen[0][-1].pick(2)


@pytest.mark.parametrize(
    ("choice", "words"),
    [
        ("bc", "bc cannot be matched"),
        (7, "no hyperedge 7"),
        (-1, "no hyperedge -1"),
        ("xy", '"xy"'),
        (0.0, "0.0"),
        (True, "True"),
    ],
)
def test_an_impossible_choice_is_named(triangle, choice, words):
    with pytest.raises(hm.InputError, match=f"^lambda: .*{words}"):
        triangle.set_class("c", rate=None).simulate(lambda state: choice)


@pytest.mark.parametrize("command", ["simulate", "solve", "compare"])
def test_the_users_own_exception_comes_back_with_its_traceback(triangle, command):
    def faulty(state):
        return {}["my key"]

    with pytest.raises(KeyError, match="my key") as caught:
        getattr(triangle, command)(faulty)
    assert traceback.extract_tb(caught.tb)[-1].name == "faulty"


def test_it_sees_what_is_in_progress(root):
    def base_stock(state):
        assert state.running[1] == state.coming[0]
        assert state.clock(7) == pytest.approx(state.time % 7, abs=1e-6)
        if 0 in state.possible:
            return "ship"
        return "buy" if state.queues[0] + state.coming[0] - state.queues[1] < 17 else None

    run = hm.load(root / "tests/cases/timed/reorder-point.hmatch").simulate(base_stock, steps=40000)
    assert run.mean_in_progress["buy"] == pytest.approx(12, rel=0.03)  # by Little's law
