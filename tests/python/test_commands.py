import functools
import pickle
import runpy
import signal
import subprocess
import sys

import joblib
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster

import hypermatch as hm


@pytest.mark.parametrize(
    ("words", "keywords"),
    [
        (
            "simulate --policy longest --seed 7 --warm-up 10 --waits",
            {"policy": "longest", "seed": 7, "warm_up": 10, "waits": True},
        ),
        (
            "simulate --set c=4.5 --policy planner --option tau=0.3",
            {"set": {"c": 4.5}, "policy": "planner", "options": {"tau": 0.3}},
        ),
        ("compare --policies fcfm,planner --steps 3000", {"policies": ["fcfm", "planner"], "steps": 3e3}),
        ("solve --policy fcfm", {"policy": "fcfm"}),
        ("sweep --vary c=4:6:3:log --shard 2/2", {"vary": {"c": (4, 6, 3, "log")}, "shard": (2, 2)}),
    ],
)
def test_the_numbers_are_the_command_lines(command_line, words, keywords):
    command, *flags = words.split()
    answer = getattr(hm.load("example:triangle"), command)(**keywords)
    assert answer.to_dict() == command_line(command, "example:triangle", *flags)


def test_tables_go_to_pandas(triangle):
    assert triangle.check().to_pandas(by="hyperedge").matching_rates.to_dict() == {"ab": 1, "ac": 2, "bc": 3}
    assert triangle.simulate(steps=1200).to_pandas().arrived.sum() == 1200
    table = triangle.sweep({"c": (4, 6, 3), "a": (2.5, 3, 2)}, policies=["longest"], steps=500).to_pandas()
    assert list(zip(table["values.c"], table["values.a"], strict=True)) == [(c, a) for c in (4, 5, 6) for a in (2.5, 3)]
    assert "custom" in set(hm.policies().to_pandas().name)
    assert "candy" in set(hm.examples().to_pandas().name)


def test_a_trace_is_arrays_that_agree_with_the_measures(triangle):
    run = triangle.rename("a", 'time, "step"').simulate("longest", steps=500, trace=True)
    assert run.trace.step.tolist() == list(range(1, 501))
    assert run.trace.queues.mean(axis=0) == pytest.approx(list(run.mean_queue.values()))
    both = triangle.compare(["longest", "maxweight"], steps=10, trace=True).trace
    assert sorted(both.policy) == ["longest"] * 10 + ["maxweight"] * 10


@pytest.mark.parametrize(
    ("command", "keywords"),
    [
        ("simulate", {}),
        ("compare", {"policies": ["longest", "maxweight"]}),
        ("compare", {"policies": ["fcfm"], "exact": True}),
        ("sweep", {"vary": {"c": (4, 5, 2)}, "policies": ["longest", "maxweight"]}),
    ],
)
def test_a_trace_in_memory_is_that_of_the_file(triangle, tmp_path, command, keywords):
    run = functools.partial(getattr(triangle, command), steps=50, trace_every=7, **keywords)
    run(trace=tmp_path / "trace.csv")
    written = pd.read_csv(tmp_path / "trace.csv")
    kept = dict(run(trace=True).trace)
    kept.update(zip("abc", kept.pop("queues").T, strict=True))
    pd.testing.assert_frame_equal(pd.DataFrame(kept), written, check_dtype=False, check_index_type=False)


def test_names_may_hold_the_marks_of_the_command_line(triangle, command_line, tmp_path):
    triangle.rename("ab", "pair").rename("a", "a,b:c").save(tmp_path / "marks.hmatch")
    answer = triangle.analyse(region=("a,b:c", "b"), support=[("a,b:c", "pair")])
    typed = command_line("analyse", tmp_path / "marks.hmatch", "--region", "a,b:c,b", "--support", "a,b:c:pair")
    assert answer.region.classes == typed["region"]["classes"] == ["a,b:c", "b"]
    assert answer.support.online.holds == typed["support"]["online"]["holds"]
    assert "support" in triangle.analyse(support=[])


def test_one_model_is_compared_with_another(triangle):
    busier = triangle.copy().set_class("c", rate=6)
    answer = busier.compare(["longest"], against=triangle, exact=True)
    change = busier.solve("fcfm").mean_total_queue - triangle.solve("fcfm").mean_total_queue
    assert answer.policies[0].change.mean_total_queue.mean == pytest.approx(change, rel=1e-2)


def test_recommend_and_fit_give_models(reserve, tmp_path):
    best = reserve.recommend()
    assert best.model.simulate().value_rate > 7
    log = tmp_path / "log.csv"
    log.write_text("time,class\n" + "".join(f"{k / 2},driver\n" for k in range(101)))
    assert float(hm.fit(log).model.rates["driver"]) == pytest.approx(101 / 50)
    assert reserve.fit(log).model.hyperedges == reserve.hyperedges


@pytest.mark.parametrize(
    "kind", ["queues", "stacked", "multiples", "heat", "distribution", "tail", "rates", "path", "waits"]
)
def test_a_run_has_each_kind_of_plot(triangle, kind):
    axes = triangle.simulate("longest", steps=2000).plot(kind)
    axes.figure.canvas.draw()
    assert axes.has_data()


