"""Gives the figures of a stock ledger the sign that they are added with."""

from app.domain.text import Text, quoted
from app.files.codes import READING_ASSUMED
from app.files.facts.amounts import Adder
from app.files.facts.model import STOCKS, Fact, Meaning, PlantYearFacts

_NEGATED = Text("{label} has a minus sign in every row, as what leaves a store does. It is read without the sign.")


def set_signs(facts: list[Fact], plant_year: PlantYearFacts, adder: Adder) -> None:
    """A stock ledger writes what leaves the store with a minus sign. A reversal is taken off, whatever its sign."""
    for fact in (each for each in facts if "reversal" in each.meaning.flags):
        fact.value = -abs(fact.value or 0)
    facts = [each for each in facts if "reversal" not in each.meaning.flags]
    are_outflows = all("outflow" in each.meaning.flags and (each.value or 0) <= 0 for each in facts)
    if facts and are_outflows and (len(facts) > 1 or _has_stocks(plant_year, facts[0].meaning)):
        for fact in (fact for fact in facts if fact.value):
            fact.value = abs(fact.value or 0)
            fact.meaning.flags |= {"negated"}
        label, findings = facts[0].meaning.label, adder.diagnostics.findings
        if "negated" in facts[0].meaning.flags and findings.is_first(READING_ASSUMED, label, "negated"):
            findings.add_at(facts[0].ref, READING_ASSUMED, _NEGATED.format(label=quoted(label)), **adder.place)


def _has_stocks(plant_year: PlantYearFacts, meaning: Meaning) -> bool:
    """Whether the table of a figure has stocks too, and so is a ledger."""
    stocks = (facts for target, facts in plant_year.facts.items() if target.movement in STOCKS)
    return any(facts[0].meaning.table_info is meaning.table_info for facts in stocks if facts)
