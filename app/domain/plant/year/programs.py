"""The programs that every calculation runs, one for a fuel and one for a plant-year, and their inputs."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import nan
from typing import Any

from app.domain import units
from app.domain.factors import Factor, FactorSet
from app.domain.formula.branches import origin_of, when_used
from app.domain.formula.gaps import gaps_of
from app.domain.formula.nodes import Expr, Given, Leaf, SetValue
from app.domain.formula.program import Program
from app.domain.plant.checks.check import Check
from app.domain.plant.checks.fuel import FUEL_CHECKS
from app.domain.plant.checks.plant import PLANT_CHECKS
from app.domain.plant.lines import calcination, fuels
from app.domain.plant.lines.catalogue import LINES, RATIOS, REPORTABLE
from app.domain.plant.lines.production import plant_size
from app.domain.plant.request.fields import PlantYear

DEFAULT_METHOD = "calcination.method"


def _program(formulas: Iterable[Expr], checks: Sequence[Check], for_one_row: Iterable[Expr] = ()) -> Program:
    in_messages = [each for check in checks for each in (*check.blame, *check.values.values())]
    program = Program([*formulas, *(check.when for check in checks)], in_messages, for_one_row)
    program.add_on_demand([gaps_of(term) for term in program.terms])
    return program


def _set_values_used(roots: Iterable[Expr]) -> dict[SetValue, Expr]:
    used = when_used(roots, lambda node: isinstance(node, SetValue))
    return {leaf: holds for leaf, holds in used.items() if isinstance(leaf, SetValue)}


_FUEL_DEFAULTS = (fuels.set_ncv, fuels.set_ncv_by_volume, fuels.set_litres_per_toe)

LINE_ORIGINS = {line: origin_of(line) for line in LINES}
FUEL_ORIGINS = {term: origin_of(term, _FUEL_DEFAULTS) for term in (fuels.ncv, fuels.factor, fuels.biomass_share)}
PLANT_FACTORS = _set_values_used(LINES)
"""Each value of the factor set, with the condition that a line rests on it."""
FUEL_FACTORS = _set_values_used(fuels.TERMS)

SIZE = Program([plant_size])
"""Runs first, since a fuel's quantity is judged against the plant's size."""
FUEL = _program([*fuels.TERMS, *FUEL_ORIGINS.values(), *FUEL_FACTORS.values()], FUEL_CHECKS)
PLANT = _program(
    [*LINES, *(part for ratio in RATIOS for part in ratio.parts), *LINE_ORIGINS.values(), *PLANT_FACTORS.values()],
    PLANT_CHECKS,
    map(gaps_of, LINES),
)

LISTED = tuple(leaf for leaf in PLANT.leaves if isinstance(leaf, fuels.Listed))
REPORTED: dict[str, Given] = {line.name: line.reported for line in REPORTABLE}
PARAMETERS: dict[str, Given] = {term.name: term.sent for term in calcination.PARAMETERS}
IS_GROSS: dict[object, float] = {"gross": 1.0, "net": 0.0, None: nan}

METHOD_NUMBERS: dict[object, float] = {method.name: float(number) for number, method in enumerate(calcination.METHODS)}

Setting = tuple[str | None, int, bool, str | None]
"""The fields that choose a plant-year's defaults: country, year, whether the kiln is dry, and the named method."""


def setting_of(data: PlantYear) -> Setting:
    sent = data.get("calcination")
    return data.get("country"), data["year"], data.get("kiln") == "dry", sent.get("method") if sent else None


def factor_behind(leaf: SetValue, factors: FactorSet, year: int, subject: str | None, use: str = "") -> Factor | None:
    """`subject` is the row's country or fuel."""
    key = leaf.name
    return factors.get(key.format(country=subject, fuel=subject, use=use) if "{" in key else key, year)


@lru_cache(maxsize=64)
def _split_set_values(program: Program, factors: FactorSet) -> tuple[dict[Leaf, float], list[SetValue]]:
    leaves = [leaf for leaf in program.leaves if isinstance(leaf, SetValue)]
    varying = [leaf for leaf in leaves if "{" in leaf.name or leaf.name in factors.dated_keys]
    return {leaf: factors.number(leaf.name) for leaf in leaves if leaf not in varying}, varying


def constants(program: Program, factors: FactorSet) -> dict[Leaf, float]:
    """The set's values that are the same for every year, country and fuel."""
    return dict(_split_set_values(program, factors)[0])


def _varying(program: Program, factors: FactorSet, year: int, subject: str | None, use: str = "") -> dict[Leaf, float]:
    values: dict[Leaf, float] = {}
    for leaf in _split_set_values(program, factors)[1]:
        factor = factor_behind(leaf, factors, year, subject, use)
        values[leaf] = float(factor.value) if factor else nan
    return values


def default_method(factors: FactorSet, year: int) -> Factor:
    return factors.at(DEFAULT_METHOD, year)


def plant_defaults(factors: FactorSet, setting: Setting) -> dict[Leaf, float]:
    """The default inputs that depend on a plant-year's setting. `constants` gives those that do not."""
    country, year, dry, method = setting
    values = _varying(PLANT, factors, year, country)
    values[calcination.dry_kiln] = float(dry)
    values[calcination.method_named] = float(method is not None)
    values[calcination.method_number] = METHOD_NUMBERS[method or default_method(factors, year).value]
    return values


@lru_cache(maxsize=64)
def fuels_are_dated(factors: FactorSet) -> bool:
    """Whether any value that a fuel reads depends on the year. If none does, year 0 stands for all."""
    return any(key.startswith(("fuel.", "check.", "range.", "heating_value.")) for key in factors.dated_keys)


def fuel_defaults(factors: FactorSet, fuel: str, unit: str, use: str, year: int) -> dict[Leaf, float]:
    """The default inputs that depend on a fuel's id, unit and use."""
    return {
        **_varying(FUEL, factors, year, fuel, use),
        fuels.tonnes_per_unit: units.TONNES.get(unit, nan),
        fuels.m3_per_unit: units.CUBIC_METRES.get(unit, nan),
        fuels.gj_per_unit: units.GIGAJOULES.get(unit, nan),
        fuels.gas_unit: float(unit in units.GAS_CUBIC_METRES),
        fuels.liquid_unit: float(unit in units.LIQUID_UNITS),
        fuels.invoice_unit: float(unit in units.GAS_INVOICE_UNITS),
        fuels.conventional: float(factors.fuel_classes[fuel] == "conventional"),
    }


def extra_materials_co2(materials: Iterable[Any]) -> float:
    return float(sum(each["quantity_t"] * each["co2_pct"] / 100 for each in materials))
