"""Gives facts a plant and a year where their labels do not, and sets aside totals over several plants."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from app.domain.common_codes import MISSING_FIELD
from app.domain.text import Text, quoted
from app.files.codes import LEFT_OUT
from app.files.diagnostics import Diagnostics, Option
from app.files.facts.amounts import Adder, counted_once
from app.files.facts.model import ALL_PLANTS, Fact, FactsByPlantYear, PlantYearFacts, Target
from app.files.facts.sums import agree, mark_left_out
from app.files.layouts.periods import WHOLE_YEAR
from app.files.layouts.plant_words import plant_key
from app.files.mapping import Mapping
from app.files.options import Fallbacks

_NOWHERE = Text(
    "The {field} of these figures is not given. Write it in a title or a column, or use the option {option}."
)
_A_TOTAL = Text("{name} is a total of plants, so it is left out.")
_EQUALS_THE_SUM = Text("These figures equal the sum of the other plants', so they are left out as a total.")
_FIELDS = {"plant": Text("plant"), "year": Text("year")}
# Trade between plants may be netted out of a total.
_NOT_ADDED = ("clinker_bought", "clinker_sold", "clinker_transferred", "grid_factor")


@lru_cache(maxsize=1024)
def is_a_rate(target: Target) -> bool:
    return (target.kind in ("detail", "calcination") and target.name != "kiln_feed_t") or target.name == "grid_factor"


def assign_plants_and_years(
    found: FactsByPlantYear, fallbacks: Fallbacks, mapping: Mapping, diagnostics: Diagnostics
) -> tuple[list[PlantYearFacts], list[PlantYearFacts]]:
    """Return the plant-years to build, and the groups of facts that are left out."""
    found = _one_spelling(found)
    figured = [
        plant_year
        for plant_year in found.values()
        if any(not is_a_rate(target) and not target.movement for target in plant_year.facts)
    ]
    plants = {
        plant_year.plant for plant_year in figured if plant_year.plant and not plant_year.plant.startswith(ALL_PLANTS)
    }
    years = {plant_year.year for plant_year in figured if plant_year.year}
    plant_years: FactsByPlantYear = {}
    shared, totals, dropped = [], [], []
    for plant_year in found.values():
        only_rates = all(map(is_a_rate, plant_year.facts))
        if plant_year.plant.startswith(ALL_PLANTS) and not plants:
            # With no plants beside it, Nacional is whom the file is about.
            plant_year.plant = plant_year.plant[1:]
        is_summed = len(plants) > 1 and not plant_year.plant and not only_rates
        if not (plant_year.plant or (only_rates and plants)):
            plant_year.plant = fallbacks.given.get("plant", "") if not (is_summed and _says_summed(plant_year)) else ""
            plant_year.plant = plant_year.plant or (next(iter(plants)) if len(plants) == 1 else "")
        if not (plant_year.year or (only_rates and years)):
            plant_year.year = fallbacks.given.get("year") or (next(iter(years)) if len(years) == 1 else 0)
        if mapping.years.get(str(plant_year.year), True) is None:
            mark_left_out(plant_year.all_facts(), "mapping")
            dropped.append(plant_year)
        elif only_rates and not (plant_year.plant and plant_year.year) and (plants or years):
            shared.append(plant_year)
        elif _is_of_all_plants(plant_year, is_summed, plants):
            totals.append(plant_year)
        elif _adds_its_years(plant_year, figured):
            mark_left_out(plant_year.all_facts(), "total")
            dropped.append(plant_year)
        elif not (plant_year.plant and plant_year.year):
            if not plant_year.facts:
                continue
            _ask(
                plant_year,
                "year" if plant_year.plant else "plant",
                plants if not plant_year.plant else years,
                diagnostics,
            )
            if not (plant_year.plant or plant_year.year):
                _ask(plant_year, "year", years, diagnostics)
        elif plant_years.setdefault((plant_year.plant, plant_year.year), plant_year) is not plant_year:
            plant_years[plant_year.plant, plant_year.year].absorb(plant_year)
    for plant_year in shared:
        for each in plant_years.values():
            if plant_year.plant in ("", each.plant) and plant_year.year in (0, each.year):
                each.texts += plant_year.texts
                for target, facts in plant_year.facts.items():
                    each.facts.setdefault(target, facts)
    by_year: dict[int, list[PlantYearFacts]] = defaultdict(list)
    for plant_year in plant_years.values():
        by_year[plant_year.year].append(plant_year)
    for total in totals:
        # A last row may add up every year too.
        is_grand = not total.year or (
            len(by_year) > 1 and len(totals) == 1 and _is_the_sum(total, list(plant_years.values()))
        )
        _check_total(total, list(plant_years.values()) if is_grand else by_year[total.year], plants, diagnostics)
    sums = {whole for parts in by_year.values() if (whole := _unnamed_total(parts, diagnostics))}
    return [plant_year for plant_year in plant_years.values() if plant_year not in sums], [
        *dropped,
        *shared,
        *totals,
        *sums,
    ]


def _adds_its_years(total: PlantYearFacts, others: list[PlantYearFacts]) -> bool:
    """Whether figures with a plant and no year are totals over its years, as in a pivot table's last column."""
    if total.year or not total.plant or not _are_totals(total):
        return False
    years = [each for each in others if each.plant == total.plant and each.year]
    return len(years) > 1 and _is_the_sum(total, years)


