"""Values that are given for each class or hyperedge: in order, or by label, as in a dictionary or a pandas Series."""

import sys
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hypermatch._records import InputError, suggestion


def is_pandas(value: object, *kinds: str) -> bool:
    """pandas is optional, and whoever holds one of its objects has imported it."""
    pandas = sys.modules.get("pandas")
    return any(isinstance(value, getattr(pandas, kind, ())) for kind in kinds)


def is_labelled(values: object) -> bool:
    return isinstance(values, Mapping) or is_pandas(values, "Series")


def is_missing(value: object) -> bool:
    if isinstance(value, Decimal):
        return value.is_nan()
    if isinstance(value, (float, np.floating)):
        return bool(np.isnan(value))
    pandas = sys.modules.get("pandas")
    return value is None or value is np.ma.masked or any(value is getattr(pandas, each, None) for each in ("NA", "NaT"))


def array_of(series: Any) -> NDArray[Any]:
    """Each number keeps its own type. pandas would widen a float32, and its 0.1 would no longer print as one tenth."""
    kind = series.dtype.categories.dtype if hasattr(series.dtype, "categories") else series.dtype
    kind = getattr(kind, "subtype", getattr(kind, "numpy_dtype", kind))  # of a sparse or a nullable one
    if not isinstance(kind, np.dtype) or kind.kind not in "biuf":
        return np.asarray(series.astype(object))
    if kind.kind != "f" and not isinstance(series.dtype, np.dtype) and series.hasnans:
        return np.asarray(series.astype(object))
    return np.asarray(series.to_numpy(dtype=kind, **({"na_value": np.nan} if kind.kind == "f" else {})))


def check_labels(what: str, labels: Sequence[Any]) -> None:
    """Names are text, so 1 and "1" are the same label."""
    seen: set[Any] = set()
    for place, label in enumerate(labels):
        if is_missing(label) or not str(label).strip():
            raise InputError(f"{what}: the label at position {place} is missing")
        if label in seen or str(label) in seen:
            raise InputError(f"{what}: the label {label!r} is given twice")
        seen |= {label, str(label)}


def pairs_in(what: str, values: Any) -> list[tuple[Any, Any]]:
    """Of a dictionary or a Series."""
    if isinstance(values, Mapping):
        pairs = list(values.items())
    else:
        pairs = list(zip(values.index, array_of(values), strict=True))
    check_labels(what, [label for label, _ in pairs])
    for label, value in pairs:
        if is_missing(value):
            raise InputError(f"{what}: the value for {label!r} is missing")
    return pairs


def dictionary_of(what: str, values: Any) -> Any:
    """Whatever is not labelled is left for the engine to refuse."""
    return {str(label): value for label, value in pairs_in(what, values)} if is_labelled(values) else values


@dataclass
class Axis:
    """The classes or the hyperedges, in order."""

    kind: str
    names: Sequence[str]
    labels: Sequence[Any] | None = None
    """What the user's own table or graph calls them. An array has only positions."""

    def one_for_each(self, what: str, values: Any) -> list[Any]:
        """What a dictionary leaves out gets None, as all do if there are no values."""
        if values is None:
            return [None] * len(self.names)
        if is_labelled(values):
            return self._by_label(what, values)
        if is_pandas(values, "DataFrame"):
            raise InputError(f"{what} is a whole table. Give one of its columns")
        if isinstance(values, (Set, str)) or not np.iterable(values):
            raise self._wrong_size(what)
        listed = list(array_of(values) if is_pandas(values, "Index") else values)
        if len(listed) != len(self.names):
            raise self._wrong_size(what)
        for name, value in zip(self.names, listed, strict=True):
            if is_missing(value):
                raise InputError(f"{what}: the value for {name!r} is missing")
        return listed

    def _wrong_size(self, what: str) -> InputError:
        return InputError(f"{what} must have one entry for each {self.kind}, and so {len(self.names)} in all")

    def _by_label(self, what: str, values: Any) -> list[Any]:
        pairs = pairs_in(what, values)
        keys = [key for key, _ in pairs]
        positions = list(range(len(self.names)))
        ways: list[Sequence[Any]] = [self.names] if self.labels is None else [self.labels, self.names]
        # A shuffled Series may or may not have been sorted together with an array, and nothing shows which.
        by_position = set(map(str, keys)).isdisjoint(self.names) if isinstance(values, Mapping) else keys == positions
        if self.labels is None and by_position:
            ways.append(positions)
        known, places = min(((way, places_of(keys, way)) for way in ways), key=lambda found: found[1].count(None))
        aligned: list[Any] = [None] * len(self.names)
        for (key, value), place in zip(pairs, places, strict=True):
            if place is None:
                hint = suggestion(key, map(str, known)) if isinstance(key, str) else " To go by position, give a list."
                raise InputError(f"{what}: no {self.kind} is called {key!r}.{hint}")
            if aligned[place] is not None:
                raise InputError(f"{what}: the label {key!r} is given twice")
            aligned[place] = value
        for label, value in zip(known, aligned, strict=True):
            if value is None and not isinstance(values, Mapping):
                raise InputError(f"{what}: the {self.kind} {label!r} is missing")
        return aligned


def places_of(keys: Sequence[Any], labels: Sequence[Any]) -> list[int | None]:
    places = {spelling: place for place, label in enumerate(labels) for spelling in (label, str(label))}
    return [places.get(key, places.get(str(key))) for key in keys]
