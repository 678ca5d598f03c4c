"""Other packages' descriptions of a model, as the members of a model's file."""

from typing import Any

import numpy as np

from hypermatch._frames import Frame
from hypermatch._labels import Axis, array_of, check_labels, is_labelled, is_missing, is_pandas
from hypermatch._records import InputError

Members = dict[str, Any]
Weights = list[tuple[int, int, Any]]
"""Each with the places of its class and its hyperedge."""


def members_of(classes: Axis, hyperedges: Axis, weights: Weights, rates: Any, rewards: Any) -> Members:
    edges: list[Members] = [{"name": name, "weights": {}} for name in hyperedges.names]
    for v, e, weight in weights:
        if is_missing(weight):
            raise InputError(f"the weight of {classes.names[v]!r} in {hyperedges.names[e]!r} is missing")
        if weight != 0:
            edges[e]["weights"][classes.names[v]] = 1 if isinstance(weight, (bool, np.bool_)) else weight
    for edge, reward in zip(edges, hyperedges.one_for_each("rewards", rewards), strict=True):
        if reward is not None:
            edge["reward"] = reward
    return {
        "classes": [{"name": name} for name in classes.names],
        "hyperedges": edges,
        "arrivals": [
            {"rate": rate, "items": {name: 1}}
            for name, rate in zip(classes.names, classes.one_for_each("rates", rates), strict=True)
            if rate is not None and rate != 0
        ],
    }


def named(what: str, given: Any, axis: Axis) -> Axis:
    """With the names that were given, if any were."""
    if given is None:
        return axis
    if axis.labels is None and is_pandas(given, "Series"):  # its index then labels the array
        check_labels(what, list(given.index))
        axis, given = Axis(axis.kind, axis.names, list(given.index)), list(given)
        own_names = False
    else:
        own_names = bool(axis.labels) and all(isinstance(label, str) for label in axis.labels or ())
    if is_labelled(given):
        names = axis.one_for_each(what, given)
        given = [old if new is None else new for old, new in zip(axis.names, names, strict=True)]
    given = list(given)
    if len(given) != len(axis.names):
        lines = "rows" if axis.kind == "class" else "columns"
        raise InputError(f"{what} has {len(given)} names, but the matrix has {len(axis.names)} {lines}")
    check_labels(what, given)
    if own_names and given not in (axis.labels, axis.names):
        raise InputError(f"{what} differs from the table's own labels. Leave it out, or rename or reorder the table")
    return Axis(axis.kind, [str(name) for name in given], axis.labels)


def from_frame(frame: Frame, rates: Any, rewards: Any, classes: Any, hyperedges: Any) -> Members:
    rows, columns = named("classes", classes, frame.classes), named("hyperedges", hyperedges, frame.hyperedges)
    members = members_of(rows, columns, frame.weights(), rates, rewards)
    margins = frame.margins()
    if rates is not None and margins.get("arrivals"):
        raise InputError("the table has a column of rates, so leave out either that or rates")
    if rewards is not None and any("reward" in edge for edge in margins["hyperedges"]):
        raise InputError("the table has a row of rewards, so leave out either that or rewards")
    new_names = {part["name"]: name for part, name in zip(margins["classes"], rows.names, strict=True)}
    for source in margins.get("arrivals", []):
        members["arrivals"].append({**source, "items": {new_names[name]: 1 for name in source["items"]}})
    for kind in ("classes", "hyperedges"):
        members[kind] = [read | own for read, own in zip(margins[kind], members[kind], strict=True)]
    return {**members, "time": margins.get("time", "discrete")}


def dense_array(matrix: Any) -> Any:
    if isinstance(matrix, np.ndarray):
        return matrix
    if isinstance(matrix, (list, tuple)):  # or numpy would widen a row of float32
        rows = (array_of(row) if is_pandas(row, "Series") else row for row in matrix)
        matrix = [list(row) if isinstance(row, np.ndarray) and row.ndim == 1 else row for row in rows]
    return np.array(matrix, dtype=object)


def may_be_filled(dense: Any) -> Any:
    try:
        return np.ma.filled(dense != 0, True)
    except TypeError:  # pandas's NA is neither equal to 0 nor unequal
        return np.ones(dense.shape, dtype=bool)


def from_matrix(matrix: Any, rates: Any, rewards: Any, classes: Any, hyperedges: Any) -> Members:
    if is_pandas(matrix, "DataFrame"):
        return from_frame(Frame(matrix), rates, rewards, classes, hyperedges)
    if hasattr(matrix, "tocsc"):
        sparse = matrix.tocsc(copy=True)
        sparse.sum_duplicates()
        shape, entries = sparse.shape, sparse.tocoo()
        weights = list(zip(entries.row, entries.col, entries.data, strict=True))
    else:
        dense = dense_array(matrix)
        if dense.ndim != 2 and dense.size > 0:
            raise InputError("the matrix must have a row for each class, each with a weight for each hyperedge")
        shape = dense.shape if dense.ndim == 2 else (0, 0)
        weights = [(v, e, dense[v, e]) for v, e in np.argwhere(may_be_filled(dense.reshape(shape))).tolist()]
    rows = named("classes", classes, Axis("class", [f"v{k}" for k in range(shape[0])]))
    columns = named("hyperedges", hyperedges, Axis("hyperedge", [f"e{k}" for k in range(shape[1])]))
    return members_of(rows, columns, weights, rates, rewards)


def first_names(names: Any, size: int) -> list[Any] | None:
    """stochastic_matching looks each name up by its number, and its names="alpha" go on for ever."""
    try:
        return None if names is None else [names[k] for k in range(size)]
    except LookupError:
        raise InputError(f"the model's names must have one for each of its {size} nodes, from 0") from None


def from_networkx(graph: Any, rates: Any, rate: str, reward: str) -> Members:
    if graph.is_directed():
        raise InputError("the graph is directed, but a matching has no direction. Pass graph.to_undirected()")
    check_labels("the graph's nodes", list(graph))
    places = {node: place for place, node in enumerate(graph)}
    weights: Weights = []
    rewards: dict[str, Any] = {}
    for e, (first, second, value) in enumerate(graph.edges(data=reward)):
        name = stem = f"{first}-{second}"
        copies = 1
        while name in rewards:
            copies += 1
            name = f"{stem} ({copies})"
        rewards[name] = value
        weights += [(places[first], e, 2)] if first == second else [(places[first], e, 1), (places[second], e, 1)]
    if rates is None:
        rates = {node: value for node, value in graph.nodes(data=rate) if value is not None}
    classes, hyperedges = Axis("class", [str(node) for node in graph], list(graph)), Axis("hyperedge", list(rewards))
    given = {name: value for name, value in rewards.items() if value is not None}
    return members_of(classes, hyperedges, weights, rates, given)
