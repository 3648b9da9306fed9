"""The inputs that a factor set gives one plant-year and its fuels, laid out as their programs take them."""

from functools import lru_cache, partial

from app.domain.factors import Factor, FactorSet
from app.domain.plant.year.programs import (
    FUEL,
    FUEL_FACTORS,
    LISTED,
    PLANT,
    PLANT_FACTORS,
    constants,
    default_method,
    factor_behind,
    fuel_defaults,
    fuels_are_dated,
    plant_defaults,
)


class PlantDefaults:
    """What depends only on a plant-year's country and year."""

    def __init__(self, factors: FactorSet, country: str | None, year: int) -> None:
        inputs = constants(PLANT, factors) | dict.fromkeys(LISTED, 0.0)
        self.row = PLANT.row(inputs | plant_defaults(factors, (country, year, False, None)))
        self.factors = [factor_behind(leaf, factors, year, country) for leaf in PLANT_FACTORS]
        self.method = default_method(factors, year)


class FuelDefaults:
    """What depends only on a fuel's id, unit, use and year."""

    def __init__(self, factors: FactorSet, fuel: str, unit: str, use: str, year: int) -> None:
        self.row = FUEL.row(constants(FUEL, factors) | fuel_defaults(factors, fuel, unit, use, year))
        found = ((holds, factor_behind(leaf, factors, year, fuel)) for leaf, holds in FUEL_FACTORS.items())
        self.factors: list[tuple[int, Factor]] = [(FUEL.output(holds), factor) for holds, factor in found if factor]
        """The set's values for this fuel, each with the slot that says whether it was used."""
        sums = [listed for listed in LISTED if listed.takes(use, factors.fuel_classes[fuel])]
        self.adds_to = [(PLANT.places[each], FUEL.output(each.term)) for each in sums if each.term]
        """The place of each of the plant's sums that takes this fuel, with the slot to add."""
        self.counts_in = [PLANT.places[each] for each in sums if not each.term]


class Defaults:
    """A set's defaults, each laid out when it is first needed."""

    def __init__(self, factors: FactorSet) -> None:
        self.of_plant = lru_cache(maxsize=2048)(partial(PlantDefaults, factors))
        self.of_fuel = lru_cache(maxsize=4096)(partial(FuelDefaults, factors))
        self.fuels_are_dated = fuels_are_dated(factors)


defaults_of = lru_cache(maxsize=16)(Defaults)
