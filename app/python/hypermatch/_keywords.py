"""Python's values as the engine's options hold them. There is a function for each type in its table of options."""

import os
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from hypermatch._numbers import number_text
from hypermatch._records import InputError


def switch(value: object) -> bool:
    if not isinstance(value, (int, np.bool_)):
        raise InputError(f"this takes True or False, and not {value!r}")
    return bool(value)


def text(value: object) -> str:
    """The engine takes several things in one text with commas between them, as it does a log's date and time."""
    if isinstance(value, (list, tuple)):
        return ",".join(map(text, value))
    return str(value).lower() if isinstance(value, (bool, np.bool_)) else number_text(value)


def path(value: object) -> bytes:
    if not isinstance(value, (str, os.PathLike)):
        raise InputError(f"this takes the path of a file, and not a {type(value).__name__}. Save it to a file first")
    return os.fsencode(value)


def pair(value: object) -> list[str]:
    if not isinstance(value, (list, tuple)) or len(value) != 2:
        raise InputError(f"this takes a tuple of two, and not {value!r}")
    return [text(each) for each in value]


def pairs(value: object) -> list[list[str]]:
    if not isinstance(value, (list, tuple)):
        raise InputError(f"this takes a list of pairs, and not {value!r}")
    return [pair(each) for each in value]


def by_name(value: object, convert: Callable[[Any], object]) -> list[tuple[str, object]]:
    if not isinstance(value, Mapping):
        raise InputError(f"this takes a dictionary, and not {value!r}")
    return [(name, convert(each)) for name, each in value.items()]


def span(value: object) -> list[str]:
    """A list such as [4, 5, 6] looks like the values to try, and must not be taken for from, to and how many."""
    parts = [text(each) for each in value] if isinstance(value, tuple) else []
    if len(parts) < 3 or parts[3:] not in ([], ["log"]):
        raise InputError(
            'each name takes a tuple of from, to and how many, perhaps with "log", and not the values to try. '
            "For 4, 5 and 6, write (4, 6, 3)"
        )
    return parts


CONVERTERS: dict[str, Callable[[Any], object]] = {
    "switch": switch,
    "text": text,
    "path": path,
    "list": lambda value: [text(each) for each in value],
    "pair": pair,
    "pairs": pairs,
    "dictionary": lambda value: by_name(value, text),
    "ranges": lambda value: by_name(value, span),
}


def converted(keyword: str, type_name: str, value: object) -> object:
    try:
        return CONVERTERS[type_name](value)
    except InputError as error:
        raise InputError(f"{keyword.lower()}: {error}") from None
