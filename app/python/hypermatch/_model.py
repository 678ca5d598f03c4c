"""Models: how they are made, looked at and edited."""

from __future__ import annotations

import html
import json
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import NDArray

from hypermatch import _drawing, _engine, _sources
from hypermatch._answer import Answer
from hypermatch._call import Call, Path, origin_of, warn
from hypermatch._commands import Commands, answer_of
from hypermatch._labels import dictionary_of
from hypermatch._numbers import Number, json_text, number_text, parse_exactly
from hypermatch._records import InputError, suggestion

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_NODES_DRAWN = 300
KEYS = {
    "classes": ["initial", "cost", "patience", "capacity", "penalty", "position", "colour"],
    "hyperedges": [
        "weights",
        "holds",
        "duration",
        "outcomes",
        "cost",
        "reward",
        "priority",
        "when",
        "score",
        "position",
    ],
    "parameters": ["value", "min", "max"],
    "arrivals": ["name", "kind", "rate", "variance", "items", "schedule", "gaps"],
    "outcomes": ["name", "chance", "makes", "reward"],
}


def model_text(members: Mapping[str, Any]) -> str:
    return json_text({"format": "hypermatch", "version": _engine.format_version, **members})


def members_of(model: _engine.Model) -> dict[str, Any]:
    return parse_exactly(model.text())


def change(part: dict[str, Any], changes: Mapping[str, Any], known: Sequence[str]) -> None:
    for key, value in changes.items():
        if key not in known:
            raise InputError(f"there is no keyword {key!r}.{suggestion(key, known)}")
        part[key] = value
        if value is None:
            del part[key]


def outcomes_of(given: Any) -> list[dict[str, Any]]:
    """A file would keep a mistyped key, and ignore it."""
    if not isinstance(given, (list, tuple)) or not all(isinstance(each, Mapping) for each in given):
        raise InputError('outcomes is a list, such as [{"name": "pass", "chance": 0.9, "makes": {"motor": 1}}]')
    outcomes: list[dict[str, Any]] = [{} for _ in given]
    for outcome, keys in zip(outcomes, given, strict=True):
        change(outcome, keys, KEYS["outcomes"])
    return outcomes


def part_called(members: dict[str, Any], kind: str, name: str) -> dict[str, Any]:
    """It is added if there is none."""
    parts: list[dict[str, Any]] = members.setdefault(kind, [])
    if all(part["name"] != name for part in parts):
        parts.append({"name": name})
    return next(part for part in parts if part["name"] == name)


