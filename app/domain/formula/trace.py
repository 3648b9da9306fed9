"""A program's run on one row: its values, the branches that it took, and the inputs behind each value."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from app.domain.formula import operators as op
from app.domain.formula.branches import Origin, named_in
from app.domain.formula.gaps import gaps_of
from app.domain.formula.nodes import Cases, Constant, Expr, Given, Leaf, Operation, SetValue, Term
from app.domain.formula.program import Program


class Trace:
    __slots__ = ("_row", "program", "values")

    def __init__(self, program: Program, row: Sequence[float]) -> None:
        """Runs the program. `row` has its leaves' values."""
        self.program = program
        self.values: Sequence[Any] = program.run(row)
        self._row = row

    def __getitem__(self, node: Expr) -> float:
        place = self.program.outputs.get(node)
        value: float = self._at(self.program.slots[node]) if place is None else self.values[place]
        return value

    def _at(self, slot: int) -> Any:
        """A step that the run did not return is worked out now."""
        program = self.program
        if slot in program.asked:
            return self.values[program.asked[slot]]
        if slot not in program.steps:
            return self._row[program.inputs[slot]] if slot in program.inputs else program.blank[slot]
        operator, operands = program.steps[slot]
        if operator is op.CHOOSE:
            return self._at(operands[1 if self._at(operands[0]) else 2])
        return operator.on_numbers(*map(self._at, operands))

    def value(self, node: Expr) -> float | None:
        """The value as JSON holds it: None where it is unknown."""
        return or_none(self[node])

    def taken(self, node: Expr) -> Expr:
        """The formula with each set of cases replaced by the branch that this run took."""
        if isinstance(node, Cases):
            return self.taken(self._branch(node))
        if isinstance(node, Operation):
            return Operation(node.operator, tuple(map(self.taken, node.operands)))
        return node

    def _branch(self, node: Cases) -> Expr:
        for holds, value in node.branches:
            if self[holds]:
                return value
        return node.otherwise

    def operands(self, term: Term) -> list[Term | Leaf]:
        return list(dict.fromkeys(named_in(self.taken(term.formula))))

    def leaves(self, nodes: Iterable[Expr]) -> list[Leaf]:
        """The leaves that these values were made from, in the order in which their formulas name them."""
        seen: dict[Term | Leaf, None] = {}

        def visit(node: Expr) -> None:
            for named in named_in(self.taken(node)):
                if named not in seen:
                    seen[named] = None
                    if isinstance(named, Term):
                        visit(named.formula)

        for node in nodes:
            visit(node)
        return [node for node in seen if isinstance(node, Leaf)]

    def origin(self, term: Term) -> Origin:
        taken = self.taken(term.formula)
        if isinstance(taken, Given):
            return "reported"
        return "default" if isinstance(taken, Constant | SetValue) and not math.isnan(self[term]) else "calculated"

    def gaps(self, term: Term) -> tuple[int, ...]:
        """Why a term is unknown, as places in GAPS."""
        places: tuple[int, ...] = self._at(self.program.slots[gaps_of(term)])
        return places


def or_none(value: float) -> float | None:
    return None if math.isnan(value) else value