def _is_of_all_plants(plant_year: PlantYearFacts, is_summed: bool, plants: set[str]) -> bool:
    if plant_year.plant:
        return plant_year.plant.startswith(ALL_PLANTS)
    return is_summed if plant_year.year else bool(plants) and _are_totals(plant_year)


def _are_totals(plant_year: PlantYearFacts) -> bool:
    return bool(plant_year.facts) and all("total" in fact.meaning.flags for fact in plant_year.all_facts())


def _says_summed(plant_year: PlantYearFacts) -> bool:
    return any("summed" in facts[0].meaning.flags for facts in plant_year.facts.values())


def _one_spelling(plant_years: FactsByPlantYear) -> FactsByPlantYear:
    """Merge spellings such as PLANTA SUR in a title and Sur in a column. A plant column's spelling wins."""
    if all("/plant" in plant_year.refs for plant_year in plant_years.values()):
        return plant_years
    spelling: dict[str, str] = {}
    for plant_year in sorted(plant_years.values(), key=lambda plant_year: "/plant" not in plant_year.refs):
        spelling.setdefault(plant_key(plant_year.plant), plant_year.plant)
    merged: FactsByPlantYear = {}
    for plant_year in plant_years.values():
        if "/plant" not in plant_year.refs and plant_year.plant and not plant_year.plant.startswith(ALL_PLANTS):
            plant_year.plant = spelling[plant_key(plant_year.plant)]
        if merged.setdefault((plant_year.plant, plant_year.year), plant_year) is not plant_year:
            merged[plant_year.plant, plant_year.year].absorb(plant_year)
    return merged


def _ask(plant_year: PlantYearFacts, field: str, known: Iterable[object], diagnostics: Diagnostics) -> None:
    facts = plant_year.all_facts()
    sheets = list(dict.fromkeys(fact.ref.sheet for fact in facts)) or [plant_year.ref.sheet]
    options: list[Option] = [
        {"sheets": {sheet: {field: each} for sheet in sheets}} for each in sorted(known, key=str)[:10]
    ]
    if field == "plant" and not options and sheets[0]:
        options.append({"sheets": {sheet: {field: sheet} for sheet in sheets}})
    message = _NOWHERE.format(field=_FIELDS[field], option=field)
    at = plant_year.refs.get(f"/{field}", plant_year.ref)
    diagnostics.ask(
        MISSING_FIELD,
        message,
        at,
        [fact.ref for fact in facts] or [at],
        [*options, {"sheets": dict.fromkeys(sheets)}],
        about=field,
    )


