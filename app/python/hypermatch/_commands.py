"""The commands, as methods of a model."""

from __future__ import annotations

import csv
import io
from collections.abc import Mapping, Sequence
from typing import Any, Self

from hypermatch import _engine, _plots
from hypermatch._answer import Answer, trace_of
from hypermatch._call import Call, Origins, Path, Policy, origin_of, warn
from hypermatch._numbers import Number

Ranges = Mapping[str, tuple[Number, ...]]


def measure_sought(table: str) -> str:
    """What a sweep's table says that its policies are ranked by."""
    row = next(csv.DictReader(io.StringIO(table)), {})
    return row.get("ranked_by") or "mean_total_queue"


def answer_of(call: Call, classes: list[str], keywords: Mapping[str, Any]) -> Answer:
    plot = keywords.get("plot")
    extension = None if plot is None else _plots.extension_of(plot)
    try:
        with call.working() as native:
            answer = Answer(native.run(), classes, call)
    except KeyboardInterrupt as interrupt:
        if values := call.native.unfinished():
            interrupt.answer = Answer(values, classes, call)  # type: ignore[attr-defined]
            interrupt.add_note(f"{call.native.text()}\nThat much was finished. It is this exception's `answer`.")
        raise
    answer._measure = keywords.get("measure") or measure_sought(answer._table)
    warn(answer.warnings)
    if extension is not None:
        native.write_plot(_plots.file_of(answer._figure(), extension, keywords.get("preset"), keywords.get("size")))
    return answer


def examples() -> Answer:
    """The built-in models. Load one as "example:NAME"."""
    return answer_of(Call("examples", [], {}), [], {})


def policies() -> Answer:
    """The built-in policies, with their options."""
    return answer_of(Call("policies", [], {}), [], {})


class Commands:
    """Every flag of a command is a keyword of its method, with _ for -: `--warm-up 100` is `warm_up=100`.

    A flag that takes NAME=VALUE takes a dictionary, as in `set={"load": 2}` and `options={"beta": 0.1}`. One that
    takes two things takes a tuple, as in `region=("a", "b")`. With `progress=False` there is no progress bar.
    """

    _model: _engine.Model
    _origins: Origins = {}

    @classmethod
    def _of(cls, model: _engine.Model, origins: Origins | None = None) -> Self:
        made = cls.__new__(cls)
        made._model = model
        made._origins = origins or {}
        return made

    def _run(self, command: str, *paths: Path, **keywords: Any) -> Answer:
        classes = self._model.names()["class"]
        name, other = "this model", keywords.get("against")
        if isinstance(other, Commands):
            keywords["against"] = "the other"
        if command == "fit":
            call = Call(command, paths, {**keywords, "model": name})
        else:
            call = Call(command, [name, *paths], keywords)
        call.native.give_model(name, self._model)
        call.protect(self._origins)
        if isinstance(other, Commands):
            call.native.give_model("the other", other._model)
            call.protect(other._origins, "other ")
        answer = answer_of(call, classes, keywords)
        answer._origins = self._origins
        if call.native.keeps_traces:
            answer._values["trace"] = trace_of(call, command, len(classes))
        if made := call.native.model():
            log = origin_of(paths[0], "log") if command == "fit" else {}
            answer._values["model"] = self._of(made, {**self._origins, **log})
        return answer

    def check(self, **keywords: Any) -> Answer:
        """Whether the queues can be kept from growing, with the proof."""
        return self._run("check", **keywords)

    def analyse(self, **keywords: Any) -> Answer:
        """The verdict, with the three conditions, generalised matchings, rate ranges, bottlenecks and repairs."""
        return self._run("analyse", **keywords)

    def simulate(
        self,
        policy: Policy | None = None,
        *,
        steps: Number | None = None,
        seed: int | None = None,
        trace: bool | Path = False,
        **keywords: Any,
    ) -> Answer:
        """One run. A policy is a name, or a function of a `State` that returns a hyperedge to match or None.

        With `trace=True`, the answer's `trace` has the arrays `step`, `time` and `queues`.
        """
        return self._run("simulate", policy=policy, steps=steps, seed=seed, trace=trace, **keywords)

    def compare(
        self,
        policies: Sequence[Policy] | None = None,
        *,
        replications: int | None = None,
        against: Commands | Path | None = None,
        **keywords: Any,
    ) -> Answer:
        """Ranks policies on the same arrivals. With `against`, it says how this model differs from that one."""
        return self._run("compare", policies=policies, replications=replications, against=against, **keywords)

    def sweep(self, vary: Ranges, *, policies: Sequence[Policy] | None = None, **keywords: Any) -> Answer:
        """Varies one number or two. Each has from, to and how many, as in `{"filter": (1, 64, 7, "log")}`."""
        return self._run("sweep", vary=vary, policies=policies, **keywords)

    def solve(self, policy: Policy | None = None, **keywords: Any) -> Answer:
        """Long-run means with no simulation, by default of the optimal policy. A function must remember nothing."""
        return self._run("solve", policy=policy, **keywords)

    def recommend(self, **keywords: Any) -> Answer:
        """Finds the best policy and its options. The answer's `model` is a copy with that policy saved in it."""
        return self._run("recommend", **keywords)

    def fit(self, log: Path, **keywords: Any) -> Answer:
        """Makes sources from a log of arrivals. The answer's `model` is a copy that has them in place of its own."""
        return self._run("fit", log, **keywords)

    def report(self, out: Path, **keywords: Any) -> Answer:
        """Writes a report as HTML, with the model's policy and its saved studies."""
        return self._run("report", out=out, **keywords)

    def convert(self, out: Path, **keywords: Any) -> Answer:
        """Writes the model in the format of the path's extension, and warns of whatever that format cannot hold."""
        return self._run("convert", out, **keywords)

    def save(self, path: Path) -> None:
        """As `convert`, with no answer. The window's own format is .hmatch."""
        self.convert(path)
