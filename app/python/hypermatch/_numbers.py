"""Python's numbers as a model's file holds them, with no digit lost either way."""

import json
import math
import numbers
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from hypermatch._labels import dictionary_of, is_pandas
from hypermatch._records import InputError

Number = int | float | Fraction | Decimal | str
"""A string is an expression, such as "sqrt(2) * load". A float is taken as it is printed, so 0.1 is one tenth."""


def number_text(value: object) -> str:
    if isinstance(value, numbers.Rational):
        return str(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, (float, np.floating, Decimal)):
        if not math.isfinite(value):
            raise InputError(f"{value} is not a finite number")
        return str(value).removesuffix(".0")
    if isinstance(value, str):
        return value
    raise InputError(f"{value!r} is not a number")


def parse_exactly(text: str) -> dict[str, Any]:
    members: dict[str, Any] = json.loads(text, parse_float=Decimal)
    return members


def json_text(value: object) -> str:
    if value is None or isinstance(value, (bool, str)):
        return json.dumps(value)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{json.dumps(str(key))}: {json_text(each)}" for key, each in value.items()) + "}"
    if is_pandas(value, "Series"):
        return json_text(dictionary_of("a Series", value))
    if isinstance(value, (list, tuple, np.ndarray)):
        return "[" + ", ".join(map(json_text, value)) + "]"
    text = number_text(value)
    return json.dumps(text) if "/" in text else text
