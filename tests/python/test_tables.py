"""pandas tables, and values that are given by label."""

import io
import itertools
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import hypermatch as hm

MATRIX = [[1, 1, 0], [1, 0, 1], [0, 1, 1]]
ORDERS = [list(order) for order in itertools.permutations(range(3))]
# Each with the names of classes and of hyperedges that it gives.
LABELS = [
    ([0, 1, 2], ["v0", "v1", "v2"], ["e0", "e1", "e2"]),
    ([2, 0, 1], ["v2", "v0", "v1"], ["e2", "e0", "e1"]),
    *(
        (labels, list(map(str, labels)), list(map(str, labels)))
        for labels in ([1, 2, 3], [30, -10, 20], [0.5, 1.5, 2.5], ["x", "y", "z"], ["x", 1, "2"], ["a,b", "# c", "=d"])
    ),
]


def rewards_of(model):
    return {edge["name"]: edge.get("reward", 0) for edge in model.to_dict()["hyperedges"]}


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("container", [pd.Series, dict])
@pytest.mark.parametrize(("labels", "classes", "hyperedges"), LABELS)
def test_sorting_changes_nothing(labels, classes, hyperedges, container, order):
    table = pd.DataFrame(MATRIX, index=labels, columns=labels)
    rates, rewards = pd.Series([3, 4, 5], index=labels), pd.Series([7, 8, 9], index=labels)
    for model in (
        hm.Model(table.iloc[order, order], container(rates), rewards=container(rewards)),
        hm.Model(table, container(rates.iloc[order]), rewards=container(rewards.iloc[order])),
    ):
        assert model.rates == dict(zip(classes, [3, 4, 5], strict=True))
        assert rewards_of(model) == dict(zip(hyperedges, [7, 8, 9], strict=True))
        assert model.check().matching_rates == dict(zip(hyperedges, [1, 2, 3], strict=True))


@pytest.mark.parametrize("order", ORDERS)
def test_names_and_nodes_are_aligned_too(order):
    table, names, rates = pd.DataFrame(MATRIX), pd.Series(list("abc")), pd.Series([3, 4, 5])
    for model in (
        hm.Model(table.iloc[order], rates, classes=names),
        hm.Model(table.iloc[order], rates, classes=dict(names)),
        hm.Model(table.iloc[order], rates, classes=list(names.iloc[order])),
        hm.Model(table.iloc[order], {"a": 3, "b": 4, "c": 5}, classes=names),
        hm.Model(table.iloc[order].to_numpy(), rates, classes=names.iloc[order]),
        hm.Model(table.assign(rate=rates).iloc[order], classes=names),
        hm.Model(MATRIX, dict(rates.iloc[order]), classes="abc"),
    ):
        assert model.rates == {"a": 3, "b": 4, "c": 5}
    graph = nx.complete_graph(order)
    assert hm.Model.from_networkx(graph, rates).rates == {"0": 3, "1": 4, "2": 5}


def test_a_series_serves_wherever_a_dictionary_does(triangle):
    amounts = pd.Series({"c": 0.1, "a": 0.2}, dtype="float32")
    assert triangle.check(set=amounts).arrival_rates == {"a": Fraction(1, 5), "b": 4, "c": Fraction(1, 10)}
    triangle.set_hyperedge("ac", amounts).add_source(amounts, 10)
    assert triangle.incidence[:, 1].tolist() == [0.2, 0, 0.1]
    assert triangle.rates == {"a": 5, "b": 4, "c": 6}


def test_a_dictionary_may_leave_out_what_does_not_arrive():
    assert hm.Model(MATRIX, {"b": 2}, classes="abc").rates == {"a": 0, "b": 2, "c": 0}


