"""The fuels of a factor set, with the units and defaults that a form needs."""

import math
from typing import cast, get_args

from typing_extensions import TypedDict

from app.domain.common_codes import UNIT_MISMATCH, UNIT_SUSPECT
from app.domain.factors import FactorSet, FactorUsed
from app.domain.plant.labels import fuel_label
from app.domain.plant.lines import fuels
from app.domain.plant.lines.catalogue import Labels
from app.domain.plant.lines.fuels import FuelClass
from app.domain.plant.year.fuel_calculation import FuelCalculation, calculate_fuel
from app.domain.text import Lang
from app.domain.units import FuelUnit

_ANY_YEAR = 0
_Classed = TypedDict("_Classed", {"id": str, "labels": Labels, "class": FuelClass})


class FuelInfo(_Classed):
    """A fuel and its defaults. `id` is what a plant-year sends as `fuel`.

    `units` are those in which a quantity is enough, and `ncv_gj_per_unit` has the net calorific value of each. Any
    other unit needs the plant's own `ncv_gj_per_unit`. `factors` has the set's values with their sources, including any
    that replace these defaults in one year.
    """

    units: list[FuelUnit]
    ncv_gj_per_unit: dict[str, float]
    co2_kg_per_gj: float | None
    biomass_pct: float | None
    factors: list[FactorUsed]


class FuelCatalogue(TypedDict):
    factor_set: str
    fuels: list[FuelInfo]


def describe_fuels(factors: FactorSet, lang: Lang) -> FuelCatalogue:
    """Conventional fuels come first, then alternative ones, then biomass."""
    classes = factors.fuel_classes
    ids = sorted(classes, key=lambda fuel: (fuels.CLASSES.index(cast(FuelClass, classes[fuel])), fuel))
    return {"factor_set": factors.id, "fuels": [_describe(fuel, factors, lang) for fuel in ids]}


def _describe(fuel: str, factors: FactorSet, lang: Lang) -> FuelInfo:
    label = fuel_label(fuel)
    calculations = {
        unit: calculate_fuel({"fuel": fuel, "use": "kiln", "quantity": 1.0, "unit": unit}, factors, _ANY_YEAR)
        for unit in get_args(FuelUnit)
    }
    usable = {unit: calculation[fuels.ncv] for unit, calculation in calculations.items() if _unit_suits(calculation)}
    return {
        "id": fuel,
        "labels": {"en": label["en"], "es": label["es"], "pt": label["pt"]},
        "class": cast(FuelClass, factors.fuel_classes[fuel]),
        "units": list(usable),
        "ncv_gj_per_unit": usable,
        "co2_kg_per_gj": _known(calculations["GJ"][fuels.factor]),
        "biomass_pct": _known(calculations["GJ"][fuels.biomass_share]),
        "factors": [each.render(lang) for each in factors.with_borrowed() if each.key.startswith(f"fuel.{fuel}.")],
    }


def _unit_suits(calculation: FuelCalculation) -> bool:
    faults = {check.kind for check in calculation.failed() if check.field_name == "unit"}
    return not math.isnan(calculation[fuels.ncv]) and faults.isdisjoint((UNIT_MISMATCH, UNIT_SUSPECT))


def _known(value: float) -> float | None:
    return None if math.isnan(value) else value
