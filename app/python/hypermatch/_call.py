"""Sets a command's options from a method's keywords, and runs the command in the engine."""

import contextlib
import functools
import importlib.util
import inspect
import os
import pathlib
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from hypermatch import _drawing, _engine, _plots
from hypermatch._keywords import converted
from hypermatch._labels import dictionary_of
from hypermatch._progress import ProgressBar
from hypermatch._records import InputError, suggestion

Policy = str | Callable[[_engine.State], object]
Path = str | os.PathLike[str]
Origins = Mapping[str, str]
"""The files that a model came from, which no output may replace. By its path, each is a "model" or a "log"."""

PLURALS = {"options": "option", "columns": "column"}


class FrontEnd:
    """What the engine asks of Python while it works."""

    def __init__(self, progress: bool) -> None:
        self.bar = ProgressBar(progress)

    def show_progress(self, doing: str, share: float | None) -> None:
        self.bar.show(doing, share)

    def drawing(self, model: _engine.Model, extension: str) -> bytes:
        layout = model.layout()
        return _drawing.svg(layout).encode() if extension == "svg" else _drawing.picture(layout, extension)

    def marked_drawing(self, model: _engine.Model, marks: dict[str, str]) -> str:
        return _drawing.svg(model.layout(), marks)

    def plot(self, figure: dict[str, Any]) -> str:
        if importlib.util.find_spec("matplotlib") is None:
            warn(["The report has no plots, since matplotlib is not installed."])
            return ""
        return _plots.svg(figure)


def warn(messages: Iterable[str]) -> None:
    """Each warning is shown at the user's own line."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(message, stacklevel=level)


def origin_of(path: Path | None, role: str) -> Origins:
    """By the name that it has whatever the working folder becomes. An example has none."""
    name = os.fsdecode(path or "")
    return {str(pathlib.Path(name).absolute()): role} if name and not name.startswith("example:") else {}


class Call:
    def __init__(self, command: str, positional: Iterable[object], keywords: Mapping[str, Any]) -> None:
        given = {
            PLURALS.get(key, key): dictionary_of(key, value) for key, value in keywords.items() if value is not None
        }
        self._front_end = FrontEnd(given.pop("progress", True))
        self._own: dict[str, Callable[[_engine.State], object]] = {}
        if "policy" in given:
            given["policy"] = self._name_of(given["policy"])
        if "policies" in given:
            listed = given["policies"]
            alone = isinstance(listed, str) or callable(listed)
            given["policies"] = [self._name_of(each) for each in ([listed] if alone else listed)]
        self.options = _engine.keywords_of(command)
        for key in given:
            if key not in self.options or key.isupper():
                hint = f" An option of a policy goes in options={{{key!r}: …}}." if "option" in self.options else ""
                raise InputError(f"{command} has no keyword {key!r}.{suggestion(key, self.options) or hint}")
        if self._own and "threads" in self.options:  # threads that take turns at Python's lock are slower than one
            given.setdefault("threads", 1)
        keeps_traces = isinstance(given.get("trace"), bool) and given.pop("trace")
        given.update(zip(filter(str.isupper, self.options), positional, strict=True))
        values = {key: converted(key, self.options[key][0], value) for key, value in given.items()}
        self.native = _engine.Call(
            command, {key: value for key, value in values.items() if value is not False}, self._front_end
        )
        self.native.keeps_traces = keeps_traces
        # A user's function may not make the same run twice, and a grid's boundary is found with its runs.
        self.native.plots_later = (bool(self._own) and command == "simulate") or len(given.get("vary", {})) == 2
        for name, choose in self._own.items():
            if command == "solve" and not (inspect.isfunction(choose) or isinstance(choose, functools.partial)):
                raise InputError(
                    f"{name} is an object, which may remember more than the queues. solve takes a function"
                )
            self.native.give_policy(name, choose, command == "solve")

    def protect(self, origins: Origins, whose: str = "") -> None:
        for path, role in origins.items():
            self.native.give_origin(whose + role, os.fsencode(path))

    @contextlib.contextmanager
    def working(self) -> Iterator[_engine.Call]:
        self._front_end.bar.restart()
        try:
            yield self.native
        finally:
            self._front_end.bar.clear()

    def _name_of(self, policy: Any) -> str:
        if isinstance(policy, str):
            return policy
        if inspect.isclass(policy):
            raise InputError(f"{policy.__name__} is a class. Pass an object of it: {policy.__name__}()")
        if not callable(policy):
            raise InputError(f"a policy is a name, a function or an object that can be called, but this is {policy!r}")
        named = policy.func if isinstance(policy, functools.partial) else policy
        stem = str(getattr(policy, "name", None) or getattr(named, "__name__", type(policy).__name__))
        name = stem = stem.strip("<>")
        if name in [*_engine.policy_names(), "usual", "saved"]:
            name = stem = f"{stem} (own)"
        copies = 1
        while self._own.setdefault(name, policy) is not policy:
            copies += 1
            name = f"{stem} {copies}"
        return name
