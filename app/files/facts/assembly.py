"""Builds each plant-year from its facts, with a reading for every figure."""

from dataclasses import replace

from app.domain.findings import Finding
from app.domain.text import Text, quoted
from app.files.builders import FleetBuilder, PlantYearBuilder
from app.files.codes import LEFT_OUT, UNCLEAR_LABEL
from app.files.diagnostics import REASONS, Diagnostics, leave_out_option
from app.files.facts.amounts import Adder, silent_adder
from app.files.facts.derived_lines import DerivedLines, SignedSum, use_from_stocks
from app.files.facts.fuel_totals import drop_fuel_totals
from app.files.facts.fuels import FuelReader, FuelRow, drop_groups
from app.files.facts.model import STOCKS, Fact, FactsByPlantYear, Meaning, PlantYearFacts, Target
from app.files.facts.months import check_months
from app.files.facts.plant_years import assign_plants_and_years, is_a_rate
from app.files.facts.plausibility import check_units
from app.files.facts.signs import set_signs
from app.files.facts.sums import Amount, facts_of, grouped, mark_left_out
from app.files.facts.weights import weighted_mean
from app.files.facts.writing import READ, Writer, mean_working
from app.files.layouts.labels import ADDITIONS
from app.files.layouts.periods import WHOLE_YEAR, span
from app.files.layouts.unread import ask_about, leave
from app.files.mapping import Mapping

_UNCHECKED = Text("{label} is left out, because other figures give the same line. It was not compared with them.")
_NO_QUANTITY = Text(
    "{label} looks like a fuel's calorific value or factor, but has no unit, and no figure gives that fuel's quantity. "
    "If it is the quantity, write its unit beside it."
)
_TRADED = ("clinker_bought", "clinker_sold")
_CLINKER = Target("lines", "clinker_produced")


