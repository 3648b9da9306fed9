"""Derives lines from several figures: stocks, transfers, power by area and group totals."""

from dataclasses import dataclass, field

from app.domain.plant.lines.catalogue import UNKNOWN_LINE
from app.domain.text import Text, quoted
from app.files.codes import LEFT_OUT, READING_ASSUMED, UNCLEAR_LABEL
from app.files.diagnostics import Option, label_options, leave_out_option
from app.files.facts.amounts import Adder
from app.files.facts.fuels import FuelRow, is_sum_of_a_run
from app.files.facts.model import Fact, PlantYearFacts, Target
from app.files.facts.sums import Amount, agree, facts_of, mark_left_out, months_of
from app.files.layouts.fuel_targets import CONVENTIONAL
from app.files.layouts.labels import ADDITIONS
from app.files.layouts.periods import listed
from app.files.units import drop_noise

_ONLY_BOUGHT = Text(
    "The file gives what was bought or moved of {label}, and neither what was used nor its stocks. Head the figures "
    "Consumption if they are that, or leave them out."
)
_TOO_MUCH = Text("{label} is too much for an addition to cement. If it is for raw meal, leave it out.")
_WHICH_FUELS = Text("{label} is not the sum of fuels that the file names. Say which fuel it is, or leave it out.")
_FEW_AREAS = Text(
    "{label} is the power of one area, and no figure gives the plant's. Say which line it is, or leave it out."
)
_ONE_STOCK = Text("The clinker stock is given for only one end of the year, so its change is not worked out.")
_GRINDING = Text("No clinker is produced and no kiln fuel is burnt, so line 8 is taken as 0, as for a grinding plant.")
_IN_OR_OUT = Text(
    "What came in or went out of {label} may include what was produced or ground. Head the figures Purchases or "
    "Sales if they are that, or leave them out."
)
# The share of production above which clinker that came in or went out is not taken to be trade.
_MOST_TRADED = 0.5
_FEWEST_AREAS = 3
# Meters and transformers lose a little between what is supplied and what is used.
_POWER_LOSSES = 0.03


@dataclass(slots=True)
class SignedSum:
    """The sum of the `plus` facts less the sum of the `minus` facts."""

    plus: list[Fact]
    minus: list[Fact] = field(default_factory=list)

    @property
    def value(self) -> float:
        if len(self.plus) == 1 and not self.minus and self.plus[0].meaning.factor == 1:
            return self.plus[0].value or 0.0
        if not self.minus:
            return Amount(self.plus).value
        return drop_noise(Amount(self.plus).size - Amount(self.minus).size)


def stock_at(end: str, facts: list[Fact]) -> list[Fact]:
    """Return every silo's stock at one end of the year, or nothing if the months do not reach that end."""
    month = 1 if end == "opening" else 12
    at_end = [fact for fact in facts if month in listed(fact.months)]
    at_end = [fact for fact in at_end if "total" not in fact.meaning.flags] or at_end
    finest = min((fact.months.bit_count() for fact in at_end), default=0)
    at_end = [
        fact
        for fact in at_end
        if fact.months.bit_count() == finest and fact.meaning.table_info is at_end[0].meaning.table_info
    ]
    return list({fact.meaning.part_ids: fact for fact in at_end}.values())


def use_from_stocks(target: Target, plant_year: PlantYearFacts, adder: Adder) -> SignedSum | None:
    """Work out consumption as the issues from store, or else as purchases plus the fall in stock."""
    moved = {
        each.movement: facts for each, facts in plant_year.facts.items() if each[:2] == target[:2] and each.movement
    }
    if "sent" in moved:
        return SignedSum(facts_of(adder.amounts(target, moved["sent"])))
    if "bought" not in moved or not any(fact.value for fact in moved["bought"]):
        return None
    bought = facts_of(adder.amounts(target, moved["bought"]))
    opening, closing = (stock_at(end, moved.get(end, [])) for end in ("opening", "closing"))
    if opening and closing:
        return SignedSum([*bought, *opening], closing)
    # Piped gas is not stocked.
    if target.name != "natural_gas" and not bought[0].meaning.flags & {"coded", "listed_as_used"}:
        label = bought[0].meaning.label
        entry = {"fuel": target.name} if target.kind == "fuel" else {"line": target.name}
        options: list[Option] = [
            {"labels": {label: {**entry, "movement": "consumed"}}},
            leave_out_option(fact.ref for fact in bought),
        ]
        adder.ask(UNCLEAR_LABEL, _ONLY_BOUGHT.format(label=quoted(label)), bought, options)
    return SignedSum(bought)


