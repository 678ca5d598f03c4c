"""What a command gives back."""

from __future__ import annotations

import html
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from hypermatch import _plots
from hypermatch._call import Call, Origins
from hypermatch._records import InputError, Record, suggestion

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

BY_HYPEREDGE = {"matchings", "matching_rates", "matching_ranges", "rules"}


def flattened(record: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        if isinstance(value, Mapping):
            yield from flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def trace_of(call: Call, command: str, classes: int) -> Record:
    runs = call.native.take_traces() or [(0, "", np.empty(0, np.int64), np.empty(0), np.empty(0))]  # all were solved
    points, policies, *arrays = zip(*runs, strict=True)
    steps, times, queues = (np.concatenate(each) if len(each) > 1 else each[0] for each in arrays)
    lengths = [len(each) for each in arrays[0]]
    trace = Record()
    if command == "sweep":
        trace["point"] = np.repeat(points, lengths)
    if command != "simulate":
        trace["policy"] = np.repeat(np.array(policies, dtype=object), lengths)
    return Record(trace, step=steps, time=times, queues=queues.reshape(len(steps), classes))


class Answer:
    """The answer to one command. Its attributes are the keys of that command's JSON answer.

    Exact amounts are Fractions. Printing it gives the command line's text, and a notebook shows it as tables.
    """

    _origins: Origins = {}

    def __init__(self, values: Record, classes: list[str], call: Call | None = None) -> None:
        self._values = values
        self._classes = classes
        self._call = call
        self._measure = "mean_total_queue"
        self._text = call.native.text() if call else ""
        self._html = call.native.html() if call else ""
        self._table = call.native.table() if call else ""

    def __getattr__(self, name: str) -> Any:
        values = self.__dict__.get("_values", {})
        if name in values:
            return values[name]
        raise AttributeError(f"this answer has no key {name!r}.{suggestion(name, values)}")

    def __getitem__(self, key: str) -> Any:
        return self._values[key]

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._values]

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_call": None}

    def __repr__(self) -> str:
        return self._text.rstrip() or "\n".join("\t".join(row) for row in self._brief_table())

    def _repr_html_(self) -> str:
        if self._html:
            return self._html
        rows = ("".join(f"<td>{html.escape(cell)}</td>" for cell in row) for row in self._brief_table())
        return "<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>"

    def _brief_table(self) -> list[list[str]]:
        rows = [dict(flattened(row)) for row in self._values.get("rows", [])]
        keys = [key for key in rows[0] if key.startswith("values.")] if rows else []
        name, dot, part = self._measure.partition(".")
        shown = [self._measure, f"{name}_margin{dot}{part}"]
        keys += ["policy", *(key for key in shown if rows and key in rows[0]), "settled"]
        return [
            keys,
            *([f"{row[key]:.4g}" if isinstance(row[key], float) else str(row[key]) for key in keys] for row in rows),
        ]

    def to_dict(self) -> dict[str, Any]:
        """Every key, with its value."""
        return dict(self._values)

    def to_pandas(self, by: str | None = None) -> pd.DataFrame:
        """A table with a row for each policy, or each point of a sweep.

        Nested keys become columns such as "mean_queue.a". Other answers have a row for each class or, with
        by="hyperedge", for each hyperedge.
        """
        _plots.optional("pandas")
        import pandas

        lists = [
            self._values[key] for key in ("rows", "policies", "examples") if isinstance(self._values.get(key), list)
        ]
        if by not in ((None,) if lists else (None, "class", "hyperedge")):
            raise InputError('by is "class" or "hyperedge", and is only for answers that compare nothing')
        if lists:
            return pandas.DataFrame([dict(flattened(row)) for row in lists[0]])
        columns = {
            key: dict(value)
            for key, value in self._values.items()
            if isinstance(value, Mapping)
            and key != "trace"
            and not key.endswith("distribution")
            and (
                key in BY_HYPEREDGE
                if by == "hyperedge"
                else key not in BY_HYPEREDGE and value.keys() <= set(self._classes)
            )
        }
        table = pandas.DataFrame(columns).rename_axis(by or "class")
        return table.fillna({key: 0 for key in ("certificate", "working_stock") if key in table})

    def plot(self, kind: str | None = None, *, measure: str = "", against: str = "", ax: Axes | None = None) -> Axes:
        """Draws the answer with matplotlib, and returns the axes. If there are several panels, it returns the first.

        `kind` is for one run or a fit, as --plot-kind is. `measure` is for a comparison or a sweep, and can be plotted
        `against` another measure. A run is made again for its plot, from its seed.
        """
        return _plots.draw(self._figure(kind, measure, against), ax)

    def _figure(self, kind: str | None = None, measure: str = "", against: str = "") -> dict[str, Any]:
        kinds = self._call.options["plot_kind"][1] if self._call and "plot_kind" in self._call.options else []
        if kind is not None and kind not in kinds:
            hint = f"The kinds are {', '.join(kinds)}" if kinds else "Only a run and a fit have kinds"
            raise InputError(f"this answer has no kind of plot called {kind!r}. {hint}")
        if self._call is not None:
            with self._call.working() as native:
                return native.figure(kind or "", measure, against)
        if "rows" not in self._values:
            raise InputError("of the answers that have been pickled, only a sweep can still be plotted")
        return _plots.figure_of_rows([dict(flattened(row)) for row in self.rows], measure or self._measure, against)
