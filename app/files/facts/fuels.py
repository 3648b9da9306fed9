"""Builds a plant-year's fuel rows, each with its calorific value, emission factor and biomass share."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from app.domain.common_codes import UNIT_MISMATCH
from app.domain.factors import FactorSet
from app.domain.text import Text, quoted
from app.domain.units import SIZES
from app.files.codes import FIGURES_DISAGREE, MISSING_UNIT
from app.files.diagnostics import leave_out_option
from app.files.facts.amounts import Adder
from app.files.facts.model import Fact, Target
from app.files.facts.sums import Amount, agree, cells_of, facts_of, grouped, mark_left_out
from app.files.facts.weights import WeightedMean, weighted_mean
from app.files.layouts.periods import WHOLE_YEAR
from app.files.units import drop_noise

DETAILS = ("ncv_gj_per_unit", "co2_kg_per_gj", "co2_t_per_t", "biomass_pct")

_IMPLAUSIBLE = Text(
    "{label} is in {here} and, as energy, in {there}. They are not the same fuel at any usual calorific value: "
    "they give {ncv} GJ/{unit}. Say which to leave out."
)
_OTHER_BASIS = Text(
    "The calorific value is in {typed}, but {label} is in {unit}. Give it for that unit, or leave it out."
)
_NO_UNIT = Text("No label gives the unit of this calorific value, and it is too large for GJ/{unit}.")
# What any fuel may hold, in GJ/t, where the factor set has no range for it; and the density of liquids, in t/m3.
_ANY_NCV = (3.0, 55.0)
_DENSITY = (0.5, 1.05)
_GAS_DENSITY = (0.0006, 0.001)
_LEEWAY = 1.15


@dataclass(eq=False, slots=True)
class FuelRow:
    """One row of a plant-year's `fuels`."""

    target: Target
    amount: Amount
    details: dict[str, WeightedMean] = field(default_factory=dict)
    energy: list[Fact] | None = None
    """The facts that give the same fuel as energy."""
    is_gross: bool = False
    by_month: list[Fact] = field(default_factory=list)
    """The months that repeat a quantity given for the whole year. They weigh monthly details."""