class DerivedLines:
    """Completes one plant-year's lines from its `parts`."""

    def __init__(
        self,
        plant_year: PlantYearFacts,
        lines: dict[str, SignedSum],
        parts: dict[str, list[Amount]],
        fuels: list[FuelRow],
        adder: Adder,
    ) -> None:
        self._book, self._lines, self._parts, self._fuels, self._adder = plant_year, lines, parts, fuels, adder

    def complete(self, year_before: PlantYearFacts | None) -> None:
        self._clinker_in_and_out()
        self._clinker(year_before)
        self._additions()
        self._power()
        self._heat()

    def _part(self, name: str) -> list[Fact]:
        return facts_of(self._parts.get(name, ()))

    def _clinker_in_and_out(self) -> None:
        """In a store's ledger, clinker that came in may have been produced, and what went out may have been ground."""
        lines = self._lines
        made = lines["clinker_produced"].value if "clinker_produced" in lines else 0
        for traded, own in (("clinker_bought", "clinker_produced"), ("clinker_sold", "clinker_consumed")):
            if traded not in lines or "in_or_out" not in (facts := lines[traded].plus)[0].meaning.flags:
                continue
            if own in lines and agree(facts, lines[own].plus):
                mark_left_out(lines.pop(traded).plus, "repeat")
            elif lines[traded].value > _MOST_TRADED * made > 0:
                message, cells = _IN_OR_OUT.format(label=quoted(facts[0].meaning.label)), (each.ref for each in facts)
                self._adder.ask(UNCLEAR_LABEL, message, facts, [leave_out_option(cells)])

    def _clinker(self, year_before: PlantYearFacts | None) -> None:
        lines, plant_year, findings = self._lines, self._book, self._adder.diagnostics.findings
        opening, closing = (
            stock_at(end, plant_year.facts.get(Target("part", "clinker_stock", movement=end), []))
            for end in ("opening", "closing")
        )
        if year_before and not opening:
            opening = stock_at(
                "closing", year_before.facts.get(Target("part", "clinker_stock", movement="closing"), [])
            )
        if opening and closing:
            change, stated = SignedSum(closing, opening), lines.get("clinker_stock_change")
            if stated and abs(abs(stated.value) - abs(change.value)) > sum(
                fact.rounding for fact in (*stated.plus, *opening, *closing)
            ):
                self._adder.ask_about_difference([*closing, *opening], stated.plus, change.value, stated.value)
            lines["clinker_stock_change"] = change
        elif (
            (opening or closing)
            and "clinker_stock_change" not in lines
            and closing + opening != opening * bool(year_before)
        ):
            self._report_one_stock(closing or opening)
        received, sent = self._part("clinker_received"), self._part("clinker_sent")
        if (received or sent) and "clinker_transferred" not in lines:
            is_signed = any(fact.size < 0 for fact in sent)
            lines["clinker_transferred"] = SignedSum(received + sent) if is_signed else SignedSum(received, sent)
        if "clinker_produced" not in lines and not any(row.target.use == "kiln" for row in self._fuels):
            dashes = [
                each
                for each in plant_year.blanks
                if each.meaning.line == "8" and str(each.cells[each.column]).strip("-–—") == ""
            ]
            is_supplied = lines.keys() & {"clinker_bought", "clinker_transferred", "clinker_consumed"}
            if (
                is_supplied
                and (dashes or plant_year.is_grinding or "cement_produced" in lines)
                and not lines.keys() & {"kiln_heat", "calcination_co2"}
            ):
                witness = dashes[0] if dashes else (lines[min(is_supplied)].plus + lines[min(is_supplied)].minus)[0]
                zero = Fact(witness.meaning, 0.0, witness.row, witness.column, witness.months, 0, witness.cells)
                lines["clinker_produced"] = SignedSum([zero])
                findings.add_at(witness.ref, READING_ASSUMED, _GRINDING, **self._adder.place)

    def _report_one_stock(self, facts: list[Fact]) -> None:
        """With an unknown word, as in "Clinker stock drawdown", the figure may be the change itself."""
        if "unexplained" in facts[0].meaning.flags:
            self._adder.ask(UNCLEAR_LABEL, _ONE_STOCK, facts, label_options(facts[0].meaning.label, {"line": "10a"}))
        else:
            self._adder.diagnostics.findings.add_at(facts[0].ref, LEFT_OUT, _ONE_STOCK, **self._adder.place)

    def _additions(self) -> None:
        lines = self._lines
        clinker, cement = (
            lines[name].value if name in lines else 0 for name in ("clinker_produced", "cement_produced")
        )
        if limestone := lines.get("limestone"):
            meaning = limestone.plus[0].meaning
            if (
                clinker
                and "coded" not in meaning.flags
                and limestone.value > 0.8 * clinker
                and limestone.value > 0.5 * cement
                and not meaning.table_info.is_template
            ):
                added = [fact for fact in limestone.plus if "cement_mill" in fact.meaning.flags]
                if 0 < Amount(added).size < 0.5 * cement and not limestone.minus:
                    mark_left_out(set(limestone.plus) - set(added), "raw_meal")
                    lines["limestone"] = SignedSum(added)
                elif "raw_materials" in meaning.flags or meaning.table_info.has_raw_meal:
                    mark_left_out(lines.pop("limestone").plus, "raw_meal")
                else:
                    options: list[Option] = [
                        leave_out_option(fact.ref for fact in limestone.plus),
                        {"labels": {meaning.label: {"line": "13"}}},
                    ]
                    self._adder.ask(
                        UNCLEAR_LABEL, _TOO_MUCH.format(label=quoted(meaning.label)), limestone.plus, options
                    )
        if total := self._part("additions"):
            if lines.keys() & {*ADDITIONS, "additions"} and "exact" not in total[0].meaning.flags:
                mark_left_out(total, "total")
            else:
                lines["additions"] = SignedSum(total)

    def _power(self) -> None:
        lines = self._lines
        areas, total, sold = self._parts.get("power_by_area", []), self._part("power_total"), self._part("power_sold")
        if not lines.keys() & {"power_consumed", "grid_power"}:
            if total or len(areas) >= _FEWEST_AREAS:
                lines["power_consumed"] = SignedSum(total or facts_of(areas))
            elif areas:
                label = areas[0].meaning.label
                options: list[Option] = [
                    {"labels": {label: entry}} for entry in ({"line": "33"}, {"line": "33c"}, {"line": "33e"}, None)
                ]
                self._adder.ask(UNCLEAR_LABEL, _FEW_AREAS.format(label=quoted(label)), areas[0].facts, options)
        made = lines.get("power_generated")
        if made and "own_power_used" not in lines and "coded" not in made.plus[0].meaning.flags:
            whole = lines["power_consumed"].plus if "power_consumed" in lines else total
            if sold:
                lines["own_power_used"] = SignedSum(made.plus, sold)
            elif whole and "grid_power" in lines and agree(whole, made.plus + lines["grid_power"].plus):
                lines["own_power_used"] = made
        if total and "power_consumed" not in lines:
            self._compare_supplies(total)

    def _compare_supplies(self, total: list[Fact]) -> None:
        """Check the plant's total power against what it bought and made. If only the first is known, keep the total."""
        grid, own = self._lines["grid_power"], self._lines.get("own_power_used")
        supplied, used = grid.value + (own.value if own else 0), Amount(total).size
        if abs(supplied - used) <= _POWER_LOSSES * used or months_of(total) != months_of(grid.plus):
            mark_left_out(total, "total")
        elif own or used < supplied:
            self._adder.ask_about_difference(grid.plus + (own.plus if own else []), total, supplied, used)
        else:
            self._lines["power_consumed"] = SignedSum(total)

    def _heat(self) -> None:
        in_kiln = [row.amount for row in self._fuels if row.target.use == "kiln"]
        if heat := self._parts.get("heat"):
            if in_kiln or "kiln_heat" in self._lines:
                mark_left_out(facts_of(heat), "calculated")
            else:
                self._lines["kiln_heat"] = SignedSum(facts_of(heat))
        for group in (*self._parts.get("fuels", ()), *self._parts.get("alternative_fuels", ())):
            is_energy = group.meaning.unit and group.meaning.unit.dimension == "GJ"
            every = [row.amount for row in self._fuels]
            named = group.meaning.target == Target("part", "fuels") or any(
                row.target.name not in CONVENTIONAL for row in self._fuels
            )
            if (
                not group.size
                or (every and named and (group.is_total or is_energy))
                or is_sum_of_a_run(group.facts, every)
            ):
                mark_left_out(group.facts, "total")
            else:
                label = group.meaning.label
                fuels = ("mixed_industrial_waste", "other_fossil_waste", "other_biomass")
                options: list[Option] = [
                    *({"labels": {label: {"fuel": fuel}}} for fuel in fuels),
                    {"labels": {label: None}},
                ]
                self._adder.ask(UNKNOWN_LINE, _WHICH_FUELS.format(label=quoted(label)), group.facts, options)
