"""Reads the rest of a number's labels: whether to leave it out, its period, and which part of a total it is."""

import re

from app.files.diagnostics import Reason
from app.files.facts.model import Meaning
from app.files.layouts.label_context import LabelContext, PlacedLabel
from app.files.layouts.labels import Label, is_a_list
from app.files.layouts.periods import listed, span
from app.files.layouts.places import addition_place
from app.files.spelling import fold
from app.files.units import Unit, parse_unit

_BOUGHT_AS_ADJECTIVE = re.compile(r"\w\W+(?:comprad|adquirid)[oa]|purchased \w", re.IGNORECASE)
_MILLS = {"mill", "cement_mill", "cement_grinding"}
_NOT_A_QUANTITY: dict[str, Reason] = {
    "money": "money",
    "money_after_subject": "money",
    "indicator": "not_ours",
    "capacity": "not_ours",
    "quality": "not_ours",
    "quality_after_subject": "not_ours",
    "comparison": "ratio",
}


def reason_to_leave(context: LabelContext, unit: Unit | None, subject: str, is_property: bool) -> Reason | None:
    if any(placed.label.dropped for placed in context):
        return "mapping"
    versions = [(placed in context.near, said) for placed in context if (said := _version(placed, context))]
    if any(is_near and "budget" in said for is_near, said in versions) or (versions and versions[0][1] == {"budget"}):
        return "budget"
    is_mapped = context.mapped.line or context.mapped.fuel
    if not is_mapped and _is_of_another_business(context):
        return "not_ours"
    if unit and unit.name in ("money", "other") and not (context.mapped.unit or unit.of_co2):
        return "money" if unit.name == "money" else "not_ours"
    remarks = set(context.remarks)
    if (
        subject == "clinker"
        and context.first("movements", ("stock", "stock_change"))[0]
        and not (unit and unit.name == "pct")
        # The variance of a change is a comparison all the same.
        and sum("comparison" in each.label.remarks or "stock_change" in each.label.movements for each in context.near)
        < 2
    ):
        remarks.discard("comparison")
    if not any(placed.label.units for placed in context.near) or (not subject and not is_mapped):
        # What a section says holds for the rows that have no unit or subject of their own.
        remarks |= {
            each
            for placed in context.far[:1]
            if placed.role == "section"
            and not placed.label.movements & {"consumed", "produced"}
            and not (unit and unit.is_quantity)
            for each in placed.label.remarks - {"average"}
        }
    if unit and unit.is_quantity and _has_own_unit(context):
        # "Petcoke alto azufre" in tonnes is the petcoke, and "Electricidad tarifa AT" in kWh is the electricity.
        remarks -= {"quality_after_subject", "money_after_subject"}
    if "count" in remarks and (any(map(_is_a_count, context.near)) or not (unit and unit.is_quantity)):
        return "not_ours"
    for remark, reason in _NOT_A_QUANTITY.items():
        if remark in remarks:
            return reason
    return "ratio" if "average" in remarks and not is_property else None


def _is_a_count(placed: PlacedLabel) -> bool:
    """Whether a label such as "Horas de horno" is of hours or days, whatever unit its row, column or title has."""
    label = placed.label
    if "count" not in label.remarks or label.has_subject or label.units or label.has_period or label.part_ids:
        return False
    first = parse_unit(label.text.split()[0])
    return bool(first and first.name == "other") or (placed.role == "heading" and not label.has_topic)


def _is_of_another_business(context: LabelContext) -> bool:
    """Whether the section is of concrete, lime or the like, or is said to be out of scope."""
    section = next((placed.label for placed in context.far if placed.role == "section"), None)
    if section is None or context.places & {"kiln", "cement_mill"} or "cement_mill" in section.places:
        return "out_of_scope" in context.remarks
    is_only_that = "other_business" in section.remarks and set(section.subjects) == {"foreign"}
    return "out_of_scope" in section.remarks | context.remarks or (is_only_that and not is_a_list(section.text))


def _has_own_unit(context: LabelContext) -> bool:
    """Whether the number's unit is given beside the words about quality or price, and not for a whole row or table."""
    worded = [each for each in context.near if any(remark.endswith("_after_subject") for remark in each.label.remarks)]
    return all(
        placed.label.units
        or any(each.label.units and (each.role == "heading") == (placed.role == "heading") for each in context.near)
        for placed in worded
    )


def _version(placed: PlacedLabel, context: LabelContext) -> set[str]:
    """Return whether the label says budget or actual. "Plan" in a longer title does not mean a budget."""
    label = placed.label
    if placed.role == "title" and context.has_actual_and_budget and label.unknown and not label.period.year:
        return set()
    is_plan = "plan" in label.remarks and (
        placed in context.near or not (label.unknown or "indicator" in label.remarks)
    )
    return label.remarks & {"budget", "actual"} | ({"budget"} if is_plan else set())


def set_period(meaning: Meaning, context: LabelContext) -> None:
    for placed in context:
        label = placed.label
        period, months = label.period, label.period.months
        if placed.role == "parent":
            continue
        if placed.role == "title" and period.day > 1 and "cumulative" not in label.remarks:
            # The day on which a report was made says nothing, unless it ends the year.
            meaning.year = meaning.year or period.year * (months == span(12, 12) and period.day == 31)
            continue
        is_to_date = "cumulative" in label.remarks or (placed.role != "heading" and "cumulative" in context.remarks)
        if placed in context.far and not context.has_months:
            is_to_date |= any(each.role == placed.role and "cumulative" in each.label.remarks for each in context.far)
        if months and is_to_date:
            months = span(1, listed(months)[-1])
        meaning.year = meaning.year or period.year
        # A report of February 2025 may give the whole of 2024.
        is_of_the_report = placed.role == "title" and (
            context.has_months or period.year not in (0, meaning.year) or _is_a_whole_year(context)
        )
        if not is_of_the_report:
            meaning.months = meaning.months or months


