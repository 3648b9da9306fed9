"""The operators of formulas, for one number and for a NumPy column. NaN stands for unknown throughout."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from app.domain.text import Text, verbatim

# A denominator below this counts as zero, so that no quotient overflows.
TINY = 1e-30
# The relative size of floating-point noise: a difference within it is no difference.
NOISE = 1e-12
# What a figure in the wrong unit must be multiplied by.
SLIPS = (1000, 0.001, 100, 0.01)


@dataclass(frozen=True, eq=False)
class Operator:
    """`binding` orders operators for brackets; 0 is for those written like a function."""

    name: str
    on_numbers: Callable[..., Any]
    on_columns: Callable[..., Any]
    wording: Text
    binding: int = 0


def _symbol(name: str, function: Callable[..., Any], symbol: str, binding: int) -> Operator:
    wording = f"{{0}} {symbol} {{1}}"
    return Operator(name, function, function, verbatim(wording), binding)


def _exceeds(part: Any, whole: Any) -> Any:
    return part - whole > NOISE * abs(whole)


def _differs(value: Any, reference: Any, percent: Any) -> Any:
    return abs(value - reference) > (percent / 100 + NOISE) * abs(reference)


def is_outside(value: Any, low: Any, high: Any) -> Any:
    return (value < low - NOISE * abs(low)) | (value > high + NOISE * abs(high))


def is_slipped(value: Any, low: Any, high: Any) -> Any:
    """For columns of values outside their band: which would be inside if 100 or 1,000 times larger or smaller."""
    return np.any([(value * slip >= low) & (value * slip <= high) for slip in SLIPS], axis=0)


def _known(value: Any) -> Any:
    return value == value  # noqa: PLR0124 - only NaN differs from itself


ADD = _symbol("add", operator.add, "+", 4)
SUBTRACT = _symbol("subtract", operator.sub, "−", 4)
MULTIPLY = _symbol("multiply", operator.mul, "×", 5)
DIVIDE = Operator(
    "divide",
    lambda a, b: a / b if b > TINY or b < -TINY else math.nan,
    lambda a, b: np.where(np.abs(b) > TINY, np.divide(a, b), np.nan),
    verbatim("{0} / {1}"),
    5,
)
POWER = Operator("power", operator.pow, np.power, verbatim("{0}^{1}"), 6)
# Rounds up, but not for the last digit of a float: 3.0000000000000004 gives 3.
CEIL = Operator(
    "ceil",
    lambda a: float(np.ceil(a * (1 - 1e-14))),
    lambda a: np.ceil(a * (1 - 1e-14)),
    Text("ceil({0})"),
)
LEAST = Operator("least", lambda a, b: a if a <= b else b if b < a else math.nan, np.minimum, Text("min({0}, {1})"))
MOST = Operator("most", lambda a, b: a if a >= b else b if b > a else math.nan, np.maximum, Text("max({0}, {1})"))
SETTLE = Operator(
    "settle",
    lambda value, size: 0.0 if abs(value) <= NOISE * size else value,
    lambda value, size: np.where(np.abs(value) <= NOISE * size, 0.0, value),
    verbatim("{0}"),
)

# A comparison with an unknown value is false.
GREATER = _symbol("greater", operator.gt, ">", 3)
EQUAL = _symbol("equal", operator.eq, "=", 3)
EXCEEDS = Operator("exceeds", _exceeds, _exceeds, GREATER.wording, 3)
DIFFERS = Operator("differs", _differs, _differs, Text("{0} is over {2} % from {1}"), 3)
OUTSIDE = Operator("outside", is_outside, is_outside, Text("{0} is outside {1} to {2}"), 3)
KNOWN = Operator("known", _known, _known, Text("{0} is given"), 3)
NOT = Operator("not", operator.not_, np.logical_not, Text("not ({0})"))
AND = Operator("and", operator.and_, np.logical_and, Text("{0} and {1}"), 2)
OR = Operator("or", operator.or_, np.logical_or, Text("{0} or {1}"), 1)


CHOOSE = Operator("choose", lambda holds, first, second: first if holds else second, np.where, verbatim(""))
