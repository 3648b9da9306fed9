"""A plant-year's answer."""

from collections.abc import Sequence
from math import isnan
from operator import itemgetter
from typing import Any, NotRequired

import orjson
from typing_extensions import TypedDict

from app.domain.factors import FactorUsed, as_json
from app.domain.findings import FindingJson, Findings
from app.domain.formula.branches import ORIGINS, Origin
from app.domain.formula.trace import Trace
from app.domain.plant.lines import calcination, fuels
from app.domain.plant.lines.line import Line
from app.domain.plant.request.fields import Fuel
from app.domain.plant.year.calculation import Calculation
from app.domain.plant.year.explanation import Explanation, explain
from app.domain.plant.year.line_values import LineValue, lines_as_json
from app.domain.plant.year.programs import FUEL, FUEL_ORIGINS
from app.domain.provenance import Context, Provenance
from app.domain.units import FuelUnit


class FuelOrigins(TypedDict):
    ncv_gj_per_unit: Origin
    co2_kg_per_gj: Origin
    biomass_pct: Origin


class FuelResult(TypedDict):
    """A listed fuel, with the values that were used for it. Energy is net, and null if no calorific value is known."""

    fuel: str
    use: fuels.Use
    name: NotRequired[str]
    quantity: float
    unit: FuelUnit
    heating_value: NotRequired[fuels.HeatingValue]
    energy_tj: float | None
    ncv_gj_per_unit: float | None
    co2_kg_per_gj: float | None
    biomass_pct: float
    fossil_co2_t: float
    biogenic_co2_t: float
    origins: FuelOrigins
    source: NotRequired[str]


class MethodUsed(TypedDict):
    """The method behind line 39: null where the line was reported or there is no kiln."""

    method: calcination.MethodName | None
    origin: Origin | None


class Result(TypedDict):
    """A plant-year's lines by code, never rounded, with the factor set's values that went into them."""

    plant: str
    company: str | None
    country: str | None
    year: int
    lines: dict[str, LineValue]
    fuels: list[FuelResult]
    calcination: MethodUsed
    factors: list[FactorUsed]
    findings: list[FindingJson]
    explanations: NotRequired[dict[str, Explanation]]
    provenance: Provenance


def result_of(
    calculation: Calculation,
    findings: Findings,
    context: Context,
    lines: Sequence[Line],
    explained: Sequence[Line] = (),
    *,
    for_json: bool = False,
) -> Result:
    """With `for_json`, the lines and the factors are JSON text already, so the result can only be given to orjson."""
    data, lang = calculation.entry.data, context.lang
    from_json: Any = orjson.Fragment if for_json else orjson.loads
    result: Result = {
        "plant": data["plant"],
        "company": data.get("company"),
        "country": data.get("country"),
        "year": data["year"],
        "lines": from_json(lines_as_json(calculation, lines, lang)),
        "fuels": list(map(_fuel_result, data.get("fuels") or (), calculation.fuels)),
        "calcination": _method_used(calculation),
        "factors": from_json(as_json(calculation.factors_used(), lang)),
        "findings": findings.render(lang),
        "provenance": context.provenance("indicators", calculation.entry.digest),
    }
    if explained:
        result["explanations"] = explain(calculation, explained, lang)
    return result


_ORIGINS: dict[float, Origin] = {float(place): origin for place, origin in enumerate(ORIGINS)}
_FUEL_TERMS = (fuels.energy, fuels.ncv, fuels.factor, fuels.biomass_share, fuels.fossil_co2, fuels.biogenic_co2)
_fuel_figures = itemgetter(*(FUEL.output(each) for each in (*_FUEL_TERMS, *FUEL_ORIGINS.values())))


def _fuel_result(fuel: Fuel, trace: Trace) -> FuelResult:
    energy, ncv, factor, share, fossil, biogenic, of_ncv, of_factor, of_share = _fuel_figures(trace.values)
    result: FuelResult = {
        "fuel": fuel["fuel"],
        "use": fuel["use"] or "kiln",
        "quantity": fuel["quantity"],
        "unit": fuel["unit"],
        "energy_tj": None if isnan(energy) else energy,
        "ncv_gj_per_unit": None if isnan(ncv) else ncv,
        "co2_kg_per_gj": None if isnan(factor) else factor,
        "biomass_pct": share,
        "fossil_co2_t": fossil,
        "biogenic_co2_t": biogenic,
        "origins": {
            "ncv_gj_per_unit": _ORIGINS[of_ncv],
            "co2_kg_per_gj": _ORIGINS[of_factor],
            "biomass_pct": _ORIGINS[of_share],
        },
    }
    if name := fuel.get("name"):
        result["name"] = name
    if heating_value := fuel.get("heating_value"):
        result["heating_value"] = heating_value
    if source := fuel.get("source"):
        result["source"] = source
    return result


def _method_used(calculation: Calculation) -> MethodUsed:
    if (method := calculation.method) is None:
        return {"method": None, "origin": None}
    return {"method": method.name, "origin": "reported" if calculation.trace[calcination.method_named] else "default"}
