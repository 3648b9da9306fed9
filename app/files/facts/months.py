"""Checks that the months in a file cover the whole year."""

from collections.abc import Sequence
from itertools import pairwise

from app.domain.text import Text, quoted
from app.files.codes import PARTIAL_YEAR, READING_ASSUMED
from app.files.diagnostics import Option
from app.files.facts.amounts import Adder
from app.files.facts.model import Fact, PlantYearFacts, Target
from app.files.facts.sums import grouped, months_of
from app.files.layouts.periods import WHOLE_YEAR, listed
from app.files.numbers import DASHES
from app.files.sheet import CellRef

_SHORT = Text("The figures of {year} cover {count} of its 12 months; these have none: {months}. They are not a year's.")
_GAP = Text("{label} has no figure for these months of {year}: {months}. Fill them in, with 0 if there was none.")
_FISCAL = Text("These months run from one year into the next, so they are not the calendar year {year}.")
_AS_NONE = Text("{label} has no figure for these months, which count as none: {months}.")
# A plant that runs has these in every month.
_CONTINUOUS = ("clinker_produced", "cement_produced", "grid_power", "power_consumed", "power_to_clinker", "gypsum")
_REGULAR_MONTHS = 10


def check_months(plant_year: PlantYearFacts, counted: dict[Target, list[Fact]], adder: Adder) -> None:
    """Ask or warn about missing months. `counted` holds the facts that each figure adds up."""
    timed = [fact for facts in counted.values() for fact in facts if fact.months != WHOLE_YEAR]
    if not timed:
        return
    active: dict[object, int] = {}
    for fact in timed:
        active[fact.meaning.table_info] = active.get(fact.meaning.table_info, 0) | fact.months * bool(fact.value)
    overall = months_of(fact for fact in timed if fact.value)
    burning = months_of(
        fact for target, facts in counted.items() if target.kind == "fuel" and target.use == "kiln" for fact in facts
    )
    making = months_of(fact for fact in counted.get(Target("lines", "clinker_produced"), ()) if fact.value)
    # Each kiln's clinker must make a year by itself.
    by_kiln = [(target, each) for target, facts in counted.items() for each in grouped(facts, _kilns)]
    for target, facts in by_kiln:
        if not any(fact.value for fact in facts) or any("complete" in fact.meaning.flags for fact in facts):
            continue
        if _runs_over_new_year(facts):
            options: list[Option] = [{"years": {str(plant_year.year): each}} for each in (None, "complete")]
            adder.ask(PARTIAL_YEAR, _FISCAL.format(year=plant_year.year), facts, options, (plant_year.plant, _FISCAL))
            continue
        own, table = months_of(facts), 0
        for fact in facts:
            table |= active.get(fact.meaning.table_info, WHOLE_YEAR) if fact.months != WHOLE_YEAR else WHOLE_YEAR
        blanks = [
            each
            for each in plant_year.blanks
            if each.meaning.target == target and _kilns(each) == _kilns(facts[0]) and each.months != WHOLE_YEAR
        ]
        dashes = months_of(each for each in blanks if each.cells[each.column] in DASHES)
        unknown = [
            each
            for each in blanks
            if each.cells[each.column] not in DASHES
            and not str(each.cells[each.column]).lower().startswith(("n/a", "n.a", "no aplica"))
        ]
        is_list = "period" in facts[0].meaning.table_info.roles and not (
            facts[0].meaning.position and facts[0].meaning.position.row
        )
        is_occasional = target.name not in _CONTINUOUS and (
            is_list
            or facts[0].day > 1
            or all(active.get(fact.meaning.table_info, 0) == fact.months for fact in facts)
            or (own | dashes) == WHOLE_YEAR
        )
        # Zeros and dashes to the end of the year, in every row, are months that have not come.
        stopped = (own | dashes) == WHOLE_YEAR and overall >> 11 and overall & 1 and overall.bit_count() > 8
        if (
            table != WHOLE_YEAR
            and not stopped
            and not (is_occasional and (overall == WHOLE_YEAR or (making == WHOLE_YEAR and facts[0].day > 1)))
        ):
            _ask_short(plant_year, facts, WHOLE_YEAR & ~table, adder)
            continue
        missing = WHOLE_YEAR & ~(own | dashes) | months_of(unknown)
        is_fuel = target.kind == "fuel" and target.use == "kiln"
        is_idle = (
            target.name == "clinker_produced"
            and (_has_total(plant_year, target) or is_list)
            and bool(burning)
            and (not missing & burning or bool(_kilns(facts[0])))
            and missing.bit_count() < 4
        )
        is_regular = (
            not is_list
            and not _has_total(plant_year, target)
            and own.bit_count() >= _REGULAR_MONTHS
            and (not is_fuel or missing & making)
            and target.name not in ("clinker_bought", "clinker_sold")
        )
        if not missing:
            continue
        label, months = facts[0].meaning.label, ", ".join(map(str, listed(missing)))
        if (
            unknown
            or (target.name in _CONTINUOUS and not is_idle)
            or is_regular
            or (is_fuel and missing & making & ~burning)
        ):
            message = _GAP.format(label=quoted(label), year=plant_year.year, months=months)
            options = [
                {"labels": {label: {"months": "complete"}}},
                {"years": {str(plant_year.year): None}},
            ]
            adder.ask(PARTIAL_YEAR, message, [*unknown, *facts], options)
        elif adder.diagnostics.findings.is_first(READING_ASSUMED, label, months):
            message = _AS_NONE.format(label=quoted(label), months=months)
            adder.diagnostics.findings.add_at(facts[0].label_ref, READING_ASSUMED, message, **adder.place)


def _runs_over_new_year(facts: list[Fact]) -> bool:
    """Whether twelve months in one table stand in order, but begin with another than January."""
    if len(facts) < 12 or facts[0].meaning.table_info is not facts[-1].meaning.table_info:
        return False
    row = (fact for fact in facts if fact.meaning.series == facts[0].meaning.series)
    months = [fact.months.bit_length() for fact in sorted(row, key=lambda fact: (fact.row, fact.column))]
    return len(months) == 12 and months[0] != 1 and all(b == a % 12 + 1 for a, b in pairwise(months))


def _kilns(fact: Fact) -> frozenset[str]:
    return frozenset(mark for mark in fact.meaning.part_ids if mark.startswith("#") and fact.meaning.line == "8")


def _has_total(plant_year: PlantYearFacts, target: Target) -> bool:
    return any(fact.months == WHOLE_YEAR for fact in plant_year.facts.get(target, ()))


def _ask_short(plant_year: PlantYearFacts, facts: Sequence[Fact], missing: int, adder: Adder) -> None:
    months = ", ".join(map(str, listed(missing)))
    message = _SHORT.format(year=plant_year.year, count=12 - missing.bit_count(), months=months)
    options: list[Option] = [{"years": {str(plant_year.year): None}}, {"years": {str(plant_year.year): "complete"}}]
    refs: list[CellRef] = [fact.ref for fact in plant_year.facts.get(facts[0].meaning.target or Target("", ""), facts)]
    adder.diagnostics.ask(
        PARTIAL_YEAR, message, facts[0].ref, refs, options, "", (plant_year.plant, plant_year.year), **adder.place
    )