def _is_a_whole_year(context: LabelContext) -> bool:
    """Whether a label such as FY2024 says so, under a title that names December as the month of the report."""
    is_december = all(each.label.period.months in (0, span(12, 12)) for each in context.far)
    years = (each.label for each in context.near if each.label.period.year)
    return is_december and any("total" in label.remarks or label.text.upper().startswith("FY") for label in years)


def _is_listed_as_used(context: LabelContext) -> bool:
    """Whether "bought" only tells a material's origin, as "Yeso comprado" does among the cement mill's consumption."""
    own = next((placed.label for placed in context.near if placed.label.has_subject), None)
    group = next(
        (
            placed.label
            for placed in context
            if placed.label.has_topic and placed.label is not own and placed.role != "parent"
        ),
        None,
    )
    if not (own and group and "bought" in own.movements and _BOUGHT_AS_ADJECTIVE.search(own.text)):
        return False
    return group.movements == {"consumed"} or (not group.movements and "cement_mill" in group.places)


def _has_a_strange_word(label: Label) -> bool:
    """Whether an unknown word stands beside the subject, and is not capitalised as a mine or a supplier would be."""
    names = {fold(word) for word in re.findall(r"\w+", label.text)[1:] if word.istitle()}
    return label.has_subject and any(len(word) > 4 and word not in names for word in label.unknown)


def describe_part(meaning: Meaning, context: LabelContext, name: str, is_exact: bool) -> None:
    said = [placed for placed in context if placed.role not in ("unit", "format", "parent")]
    telling = [
        placed
        for placed in said
        if placed.role != "title"
        and (
            placed.label.has_topic
            or placed.label.part_ids
            or placed.label.unknown
            or (
                placed.role != "heading"
                and placed.label.remarks - {"total", "subtotal", "cumulative", "average"}
                and not placed.label.period.months
            )
        )
    ]
    meaning.heading = next((placed.label.text for placed in context if placed.label.properties), meaning.label)
    meaning.series = tuple(
        placed.label.item.name if placed.label.item else fold(placed.label.text) for placed in telling
    )
    if context.has_months_in_rows and any(each.role == "heading" and each.label.is_bare_total for each in context.near):
        meaning.series += ("total",)
    meaning.part_ids = frozenset(
        mark for placed in said for mark in placed.label.part_ids if placed.role != "title" or mark.startswith("#")
    )
    own = [
        placed.label
        for placed in telling
        if placed in context.near and (placed.role != "heading" or placed.label.has_topic)
    ]
    meaning.terms = meaning.part_ids.union(
        *((*label.unknown, *label.terms, *(keyword.name for keyword in label.fuels)) for label in own)
    )
    is_sum = context.remarks & {"total", "subtotal", "average"} or any(
        placed.label.role == "year" or "total" in placed.label.remarks for placed in context.near
    )
    is_inherited = not any(placed.label.has_subject for placed in context.near)
    flags = {
        "total": is_sum,
        "subtotal": "subtotal" in context.remarks,
        "cumulative": "cumulative" in context.remarks,
        "may_be_cumulative": any("cumulative" in placed.label.remarks for placed in (*context, *context.notes)),
        "of_which": "of_which" in context.remarks,
        "exact": is_exact,
        "coded": context.mapped.line
        or any(placed.label.item and not placed.label.has_words for placed in context.near),
        "gross": name == "gross" or context.first("properties", ("gross", "ncv"))[0] == {"gross"},
        "net": context.first("properties", ("gross", "ncv")) == ({"ncv"}, True),
        "distant_property": name and not any(placed.label.properties for placed in context.near),
        "use_said": any(placed.label.places for placed in context) or context.mapped.use,
        "own_use": context.mapped.use or any(each.label.places for each in context if each.role != "title"),
        "inherited": is_inherited,
        "under_a_row": is_inherited and any(each.role == "parent" for each in context.far),
        "listed_as_used": _is_listed_as_used(context),
        "in_or_out": any(
            each.role == "heading" and each.label.movements in ({"received"}, {"sent"}) and not each.label.has_subject
            for each in context.near
        )
        and not any(each.label.movements & {"bought", "sold", "transferred"} for each in context.near),
        "outflow": any(placed.label.movements & {"consumed", "sent", "sold"} for placed in context.near),
        "reversal": any(placed.label.is_a_reversal for placed in context.near),
        "packed": "area" in context.places and not any(label.movements or label.part_ids for label in own),
        "milled": "mill" in context.places,
        "add": context.mapped.rows,
        "complete": context.mapped.months,
        "qualified": meaning.part_ids
        or any(label.unknown or label.places - _MILLS or label.remarks & {"own", "imported"} for label in own),
        "unexplained": any(map(_has_a_strange_word, own)),
        "general": any("biomass" in label.subjects for label in own) and not any(label.fuels for label in own),
        addition_place(context): True,
    }
    meaning.flags = frozenset(flag for flag, holds in flags.items() if holds)
