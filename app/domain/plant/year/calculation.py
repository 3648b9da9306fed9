"""One plant-year, calculated on plain numbers."""

from dataclasses import replace
from itertools import compress
from operator import itemgetter

from app.domain.factors import Factor, FactorSet, in_order
from app.domain.findings import Finding
from app.domain.formula.branches import ORIGINS, Origin
from app.domain.formula.nodes import Given, Leaf
from app.domain.formula.trace import Trace
from app.domain.plant.checks.check import Check
from app.domain.plant.checks.plant import GRID_FACTOR_MISSING, PLANT_CHECKS, sets_with_grid
from app.domain.plant.lines import calcination, fuels
from app.domain.plant.lines.catalogue import BY_KEY
from app.domain.plant.lines.emissions import calcination_co2
from app.domain.plant.lines.line import Line
from app.domain.plant.lines.production import clinker_produced, plant_size
from app.domain.plant.request.entry import Entry
from app.domain.plant.year.defaults import defaults_of
from app.domain.plant.year.fuel_calculation import FuelCalculation
from app.domain.plant.year.programs import (
    LINE_ORIGINS,
    METHOD_NUMBERS,
    PARAMETERS,
    PLANT,
    PLANT_FACTORS,
    REPORTED,
    SIZE,
    extra_materials_co2,
    setting_of,
)
from app.domain.plant.year.reasons import reason_for
from app.domain.text import Text

_PLACES = {name: PLANT.places[leaf] for name, leaf in (REPORTED | PARAMETERS).items()}
_DRY_KILN, _METHOD_NAMED, _METHOD_NUMBER = (
    PLANT.places[leaf] for leaf in (calcination.dry_kiln, calcination.method_named, calcination.method_number)
)
_size_inputs = itemgetter(*(PLANT.places[leaf] for leaf in SIZE.leaves))
_failures = itemgetter(*(PLANT.output(check.when) for check in PLANT_CHECKS))
_factors_used = itemgetter(*(PLANT.output(holds) for holds in PLANT_FACTORS.values()))


class Calculation:
    __slots__ = ("defaults", "entry", "factors", "fuels", "trace")

    def __init__(self, entry: Entry, factors: FactorSet) -> None:
        self.entry = entry
        self.factors = factors
        data, defaults = entry.data, defaults_of(factors)
        country, year, is_dry, method = setting_of(data)
        self.defaults = defaults.of_plant(country, year)
        row = self.defaults.row.copy()
        row[_DRY_KILN] = float(is_dry)
        if method:
            row[_METHOD_NAMED], row[_METHOD_NUMBER] = 1.0, METHOD_NUMBERS[method]
        for name, value in data["lines"].items():
            row[_PLACES[name]] = value
        if sent := data.get("calcination"):
            for name, parameter in sent.items():
                if isinstance(parameter, float):
                    row[_PLACES[name]] = parameter
            if materials := sent.get("extra_materials"):
                row[PLANT.places[calcination.extra_materials]] = extra_materials_co2(materials)
        clinker, size = data["lines"][clinker_produced.name], SIZE.run(_size_inputs(row))[SIZE.output(plant_size)]
        self.fuels = [
            FuelCalculation(fuel, defaults, year, clinker if fuel["use"] == "kiln" else size)
            for fuel in data.get("fuels") or ()
        ]
        for fuel in self.fuels:
            for place, slot in fuel.defaults.adds_to:
                row[place] += fuel.values[slot]
            for place in fuel.defaults.counts_in:
                row[place] += 1
        self.trace = Trace(PLANT, row)

    def origin(self, line: Line) -> Origin:
        return ORIGINS[int(self.trace[LINE_ORIGINS[line]])]

    def reason(self, line: Line) -> Text:
        return reason_for(line, self.trace)

    @property
    def method(self) -> calcination.Method | None:
        """The method that gave line 39; None if the line was reported or there is no kiln."""
        if self.origin(calcination_co2) != "calculated":
            return None
        return calcination.METHODS[int(self.trace[calcination.method_number])]

    def factors_used(self) -> list[Factor]:
        used = list(filter(None, compress(self.defaults.factors, _factors_used(self.trace.values))))
        if not self.trace[calcination.method_named] and self.method:
            used.append(self.defaults.method)
        for fuel in self.fuels:
            used += fuel.factors_used()
        return in_order(used)

    def findings(self) -> list[Finding]:
        findings = [self.finding(check) for check in compress(PLANT_CHECKS, _failures(self.trace.values))]
        for index, fuel in enumerate(self.fuels):
            for check in fuel.failed():
                findings.append(self.fuel_finding(index, check))
        return [*findings, *self.entry.warnings]

    def finding(self, check: Check) -> Finding:
        entry = self.entry
        blamed = next((leaf for leaf in self.trace.leaves(check.blame) if self.path_of(leaf)), None)
        path = (blamed and self.path_of(blamed)) or f"{entry.path}/{check.field_name or 'lines'}"
        finding = check.finding(self.trace, path, self._unit_sent(check, blamed), **entry.place)
        if check.kind is GRID_FACTOR_MISSING:
            advice = sets_with_grid(self.factors, entry.data.get("country"), entry.data["year"])
            return replace(finding, message=finding.message + advice)
        return finding

    def _unit_sent(self, check: Check, blamed: Leaf | None) -> str:
        """The unit of the input that a warning is about. Empty for an indicator, which has several inputs."""
        if isinstance(blamed, Given) and (check.line is None or blamed is check.line.reported):
            return blamed.unit
        return ""

    def fuel_finding(self, index: int, check: Check) -> Finding:
        trace, fuel = self.fuels[index], (self.entry.data.get("fuels") or [])[index]
        field = check.blamed_field(trace) or ""
        sent_in = {"/quantity": fuel["unit"], "/ncv_gj_per_unit": f"GJ/{fuel['unit']}", "/co2_t_per_t": "t CO2/t"}
        return check.finding(trace, f"{self.entry.path}/fuels/{index}{field}", sent_in.get(field), **self.entry.place)

    def path_of(self, leaf: Leaf) -> str | None:
        """Where in the body a leaf's value stands; None if it was not sent."""
        if isinstance(leaf, fuels.Listed):
            return f"{self.entry.path}/fuels" if self.trace[leaf] != 0 else None
        if not isinstance(leaf, Given) or self.trace.value(leaf) is None:
            return None
        if leaf.name in REPORTED:
            return self.entry.path_of(BY_KEY[leaf.name])
        return f"{self.entry.path}/calcination/{leaf.name}"
