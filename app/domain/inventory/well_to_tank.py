"""Checks that a phase's well-to-tank entries cover the fuel that its scope 1 burns."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from app.domain.bands import Band
from app.domain.factors import FactorSet
from app.domain.findings import Code, Finding
from app.domain.inventory.answer import Category, EntryEmissions
from app.domain.plant.labels import fuel_label
from app.domain.plant.lines import fuels
from app.domain.plant.year.calculation import Calculation
from app.domain.plant.year.fuel_calculation import calculate_fuel
from app.domain.text import Text
from app.domain.units import SIZES

WELL_TO_TANK_SHORT = Code(
    "well_to_tank_short",
    "warning",
    Text("The fuel_and_energy entries cover less fuel than scope 1 burns."),
)
_SHORT = Text(
    "Scope 1 burns {burnt} {unit} of {fuel}, and the fuel_and_energy entries cover {covered} {unit}. "
    "Add the rest, or name each entry's `fuel` so that the two can be matched."
)
_SUPPLIED = Text("The supply in scope 3 ({fuel}), over what scope 1 burns,")
_ANY_FUEL = Text("fuel")


class _FuelAmount(NamedTuple):
    """An amount of fuel, in t, m3 or GJ."""

    fuel: str | None
    unit: str
    amount: float


def check_well_to_tank(
    entries: Sequence[EntryEmissions], plants: Sequence[Calculation], factors: FactorSet, year: int, path: str
) -> Iterator[Finding]:
    """A fuel that both sides name is compared on its own; the rest are pooled by mass, by volume and by energy.

    With no entry in the category there is no warning: the answer reports it as not included.
    """
    if not any(entry["category"] == "fuel_and_energy" for entry in entries):
        return
    covered = _fuel_amounts(entries, "fuel_and_energy")
    burnt = _fuel_amounts(entries, "stationary", "mobile") + [item for plant in plants for item in _bought_fuels(plant)]
    names = {item.fuel for item in burnt}
    matched = names & {item.fuel for item in covered} - {None}
    if None not in names:
        covered = [item for item in covered if item.fuel is None or item.fuel in names]
    units: defaultdict[str | None, set[str]] = defaultdict(set)
    for item in (*burnt, *covered):
        units[item.fuel].add(item.unit)

    def pools(items: Iterable[_FuelAmount]) -> defaultdict[tuple[str | None, str], float]:
        pooled: defaultdict[tuple[str | None, str], float] = defaultdict(float)
        for item in items:
            fuel = item.fuel if item.fuel in matched else None
            _, unit, amount = _as_energy(item, factors, year) if fuel and len(units[fuel]) > 1 else item
            pooled[fuel, unit] += amount
        return pooled

    supplied = pools(covered)
    for (fuel, unit), amount in pools(burnt).items():
        name = fuel_label(fuel) if fuel else _ANY_FUEL
        if supplied[fuel, unit] < amount * (1 - 1e-9):
            message = _SHORT.format(burnt=amount, covered=supplied[fuel, unit], unit=unit, fuel=name)
            yield WELL_TO_TANK_SHORT(message, f"{path}/entries")
        elif amount and (fuel or unit == "m3"):  # Unnamed masses and energies may be other supplies, such as power.
            what, ratio = _SUPPLIED.format(fuel=name), supplied[fuel, unit] / amount
            if finding := Band("inventory.supplied_over_burnt").finding(what, ratio, factors, f"{path}/entries"):
                yield finding


def _fuel_amount(fuel: str | None, unit: str, amount: float) -> _FuelAmount:
    return _FuelAmount(fuel, SIZES[unit].dimension, amount * SIZES[unit].amount)


def _fuel_amounts(entries: Iterable[EntryEmissions], *categories: Category) -> list[_FuelAmount]:
    """The fuel in these categories. Entries by distance or by spend give no amount of fuel, and are skipped."""
    return [
        _fuel_amount(entry.get("fuel"), entry["unit"], entry["activity_in_unit"])
        for entry in entries
        if entry["category"] in categories and entry["unit"] in SIZES and entry["method"] not in ("gas", "plant_year")
    ]


def _bought_fuels(plant: Calculation) -> Iterator[_FuelAmount]:
    """The plant's conventional fuels. Wastes and biomass have no well-to-tank emissions."""
    for fuel in plant.entry.data.get("fuels") or ():
        if plant.factors.fuel_classes[fuel["fuel"]] == "conventional":
            yield _fuel_amount(fuel["fuel"], fuel["unit"], fuel["quantity"])


def _as_energy(item: _FuelAmount, factors: FactorSet, year: int) -> _FuelAmount:
    """Converts the amount to GJ, if the set has a calorific value for its unit."""
    trace = calculate_fuel(
        {"fuel": item.fuel, "unit": item.unit, "use": "other", "quantity": item.amount}, factors, year
    )
    energy = trace.value(fuels.energy)
    return item if energy is None else _FuelAmount(item.fuel, "GJ", 1000 * energy)