def test_plots_show_the_answers_numbers(triangle):
    ranking = triangle.compare(["longest", "maxweight"], steps=20000)
    assert [bar.get_height() for bar in ranking.plot().patches] == [row.mean_total_queue for row in ranking.policies]
    sweep = triangle.sweep({"c": (4, 5, 3)}, policies=["longest"], steps=20000)
    for answer in (sweep, pickle.loads(pickle.dumps(sweep))):
        curves = [np.asarray(line.get_ydata()).tolist() for line in answer.plot(measure="mean_queue.c").lines]
        assert [row.mean_queue["c"] for row in sweep.rows] in curves
    assert triangle.sweep({"c": (4, 8, 3), "a": (2, 3, 2)}, steps=500).plot().collections
    assert triangle.solve("longest", map=("a", "b")).plot().has_data()
    assert triangle.analyse(region=("a", "b")).plot().patches


def test_a_schedule_and_a_finite_horizon():
    model = (
        hm.Model().set_class("a").add_source({"a": 1}, 10, schedule={"times": [0, 1], "factors": [3, 0], "period": 4})
    )
    answer = model.compare(["longest"], finite=True, time=6, points=3, replications=2000)
    curve = answer.policies[0].over_time
    assert curve.time == [2, 4, 6]
    assert curve.total_queue == pytest.approx([30, 30, 60], rel=0.02)
    assert np.asarray(answer.plot().lines[0].get_ydata()).tolist() == curve.total_queue
    assert hm.load("example:rush-hour").simulate().plot("period-waits").get_xlabel() == "hour of the day"


def test_files_are_written(triangle, tmp_path):
    triangle.simulate(steps=1000, plot=tmp_path / "run.svg", title="My own title", preset="column")
    assert "My own title" in (tmp_path / "run.svg").read_text()
    triangle.save(tmp_path / "model.pdf")
    assert (tmp_path / "model.pdf").read_bytes().startswith(b"%PDF")
    triangle.report(tmp_path / "report.html")
    report = (tmp_path / "report.html").read_text()
    assert "Stabilisable" in report
    assert report.count("<svg") == 3


def oldest_first(state):
    return max(state.possible, key=lambda e: state.ages @ state.incidence[:, e])


def test_a_study_spread_over_workers_has_the_numbers_of_one_process(triangle):
    study = hm.Study(triangle, vary={"c": (4, 6, 5)}, policies=["planner", oldest_first], steps=2000, replications=3)
    whole = study.run()
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        parts = client.gather(client.map(hm.Study.run, study.split(3)))
    assert hm.merge(reversed(parts)).rows == whole.rows
    assert hm.merge(joblib.Parallel(2)(joblib.delayed(part.run)() for part in study.split(7))).rows == whole.rows
    with pytest.raises(hm.InputError, match="missing"):
        hm.merge(parts[1:])


@pytest.mark.parametrize(
    "call",
    [
        "candy.simulate(steps=10**15)",
        "candy.compare(['planner', 'longest'], steps=10**15)",
        "candy.solve(states=10**8, precision=1e-12)",
        "candy.simulate('prices', options={'effort': 1000})",
        "candy.simulate(lambda state: state.possible[0], steps=10**15)",
        "candy.simulate(stuck)",
    ],
)
def test_ctrl_c_stops_a_call_that_would_not_end(call):
    """The signal comes from another Python thread, so this also shows that the call has released the GIL."""
    script = f"""
import os, threading, hypermatch as hm
def stuck(state):
    while True:
        pass
candy = hm.load("example:candy")
threading.Timer(0.3, os.kill, [os.getpid(), {signal.SIGINT.value}]).start()
try:
    {call}
except KeyboardInterrupt:
    print(candy.check().verdict)
"""
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120).stdout
        == "stabilisable\n"
    )


def test_ctrl_c_keeps_the_best_policy_so_far():
    """The first round of the search is short, and the whole is very long."""
    script = f"""
import os, hypermatch as hm
from hypermatch._call import FrontEnd
def interrupt(self, doing, share):
    if doing.startswith("Learning prices, and"):
        os.kill(os.getpid(), {signal.SIGINT.value})
FrontEnd.show_progress = interrupt
try:
    hm.load("example:factory").recommend(effort=3)
except KeyboardInterrupt as stopped:
    print(stopped.answer.finished, stopped.answer.policy in [each.name for each in hm.policies().policies])
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=600)
    assert done.stdout == "False True\n"


@pytest.mark.parametrize(
    ("case", "reason"),
    [("tiny-rates", "floating point"), ("hair-inside", "floating point"), ("idle-class", "never arrives")],
)
@pytest.mark.filterwarnings("ignore")
def test_the_exported_script_says_why_its_package_differs(root, tmp_path, capsys, case, reason):
    hm.load(root / f"tests/cases/{case}.hmatch").save(tmp_path / "model.py")
    runpy.run_path(str(tmp_path / "model.py"), run_name="__main__")
    printed = capsys.readouterr().out
    assert "the model is stabilisable" in printed
    assert reason in printed
