"""Formulas flattened into a list of steps. `scalar` runs the steps on one row, and `columns` on many."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any

from app.domain.formula import operators as op
from app.domain.formula.columns import Columns
from app.domain.formula.nodes import Cases, Constant, Expr, Leaf, Operation, Term
from app.domain.formula.scalar import ScalarEvaluator, compile_steps


class Program:
    """Each distinct part of the formulas has a numbered slot for its value."""

    def __init__(
        self, formulas: Iterable[Expr], on_demand: Iterable[Expr] = (), for_one_row: Iterable[Expr] = ()
    ) -> None:
        """`on_demand` are formulas that `run` leaves out, such as the figures in a message. A Trace works them out.

        `for_one_row` are formulas that `run` gives too, but that are never asked for as columns.
        """
        self.slots: dict[Expr, int] = {}
        self.leaves: list[Leaf] = []
        self.terms: list[Term] = []
        """In an order in which each comes after those it needs."""
        self.steps: dict[int, tuple[op.Operator, tuple[int, ...]]] = {}
        """The operator and the operands' slots, for each slot that is calculated."""
        self.blank: list[float] = []
        """The slots before a run: each constant's value, and NaN elsewhere."""
        self._shared: dict[Hashable, int] = {}
        asked = list(map(self._place, formulas))
        self.column_uses = self._count_uses()
        asked += map(self._place, for_one_row)
        self.asked = {slot: place for place, slot in enumerate(dict.fromkeys(asked))}
        """The slot of each of the program's own formulas, with its place in what `run` returns."""
        self.uses = self._count_uses()
        self.add_on_demand(on_demand)

    def _count_uses(self) -> Counter[int]:
        """How many of the steps so far need each slot."""
        return Counter(operand for _, operands in self.steps.values() for operand in operands)

    def add_on_demand(self, formulas: Iterable[Expr]) -> None:
        for formula in formulas:
            self._place(formula)

    def _place(self, node: Expr) -> int:
        if node not in self.slots:
            self.slots[node] = self._flatten(node)
        return self.slots[node]

    def _flatten(self, node: Expr) -> int:
        match node:
            case Constant(value=value):
                return self._slot(value, value)
            case Leaf():
                self.leaves.append(node)
                return self._slot(node)
            case Term():
                slot = self._place(node.formula)
                self.terms.append(node)
                return slot
            case Operation(operator, operands):
                return self._step(operator, *map(self._place, operands))
            case Cases(branches, otherwise):
                placed = [(self._place(condition), self._place(value)) for condition, value in branches]
                slot = self._place(otherwise)
                for condition, value_slot in reversed(placed):
                    slot = slot if value_slot == slot else self._step(op.CHOOSE, condition, value_slot, slot)
                return slot
        raise TypeError(f"Not a part of a formula: {node!r}")

    def _slot(self, identity: Hashable, value: float = math.nan) -> int:
        if identity not in self._shared:
            self._shared[identity] = len(self.blank)
            self.blank.append(value)
        return self._shared[identity]

    def _step(self, operator: op.Operator, *operands: int) -> int:
        slot = self._slot((operator, operands))
        self.steps[slot] = operator, operands
        return slot

    @cached_property
    def places(self) -> dict[Leaf, int]:
        """Each leaf's place in the list that `run` takes."""
        return {leaf: place for place, leaf in enumerate(self.leaves)}

    def output(self, formula: Expr) -> int:
        """The place of one of the program's own formulas in what `run` returns."""
        return self.outputs[formula]

    @cached_property
    def outputs(self) -> dict[Expr, int]:
        return {node: self.asked[slot] for node, slot in self.slots.items() if slot in self.asked}

    @cached_property
    def inputs(self) -> dict[int, int]:
        """Each leaf's slot, with its place in the list that `run` takes."""
        return {self.slots[leaf]: place for leaf, place in self.places.items()}

    def row(self, inputs: Mapping[Leaf, float]) -> list[float]:
        """The list that `run` takes. A leaf that is not among the inputs is unknown."""
        return [inputs.get(leaf, math.nan) for leaf in self.leaves]

    @cached_property
    def run(self) -> ScalarEvaluator:
        """Runs on one row: takes the leaves' values, and gives those of its own formulas."""
        return compile_steps(self)

    def run_columns(self, inputs: Mapping[Leaf, Any], shape: int | tuple[int, ...]) -> Columns:
        """Runs on many rows. Each input is a number or an array that broadcasts to `shape`."""
        return Columns(self, inputs, shape)
