"""A pandas table as a matrix. The engine's reader of files says what each row and column means."""

import numbers
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from hypermatch import _engine
from hypermatch._call import warn
from hypermatch._labels import Axis, array_of, check_labels, is_missing
from hypermatch._numbers import number_text, parse_exactly
from hypermatch._records import InputError

UNNAMED_COLUMN = "unnamed: 0"  # what read_csv calls an empty corner


def holds_names(frame: Any) -> bool:
    """Whether the first column does, as it would in a table that was read with no index_col."""
    heading = str(frame.columns[0]).lower()
    if all(isinstance(label, str) for label in frame.index):
        return False
    if heading in ("class", UNNAMED_COLUMN):
        return True
    return heading in _engine.corner_words.split() and all(isinstance(cell, str) for cell in frame.iloc[:, 0])


def axis_of(kind: str, letter: str, labels: Sequence[Any], names: Sequence[str]) -> Axis:
    """pandas's own numbers name nothing. They are kept in the names, so that sorting the table changes none."""
    if all(isinstance(label, numbers.Integral) for label in labels) and set(labels) == set(range(len(labels))):
        names = [f"{letter}{label:d}" for label in labels]
    return Axis(kind, names, labels)


def places_named(names: Sequence[str], labels: Sequence[Any]) -> list[int]:
    """The label 'rate names a hyperedge, and rate does not. So of two with one name, the longer is taken."""
    by_length = sorted(enumerate(map(str, labels)), key=lambda each: len(each[1].strip()))
    places = {_engine.name_for_label(label): place for place, label in by_length}
    return [places[name] for name in names]


class Frame:
    def __init__(self, frame: Any) -> None:
        row_labels = self._rows = list(frame.index)
        if len(frame.columns) > 0 and holds_names(frame):
            self._rows, frame = list(frame.iloc[:, 0]), frame.iloc[:, 1:]
        self._columns = list(frame.columns)
        check_labels("the table's rows", self._rows)
        check_labels("the table's columns", self._columns)
        self._cells = [array_of(column) for _, column in frame.items()]
        names = self._read([])[0].names()
        self._class_rows = places_named(names["class"], self._rows)
        self._hyperedge_columns = places_named(names["hyperedge"], self._columns)
        self.classes = axis_of("class", "v", [self._rows[r] for r in self._class_rows], names["class"])
        self.hyperedges = axis_of(
            "hyperedge", "e", [self._columns[c] for c in self._hyperedge_columns], names["hyperedge"]
        )
        if len(set(row_labels)) == len(row_labels):
            self.classes.labels = [row_labels[r] for r in self._class_rows]

    def weights(self) -> list[tuple[int, int, Any]]:
        """By class and hyperedge, those that may not be 0. They are read as an array's are."""
        found = []
        rows = np.array(self._class_rows, dtype=int)
        for e, c in enumerate(self._hyperedge_columns):
            column = self._cells[c][rows]
            for v in range(len(column)) if column.dtype == object else np.flatnonzero(column).tolist():
                if is_missing(column[v]):
                    raise self._missing(self._class_rows[v], c)
                found.append((v, e, column[v]))
        return found

    def margins(self) -> dict[str, Any]:
        """The members of a model with no weights: its rates, its rewards and the properties of its classes."""
        class_rows, hyperedge_columns = set(self._class_rows), set(self._hyperedge_columns)
        other_columns = [c for c in range(len(self._columns)) if c not in hyperedge_columns]
        cells = []
        for r in range(len(self._rows)):
            for c in other_columns if r in class_rows else range(len(self._columns)):
                in_corner = r not in class_rows and c not in hyperedge_columns
                if not (in_corner and is_missing(self._cells[c][r])):
                    cells.append((r, c, cell_text(self._cells[c][r])))
        model, warnings = self._read(cells)
        warn(warnings)
        return parse_exactly(model.text())

    def _read(self, cells: list[tuple[int, int, str]]) -> tuple[_engine.Model, list[str]]:
        try:
            return _engine.Model.read_table(list(map(str, self._rows)), list(map(str, self._columns)), cells)
        except InputError as error:
            found = re.match(r"line (\d+), column (\d+): ", str(error))
            if found is None:
                raise
            r, c = int(found[1]) - 2, int(found[2]) - 2
            if min(r, c) < 0:
                raise InputError(str(error)[found.end() :]) from None
            if is_missing(self._cells[c][r]):
                raise self._missing(r, c) from None
            raise InputError(f"{self._place(r, c)}: {str(error)[found.end() :]}") from None

    def _place(self, r: int, c: int) -> str:
        return f"row {self._rows[r]!r}, column {self._columns[c]!r}"

    def _missing(self, r: int, c: int) -> InputError:
        return InputError(f"{self._place(r, c)}: the value is missing. Say what it is, as with fillna")


def cell_text(value: object) -> str:
    """The reader takes "nan" and "inf" for no limit where there may be none, and refuses them elsewhere."""
    if is_missing(value):
        return "nan"
    try:
        text = number_text(value)
    except InputError:
        return str(value)
    return text if isinstance(value, str) else "'" + text  # so that 1.234 is never taken for a thousand and more
