"""No output replaces the file that a model came from."""

import copy
import os
import pathlib
import pickle

import pytest

import hypermatch as hm

TABLE = "class,ab,ac,bc,rate\na,1,1,0,3\nb,1,0,1,4\nc,0,1,1,5\n"
LOG = "time,class\n" + "".join(f"{k},{'abc'[k % 3]}\n" for k in range(90))
SWEEP = {"vary": {"c": (4, 5, 2)}, "policies": ["longest"], "steps": 100}
TABLE_WRITES = {
    "trace": lambda m, path: m.simulate(steps=100, trace=path),
    "plot": lambda m, path: m.simulate(steps=100, plot=path),
    "plot of a solution": lambda m, path: m.solve("longest", plot=path),
    "sweep": lambda m, path: m.sweep(**SWEEP, out=path),
    "study": lambda m, path: hm.Study(m, **SWEEP, out=path).run(),
    "merge": lambda m, path: hm.merge([part.run() for part in hm.Study(m, **SWEEP).split(2)], out=path),
    "against": lambda m, path: hm.Model.from_dict(m.to_dict()).compare(["longest"], against=m, steps=100, plot=path),
    "convert": lambda m, path: m.convert(path),
    "save": lambda m, path: m.save(path),
    "fit": lambda m, path: m.fit("log.csv", out=path),
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "parts.csv").write_text(TABLE)
    (tmp_path / "log.csv").write_text(LOG)
    (tmp_path / "below").mkdir()
    return tmp_path


def assert_refused(write, model, path):
    before = pathlib.Path(path).read_bytes()
    with pytest.raises(hm.InputError, match="would replace"):
        write(model, path)
    assert pathlib.Path(path).read_bytes() == before


@pytest.mark.parametrize("write", TABLE_WRITES.values(), ids=TABLE_WRITES)
def test_a_table_is_not_replaced(write):
    assert_refused(write, hm.load("parts.csv"), "parts.csv")


@pytest.mark.parametrize("write", TABLE_WRITES.values(), ids=TABLE_WRITES)
def test_another_file_of_that_name_is_written(write):
    model = hm.load("parts.csv")
    os.chdir("below")
    pathlib.Path("log.csv").write_text(LOG)
    pathlib.Path("parts.csv").write_text("old")
    write(model, "parts.csv")
    assert pathlib.Path("parts.csv").read_text() != "old"


@pytest.mark.parametrize(
    "derive",
    [
        lambda m: m.copy(),
        copy.copy,
        copy.deepcopy,
        lambda m: pickle.loads(pickle.dumps(m)),
        lambda m: m.set_class("a", cost=2).rename("a", "z"),
        lambda m: m.recommend(effort=0.1).model,
        lambda m: m.fit("log.csv").model,
        lambda m: hm.fit("log.csv", model=m).model,
        lambda m: hm.fit("log.csv", model="parts.csv").model,
    ],
)
def test_the_file_is_remembered(derive):
    assert_refused(TABLE_WRITES["trace"], derive(hm.load("parts.csv")), "parts.csv")


@pytest.mark.parametrize(
    "fit",
    [
        lambda: hm.fit("log.csv"),
        lambda: hm.fit("log.csv", model="parts.csv"),
        lambda: hm.load("parts.csv").fit("log.csv"),
    ],
)
@pytest.mark.parametrize("write", ["save", "merge", "against"])
def test_a_fitted_model_came_from_its_log_too(fit, write):
    assert_refused(TABLE_WRITES[write], pickle.loads(pickle.dumps(fit().model)), "log.csv")


@pytest.mark.parametrize("spelling", ["../parts.csv", "../below/../parts.csv", "link.csv"])
def test_the_file_is_known_by_any_name(spelling):
    model = hm.load("parts.csv")
    os.chdir("below")
    os.symlink("../parts.csv", "link.csv")
    assert_refused(TABLE_WRITES["save"], model, spelling)


def test_a_report_does_not_replace_it():
    os.symlink("parts.csv", "report.html")
    assert_refused(lambda m, path: m.report(path), hm.load("parts.csv"), "report.html")


@pytest.mark.parametrize("write", ["trace", "sweep", "merge"])
def test_a_model_file_is_not_replaced_by_a_table(write):
    hm.load("parts.csv").save("m.hmatch")
    assert_refused(TABLE_WRITES[write], hm.load("m.hmatch"), "m.hmatch")


def test_a_model_file_is_updated_in_place():
    hm.load("parts.csv").save("m.hmatch")
    hm.load("m.hmatch").set_class("c", rate=6).save("m.hmatch")
    assert hm.load("m.hmatch").rates == {"a": 3, "b": 4, "c": 6}


def test_a_plot_that_cannot_be_written_is_named():
    with pytest.raises(RuntimeError, match="absent/run.svg could not be written"):
        hm.load("parts.csv").simulate(steps=100, plot="absent/run.svg")