def _comparisons(total: PlantYearFacts, parts: list[PlantYearFacts]) -> Iterable[tuple[list[Fact], list[Fact]]]:
    for target, facts in total.facts.items():
        if (
            is_a_rate(target)
            or target.name in _NOT_ADDED
            or target.kind == "part"
            or any(fact.value is None for fact in facts)
        ):
            continue
        of_parts = [
            fact for part in parts for fact in counted_once(target, _like(facts[0], part.facts.get(target, [])))
        ]
        if own := counted_once(target, _like(facts[0], facts)):
            yield own, of_parts


def _like(first: Fact, facts: list[Fact]) -> list[Fact]:
    return [fact for fact in facts if not fact.meaning.question and fact.dimension == first.dimension]


def _is_the_sum(total: PlantYearFacts, parts: list[PlantYearFacts]) -> bool:
    return all(agree(*pair) for pair in _comparisons(total, parts))


def _check_total(
    total: PlantYearFacts, parts: list[PlantYearFacts], plants: set[str], diagnostics: Diagnostics
) -> None:
    pairs = list(_comparisons(total, parts))
    is_named = bool(total.plant) or _says_summed(total)
    if not is_named and not (pairs and all(agree(*pair) for pair in pairs)):
        _ask(total, "plant", plants, diagnostics)
        return
    adder = Adder(diagnostics, {"year": total.year})
    for own, of_parts in pairs:
        is_partial = (
            "subtotal" in own[0].meaning.flags or own[0].meaning.terms - of_parts[0].meaning.terms
            if of_parts
            else False
        )
        if of_parts and not (is_partial or any(fact.value is None for fact in of_parts) or _adds_up_beside(own, parts)):
            adder.check(of_parts, own, "total")
        elif (
            not of_parts
            and parts
            and any(fact.value for fact in own)
            and own[0].meaning.target not in {target for part in parts for target in part.facts}
        ):
            # A figure for all the plants together cannot be shared out among them.
            _ask(PlantYearFacts("", total.year, own[0].ref, facts={Target("", ""): own}), "plant", plants, diagnostics)
    mark_left_out(total.all_facts(), "total")
    if diagnostics.findings.is_first(LEFT_OUT, total.plant):
        diagnostics.findings.add_at(
            total.ref, LEFT_OUT, _A_TOTAL.format(name=quoted(total.plant[1:] or total.ref.sheet))
        )


def _adds_up_beside(total: list[Fact], parts: list[PlantYearFacts]) -> bool:
    """Whether a total is the sum of the plants' figures in its own table, which may be rounded from others."""
    meaning = total[0].meaning
    figures = (part.facts.get(meaning.target, []) for part in parts if meaning.target)
    beside = [
        fact for facts in figures for fact in _like(total[0], facts) if fact.meaning.table_info is meaning.table_info
    ]
    return bool(beside) and agree(beside, total)


def _unnamed_total(plant_years: list[PlantYearFacts], diagnostics: Diagnostics) -> PlantYearFacts | None:
    """Find a "plant" that is really a total: at least two of its figures equal the sum of the other plants'."""
    if len(plant_years) < 3:
        return None
    for target in (Target("lines", "clinker_produced"), Target("lines", "cement_produced")):
        sizes = [
            sum(fact.size for fact in facts if fact.months != WHOLE_YEAR) or facts[0].size
            if (facts := plant_year.facts.get(target))
            else 0
            for plant_year in plant_years
        ]
        if any(sizes):
            break
    if not any(sizes) or abs(2 * max(sizes) - sum(sizes)) > 0.01 * max(sizes):
        return None
    total = plant_years[sizes.index(max(sizes))]
    pairs = [
        pair
        for pair in _comparisons(total, [plant_year for plant_year in plant_years if plant_year is not total])
        if pair[0][0].value
    ]
    if len(pairs) < 2 or not all(agree(*pair) for pair in pairs):
        return None
    mark_left_out(total.all_facts(), "total")
    diagnostics.findings.add_at(total.ref, LEFT_OUT, _EQUALS_THE_SUM, plant=total.plant, year=total.year)
    return total
