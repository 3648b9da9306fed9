"""Finds a number's unit among its labels."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from app.files.layouts.label_context import LabelContext, PlacedLabel
from app.files.layouts.labels import ADDITIONS
from app.files.layouts.subjects import subject_of
from app.files.units import Unit

_MARK = re.compile(r"\(\d\)")
_FAMILIES = {"fuels": ("fuel", "biomass"), "alternative_fuels": ("fuel", "biomass")}


class FoundUnit(NamedTuple):
    """A unit and the label that gives it. `misfit` means that the unit is wrong for this figure."""

    unit: Unit | None = None
    placed: PlacedLabel | None = None
    misfit: bool = False


def nearest_unit(context: LabelContext) -> Unit | None:
    """Guess the unit before the number's subject is known. A unit such as % or USD wins over a quantity's."""
    if near := [unit for placed in context.near for unit in placed.label.units if unit.name]:
        return next((unit for unit in near if not unit.is_quantity), near[0])
    far = next((placed for placed in context.far if placed.label.units and placed.role != "parent"), None)
    if not far or len(far.label.units) > 1 or not (unit := far.label.units[0]).name:
        return None
    # A title's unit may be that of other rows.
    is_sure = far.role != "title" or (far.label.has_topic and not unit.is_quantity)
    return unit if is_sure or not any(placed.label.has_subject for placed in context.near) else None


def find_unit(context: LabelContext, subject: str, fits: Callable[[Unit], bool], is_quantity: bool) -> FoundUnit:
    mapped = [
        (unit, placed)
        for placed in context
        if placed.label.mapped and placed.label.mapped.unit
        for unit in placed.label.units
    ]
    if mapped and (mapped[0][1] in context.near or not any(placed.label.units for placed in context.near)):
        return FoundUnit(*mapped[0], misfit=not fits(mapped[0][0]))
    near = [(unit, placed) for placed in context.near for unit in placed.label.units if unit.name]
    if bags := [each for each in near if each[0].is_bag]:
        near = [each for each in near if not (each[0].is_bag or each[0].name == "pack")] or bags
        in_title = (unit for placed in context.far if placed.role != "parent" for unit in placed.label.units)
        if near is bags and bags[0][1].role != "unit" and any(unit.dimension == "t" for unit in in_title):
            return FoundUnit(*bags[0], misfit=True)
    for placed in context.near:
        if placed.role == "unit" and not placed.label.units:
            return FoundUnit(Unit("unclear", typed=placed.label.text), placed, True)
    wrong = [(unit, placed) for unit, placed in near if not fits(unit) and unit.is_quantity != is_quantity]
    right = [(unit, placed) for unit, placed in near if fits(unit)]
    if is_quantity and wrong:
        return FoundUnit(*wrong[0], True)
    if not right:
        # The unit of a fuel's row is not that of its calorific value.
        others = [each for each in near if is_quantity or not each[0].is_quantity]
        if others and not (is_quantity and others[0][1].role == "heading" and _far(context, subject, fits).unit):
            return FoundUnit(*others[0], True)
        found = _far(context, subject, fits)
    else:
        energy = [each for each in right if each[1].role == "heading" and each[0].dimension == "GJ"]
        found = FoundUnit(*(energy or right)[0])
        for unit, placed in right:
            if found.unit and unit.dimension == found.unit.dimension and unit.into(found.unit) not in (1, None):
                if found.placed and found.placed.role == "format":
                    break
                if not (placed.role == "heading" and found.placed and found.placed.role == "heading"):
                    return FoundUnit(unit, placed, True)
    return _scaled(found, context) if is_quantity else found


def _applies(placed: PlacedLabel, subject: str) -> bool:
    """Whether a far label's unit applies to this subject. A note about fuels does not apply to cement."""
    about = (
        {"fuel"}
        if placed.label.fuels
        else {each for name in placed.label.subjects for each in _FAMILIES.get(name, (name,))}
    )
    if placed.role == "note":
        about |= set(ADDITIONS) if placed.label.places & {"cement_mill", "raw_materials"} else set()
        about |= {"clinker", "cement"} if "produced" in placed.label.movements else set()
        return not about or subject in about
    return placed.role != "parent" or subject == subject_of(placed.label)


def _far(context: LabelContext, subject: str, fits: Callable[[Unit], bool]) -> FoundUnit:
    own_fuels = {keyword.key for placed in context.near for keyword in placed.label.fuels}
    notes = [
        placed
        for placed in context.notes
        if not placed.label.fuels or own_fuels & {keyword.key for keyword in placed.label.fuels}
    ]
    # A numbered footnote is for the labels that bear its number.
    notes = [
        note
        for note in notes
        if not (mark := _MARK.match(note.label.text)) or any(mark[0] in placed.label.text for placed in context)
    ]
    # A note on this very subject goes before a title on all.
    exact = sorted((placed for placed in notes if placed.label.has_topic), key=lambda placed: not placed.label.fuels)
    sections = [placed for placed in context.far if placed.role != "title"]
    for placed in (*sections, *exact, *context.far, *notes):
        units = [unit for unit in placed.label.units if unit.name and fits(unit)]
        if units and _applies(placed, subject):
            if len({(unit.name, unit.scale) for unit in units}) == 1:
                return FoundUnit(units[0], placed)
            if placed.role != "title":
                break
    return FoundUnit()


def _scaled(found: FoundUnit, context: LabelContext) -> FoundUnit:
    """Apply a scale that is written apart from the unit, as in "Figures in thousands"."""
    for placed in (*context, *context.notes):
        for scale in (unit for unit in placed.label.units if not unit.name):
            if found.unit is None:
                return FoundUnit(scale, placed)
            if found.unit.scale == 1 and (placed in context.near or found.unit.name not in ("kt", "Gg", "GWh", "TJ")):
                typed = f"{found.unit.typed} ({scale.typed})"
                return FoundUnit(replace(found.unit, scale=scale.scale, typed=typed), found.placed)
    return found