def frame(**changes):
    return pd.DataFrame(MATRIX, index=list("abc"), columns=["ab", "ac", "bc"]).assign(**changes)


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: hm.Model(frame(), pd.Series([3, 4, 5])), "rates: no class is called 0"),
        (lambda: hm.Model(frame(), pd.Series({"a": 3, "c": 5})), "rates: the class 'b' is missing"),
        (lambda: hm.Model(frame(), rewards=pd.Series({"ab": 1, "ac": 1})), "rewards: the hyperedge 'bc' is missing"),
        (lambda: hm.Model(frame(), pd.Series([3, 4, 5, 6], index=list("abca"))), "'a' is given twice"),
        (lambda: hm.Model(frame(), pd.Series([3, 4, 5], index=["a", None, "c"])), "position 1 is missing"),
        (lambda: hm.Model(frame(), {"a": 3, "d": 1}), "no class is called 'd'"),
        (lambda: hm.Model(frame(), {3, 4, 5}), "one entry for each class"),
        (lambda: hm.Model(frame(), frame()), "one of its columns"),
        (lambda: hm.Model(pd.DataFrame(MATRIX), {1: 3, "1": 4}), "'1' is given twice"),
        (lambda: hm.Model(pd.DataFrame(MATRIX, index=[5, 6, 7]), pd.Series([3, 4, 5])), "no class is called 0"),
        (lambda: hm.Model(MATRIX, pd.Series([3, 4, 5], index=[2, 0, 1])), "give a list"),
        (lambda: hm.Model(MATRIX, {0: 3, 1: 4}, classes=[1, 2, 3]), "no class is called 0"),
        (lambda: hm.Model(MATRIX, classes="aba"), "'a' is given twice"),
        (lambda: hm.Model(pd.DataFrame(MATRIX, index=[4, 7, 4])), "rows: the label 4 is given twice"),
        (lambda: hm.Model(pd.DataFrame(MATRIX, columns=list("xyx"))), "columns: the label 'x' is given twice"),
        (lambda: hm.Model(pd.DataFrame(MATRIX, index=[1, np.nan, 2])), "position 1 is missing"),
        (lambda: hm.Model(frame(rate=[3, 4, 5]), [3, 4, 5]), "has a column of rates"),
        (lambda: hm.Model(frame().T.assign(reward=1).T, rewards=[1, 2, 3]), "has a row of rewards"),
        (lambda: hm.Model(frame(rate=[3, -4, 5])), "row 'b', column 'rate': a rate cannot be negative"),
        (lambda: hm.Model(frame(rate=[3, 4, 5]).T), '^"rate" stands where a class should'),
        (lambda: hm.Model(frame(total=2)), '"total" may not be a hyperedge'),
    ],
)
def test_a_label_that_does_not_fit_is_named(attempt, words):
    with pytest.raises(hm.InputError, match=words):
        attempt()


@pytest.mark.parametrize(
    ("gap", "dtype"),
    [
        *((gap, object) for gap in (None, np.nan, pd.NA, pd.NaT)),
        *((np.nan, dtype) for dtype in ("float64", "float32", "Float32", "Int64", "category", "Sparse[float]")),
    ],
)
def test_a_missing_value_is_named(triangle, gap, dtype):
    holed = pd.Series([1, gap, 1], index=list("abc"), dtype=dtype)
    by_hyperedge = holed.set_axis(["ab", "ac", "bc"])
    attempts = [
        *((f"row 'b', column '{key}'", (frame(**{key: holed}),), {}) for key in ("ac", "rate", "initial", "cost")),
        ("row 'reward', column 'ac'", (frame().T.assign(reward=by_hyperedge.astype(object)).T,), {}),
        *(("rates: .* 'b'", (frame(), kind(holed)), {}) for kind in (pd.Series, dict, list)),
        ("rewards: .* 'ac'", (frame(),), {"rewards": by_hyperedge}),
        ("'v0' in 'e1'", ([list(holed)],), {}),
    ]
    for place, arguments, keywords in attempts:
        with pytest.raises(hm.InputError, match=f"{place}.* is missing"):
            hm.Model(*arguments, **keywords)
    with pytest.raises(hm.InputError, match="'b' is missing"):
        triangle.set_hyperedge("ab", holed)


