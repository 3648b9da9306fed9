"""A plant-year's lines, written straight to JSON. A hundred objects would take longer than their formulas."""

from collections.abc import Sequence
from functools import lru_cache
from operator import getitem, itemgetter
from typing import NotRequired

import orjson
from typing_extensions import TypedDict

from app.domain.formula.branches import ORIGINS, Origin, named_in
from app.domain.formula.gaps import gaps_of
from app.domain.formula.nodes import SetValue
from app.domain.plant.lines.catalogue import BY_KEY
from app.domain.plant.lines.line import Line
from app.domain.plant.year.calculation import Calculation
from app.domain.plant.year.explanation import ABSENT_IS_ZERO
from app.domain.plant.year.programs import LINE_ORIGINS, PLANT, factor_behind
from app.domain.plant.year.reasons import in_words
from app.domain.text import Lang

_DEFAULT = float(ORIGINS.index("default"))


class LineValue(TypedDict):
    """A line. A null value comes with a `reason`; a default, and a value the plant cited, with a `source`."""

    name: str
    label: NotRequired[str]
    value: float | None
    unit: str
    origin: Origin
    reason: NotRequired[str]
    source: NotRequired[str]


def _ending(line: Line, origin: float, **notes: str) -> bytes:
    """The part of a line's object after its value."""
    return b"," + orjson.dumps({"unit": line.unit, "origin": ORIGINS[int(origin)], **notes})[1:]


@lru_cache(maxsize=4096)
def _ending_of_null(line: Line, origin: float, gaps: tuple[int, ...], lang: Lang) -> bytes:
    return _ending(line, origin, reason=in_words(line, gaps)[lang])


class _Layout:
    """The text of these lines that is the same for every plant-year."""

    def __init__(self, lines: tuple[Line, ...], lang: Lang) -> None:
        self.places = {line: at for at, line in enumerate(lines)}
        # With one slot more, so that a single line gives a tuple too.
        self.values = itemgetter(*(PLANT.output(line) for line in lines), 0)
        self.origins = itemgetter(*(PLANT.output(LINE_ORIGINS[line]) for line in lines), 0)
        self.gaps = [PLANT.output(gaps_of(line)) for line in lines]
        self.pieces = [b""] * (3 * len(lines)) + [b"}"]
        """For each line its start, its value and its ending."""
        self.pieces[:-1:3] = [
            b'%b"%b":{"name":"%b","value":' % (b"," if at else b"{", line.code.encode(), line.name.encode())
            for at, line in enumerate(lines)
        ]
        self.endings = [
            {float(origin): _ending(line, origin) for origin in range(len(ORIGINS))}
            | {_DEFAULT: _ending(line, _DEFAULT, source=ABSENT_IS_ZERO[lang])}
            for line in lines
        ]
        self.from_the_set = [
            at for at, line in enumerate(lines) if any(isinstance(each, SetValue) for each in named_in(line.formula))
        ]


_layout = lru_cache(maxsize=64)(_Layout)


def lines_as_json(calculation: Calculation, lines: Sequence[Line], lang: Lang) -> bytes:
    """An object with a LineValue under each line's code."""
    layout, trace = _layout(tuple(lines), lang), calculation.trace
    origins = layout.origins(trace.values)
    # orjson writes an unknown value, which is NaN, as null.
    numbers = orjson.dumps(layout.values(trace.values))[1:].split(b",")[:-1]
    endings = list(map(getitem, layout.endings, origins))
    for at in layout.from_the_set:
        if origins[at] == _DEFAULT:
            endings[at] = _ending(lines[at], _DEFAULT, source=_set_source(calculation, lines[at], lang))
    at = -1
    for _ in range(numbers.count(b"null")):
        at = numbers.index(b"null", at + 1)
        endings[at] = _ending_of_null(lines[at], origins[at], trace.values[layout.gaps[at]], lang)
    for name, source in (calculation.entry.data.get("sources") or {}).items():
        if (cited := layout.places.get(BY_KEY[name])) is not None and origins[cited] != _DEFAULT:
            endings[cited] = b'%b,"source":%b}' % (endings[cited][:-1], orjson.dumps(source))
    pieces = layout.pieces.copy()
    pieces[1::3], pieces[2::3] = numbers, endings
    return b"".join(pieces)


def _set_source(calculation: Calculation, line: Line, lang: Lang) -> str:
    data, taken = calculation.entry.data, calculation.trace.taken(line.formula)
    factor = isinstance(taken, SetValue) and factor_behind(
        taken, calculation.factors, data["year"], data.get("country")
    )
    return factor.cite(lang) if factor else ABSENT_IS_ZERO[lang]
