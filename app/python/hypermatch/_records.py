"""The plain values that the engine hands back, and the error that it raises."""

import difflib
from collections.abc import Iterable
from typing import Any


class InputError(ValueError):
    """Something that was given cannot be used. The message names the place and the cause."""

    __module__ = "hypermatch"


class Record(dict[str, Any]):
    """A JSON object. Each key is an attribute too, unless a dictionary already has one of that name."""

    def __getattr__(self, name: str) -> Any:
        if name in self:
            return self[name]
        raise AttributeError(f"there is no key {name!r}.{suggestion(name, self)}")


class SparseRecord(Record):
    """Amounts by name, in which a name that is left out has the amount 0."""

    def __missing__(self, name: str) -> int:
        return 0


def suggestion(word: str, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(word, list(known), n=1)
    return f" Did you mean {close[0]!r}?" if close else ""
