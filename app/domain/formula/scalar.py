"""A program compiled to one Python function, which runs it on a single row of plain numbers.

The function is built as a syntax tree from the program's steps. No text is parsed or evaluated.
"""

import ast
import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, cast

from app.domain.formula import operators as op

if TYPE_CHECKING:
    from app.domain.formula.program import Program

ScalarEvaluator = Callable[[Sequence[float]], tuple[Any, ...]]


def _divide(top: ast.expr, bottom: ast.expr) -> ast.expr:
    """A denominator that is zero or unknown gives unknown, as in `operators.DIVIDE`."""
    quotient = ast.BinOp(top, ast.Div(), bottom)
    if isinstance(bottom, ast.Constant):
        return quotient
    above, below = (
        ast.Compare(bottom, [test], [ast.Constant(end)]) for test, end in ((ast.Gt(), op.TINY), (ast.Lt(), -op.TINY))
    )
    return ast.IfExp(ast.BoolOp(ast.Or(), [above, below]), quotient, ast.Constant(math.nan))


def _outside(value: ast.expr, low: ast.expr, high: ast.expr) -> ast.expr:
    """Nearly every value is inside its band, so that is tested without a call."""
    inside = ast.Compare(low, [ast.LtE(), ast.LtE()], [value, high])
    return ast.BoolOp(ast.And(), [ast.UnaryOp(ast.Not(), inside), _call(op.OUTSIDE, value, low, high)])


# The operators that Python has syntax for. Any other is a call to its `on_numbers`.
_SYNTAX: dict[op.Operator, Callable[..., ast.expr]] = {
    op.ADD: lambda a, b: ast.BinOp(a, ast.Add(), b),
    op.SUBTRACT: lambda a, b: ast.BinOp(a, ast.Sub(), b),
    op.MULTIPLY: lambda a, b: ast.BinOp(a, ast.Mult(), b),
    op.DIVIDE: _divide,
    op.GREATER: lambda a, b: ast.Compare(a, [ast.Gt()], [b]),
    op.EQUAL: lambda a, b: ast.Compare(a, [ast.Eq()], [b]),
    op.KNOWN: lambda a: ast.Compare(a, [ast.Eq()], [a]),
    op.NOT: lambda a: ast.UnaryOp(ast.Not(), a),
    op.AND: lambda a, b: ast.BoolOp(ast.And(), [a, b]),
    op.OR: lambda a, b: ast.BoolOp(ast.Or(), [a, b]),
    op.CHOOSE: ast.IfExp,
    op.OUTSIDE: _outside,
}


def compile_steps(program: "Program") -> ScalarEvaluator:
    """The function takes the leaves' values, and returns those of the formulas that the program was asked for.

    A step that only one other needs is written inside that one, so that Python skips a branch that is not taken and a
    check on a line that is not sent.
    """
    leaves = [program.slots[leaf] for leaf in program.leaves]
    kept = {*leaves, *(slot for slot in program.steps if slot in program.asked or program.uses[slot] > 1)}

    def value(slot: int) -> ast.expr:
        if slot in kept:
            return ast.Name(f"slot{slot}", ast.Load())
        return calculated(slot) if slot in program.steps else ast.Constant(program.blank[slot])

    def calculated(slot: int) -> ast.expr:
        operator, operands = program.steps[slot]
        parts = list(map(value, operands))
        return _SYNTAX[operator](*parts) if operator in _SYNTAX else _call(operator, *parts)

    body: list[ast.stmt] = [
        ast.Assign([ast.Tuple([_target(slot) for slot in leaves], ast.Store())], ast.Name("row", ast.Load())),
        *(ast.Assign([_target(slot)], calculated(slot)) for slot in program.steps if slot in kept),
        ast.Return(ast.Tuple([value(slot) for slot in program.asked], ast.Load())),
    ]
    arguments = ast.arguments([], [ast.arg("row")], None, [], [], None, [])
    module = ast.Module([ast.FunctionDef("run", arguments, body, [])], [])
    scope: dict[str, Any] = {operator.name: operator.on_numbers for operator, _ in program.steps.values()}
    exec(compile(ast.fix_missing_locations(module), "<formulas>", "exec"), scope)
    return cast(ScalarEvaluator, scope["run"])


def _target(slot: int) -> ast.expr:
    return ast.Name(f"slot{slot}", ast.Store())


def _call(operator: op.Operator, *operands: ast.expr) -> ast.expr:
    return ast.Call(ast.Name(operator.name, ast.Load()), list(operands), [])
