"""Decides whether two sets of facts are parts to add or the same figure given twice."""

from app.files.facts.model import Fact, Target
from app.files.facts.sums import Amount, agree, grouped, mark_left_out, months_of
from app.files.layouts.periods import WHOLE_YEAR, span

# These lines have one figure for a plant. Only a kiln's number, a type or a supplier makes parts of it.
_ONE_FIGURE = ("clinker_produced", "clinker_stock_change", "power_consumed", "power_to_clinker", "power_total")
_HAVE_A_WHOLE = ("cement_produced", "clinker_consumed", "grid_power", "power_generated", "own_power_used")


def without_running_subtotals(facts: list[Fact]) -> list[Fact]:
    """Drop a row's running totals, except the last one."""
    for running in grouped(
        (fact for fact in facts if "cumulative" in fact.meaning.flags),
        lambda fact: (fact.meaning.series, fact.meaning.part_ids),
    ):
        last = max(fact.months for fact in running)
        mark_left_out((fact for fact in running if fact.months != last), "total")
        others = [fact for fact in facts if "cumulative" not in fact.meaning.flags]
        if last == WHOLE_YEAR and months_of(others) == span(12, 12):
            # December's report has that month beside the year to date.
            mark_left_out(others, "total")
        elif last != WHOLE_YEAR and others:
            mark_left_out(running, "total")
    return [fact for fact in facts if fact.state != "total"] or facts


def without_period_totals(facts: list[Fact]) -> list[Fact]:
    """Where several tables each cover a part of the year, drop the totals that add up a row of their own table."""
    tables = grouped(facts, lambda fact: fact.meaning.table_info)
    for table in tables if len(tables) > 1 else ():
        if months_of(fact for fact in table if fact.months != WHOLE_YEAR) not in (0, WHOLE_YEAR):
            for row in grouped(table, lambda fact: fact.row):
                months = [fact for fact in row if fact.months != WHOLE_YEAR]
                totals = (fact for fact in row if fact.months == WHOLE_YEAR)
                mark_left_out((total for total in totals if len(months) > 1 and agree(months, [total])), "total")
    return [fact for fact in facts if fact.state != "total"] or facts


def is_a_run(months: list[Fact], total: Fact) -> bool:
    """Whether a total with no period is the sum of the three or six months before it."""
    before = [fact for fact in months if (fact.row, fact.column) < (total.row, total.column)]
    return len(before) < len(months) and any(agree(before[-count:], [total]) for count in (3, 6))


def adds_to(target: Target, one: Amount, other: Amount) -> bool:
    """Whether the labels make two parts of these, rather than the same thing twice."""
    a, b = one.meaning, other.meaning
    if "add" in a.flags or not one.months & other.months or (a.part_ids and b.part_ids and a.part_ids != b.part_ids):
        return True
    if target.kind == "fuel":
        same_row = one.facts[0].row == other.facts[0].row and a.position == b.position and a.terms == b.terms
        restated = (
            (a.series[1:] != b.series[1:] or a.unit != b.unit) and a.terms == b.terms and agree(one.facts, other.facts)
        )
        # Wet and dry, or milled and fired, are one fuel twice.
        reworded = a.label != b.label and (a.terms == b.terms or ("milled" in a.flags) != ("milled" in b.flags))
        return not (same_row or restated or reworded)
    if (
        target.name in _ONE_FIGURE
        or a.terms == b.terms
        or ("coded" in a.flags | b.flags and "coded" not in a.flags & b.flags)
    ):
        return False
    if target.name in _HAVE_A_WHOLE and not ("qualified" in a.flags and "qualified" in b.flags):
        return False
    if target.name in _HAVE_A_WHOLE and (a.terms < b.terms or b.terms < a.terms) and not (a.part_ids and b.part_ids):
        # A label that only adds words to another may be a part of it.
        return False
    if target.name == "cement_produced" and a.part_ids and b.part_ids:
        # Types of cement, as CP II-E and CP II-F.
        return True
    # Two measurements of one thing, as by scale and by stock, are close.
    return abs(one.size - other.size) > 0.03 * abs(one.size) or target.name == "power_by_area"


def may_include(whole: Amount, amount: Amount) -> bool:
    """Whether `whole` has the plainer label, so that the other figure may be a part of it."""
    a, b = whole.meaning, amount.meaning
    if not whole.months & amount.months:
        return False
    if "under_a_row" in b.flags:
        return "inherited" not in a.flags and not (a.part_ids and b.part_ids)
    if a.target and a.target.kind == "fuel" and "own_use" in a.flags and "use_said" not in b.flags:
        # Beside a row that names the kiln, the unknown word may name another use.
        return True
    return a.terms < b.terms and a.part_ids == b.part_ids


def is_packed_part(amount: Amount, whole: Amount) -> bool:
    """Whether a figure is only the cement that was bagged, beside one for all that was made."""
    return "packed" in amount.meaning.flags and "qualified" not in whole.meaning.flags and amount.size < whole.size


def group_by_table(facts: list[Fact]) -> list[list[Fact]]:
    """Group facts by table. Tables that cover different months, such as one sheet a month, form one group."""
    families: list[list[Fact]] = []
    months: list[int] = []
    for table in grouped(facts, lambda fact: fact.meaning.table_info):
        own = months_of(fact for fact in table if fact.months != WHOLE_YEAR) or WHOLE_YEAR
        fitting = [at for at, taken in enumerate(months) if not taken & own]
        at = next(
            (at for at in fitting if families[at][0].meaning.part_ids == table[0].meaning.part_ids),
            fitting[0] if fitting else len(families),
        )
        if at == len(families):
            families.append([])
            months.append(0)
        families[at] += table
        months[at] |= own
    return families


def are_apart(versions: list[list[Amount]]) -> bool:
    """Whether the tables are of different kilns, or of different types or suppliers."""
    part_ids = [frozenset().union(*(amount.meaning.part_ids for amount in each)) for each in versions]
    own = [each - frozenset.intersection(*part_ids) for each in part_ids]
    kinds = {"#" if mark.startswith("#") else mark.split()[0] if " " in mark else "" for each in own for mark in each}
    return all(own) and len(kinds) == 1 and sum(map(len, own)) == len(frozenset().union(*own))
