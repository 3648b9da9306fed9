"""Handles a number whose labels name no line or fuel: leaves it out if it is a total or a ratio, or else asks."""

from rapidfuzz import fuzz

from app.domain.common_codes import MISSING_FIELD
from app.domain.plant.labels import fuel_label
from app.domain.plant.lines.catalogue import UNKNOWN_LINE
from app.domain.plant.request.entry import UNKNOWN_FUEL
from app.domain.text import LANGS, ComputedText, Lang, Text, quoted
from app.files.codes import MISSING_HEADER
from app.files.diagnostics import label_options
from app.files.facts.model import Meaning, PendingQuestion
from app.files.layouts.label_context import LabelContext
from app.files.spelling import LONGEST_NAME, fold
from app.files.units import Unit
from app.files.vocabulary import Vocabulary, label_of

_NO_LINE = Text("No line or fuel is called {label}. Say which it is, or leave it out.")
_NO_FUEL = Text("No fuel is called {label}. For a waste of your own, give its category, and its name under Own name.")
_NEAREST = Text(" Did you mean {name}?")
_UNNAMED = Text("No label says of which line or fuel this figure is. Fill that in.")
_FUEL_OPTIONS = ("coal", "mixed_industrial_waste", "other_fossil_waste", "other_biomass")


def settle_unknown(meaning: Meaning, context: LabelContext, unit: Unit | None, vocabulary: Vocabulary) -> None:
    in_row = [placed.label for placed in context.naming if placed.role != "heading"]
    says_total = "total" in context.remarks and not context.unknown and any("total" in each.remarks for each in in_row)
    # A total in one label does not explain an unknown name in another.
    is_named = any(label.unknown and not label.is_bare_total for label in in_row)
    if says_total or (any(label.is_bare_total for label in in_row) and not is_named):
        meaning.left = "total"
        return
    if unit and _is_a_ratio(unit, context):
        meaning.left = "calculated" if unit.of_co2 else "ratio"
        return
    meaning.unit = unit
    is_moved = any(placed.label.movements & {"consumed", "produced"} for placed in context.near)
    if is_moved or any(placed.label.fuels for placed in context):
        meaning.flags |= {"may_count"}
    candidates = context.unknown or [
        placed
        for placed in context.naming
        if placed.label.unknown or placed.label.has_topic or (placed.role != "heading" and placed.label.text)
    ]
    if not candidates:
        has_heading = any(placed.role == "heading" for placed in context.naming)
        code, message = (MISSING_FIELD, _UNNAMED) if has_heading else (MISSING_HEADER, MISSING_HEADER.meaning)
        meaning.label, meaning.position, meaning.question = "", None, PendingQuestion(code, message, [])
        return
    meaning.label, meaning.position = candidates[0].label.text[:LONGEST_NAME], candidates[0].position
    is_fuel = candidates[0].role == "fuel"
    message = (_NO_FUEL if is_fuel else _NO_LINE).format(label=quoted(meaning.label))
    entries = _likely_entries(context, unit, is_fuel)
    if nearest := vocabulary.nearest(meaning.label, unit):
        name = fuel_label(nearest) if isinstance(nearest, str) else label_of(nearest)
        message += _NEAREST.format(name=ComputedText(_suggested, name, meaning.label))
        entries.insert(0, {"fuel": nearest} if isinstance(nearest, str) else {"line": nearest.code or nearest.name})
    options = label_options(meaning.label, *entries)
    meaning.question = PendingQuestion(UNKNOWN_FUEL if is_fuel else UNKNOWN_LINE, message, options)


def _is_a_ratio(unit: Unit, context: LabelContext) -> bool:
    """Whether the unit is neither a quantity's nor a calorific value's."""
    is_energy_per_fuel = unit.dimension == "GJ" and unit.per and unit.per.dimension in ("t", "m3")
    is_calorific = is_energy_per_fuel and context.first("properties", ("ncv", "gross"))[0]
    return not (unit.is_quantity or unit.name in ("unclear", "") or is_calorific)


def _likely_entries(context: LabelContext, unit: Unit | None, is_fuel: bool) -> list[dict[str, str]]:
    if unit and unit.is_electric:
        return [{"line": code} for code in ("33c", "33aa", "33a", "33")]
    if is_fuel or any({"fuels", "alternative_fuels", "biomass"} & set(placed.label.subjects) for placed in context):
        return [{"fuel": fuel} for fuel in _FUEL_OPTIONS]
    return [{"line": "17"}] if context.first("places", ("cement_mill",))[0] else []


def _suggested(lang: Lang, name: Text, typed: str) -> str:
    """The name in the language that is most like what was typed; in the reader's language if none is like it."""
    alike = [name[each] for each in (lang, *LANGS) if fold(name[each])[:2] == fold(typed)[:2]]
    return quoted(max(alike, key=lambda each: fuzz.ratio(fold(each), fold(typed)), default=name[lang]))
