"""Other packages' descriptions of a model, as the members of a model's file."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from hypermatch._records import InputError

Members = dict[str, Any]


def one_for_each(what: str, values: Any, names: Sequence[str], kind: str) -> list[Any]:
    """Values that were given in order, or by name. A name that was left out gets None."""
    if values is None:
        return [None] * len(names)
    if isinstance(values, Mapping) or hasattr(values, "to_dict"):
        by_name = {str(name): value for name, value in values.items()}
        if not by_name.keys() - set(names):
            return [by_name.get(name) for name in names]
        if isinstance(values, Mapping):
            raise InputError(f"{what}: no {kind} is called {min(by_name.keys() - set(names))!r}")
        if list(by_name) != [str(k) for k in range(len(names))]:
            raise InputError(f"{what}: its labels are not the names of the model")
    if isinstance(values, str) or not hasattr(values, "__len__") or len(values) != len(names):
        raise InputError(f"{what} must have one entry for each {kind}, and so {len(names)} in all")
    return list(values)


def members_of(classes: Sequence[str], columns: Sequence[tuple[str, Members]], rates: Any, rewards: Any) -> Members:
    hyperedges = [{"name": name, "weights": weights} for name, weights in columns]
    names = [name for name, _ in columns]
    for edge, reward in zip(hyperedges, one_for_each("rewards", rewards, names, "hyperedge"), strict=True):
        if reward is not None:
            edge["reward"] = reward
    return {
        "classes": [{"name": name} for name in classes],
        "hyperedges": hyperedges,
        "arrivals": [
            {"rate": rate, "items": {name: 1}}
            for name, rate in zip(classes, one_for_each("rates", rates, classes, "class"), strict=True)
            if rate is not None and rate != 0
        ],
    }


def names_or_numbered(what: str, given: Sequence[str] | None, letter: str, size: int, place: str) -> list[str]:
    if given is None:
        return [f"{letter}{k}" for k in range(size)]
    if len(given) != size:
        raise InputError(f"{what} has {len(given)} names, but the matrix has {size} {place}")
    return [str(name) for name in given]


def labels_or(what: str, given: Sequence[str] | None, labels: Sequence[Any]) -> Sequence[str] | None:
    if not all(isinstance(label, str) for label in labels):
        return given
    if given is not None and list(given) != list(labels):
        raise InputError(f"{what} differs from the table's own labels. Leave it out, or rename or reorder the table")
    return list(labels)


def from_matrix(
    matrix: Any, rates: Any, rewards: Any, classes: Sequence[str] | None, hyperedges: Sequence[str] | None
) -> Members:
    if hasattr(matrix, "columns"):  # a pandas table brings its own names, if it has any
        classes = labels_or("classes", classes, matrix.index)
        hyperedges = labels_or("hyperedges", hyperedges, matrix.columns)
    if hasattr(matrix, "tocsc"):
        sparse = matrix.tocsc(copy=True)
        sparse.sum_duplicates()
        shape, entries = sparse.shape, sparse.tocoo()
        cells = list(zip(entries.row, entries.col, entries.data, strict=True))
    else:
        dense = matrix if isinstance(matrix, np.ndarray) else np.array(matrix, dtype=object)
        if dense.ndim != 2 and dense.size > 0:
            raise InputError("the matrix must have a row for each class, each with a weight for each hyperedge")
        shape = dense.shape if dense.ndim == 2 else (0, 0)
        cells = [(v, e, dense[v, e]) for v, e in np.argwhere(dense.reshape(shape) != 0)]
    class_names = names_or_numbered("classes", classes, "v", shape[0], "rows")
    columns: list[tuple[str, Members]] = [
        (name, {}) for name in names_or_numbered("hyperedges", hyperedges, "e", shape[1], "columns")
    ]
    for v, e, weight in cells:
        if weight != 0:
            columns[e][1][class_names[v]] = 1 if isinstance(weight, (bool, np.bool_)) else weight
    return members_of(class_names, columns, rates, rewards)


def from_networkx(graph: Any, rates: Any, rate: str, reward: str) -> Members:
    if graph.is_directed():
        raise InputError("the graph is directed, but a matching has no direction. Pass graph.to_undirected()")
    columns: list[tuple[str, Members]] = []
    taken: set[str] = set()
    for first, second in graph.edges():
        name = stem = f"{first}-{second}"
        copies = 1
        while name in taken:
            copies += 1
            name = f"{stem} ({copies})"
        taken.add(name)
        columns.append((name, {str(first): 2} if first == second else {str(first): 1, str(second): 1}))
    if rates is None:
        rates = [value for _, value in graph.nodes(data=rate)]
    return members_of([str(node) for node in graph], columns, rates, [each for *_, each in graph.edges(data=reward)])