class Assembler:
    def __init__(self, fleet: FleetBuilder, mapping: Mapping, diagnostics: Diagnostics) -> None:
        self._fleet, self._mapping, self._diagnostics = fleet, mapping, diagnostics
        self._writer = Writer(fleet, diagnostics)

    def build(self, found: FactsByPlantYear, faults: dict[Fact, Finding]) -> None:
        plant_years, others = assign_plants_and_years(found, self._fleet.fallbacks, self._mapping, self._diagnostics)
        by_owner = {(plant_year.plant, plant_year.year): plant_year for plant_year in plant_years}
        for plant_year in plant_years:
            # Last year's closing stock, or a calorific value alone, makes no plant-year.
            if plant_year.facts and all(
                target.movement in STOCKS or target.kind == "detail" for target in plant_year.facts
            ):
                continue
            if _is_the_month_before(plant_year, by_owner.get((plant_year.plant, plant_year.year + 1))):
                mark_left_out(plant_year.all_facts(), "ratio")
                continue
            builder = self._fleet.of(plant_year.plant, plant_year.year, plant_year.ref)
            builder.refs.update(plant_year.refs)
            for path, cell, ref, is_default in plant_year.texts:
                if is_default:
                    builder.default_texts.setdefault(path, (cell, ref))
                else:
                    self._fleet.text(builder, path, cell, ref)
            self._fill(builder, plant_year, by_owner.get((plant_year.plant, plant_year.year - 1)), faults)
        unread = {
            fact: None
            for plant_year in (*plant_years, *others)
            for facts in plant_year.facts.values()
            for fact in facts
            if fact.state != READ
        }
        burnt = {each.name for plant_year in plant_years for each in plant_year.facts if unread and each.kind == "fuel"}
        for facts in grouped(unread, lambda fact: (fact.meaning, fact.state)):
            target, state = facts[0].meaning.target or _CLINKER, facts[0].state
            is_moved = target.movement or target.name in ("cement_sold", "power_sold")
            reason = next((each for each in REASONS if each == state), None) or (
                "movement" if is_moved else "no_quantity" if is_a_rate(target) else "repeat"
            )
            if reason == "no_quantity" and _is_too_bare(facts[0].meaning, burnt):
                self._ask_about_detail(facts)
                continue
            if reason == "repeat" and not state and not self._diagnostics.findings.has_errors:
                self._warn_of_unchecked(facts[0])
            leave(
                facts[0].meaning,
                facts,
                reason,
                self._diagnostics,
                quietly=reason == "no_quantity" and bool(self._diagnostics.findings.has_errors),
            )

    def _ask_about_detail(self, facts: list[Fact]) -> None:
        label, refs = facts[0].meaning.label, [fact.ref for fact in facts]
        message = _NO_QUANTITY.format(label=quoted(label))
        self._diagnostics.ask(UNCLEAR_LABEL, message, refs[0], refs, [leave_out_option(refs)], label)

    def _warn_of_unchecked(self, fact: Fact) -> None:
        findings, label = self._diagnostics.findings, fact.meaning.label
        if findings.is_first(LEFT_OUT, label):
            findings.add_at(fact.ref, LEFT_OUT, _UNCHECKED.format(label=quoted(label)))

    def _fill(
        self,
        builder: PlantYearBuilder,
        plant_year: PlantYearFacts,
        year_before: PlantYearFacts | None,
        faults: dict[Fact, Finding],
    ) -> None:
        adder = Adder(self._diagnostics, builder.place)
        reader = FuelReader(self._fleet.context.factors, adder)
        lines: dict[str, SignedSum] = {}
        parts: dict[str, list[Amount]] = {}
        counted: dict[Target, list[Fact]] = {}
        fuels: list[FuelRow] = []
        later: dict[Target, list[Fact]] = {}
        is_simple, has_doubtful_units = True, False
        for totals in grouped(drop_fuel_totals(plant_year, adder), lambda fact: fact.meaning):
            leave(totals[0].meaning, totals, "total", self._diagnostics)
        for target in list(plant_year.facts):
            facts = plant_year.facts[target]
            first = facts[0]
            has_doubtful_units |= first.meaning.table_info.has_doubtful_units
            is_plain = first.value is not None and first.value >= 0 and first.months == WHOLE_YEAR
            if len(facts) > 1 or first.meaning.question or not is_plain or "reversal" in first.meaning.flags:
                is_simple = False
                facts = plant_year.facts[target] = self._valid_facts(builder, target, facts, faults, plant_year)
                if not facts:
                    del plant_year.facts[target]
                    continue
                set_signs(facts, plant_year, adder)
            if target.movement or target.kind == "material" or is_a_rate(target):
                later[target] = facts
            elif target.kind == "fuel":
                fuels += (rows := list(reader.rows_of(target, facts)))
                counted[target] = facts if len(facts) == 1 else facts_of(row.amount for row in rows)
            elif target.kind == "part":
                by_size = grouped(
                    facts, lambda fact: (fact.meaning.fuel_unit, fact.meaning.label) if fact.meaning.fuel_unit else None
                )
                quiet = adder if target.name.startswith("clinker") else silent_adder()
                parts[target.name] = [amount for each in by_size for amount in quiet.amounts(target, each)]
            else:
                counted[target] = facts if len(facts) == 1 else facts_of(adder.amounts(target, facts))
                lines[target.name] = SignedSum(counted[target])
        stocked = self._from_stocks(plant_year, later, lines, fuels, counted, adder) if later else {}
        if len(fuels) > 1:
            fuels = drop_groups(sorted(fuels, key=_place_in_the_file), self._fleet.context.factors)
        if (
            parts
            or any(target.movement for target in later)
            or "power_generated" in lines
            or "limestone" in lines
            or any("in_or_out" in lines[name].plus[0].meaning.flags for name in _TRADED if name in lines)
            or "clinker_produced" not in lines
        ):
            DerivedLines(plant_year, lines, parts, fuels, adder).complete(year_before)
            counted |= {
                Target("lines", name): figure.plus
                for name, figure in lines.items()
                if name in ("power_consumed", "kiln_heat", "additions")
            }
        if not is_simple and self._mapping.years.get(str(plant_year.year)) != "complete":
            check_months(plant_year, counted, adder)
        if has_doubtful_units:
            check_units(
                {target: each for target, each in counted.items() if target.kind == "fuel" or target.name in lines},
                adder,
            )
        for name, figure in lines.items():
            self._writer.put_line(builder, name, figure)
        for target, facts in later.items():
            if target.kind == "detail":
                for row in (row for row in fuels if row.target.name == target.name):
                    reader.describe(row, target.use, facts, fuels)
            elif is_a_rate(target):
                basis = Target("lines", "grid_power") if target.name == "grid_factor" else _CLINKER
                if found := weighted_mean(facts, counted.get(basis, []), lambda fact: Amount([fact]).value, adder):
                    self._writer.put(
                        builder, f"/{target.kind}/{target.name}", found.value, found.facts, mean_working(found.facts)
                    )
                    self._writer.put_source(builder, target.name, found.facts[0]) if target.kind == "lines" else None
        for row in fuels:
            self._writer.put_fuel(builder, row, stocked.get(row))
        if materials := [fact for target, facts in later.items() if target.kind == "material" for fact in facts]:
            self._writer.put_materials(builder, materials)

    def _valid_facts(
        self,
        builder: PlantYearBuilder,
        target: Target,
        facts: list[Fact],
        faults: dict[Fact, Finding],
        plant_year: PlantYearFacts,
    ) -> list[Fact]:
        """Return the usable facts, and report the others. A share beside a quantity is left out with no error."""
        valid = [fact for fact in facts if fact.value is not None and not fact.meaning.question]
        if target.name in ADDITIONS and target.kind == "lines":  # noqa: SIM102
            # Limestone among raw materials is for raw meal where the cement's own is listed too.
            if any(
                "cement_mill" in each.meaning.flags
                for other, listed in plant_year.facts.items()
                if other.name in ADDITIONS
                for each in listed[:200]
            ):
                raw = [
                    fact
                    for fact in valid
                    if "raw_materials" in fact.meaning.flags
                    and (target.name != "gypsum" or any("cement_mill" in each.meaning.flags for each in valid))
                ]
                for each in grouped(raw, lambda fact: fact.meaning):
                    leave(each[0].meaning, each, "raw_meal", self._diagnostics)
                valid = [fact for fact in valid if fact not in raw] if raw else valid
        for group in grouped(
            (fact for fact in facts if fact.value is None or fact.meaning.question), lambda fact: fact.meaning
        ):
            meaning = group[0].meaning
            is_spare = (
                (valid and (meaning.left or "total" in meaning.flags))
                or (meaning.left == "repeat")
                or (target.movement and target._replace(movement="") in plant_year.facts)
            )
            # The shares of a cement's recipe, or a coal's ash, are not needed beside the tonnes of cement.
            is_recipe = (
                target.name in ADDITIONS
                and meaning.left
                and "coded" not in meaning.flags
                and Target("lines", "cement_produced") in plant_year.facts
            )
            if is_spare or is_recipe:
                leave(
                    meaning,
                    [fact for fact in group if fact.value is not None],
                    meaning.left or "total",
                    self._diagnostics,
                    quietly=not is_recipe,
                )
                continue
            builder.is_faulty = builder.has_figures = True
            if meaning.question:
                ask_about(meaning, group, self._diagnostics)
            for fact in group:
                if fact in faults:
                    place = {**builder.place, "line": meaning.line} if meaning.line else builder.place
                    self._diagnostics.findings.locate(replace(faults[fact], place=place), fact.ref)
        return [] if builder.is_faulty and len(valid) < len(facts) else valid

    def _from_stocks(
        self,
        plant_year: PlantYearFacts,
        later: dict[Target, list[Fact]],
        lines: dict[str, SignedSum],
        fuels: list[FuelRow],
        counted: dict[Target, list[Fact]],
        adder: Adder,
    ) -> dict[FuelRow, SignedSum]:
        """Work out the use of fuels and additions that have purchases or issues but no consumption."""
        stocked = {}
        for target in later:
            is_used = target.name in lines or any(row.target.name == target.name for row in fuels)
            is_raw = target.name in ADDITIONS and any(fact.meaning.flags & {"raw_materials"} for fact in later[target])
            if (
                target.movement in ("bought", "sent")
                and not (is_used or is_raw)
                and (figure := use_from_stocks(target, plant_year, adder))
            ):
                counted[target] = [fact for fact in figure.plus if fact.meaning.target == target] or figure.plus
                if target.kind == "lines":
                    lines[target.name] = figure
                else:
                    fuels.append(row := FuelRow(target, Amount(figure.plus)))
                    stocked[row] = figure
        return stocked


def _is_the_month_before(plant_year: PlantYearFacts, next_year: PlantYearFacts | None) -> bool:
    """Whether a lone December only stands before the next year's months, to be compared with."""
    if not next_year or any(facts[0].months != span(12, 12) for facts in plant_year.facts.values()):
        return False
    own, after = plant_year.all_facts(), next_year.all_facts()
    tables = {fact.meaning.table_info for fact in after if fact.months == span(1, 1)}
    return bool(own) and all(fact.months == span(12, 12) and fact.meaning.table_info in tables for fact in own)


def _place_in_the_file(row: FuelRow) -> tuple[int, int, int]:
    first = row.amount.facts[0]
    return first.meaning.table_info.order, first.row, first.column


def _is_too_bare(meaning: Meaning, burnt: set[str]) -> bool:
    """Whether a fuel's detail may be its quantity, misread: it has no unit, and the fuel has no quantity."""
    is_detail = meaning.target and meaning.target.kind == "detail" and meaning.target.name not in burnt
    is_headed = "fuel" in meaning.table_info.roles and "distant_property" not in meaning.flags
    return bool(is_detail) and not (meaning.unit or is_headed)
