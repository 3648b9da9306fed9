"""Finds the figures that name one fuel but are a total: over its uses, or over the fuels above them."""

from app.files.facts.amounts import Adder, counted_once
from app.files.facts.model import Fact, PlantYearFacts, Target
from app.files.facts.sums import agree, grouped, mark_left_out

_LONGEST_RUN = 30


def drop_fuel_totals(plant_year: PlantYearFacts, adder: Adder) -> list[Fact]:
    """Take these totals out of the plant-year, and return them."""
    if not any(
        each.kind == "fuel" and (each.use != "kiln" or len(facts) > 1) for each, facts in plant_year.facts.items()
    ):
        return []
    fuels = {
        target: [fact for fact in facts if fact.value is not None and not fact.meaning.question]
        for target, facts in plant_year.facts.items()
        if target.kind == "fuel" and not target.movement
    }
    dropped = _totals_of_runs(fuels)
    for target in fuels:
        if target.use == "kiln":
            dropped += _totals_over_uses(target, fuels, adder)
    for target in fuels if dropped else ():
        plant_year.facts[target] = [fact for fact in plant_year.facts[target] if not fact.state]
        if not plant_year.facts[target]:
            del plant_year.facts[target]
    return dropped


def _totals_of_runs(fuels: dict[Target, list[Fact]]) -> list[Fact]:
    """A row such as "Total hornos" is taken to be of the fuel above it, until it proves to be the sum of several."""
    every = [fact for facts in fuels.values() for fact in facts]
    if not any({"total", "inherited"} <= fact.meaning.flags for fact in every):
        return []
    totals = []
    for column in grouped(every, lambda fact: (fact.meaning.table_info, fact.column)):
        run: list[Fact] = []
        for fact in sorted(column, key=lambda fact: fact.row):
            if "total" not in fact.meaning.flags:
                run = [*run[-_LONGEST_RUN:], fact]
            elif "inherited" in fact.meaning.flags and any(agree(run[at:], [fact]) for at in range(len(run) - 1)):
                totals.append(fact)
    mark_left_out(totals, "total")
    return totals


def _totals_over_uses(kiln: Target, fuels: dict[Target, list[Fact]], adder: Adder) -> list[Fact]:
    """A fuel with no use is taken as the kiln's, unless it is the total of that fuel's figures by use."""
    by_use = {target: facts for target, facts in fuels.items() if target.name == kiln.name and target != kiln}
    if not by_use:
        return []
    by_use[kiln] = [fact for fact in fuels[kiln] if "own_use" in fact.meaning.flags]
    unsaid = (fact for fact in fuels[kiln] if "own_use" not in fact.meaning.flags and not fact.state)
    totals = []
    for row in grouped(unsaid, lambda fact: (fact.meaning.table_info, fact.meaning.series, fact.dimension)):
        first, is_total = row[0], all("total" in fact.meaning.flags for fact in row)
        if first.meaning.table_info.is_template or ("use_said" in first.meaning.flags and not is_total):
            continue
        whole = counted_once(kiln, row)
        alike = {use: [each for each in facts if each.dimension == first.dimension] for use, facts in by_use.items()}
        everywhere = [fact for use, facts in alike.items() for fact in counted_once(use, facts)]
        beside = [
            fact
            for use, facts in alike.items()
            for fact in counted_once(
                use, [each for each in facts if each.meaning.table_info is first.meaning.table_info]
            )
        ]
        if any(parts and agree(parts, whole) for parts in (beside, everywhere)):
            totals += row
        elif is_total and any(fact.meaning.target != kiln for fact in beside):
            adder.check(beside, whole, "total")
            totals += row
    mark_left_out(totals, "total")
    return totals
