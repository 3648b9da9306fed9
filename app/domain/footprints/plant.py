"""What footprints take from a plant-year, as steps."""

import math
from collections.abc import Iterator
from functools import cached_property

from app.domain.factors import FactorSet
from app.domain.footprints.request import CLINKER, UNLISTED
from app.domain.footprints.steps import Step, looked_up, summed, unknown, worked
from app.domain.formula.nodes import Constant, Expr, Operation, SetValue, Term, least, total
from app.domain.plant.labels import fuel_label
from app.domain.plant.lines import emissions, energy, fuels, production
from app.domain.plant.lines.intensities import own_power_co2
from app.domain.plant.year.calculation import Calculation
from app.domain.plant.year.fuel_calculation import calculate_fuel
from app.domain.plant.year.programs import factor_behind
from app.domain.plant.year.reasons import reason_for
from app.domain.text import Text

SHARE = Text("Share by mass")
_NO_WELL_TO_TANK = Text("The factor set has no well-to-tank factor for {fuel}: publish well_to_tank.{id}.")
_UNLISTED_FUEL = Text("The plant sends {line} without its fuels, whose supply is therefore unknown: list them.")
_CO2_BY_USE = {
    "kiln": emissions.conventional_fuel_co2,
    "equipment": emissions.equipment_co2,
    "vehicles": emissions.vehicle_co2,
    "other": emissions.other_non_kiln_co2,
    "power": emissions.onsite_power_co2,
}


class Plant:
    """`plant[line]` is that line as a step."""

    def __init__(self, calculation: Calculation) -> None:
        self.calculation = calculation
        self.data = calculation.entry.data
        self._steps: dict[Term, Step] = {}
        self.has_kiln = self[production.clinker_produced].value > 0

    def __getitem__(self, term: Term) -> Step:
        if term not in self._steps:
            self._steps[term] = self._step(term, None)
        return self._steps[term]

    def _step(self, term: Term, fuel: int | None) -> Step:
        trace = self.calculation.trace if fuel is None else self.calculation.fuels[fuel]
        value = float(trace[term])
        reasons = (reason_for(term, trace),) if math.isnan(value) else ()
        return Step(term.name, value, term.unit, term.label, trace.origin(term), reasons=reasons, of_plant=(term, fuel))

    @cached_property
    def own_share(self) -> Step:
        made, used = self[production.clinker_produced], self[production.clinker_consumed]
        share = least(1, made / used) if self.has_kiln and used.value else Constant(float(self.has_kiln))
        return worked("own_clinker_share", "1", Text("Share of its clinker that the plant makes"), share)

    @cached_property
    def power_factor(self) -> Step:
        formula = (self[emissions.grid_power_co2] + self[own_power_co2]) / self[energy.power_consumed]
        return worked("power_kg_per_kwh", "kg CO2/kWh", Text("Emission factor of the plant's power"), formula)

    @cached_property
    def grinding_power(self) -> Step:
        after_clinker = self[energy.power_consumed] - self[energy.power_to_clinker]
        formula = 1000 * after_clinker / self[production.cement_produced]
        return worked("grinding_kwh_per_t", "kWh/t", Text("Grinding power"), formula)

    @cached_property
    def fuel_supply(self) -> Step:
        return summed("fuel_supply_kg", "kg CO2e", Text("Supply of fuels"), self._fuel_supplies())

    def _fuel_supplies(self) -> Iterator[tuple[Text, Expr]]:
        factors, uses = self.calculation.factors, set()
        for index, fuel in enumerate(self.data.get("fuels") or ()):
            conventional = factors.fuel_classes[fuel["fuel"]] == "conventional"
            if fuel["quantity"] and (conventional or fuel["use"] != "kiln"):
                uses.add(fuel["use"])
            if fuel["quantity"] and conventional:
                gigajoules = 1000 * self._step(fuels.energy, index)
                yield fuel_label(fuel["fuel"]), gigajoules * well_to_tank(fuel["fuel"], factors)
        for use, line in _CO2_BY_USE.items():
            if use not in uses and self[line].value != 0:
                reasons = self[line].reasons or (_UNLISTED_FUEL.format(line=line.title),)
                yield line.label, unknown("unlisted_fuels", "kg CO2e", reasons[0])

    def average_composition(self) -> dict[str, Step]:
        """The share of each of lines 11 to 17 in the year's cement, and of what they leave unaccounted for."""
        cement = self[production.cement_produced]
        tonnes = {CLINKER: self[production.clinker_consumed]}
        tonnes |= {line.name: self[line] for line in production.ADDITION_KINDS if self[line].value > 0}
        listed = total(*tonnes.values())
        rest = worked("share", "t/t", SHARE, 1 - listed / cement)
        tolerance = self.calculation.factors.number("footprint.composition_tolerance") / 100
        whole = listed if rest.value < -tolerance else cement
        shares = {name: worked("share", "t/t", SHARE, each / whole) for name, each in tonnes.items()}
        return shares if rest.value <= tolerance else shares | {UNLISTED: rest}


def well_to_tank(fuel: str, factors: FactorSet) -> Step:
    if factor := factors.get(f"well_to_tank.{fuel}"):
        return looked_up(factor)
    return unknown(f"well_to_tank.{fuel}", "kg CO2e/GJ", _NO_WELL_TO_TANK.format(fuel=fuel_label(fuel), id=fuel))


def diesel_per_litre(factors: FactorSet, year: int) -> Step:
    """A litre of diesel, burnt and supplied, by the formulas of a plant-year's fuels."""
    litre = calculate_fuel({"fuel": "diesel", "unit": "L", "use": "equipment", "quantity": 1.0}, factors, year)

    def filled(node: Expr) -> Expr:
        if isinstance(node, Term):
            return worked(node.name, node.unit.replace("unit", "L"), node.label, filled(litre.taken(node.formula)))
        if isinstance(node, Operation):
            return Operation(node.operator, tuple(map(filled, node.operands)))
        if isinstance(node, SetValue) and (factor := factor_behind(node, factors, year, "diesel")):
            return looked_up(factor)
        return node if isinstance(node, Constant) else Constant(litre[node])

    fossil = filled(fuels.factor) * (1 - filled(fuels.biomass_share) / 100)
    formula = filled(fuels.ncv) * (fossil + well_to_tank("diesel", factors))
    return worked("diesel_kg_per_l", "kg CO2e/L", Text("Diesel, burnt and supplied"), formula)