@pytest.mark.parametrize(
    "narrow",
    [
        *(lambda values, dtype=dtype: values.astype(dtype) for dtype in ("float32", "float16", "Float32", "Float64")),
        lambda values: values.astype("float32").astype(pd.SparseDtype("float32", 0)),
        lambda values: values.astype("float32").astype(pd.SparseDtype("float32")),
        lambda values: values.astype("float32").astype("category"),
    ],
)
def test_a_tenth_is_a_tenth_in_every_type(narrow):
    """0.1 + 0.2 = 0.3 puts the triangle on its boundary, and any rounding would take it off."""
    table, rates = pd.DataFrame(MATRIX) / 10, narrow(pd.Series([0.1, 0.2, 0.3]))
    mixed = narrow(table)
    mixed[1] = table[1]
    expected = hm.Model([[Fraction(weight, 10) for weight in row] for row in MATRIX], ["0.1", "0.2", "0.3"])
    for model in (hm.Model(narrow(table), rates), hm.Model(mixed, rates), hm.Model(mixed.assign(rate=rates))):
        assert model.incidence.tolist() == expected.incidence.tolist()
        assert model.rates == expected.rates
        assert model.check().verdict == "critical"


def test_other_types_are_read_as_their_arrays_are():
    tenths = np.array(MATRIX, dtype=np.float32) / 10
    for matrix in (list(tenths), pd.DataFrame.sparse.from_spmatrix(scipy.sparse.csr_array(tenths))):
        assert hm.Model(matrix).incidence.tolist() == [[weight / 10 for weight in row] for row in MATRIX]
    for dtype in (bool, "boolean", "Int8", "uint64", object, str):
        assert hm.Model(pd.DataFrame(MATRIX).astype(dtype)).incidence.tolist() == MATRIX
    large = hm.Model(pd.DataFrame({"e": [0.5], "rate": [2**63 - 1]}))
    assert large.rates == {"v0": 2**63 - 1}


def test_the_columns_of_a_file_have_their_meaning():
    table = frame(
        rate=[3, 4, 1.234], initial=[0, 2, 0], cost=[2, 0, 1], patience=["exponential(4)", None, 3], penalty=[0, 0, 6]
    ).assign(capacity=[np.inf, 7, np.nan])
    model = hm.Model(pd.concat([table, pd.DataFrame({"ab": 1, "ac": 0, "bc": 2.5}, index=["reward"])]))
    assert model.incidence.tolist() == MATRIX
    assert model.rates == {"a": 3, "b": 4, "c": Fraction(1234, 1000)}
    assert rewards_of(model) == {"ab": 1, "ac": 0, "bc": 2.5}
    assert model.to_dict()["time"] == "continuous"
    assert model.to_dict()["classes"] == [
        {"name": "a", "cost": 2, "patience": {"law": "exponential", "mean": 4}, "penalty": 0},
        {"name": "b", "initial": 2, "cost": 0, "capacity": 7, "penalty": 0},
        {"name": "c", "cost": 1, "patience": 3, "penalty": 6},
    ]


@pytest.mark.parametrize("index_col", [0, None])
@pytest.mark.parametrize(
    "text",
    [
        "class,x,y,Rate,Holding cost\na,1,2,3,4\nb,0,1,1/3,2\nREWARD,5,6,,\n",
        "class,x,cost,rate,patience\na,1,2,3,4\nb,0,1,2,\n",
        "class,x,arrival rate,notes\na,1,2,fragile\nb,2,1,\n",
        "class,'rate,rate\n'reward,1,2\nb,2,1\n",
        ",x,rate\na,1,2\nb,2,1\n",
        "class,7,8,rate\n101,1,0,2\n102,2,1,1\n",
        "class,rate\na,1\n",
    ],
)
def test_a_table_is_the_model_that_its_file_is(text, index_col, tmp_path):
    (tmp_path / "table.csv").write_text(text)
    from_file = hm.load(tmp_path / "table.csv", shape="matrix").to_dict()
    assert hm.Model(pd.read_csv(io.StringIO(text), index_col=index_col)).to_dict() == from_file


def test_a_guess_is_warned_of():
    with pytest.warns(UserWarning, match="taken for a hyperedge"):
        assert "cost" in hm.Model(frame(cost=1, rate=2)).hyperedges


@pytest.mark.parametrize(("rows", "columns"), [(0, 0), (1, 0), (3, 0), (0, 1), (0, 2), (1, 1), (12, 1), (1, 12)])
def test_a_table_of_any_size_is_its_array(rows, columns):
    array = np.ones((rows, columns))
    assert hm.Model(pd.DataFrame(array)) == hm.Model(array)
