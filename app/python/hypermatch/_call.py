"""Turns a method's keywords into a command's flags, and runs the command in the engine."""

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
from hypermatch._labels import dictionary_of
from hypermatch._numbers import number_text
from hypermatch._progress import ProgressBar
from hypermatch._records import InputError, suggestion

Policy = str | Callable[[_engine.State], object]
Path = str | os.PathLike[str]

PLURALS = {"options": "option", "columns": "column"}
# A plot that is asked for and not written. A device is never taken for an input, and needs no folder.
PLOT_FOR_LATER = os.devnull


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


def word_for(value: object) -> str:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    return str(value).lower() if isinstance(value, bool) else number_text(value)


def path_word(path: object) -> str:
    if not isinstance(path, (str, os.PathLike)):
        raise InputError(f"this takes the path of a file, and not a {type(path).__name__}. Save it to a file first")
    return os.fsdecode(path)


def origin_of(path: Path) -> str | None:
    """What names that file whatever the working folder becomes. An example has none."""
    name = path_word(path)
    return None if name.startswith("example:") else str(pathlib.Path(name).absolute())


def check_ranges(vary: Any) -> None:
    """A list such as [4, 5, 6] looks like the values to try, and must not be taken for from, to and how many."""
    for name, each in vary.items() if isinstance(vary, Mapping) else ():
        if not isinstance(each, (tuple, str)):
            raise InputError(
                f"vary: {name} takes a tuple of from, to and how many, and not the values to try. "
                "For 4, 5 and 6, write (4, 6, 3)"
            )


def values_of(flag: str, value: Any) -> list[str]:
    """One for each time that the flag would be typed."""
    if isinstance(value, Mapping):
        mark = ":" if flag == "vary" else ","
        return [
            f"{name}={mark.join(map(word_for, each)) if isinstance(each, (list, tuple)) else word_for(each)}"
            for name, each in value.items()
        ]
    if not isinstance(value, (list, tuple)):
        return [word_for(value)]
    if flag in ("region", "map", "time-column", "shard", "size"):
        return [{"shard": "/", "size": "x"}.get(flag, ",").join(map(word_for, value))]
    if flag == "support":
        return [each if isinstance(each, str) else ":".join(each) for each in value] or [""]
    return [word_for(each) for each in value]


class Call:
    def __init__(self, command: str, positional: Iterable[Path], keywords: Mapping[str, Any]) -> None:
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
        flags = _engine.flags_of(command)
        check_ranges(given.get("vary"))
        if self._own and "threads" in flags:  # threads that take turns at Python's lock are slower than one
            given.setdefault("threads", 1)
        is_grid = len(values_of("vary", given.get("vary", []))) == 2
        if (self._own and command == "simulate") or "map" in given or is_grid:
            given.setdefault("plot", PLOT_FOR_LATER)  # what the figure needs is then kept
        words = [command]
        for key, value in given.items():
            words += self._words_for(command, flags, key, value)
        words += ["--", *map(path_word, positional)] if positional else []
        self.native = _engine.Call([os.fsencode(word) for word in words], self._front_end)
        for name, choose in self._own.items():
            if command == "solve" and not (inspect.isfunction(choose) or isinstance(choose, functools.partial)):
                raise InputError(
                    f"{name} is an object, which may remember more than the queues. solve takes a function"
                )
            self.native.give_policy(name, choose, command == "solve")

    def give_model(self, name: str, model: _engine.Model, origin: str | None) -> None:
        self.native.give_model(name, model)
        if origin is not None:
            self.native.give_origin(name, os.fsencode(origin))

    @contextlib.contextmanager
    def working(self) -> Iterator[_engine.Call]:
        self._front_end.bar.restart()
        try:
            yield self.native
        finally:
            self._front_end.bar.clear()

    @staticmethod
    def _words_for(command: str, flags: Mapping[str, bool], key: str, value: Any) -> list[str]:
        flag = key.replace("_", "-")
        if flag not in flags:
            known = [name.replace("-", "_") for name in flags]
            hint = f" An option of a policy goes in options={{{key!r}: …}}." if "option" in flags else ""
            raise InputError(f"{command} has no keyword {key!r}.{suggestion(key, known) or hint}")
        if not flags[flag]:
            return [f"--{flag}"] if value else []
        try:
            values = values_of(flag, value)
        except InputError as error:
            raise InputError(f"{key}: {error}") from None
        return [word for each in values for word in ([f"--{flag}={each}"] if each else [f"--{flag}", ""])]

    def _name_of(self, policy: Any) -> str:
        if isinstance(policy, str):
            return policy
        if inspect.isclass(policy):
            raise InputError(f"{policy.__name__} is a class. Pass an object of it: {policy.__name__}()")
        if not callable(policy):
            raise InputError(f"a policy is a name, a function or an object that can be called, but this is {policy!r}")
        named = policy.func if isinstance(policy, functools.partial) else policy
        stem = str(getattr(policy, "name", None) or getattr(named, "__name__", type(policy).__name__))
        name = stem = stem.strip("<>").replace(",", ";")
        if name in [*_engine.policy_names(), "usual", "saved"]:
            name = stem = f"{stem} (own)"
        copies = 1
        while self._own.setdefault(name, policy) is not policy:
            copies += 1
            name = f"{stem} {copies}"
        return name
