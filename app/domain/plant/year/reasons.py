"""Why a line is null, in words."""

from functools import lru_cache
from typing import cast

from app.domain.formula.as_text import written
from app.domain.formula.gaps import GAPS
from app.domain.formula.nodes import Expr, Term, Unknown
from app.domain.formula.trace import Trace
from app.domain.plant.lines.line import Line, Ratio
from app.domain.text import ComputedText, Lang, Text, join

_GAP = Text("Unknown: {what}; {advice}.")
_FUEL_GAP = Text("a fuel lacks its calorific value")


def _formula(lang: Lang, formula: Expr) -> str:
    return written(formula, lang)


def over_zero(denominator: Expr) -> Text:
    what = denominator.title if isinstance(denominator, Line) else ComputedText(_formula, denominator)
    return Text("It divides by {what}, which is 0.").format(what=what)


def reason_for(term: Term, trace: Trace) -> Text:
    """Names each line where the gap starts. For a ratio that the plant sent, says why its group cannot weigh it."""
    if isinstance(term, Ratio) and trace.value(term) is not None:
        term = cast(Term, term.parts[1])
    return in_words(term, trace.gaps(term))


@lru_cache(maxsize=4096)
def in_words(term: Term, gaps: tuple[int, ...]) -> Text:
    sentences: dict[Text, None] = {}
    for start, cause, is_zero in map(GAPS.__getitem__, gaps):
        what = start.title if isinstance(start, Line) else start.name
        if not is_zero:
            sentences[_GAP.format(what=what, advice=cause.advice if isinstance(cause, Unknown) else _FUEL_GAP)] = None
        elif start is term or not isinstance(start, Line):
            sentences[over_zero(cause)] = None
        else:
            sentences[Text("It needs {what}. ").format(what=what) + over_zero(cause)] = None
    return join(sentences)
