"""Chooses the line of a figure of electricity: bought, generated, sold or used."""

from dataclasses import replace

from app.files.diagnostics import Reason
from app.files.facts.model import STOCKS, Target
from app.files.layouts.label_context import LabelContext, PlacedLabel
from app.files.layouts.labels import Label, is_a_list
from app.files.spelling import fold

_INFLOWS = {"bought", "received"}
_AREAS = (
    "kiln",
    "raw_meal",
    "raw_materials",
    "cement_mill",
    "mill",
    "quarry",
    "area",
    "other",
    "equipment",
    "laboratory",
)


def electricity_target(
    context: LabelContext, subject: PlacedLabel | None, movement: str, is_near: bool
) -> Target | Reason | None:
    """`subject` is the label that names electricity. None means that the labels are not understood."""
    if context.first("places", ("to_clinker",))[0]:
        return Target("lines", "power_to_clinker")
    if movement in ("sold", "sent") and is_near:
        return Target("part", "power_sold")
    if movement in ("lost", *STOCKS):
        return "movement"
    whole = (each.label for each in context.near if each is subject or "plant" in fold(each.label.text))
    if any("total" in label.remarks and "consumed" in label.movements for label in whole):
        # The plant's whole consumption often ends the section of its last supply.
        context = replace(context, far=[])
    elif "total" in context.remarks and "of_which" not in context.remarks:
        # A total is not of the supply in the row above it.
        context = replace(context, far=[each for each in context.far if each.role != "parent"])
    if line := _line_by_supply(context, movement):
        return Target("lines", line)
    if context.places & set(_AREAS) or any(_names_a_product(each.label) for each in context.near):
        return Target("part", "power_by_area")
    if _has_unknown_qualifier(context, subject):
        return None
    return Target("lines", "power_consumed") if subject in context.near else Target("part", "power_total")


def _line_by_supply(context: LabelContext, movement: str) -> str:
    """Return the line given by the nearest label that says whether the power is bought or the plant's own."""
    moves = {each for near in context.near for each in near.label.movements}
    section_says_used = any("consumed" in far.label.movements for far in context.far if far.role != "title")
    is_used = "consumed" in moves or (movement == "consumed" and not moves and section_says_used)
    for placed in context:
        label, is_near = placed.label, placed in context.near
        from_generator = bool(label.places & {"power", "own_source"})
        is_made = "produced" in label.movements and not _names_a_product(label)
        is_own = from_generator or (is_near and ("own" in label.remarks or bool(label.fuels) or is_made))
        is_bought = bool("grid" in label.places or "imported" in label.remarks or label.movements & _INFLOWS)
        # A title on purchases and consumption does not say which this figure is.
        is_bought = is_bought and (is_near or "grid" in label.places or not is_a_list(label.text))
        # Solar power that is bought is grid power.
        only_bought = is_bought and (not is_own or (is_near and "power" not in label.places and not _says_both(label)))
        if only_bought and (is_near or placed.role == "section" or not context.places & set(_AREAS)):
            if placed.role != "title" or "electricity" in label.subjects:
                return "grid_power"
        elif is_own and is_bought and is_near:
            return "power_consumed"
        elif is_own and not is_bought:
            if placed.role == "title" or (placed.role == "parent" and "of_which" not in context.remarks):
                continue
            return "power_generated" if ("produced" in moves or from_generator) and not is_used else "own_power_used"
    return ""


def _says_both(label: Label) -> bool:
    """Whether the label adds the plant's own power to the grid's, as "red + propia" does."""
    return "own" in label.remarks and is_a_list(label.text)


def _names_a_product(label: Label) -> bool:
    return bool({"clinker", "cement"} & set(label.subjects))


def _has_unknown_qualifier(context: LabelContext, subject: PlacedLabel | None) -> bool:
    """Whether unknown words may make this a part of the plant's power."""
    if subject is None or subject not in context.near:
        return bool(context.unknown)
    nearer = context.near[: context.near.index(subject)]
    in_other_label = any(each.role == "heading" or each in nearer for each in context.unknown)
    return in_other_label or any(len(word) > 3 for word in subject.label.unknown)