class FuelReader:
    def __init__(self, factors: FactorSet, adder: Adder) -> None:
        self._factors, self._adder = factors, adder

    def rows_of(self, target: Target, facts: list[Fact]) -> Iterator[FuelRow]:
        if len(facts) == 1 or facts[0].meaning.table_info.is_template:
            yield from (FuelRow(target, Amount([fact])) for fact in facts)
            return
        found = {
            each[0].dimension: self._adder.amounts(target, each) for each in grouped(facts, lambda fact: fact.dimension)
        }
        if "t" in found and "m3" in found and (volume := Amount(facts_of(found["m3"])).size):
            low, high = _GAS_DENSITY if target.name == "natural_gas" else _DENSITY
            if low <= Amount(facts_of(found["t"])).size / volume <= high:
                mark_left_out(facts_of(found.pop("m3")), "repeat")
        energies = found.pop("GJ", [])
        rows = [FuelRow(target, amount) for amounts in found.values() for amount in amounts]
        if len(rows) == 1 and len(whole := rows[0].amount.facts) == 1:
            months = [each for each in facts if each.months != WHOLE_YEAR and each.dimension == whole[0].dimension]
            rows[0].by_month = months if agree(months, whole) else []
        if not any(row.amount.size for row in rows) and energies:
            mark_left_out(facts_of(row.amount for row in rows), "repeat")
            rows = []
        for energy in energies:
            like = [row for row in rows if row.energy is None and row.amount.facts[0].dimension != "GJ"]
            beside = [
                row
                for row in like
                if row.amount.facts[0].row == energy.facts[0].row
                and row.amount.meaning.position == energy.meaning.position
            ]
            like = (
                beside
                or [row for row in like if row.amount.meaning.part_ids == energy.meaning.part_ids]
                or (like if not energy.meaning.part_ids or not all(row.amount.meaning.part_ids for row in like) else [])
            )
            if not like:
                rows.append(FuelRow(target, energy))
            else:
                self._pair(like if len(energies) == 1 else like[:1], energy)
        yield from rows

    def _pair(self, rows: list[FuelRow], energy: Amount) -> None:
        """Derive a calorific value from one fuel's quantity and energy. Ask if the value is implausible."""
        quantity = Amount(facts_of(row.amount for row in rows))
        dimension, fuel = quantity.facts[0].dimension, rows[0].target.name
        implied = energy.size / quantity.size if quantity.size else 0
        low, high = (self._factors.get(f"fuel.{fuel}.ncv.{end}") for end in ("low", "high"))
        least, most = (float(low.value) / _LEEWAY, float(high.value) * _LEEWAY) if low and high else _ANY_NCV
        if dimension == "m3":
            densities = _GAS_DENSITY if fuel == "natural_gas" else _DENSITY
            least, most = least * densities[0], most * densities[1]
        if not energy.size and not quantity.size:
            mark_left_out(energy.facts, "repeat")
        elif least <= implied <= most:
            for row in rows:
                row.energy, row.is_gross = energy.facts, "gross" in energy.meaning.flags
                facts = energy.facts
                row.details["ncv_gj_per_unit"] = WeightedMean(
                    drop_noise(implied * SIZES[row.amount.meaning.fuel_unit].amount), facts
                )
        else:
            label = quoted(quantity.meaning.label)
            message = _IMPLAUSIBLE.format(
                label=label, here=cells_of(quantity.facts), there=cells_of(energy.facts), ncv=implied, unit=dimension
            )
            options = [leave_out_option(fact.ref for fact in each.facts) for each in (energy, quantity)]
            self._adder.ask(FIGURES_DISAGREE, message, [*energy.facts, *quantity.facts], options)

    def describe(self, row: FuelRow, name: str, details: list[Fact], rows: list[FuelRow]) -> None:
        """Set one field of the row, such as its calorific value, from the facts in `details`."""
        meaning = row.amount.meaning
        if not (details := _details_for(row, details, rows)):
            return
        is_ncv, dimension = name == "ncv_gj_per_unit", row.amount.facts[0].dimension
        if is_ncv:
            details = [each for each in details if "gross" not in each.meaning.flags] or details
            fitting = [
                each
                for each in details
                if not (unit := each.meaning.unit) or not unit.per or unit.per.dimension in (dimension, "unit")
            ]
            if (
                not fitting
                and dimension != "GJ"
                and not row.energy
                and len(
                    [
                        each
                        for each in rows
                        if each.target.name == row.target.name and each.amount.facts[0].dimension != dimension
                    ]
                )
                == 0
            ):
                typed = quoted(details[0].meaning.unit.typed if details[0].meaning.unit else "")
                message = _OTHER_BASIS.format(typed=typed, label=quoted(meaning.label), unit=meaning.fuel_unit)
                self._adder.ask(UNIT_MISMATCH, message, details, [leave_out_option(each.ref for each in details)])
            details = fitting
            unsaid = [each for each in details if not each.meaning.unit and not meaning.table_info.is_template]
            if (
                unsaid
                and dimension != "GJ"
                and (unsaid[0].value or 0) > 2 * _ANY_NCV[1] * max(SIZES[meaning.fuel_unit].amount, 1)
            ):
                options = [
                    {"labels": {unsaid[0].meaning.heading: {"unit": unit}}} for unit in ("kcal/kg", "kJ/kg", "kcal/m3")
                ]
                self._adder.ask(
                    MISSING_UNIT,
                    _NO_UNIT.format(unit=meaning.fuel_unit),
                    unsaid,
                    list(options),
                    unsaid[0].meaning.heading,
                )
        elif name == "co2_t_per_t" and dimension != "t" and not meaning.table_info.is_template:
            return
        value_of = (lambda fact: _per_unit(fact, meaning.fuel_unit)) if is_ncv else (lambda fact: Amount([fact]).value)
        if not details or not (
            found := weighted_mean(details, row.by_month or row.amount.facts, value_of, self._adder)
        ):
            return
        if is_ncv and row.energy and "gross" not in found.facts[0].meaning.flags and not row.is_gross:
            implied = row.details[name].value
            rounding = sum(fact.rounding for fact in row.energy) / (Amount(row.energy).size or 1)
            shared = sum(each.energy is row.energy for each in rows) > 1
            if not shared and abs(implied - found.value) > (0.01 + rounding) * implied:
                self._adder.ask_about_difference(found.facts, row.energy, found.value, implied)
            mark_left_out(row.energy, "repeat")
        elif is_ncv and row.energy and not row.is_gross:
            return
        row.details[name] = found
        row.is_gross = "gross" in found.facts[0].meaning.flags if is_ncv else row.is_gross


