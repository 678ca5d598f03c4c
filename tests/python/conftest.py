import json
import os
import pathlib
import subprocess

import matplotlib
import pytest

import hypermatch as hm

matplotlib.use("agg")
ROOT = pathlib.Path(__file__).resolve().parents[2]


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def triangle():
    return hm.Model([[1, 1, 0], [1, 0, 1], [0, 1, 1]], rates=[3, 4, 5], classes="abc", hyperedges=["ab", "ac", "bc"])


@pytest.fixture
def reserve():
    return hm.load(ROOT / "tests/cases/markets/reserve.hmatch")


@pytest.fixture
def command_line():
    def ask(*words):
        program = pathlib.Path(os.environ["HYPERMATCH_BIN"], "hypermatch-cli")
        return json.loads(subprocess.run([program, *words, "--json"], capture_output=True, check=True).stdout)

    return ask


@pytest.fixture(autouse=True)
def close_figures():
    yield
    import matplotlib.pyplot

    matplotlib.pyplot.close("all")
