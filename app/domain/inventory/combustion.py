"""The gases from burning one unit of a fuel. CO2 is calculated as for a plant-year, and CH4 and N2O from energy."""

from typing import NamedTuple

from app.domain.common_codes import MISSING_FIELD
from app.domain.findings import Finding
from app.domain.formula.as_text import written
from app.domain.formula.nodes import SetValue, Term
from app.domain.formula.trace import Trace
from app.domain.inventory.answer import CountedGas, Gas
from app.domain.inventory.mobile import entry_use, gas_factor
from app.domain.inventory.request import InventoryEntry
from app.domain.plant.checks.check import Check
from app.domain.plant.checks.fuel import HEAT_UNKNOWN
from app.domain.plant.lines import fuels
from app.domain.plant.year.fuel_calculation import FuelCalculation, calculate_fuel
from app.domain.plant.year.programs import factor_behind
from app.domain.text import Text
from app.domain.worksheet import Figure, Worksheet

_NO_FACTOR = Text("The factor set has no {gas} factor for this fuel: send {field}.")

_CO2_ONLY = Text(
    "The fuel's CO2 is known, but its heat is not, so its CH4 and N2O are in no total. Send ncv_gj_per_unit."
)


class Combustion(NamedTuple):
    """One unit of a fuel. The CO2 in `gases_t` is fossil. CH4 and N2O are absent if `ncv` is unknown."""

    ncv: Figure | None
    gases_t: dict[CountedGas, float]
    biogenic_co2_t: float


def burn(sheet: Worksheet, entry: InventoryEntry, fuel: str, year: int) -> Combustion:
    """Burns one unit of the fuel. `year` chooses among dated factors, and 0 takes the undated ones."""
    trace = _one_unit(sheet, entry, fuel, year, {leaf.name for leaf in (*fuels.FIELDS[1:], fuels.gross)})
    findings = [_finding(check, trace, sheet.path) for check in trace.failed()]
    per_tj: dict[Gas, float] = {}
    others: dict[Gas, float | None] = {"CH4": entry.ch4_kg_per_tj, "N2O": entry.n2o_kg_per_tj}
    use = entry_use(sheet, entry, fuel, year) if None in others.values() else None
    for gas, own in others.items():
        field = f"{gas.lower()}_kg_per_tj"
        if own is not None:
            per_tj[gas] = sheet.sent(field, own).value
        elif factor := gas_factor(sheet, fuel, use, gas, year):
            per_tj[gas] = sheet.default(field, factor).value
        else:
            findings.append(MISSING_FIELD(_NO_FACTOR.format(gas=gas, field=field), f"{sheet.path}/{field}"))
    sheet.report(findings)
    sheet.used.update(trace.factors_used())
    for term in (fuels.ncv, fuels.factor, fuels.biomass_share):
        _show(sheet, term, trace, fuel, year)
    gases: dict[CountedGas, float] = {"CO2": trace[fuels.fossil_co2]}
    if (ncv := trace.value(fuels.ncv)) is None:
        return Combustion(None, gases, trace[fuels.biogenic_co2])
    gases |= {gas: trace[fuels.energy] * kg / 1000 for gas, kg in per_tj.items()}
    return Combustion(Figure(fuels.ncv.name, ncv), gases, trace[fuels.biogenic_co2])


def calorific_value(sheet: Worksheet, entry: InventoryEntry, fuel: str, year: int) -> Figure:
    """Net GJ in one of the entry's unit."""
    trace = _one_unit(sheet, entry, fuel, year, {fuels.own_ncv.name, fuels.gross.name})
    sheet.report(_finding(check, trace, sheet.path) for check in trace.failed())
    sheet.used.update(factor for factor in trace.factors_used() if not factor.key.endswith((".co2", ".biomass")))
    _show(sheet, fuels.ncv, trace, fuel, year)
    return Figure(fuels.ncv.name, trace[fuels.ncv])


def _one_unit(sheet: Worksheet, entry: InventoryEntry, fuel: str, year: int, fields: set[str]) -> FuelCalculation:
    """Calculates one unit of the fuel as a plant-year would, with these fields of the entry."""
    sent = entry.model_dump(include=fields, exclude_none=True)
    for name, value in sent.items():
        sheet.show(name, value, "reported")
    one_unit = {"fuel": fuel, "unit": entry.unit, "use": "other", "quantity": 1.0, **sent}
    return calculate_fuel(one_unit, sheet.factors, year)


def _finding(check: Check, trace: Trace, path: str) -> Finding:
    at = path + (check.blamed_field(trace) or "/unit")
    return HEAT_UNKNOWN(_CO2_ONLY, at) if check.kind is HEAT_UNKNOWN else check.finding(trace, at)


def _show(sheet: Worksheet, term: Term, trace: Trace, fuel: str, year: int) -> None:
    """Shows a figure that the entry did not send: the set's value, or that value converted to the unit or to net."""
    taken, value = trace.taken(term.formula), trace.value(term)
    if value is None or (term.name in sheet.inputs and sheet.inputs[term.name]["value"] == value):
        return
    leaves = (leaf for leaf in trace.operands(term) if isinstance(leaf, SetValue))
    factor = next((factor_behind(leaf, sheet.factors, year, fuel) for leaf in leaves), None)
    if factor and factor.value == value:
        sheet.default(term.name, factor)
        return
    sheet.worked(term.name, value, written(taken, sheet.lang).replace("{fuel}", fuel))
    if factor:
        sheet.working[term.name].update({"factor": factor.key, "source": factor.cite(sheet.lang)})
