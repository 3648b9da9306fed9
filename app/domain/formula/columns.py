"""A program run on NumPy columns, one row for each plant-year."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from app.domain.formula import operators as op
from app.domain.formula.nodes import Expr, Leaf

if TYPE_CHECKING:
    from app.domain.formula.program import Program

Column = NDArray[np.float64]
Mask = NDArray[np.bool_]
Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Repeated:
    """A column that repeats a few values. It takes no memory of its own until it is used."""

    values: Column
    codes: Indices

    def __array__(self, dtype: object = None, copy: object = None) -> Column:
        return self.values[self.codes]


class Columns:
    """A column is calculated when it is asked for.

    To save memory, it is kept only if several steps need it and it is a term or a condition.
    """

    def __init__(self, program: "Program", inputs: Mapping[Leaf, Any], shape: int | tuple[int, ...]) -> None:
        self._program = program
        self._inputs = {program.slots[leaf]: value for leaf, value in inputs.items() if leaf in program.slots}
        self._kept = self._inputs.copy()
        self._shape = shape
        self._terms = {program.slots[term] for term in program.terms}

    def __getitem__(self, node: Expr) -> Column:
        with np.errstate(all="ignore"):
            return np.broadcast_to(self._value(self._program.slots[node]), self._shape)

    def rows_where(self, condition: Expr) -> Indices:
        return np.flatnonzero(self[condition])

    def keep_only(self, terms: Iterable[Expr]) -> None:
        """Frees the other calculated columns. They are calculated again if they are asked for."""
        with np.errstate(all="ignore"):
            kept = {slot: self._value(slot) for slot in map(self._program.slots.__getitem__, terms)}
        self._kept = self._inputs | kept

    def _value(self, slot: int) -> Any:
        if slot in self._kept:
            kept = self._kept[slot]
            return np.asarray(kept) if isinstance(kept, Repeated) else kept
        if slot not in self._program.steps:
            return self._program.blank[slot]
        value = self._calculate(*self._program.steps[slot])
        if self._program.column_uses[slot] > 1 and (slot in self._terms or np.result_type(value) == np.bool_):
            self._kept[slot] = value
        return value

    def _calculate(self, operator: op.Operator, operands: tuple[int, ...]) -> Any:
        """Skips a branch that no row takes, and the right side of an `and` whose left side no row meets."""
        first = self._value(operands[0])
        if operator is op.CHOOSE and (np.all(first) or not np.any(first)):
            return self._value(operands[1 if np.all(first) else 2])
        if operator is op.AND and not np.any(first):
            return first
        return operator.on_columns(first, *map(self._value, operands[1:]))