def _details_for(row: FuelRow, details: list[Fact], rows: list[FuelRow]) -> list[Fact]:
    """Choose this row's details: those in the same table row, or else those whose labels match it best."""
    own = {(fact.meaning.table_info, fact.row) for fact in row.amount.facts}
    table_info = row.amount.meaning.table_info
    beside = [each for each in details if (each.meaning.table_info, each.row) in own]
    taken = {
        (fact.meaning.table_info, fact.row)
        for other in rows
        if other is not row and other.target.name == row.target.name
        for fact in other.amount.facts
    } - own
    free = [each for each in details if (each.meaning.table_info, each.row) not in taken]
    if table_info.is_template or (beside and len(row.amount.facts) == 1):
        free = beside
    terms, sheets = row.amount.meaning.terms, {each.sheet for each, _ in own}
    likeness = {
        each: (len(terms & each.terms), each.table_info.sheet in sheets, -len(each.terms - terms))
        for each in {fact.meaning for fact in free}
    }
    best = max(likeness.values(), default=(0, False, 0))
    rivals = [other.amount.meaning.terms for other in rows if other is not row and other.target.name == row.target.name]
    # A detail whose label names what only another row has, such as the kiln or a supplier, is that row's.
    of_others = frozenset[str]().union(*rivals) - terms
    return [
        each
        for each in free
        if likeness[each.meaning] == best and (each in beside or of_others.isdisjoint(each.meaning.terms))
    ]


def _per_unit(fact: Fact, fuel_unit: str) -> float:
    """A calorific value in GJ for one of the fuel's unit."""
    unit, value = fact.meaning.unit, fact.value or 0.0
    if not (unit and unit.per):
        return value
    below, own = unit.per.size, SIZES[fuel_unit].amount
    if unit.per.dimension == "unit":
        below = own
    elif (
        "m3" in (unit.per.name, fuel_unit.removeprefix("1000"))
        and unit.per.name.endswith("m3")
        and fuel_unit.endswith("m3")
    ):
        # A plain cubic metre is the same as the normal or standard one beside it.
        below, own = (
            unit.per.scale * (1000 if unit.per.name.startswith("1000") else 1),
            1000 if fuel_unit.startswith("1000") else 1,
        )
    factor = drop_noise(unit.size * own / below)
    return value if factor == 1 else drop_noise(value * factor)


def drop_groups(rows: list[FuelRow], factors: FactorSet) -> list[FuelRow]:
    """Drop a row such as Biomasa that is the total of the fuels under it."""
    kept = []
    for row in rows:
        if "general" in row.amount.meaning.flags:
            table_info = row.amount.meaning.table_info
            others = [each for each in rows if each is not row and each.amount.meaning.table_info is table_info]
            # One fossil fuel of the same tonnage is a coincidence.
            named = [
                each.amount
                for each in others
                if factors.fuel_classes.get(each.target.name) == "biomass"
                or not agree(each.amount.facts, row.amount.facts)
            ]
            if (row.amount.is_total and others) or is_sum_of_a_run(row.amount.facts, named):
                mark_left_out(row.amount.facts, "total")
                continue
        kept.append(row)
    return kept


def is_sum_of_a_run(total: list[Fact], amounts: list[Amount]) -> bool:
    amounts = amounts[:30]
    return any(
        agree(total, facts_of(amounts[start:end]))
        for start in range(len(amounts))
        for end in range(start + 1, len(amounts) + 1)
    )
