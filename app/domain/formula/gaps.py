"""Derives from a term's formula where its value stops being known. That is a formula too, so it runs with the rest."""

from functools import cache
from typing import Any, NamedTuple, cast

from app.domain.formula import operators as op
from app.domain.formula.nodes import Cases, Constant, Expr, Operation, Term, Unknown, cases, total


class Gap(NamedTuple):
    """Where an unknown value starts: a term, and the unknown part or zero denominator in its formula."""

    term: Term
    cause: Expr
    is_zero: bool


GAPS: list[Gap] = []
"""Every gap that a formula may have."""


def _listing(*places: int) -> Expr:
    return Constant(cast(Any, places))


_NONE = _listing()


@cache
def gaps_of(term: Term) -> Expr:
    """Its value is a tuple of places in GAPS, which is empty if the term is known. Adding two joins them."""
    gaps = _gaps_in(term, term.formula)
    return _NONE if gaps is _NONE else cases((term.known, _NONE), otherwise=gaps)


def _gaps_in(term: Term, node: Expr) -> Expr:
    if isinstance(node, Term):
        return gaps_of(node)
    if isinstance(node, Cases):
        branches = tuple((holds, _gaps_in(term, value)) for holds, value in node.branches)
        return Cases(branches, _gaps_in(term, node.otherwise))
    if isinstance(node, Operation):
        parts = [gaps for operand in node.operands if (gaps := _gaps_in(term, operand)) is not _NONE]
        gaps, denominator = total(*parts or [_NONE]), node.operands[-1]
        if node.operator is not op.DIVIDE or isinstance(denominator, Constant):
            return gaps
        is_zero = denominator.known & ~(Constant(1.0) / denominator).known
        return cases((is_zero, _new(Gap(term, denominator, True))), otherwise=gaps)
    if isinstance(node, Constant):
        return _new(Gap(term, node, False)) if isinstance(node, Unknown) else _NONE
    return cases((node.known, _NONE), otherwise=_new(Gap(term, node, False)))


def _new(gap: Gap) -> Expr:
    GAPS.append(gap)
    return _listing(len(GAPS) - 1)
