"""One listed fuel, calculated on plain numbers."""

from collections.abc import Iterator, Mapping
from itertools import compress
from math import nan
from operator import itemgetter
from typing import Any

from app.domain.factors import Factor, FactorSet
from app.domain.formula.branches import ORIGINS, Origin
from app.domain.formula.nodes import Term
from app.domain.formula.trace import Trace
from app.domain.plant.checks.check import Check
from app.domain.plant.checks.fuel import FUEL_CHECKS
from app.domain.plant.lines import fuels
from app.domain.plant.year.defaults import Defaults, defaults_of
from app.domain.plant.year.programs import (
    FUEL,
    FUEL_ORIGINS,
    IS_GROSS,
)

_FIELDS = {leaf.name: FUEL.places[leaf] for leaf in fuels.FIELDS}
_GROSS, _OUTPUT = FUEL.places[fuels.gross], FUEL.places[fuels.plant_output]
_failures = itemgetter(*(FUEL.output(check.when) for check in FUEL_CHECKS))


class FuelCalculation(Trace):
    __slots__ = ("defaults",)

    def __init__(self, fuel: Mapping[str, Any], defaults: Defaults, year: int, plant_output: float = nan) -> None:
        """`fuel` has the fields of a plant-year's fuel, with its use and with no nulls."""
        self.defaults = defaults.of_fuel(fuel["fuel"], fuel["unit"], fuel["use"], year * defaults.fuels_are_dated)
        row = self.defaults.row.copy()
        for name, value in fuel.items():
            if name in _FIELDS:
                row[_FIELDS[name]] = value
        row[_GROSS], row[_OUTPUT] = IS_GROSS[fuel.get("heating_value")], plant_output
        Trace.__init__(self, FUEL, row)

    def origin(self, term: Term) -> Origin:
        return ORIGINS[int(self[FUEL_ORIGINS[term]])] if term in FUEL_ORIGINS else super().origin(term)

    def factors_used(self) -> list[Factor]:
        return [factor for slot, factor in self.defaults.factors if self.values[slot]]

    def failed(self) -> Iterator[Check]:
        return compress(FUEL_CHECKS, _failures(self.values))


def calculate_fuel(fuel: Mapping[str, Any], factors: FactorSet, year: int) -> FuelCalculation:
    """A fuel on its own, in no plant-year."""
    return FuelCalculation(fuel, defaults_of(factors), year)