class Model(Commands):
    """Classes of items, the hyperedges that match them, and their arrivals.

    `incidence` has a row for each class and a column for each hyperedge. A positive weight is consumed, and a negative
    one produced. It may be nested lists, an array, a sparse matrix or a pandas table. Items arrive one at a time at
    `rates`. Unless they are named, the classes are v0, v1, … and the hyperedges e0, e1, …

    A table's labels mean what they do in a CSV file, so it may have a column `rate` and a row `reward`. A Series or a
    dictionary is aligned by label.

    An edit that is refused raises InputError, and leaves the model as it was.
    """

    def __init__(
        self,
        incidence: Any = (),
        rates: Any = None,
        *,
        rewards: Any = None,
        classes: Sequence[str] | None = None,
        hyperedges: Sequence[str] | None = None,
        title: str = "",
    ) -> None:
        self._take({"title": title, **_sources.from_matrix(incidence, rates, rewards, classes, hyperedges)})

    def _take(self, members: Mapping[str, Any]) -> None:
        self._model = _engine.Model.parse(model_text(members))

    @classmethod
    def _read(cls, name: str, text: str) -> Self:
        model, warnings = _engine.Model.read(name, text)
        warn(warnings)
        return cls._of(model)

    @classmethod
    def from_rules(cls, rules: str | Iterable[str]) -> Self:
        """From lines such as "build: rim + 3 spoke -> wheel" and "-> rim @ 4"."""
        return cls._read("the.rules", rules if isinstance(rules, str) else "\n".join(rules))

    @classmethod
    def from_dict(cls, members: Mapping[str, Any]) -> Self:
        """From the keys of a .hmatch file. "format" and "version" may be left out."""
        _engine.Model.parse(model_text(members))  # its refusals name no line, since the user has seen none
        return cls._read("the.hmatch", model_text(members))

    @classmethod
    def from_networkx(cls, graph: Any, rates: Any = None, *, rate: str = "rate", reward: str = "reward") -> Self:
        """Each node is a class, and each edge a hyperedge. `rate` and `reward` name the attributes that hold those."""
        return cls.from_dict(_sources.from_networkx(graph, rates, rate, reward))

    @classmethod
    def from_stochastic_matching(cls, model: Any, rewards: Any = None) -> Self:
        """From a Model of the package stochastic_matching."""
        weights = model.incidence_csr  # its `incidence` rounds them to whole numbers
        return cls(weights, model.rates, rewards=rewards, classes=_sources.first_names(model.names, weights.shape[0]))

    def to_dict(self) -> dict[str, Any]:
        """The keys of its .hmatch file, to change in any way and give to `from_dict`."""
        members: dict[str, Any] = json.loads(self._model.text())
        return members

    @property
    def classes(self) -> list[str]:
        return self._model.names()["class"]

    @property
    def hyperedges(self) -> list[str]:
        return self._model.names()["hyperedge"]

    @property
    def incidence(self) -> NDArray[np.float64]:
        """The net amounts. With outcomes they are means, and what is held is not among them."""
        return self._model.incidence()

    @property
    def resources(self) -> dict[str, Fraction]:
        """The number of units of each class that is only ever held."""
        return {name: Fraction(units) for name, units in self._model.resources()}

    @property
    def durations(self) -> dict[str, Fraction]:
        """The mean duration of each hyperedge, in the model's unit of time."""
        return dict(zip(self.hyperedges, map(Fraction, self._model.durations()), strict=True))

    @property
    def unit(self) -> str | None:
        """Of time, such as "day". Changing it converts the rates, costs and times, if there was one before."""
        return self._model.unit or None

    @unit.setter
    def unit(self, unit: str) -> None:
        self._model = self._model.in_unit(unit)

    @property
    def rates(self) -> dict[str, Fraction]:
        """The mean rate at which each class arrives."""
        return dict(zip(self.classes, map(Fraction, self._model.rates()), strict=True))

    @property
    def parameters(self) -> dict[str, Fraction]:
        return {name: Fraction(value) for name, value in self._model.parameters().items()}

    def set_class(self, name: str, /, **changes: Any) -> Self:
        """Adds a class, or changes its rate, initial, cost, patience, capacity or penalty. None restores a default.

        A patience is a number or a law, such as {"law": "exponential", "mean": 5}. It makes time continuous.
        """
        members = members_of(self._model)
        others = {key: value for key, value in changes.items() if key != "rate"}
        change(part_called(members, "classes", name), others, [*KEYS["classes"], "rate"])
        if changes.get("patience") is not None:
            members["time"] = "continuous"
        model = _engine.Model.parse(model_text(members))
        if "rate" in changes:
            model = model.with_rate(name, "" if changes["rate"] is None else number_text(changes["rate"]))
        self._model = model
        return self

    def set_hyperedge(self, name: str, weights: Mapping[str, Number] | None = None, **changes: Any) -> Self:
        """Adds a hyperedge, or changes any key that it has in a .hmatch file. None restores a default.

        `holds` gives amounts by class, as the weights do. A `duration` is a number, a time such as "8 min" or a law,
        and makes time continuous. `outcomes` is a list, such as [{"chance": 0.9, "makes": {"motor": 1}}].
        """
        if weights is None and name not in self.hyperedges:
            hint = suggestion(name, self.hyperedges) or " To add it, give its weights."
            raise InputError(f"no hyperedge is called {name!r}.{hint}")
        for key in ("when", "score"):
            if isinstance(changes.get(key), bool) or callable(changes.get(key)):
                raise InputError(f'{key} is a formula in a string, such as "a > 2". A function can be a whole policy')
        members = members_of(self._model)
        edge = part_called(members, "hyperedges", name)
        edge["weights"] = edge.get("weights", {}) if weights is None else dictionary_of("weights", weights)
        if changes.get("outcomes") is not None:
            changes["outcomes"] = outcomes_of(changes["outcomes"])
        change(edge, changes, KEYS["hyperedges"])
        if changes.get("duration") is not None:
            members["time"] = "continuous"
        self._take(members)
        return self

    def set_parameter(self, name: str, value: Number, **limits: Number | None) -> Self:
        """Adds a parameter, or changes it. `min` and `max` bound its slider, and the search of `recommend`."""
        members = members_of(self._model if name in self.parameters else self._model.with_parameter(name))
        change(part_called(members, "parameters", name), {"value": value, **limits}, KEYS["parameters"])
        self._take(members)
        return self

    def add_source(self, items: Mapping[str, Any], rate: Number, **keys: Any) -> Self:
        """Adds arrivals of several items at once. Each amount is a number or a law, as in a .hmatch file.

        A `schedule`, such as {"times": [0, 7], "factors": [1, 3], "period": 24}, makes time continuous. So do
        `gaps`, which are "regular" or a law for the time between batches.
        """
        members = members_of(self._model)
        members["arrivals"].append({})
        change(
            members["arrivals"][-1], {"items": dictionary_of("items", items), "rate": rate, **keys}, KEYS["arrivals"]
        )
        if keys.get("kind", "batch") != "batch" or any(keys.get(key) is not None for key in ("schedule", "gaps")):
            members["time"] = "continuous"
        self._take(members)
        return self

    def rename(self, name: str, new_name: str, *, kind: str | None = None) -> Self:
        """Formulas follow the change. If parts share the name, `kind` is class, hyperedge, parameter or source."""
        self._model = self._model.renamed(self._kind_of(name, kind), name, new_name)
        return self

    def remove(self, name: str, *, kind: str | None = None) -> Self:
        """Removes a part, and whatever referred to it. A parameter gives way to its value.

        A hyperedge that is named after its classes, such as "abc", loses the name of a class that is removed.
        """
        self._model = self._model.without(self._kind_of(name, kind), name)
        return self

    def _kind_of(self, name: str, kind: str | None) -> str:
        names = self._model.names()
        kinds = [each for each in names if name in names[each] and kind in (None, each)]
        if not kinds:
            known: Iterable[str] = (each for of_a_kind in names.values() for each in of_a_kind)
            raise InputError(f"no {kind or 'part of the model'} is called {name!r}.{suggestion(name, known)}")
        if len(kinds) > 1:
            raise InputError(f"a {' and a '.join(kinds)} are called {name!r}. Say which, as in kind={kinds[0]!r}")
        return kinds[0]

    def copy(self) -> Self:
        return self._of(self._model, self._origins)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws the model with matplotlib, and returns the axes."""
        return _drawing.draw(self._model.layout(), ax)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._of, (None, self._origins), self._model.text()  # the text then gives it its model

    def __setstate__(self, text: str) -> None:
        self._model = _engine.Model.parse(text)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self._model.text() == other._model.text()

    def __repr__(self) -> str:
        title = f" {self._model.title!r}" if self._model.title else ""
        return f"<hypermatch.Model{title}: classes {len(self.classes)}, hyperedges {len(self.hyperedges)}>"

    def _repr_html_(self) -> str:
        call = Call("check", ["this model"], {})
        call.native.give_model("this model", self._model)
        with call.working() as native:
            verdict = native.run()
        headline = native.text().partition("\n")[0]
        small = len(self.classes) + len(self.hyperedges) <= MOST_NODES_DRAWN
        picture = _drawing.svg(self._model.layout()) if small else html.escape(repr(self))
        return f"<div>{picture}<p><b>{html.escape(headline)}.</b> {html.escape(verdict.explanation)}</p></div>"


def load(path: Path, **keywords: Any) -> Model:
    """Reads a file of any format that the window can open, or "example:NAME".

    The keywords say how to read a table, as the command line's flags do: `shape`, `sheet`, `columns` and so on.
    """
    call = Call("check", [path], keywords)
    with call.working() as native:
        said = native.load()
    warn([*said.get("read_as", []), *said.warnings])
    model = native.model()
    assert model is not None
    return Model._of(model, origin_of(path, "model"))


def fit(log: Path, **keywords: Any) -> Answer:
    """Makes a model's sources from a log of arrivals. The answer's `model` has them, and no hyperedges yet."""
    if isinstance(keywords.get("model"), Model):
        base: Model = keywords.pop("model")
        return base.fit(log, **keywords)
    call = Call("fit", [log], keywords)
    answer = answer_of(call, [], keywords)
    made = call.native.model()
    assert made is not None
    answer._values["model"] = Model._of(made, {**origin_of(keywords.get("model"), "model"), **origin_of(log, "log")})
    answer._classes = answer.model.classes
    return answer
