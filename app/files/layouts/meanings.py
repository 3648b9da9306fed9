"""Interprets a number's labels. The result is a target with its unit, a reason to leave it out, or a question."""

from dataclasses import replace

from app.domain.common_codes import CONFLICTING_FIELDS, MISSING_FIELD, UNIT_MISMATCH, UNKNOWN_FIELD
from app.domain.plant.labels import unit_label
from app.domain.text import Text, quoted
from app.files.codes import MISSING_UNIT, UNCLEAR_LABEL
from app.files.diagnostics import label_options
from app.files.facts.model import STOCKS, Meaning, PendingQuestion, TableInfo, Target
from app.files.layouts import targets
from app.files.layouts.label_context import LabelContext, PlacedLabel
from app.files.layouts.labels import ADDITIONS, Label
from app.files.layouts.outcome import Ambiguity, Outcome
from app.files.layouts.qualifiers import describe_part, reason_to_leave, set_period
from app.files.layouts.subjects import find_subject, property_of
from app.files.layouts.unit_search import find_unit, nearest_unit
from app.files.layouts.unknown import settle_unknown
from app.files.spelling import LONGEST_NAME, fold
from app.files.units import PHYSICAL, Unit, parse_unit
from app.files.vocabulary import ITEMS, NAMES_THAT_NEED_A_UNIT, Item, Keyword, Vocabulary

_NO_COLUMN = Text("The heading {label} is not known: correct it, say which plant or year it is, or leave it out.")
_NO_UNIT = Text("No cell, title or note gives the unit of {label}.")
_WRONG_UNIT = Text("{label} cannot be read in {typed}: it needs one unit, such as {unit}.")
_TWO_NAMES = Text("{label} is another line than the code beside it. Make them agree.")
_DETAILS = {"ncv_gj_per_unit": "GJ/unit", "co2_kg_per_gj": "kg CO2/GJ", "co2_t_per_t": "t CO2/t", "biomass_pct": "%"}
_PARTS = {"power_by_area": "MWh", "power_total": "MWh", "power_sold": "MWh", "heat": "TJ"}
_UNIT_OPTIONS = {"t": ("t", "kt"), "MWh": ("MWh", "kWh", "GWh"), "TJ": ("TJ", "GJ", "Gcal")}
_FUEL_UNIT_OPTIONS = ("t", "kt", "m3", "1000m3", "L", "gal", "GJ")
_BY_CONTEXT = (*ADDITIONS, "additions", "cao_pct", "mgo_pct", "toc_pct")


class Interpreter:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary

    def __call__(self, context: LabelContext, table_info: TableInfo) -> Meaning:
        subject, placed = find_subject(context)
        main = _main_label(context, placed)
        meaning = Meaning(table_info, main.label.text[:LONGEST_NAME] if main else "", main and main.position)
        set_period(meaning, context)
        unit = nearest_unit(context)
        item = self._item(context, unit, meaning)
        name = "" if item or context.mapped.line else property_of(context, subject, unit)
        if meaning.question:
            return meaning
        is_property = bool(name or (item and not item.measure.is_quantity))
        if reason := reason_to_leave(context, unit, subject, is_property):
            meaning.left = reason
            unit = unit or find_unit(context, subject, lambda each: each.is_quantity, True).unit
            if placed and unit and _is_left_by_a_word(context, placed, unit):
                otherwise = targets.quantity_target(context, subject, placed, unit)
                if isinstance(otherwise, Ambiguity) and placed.label.fuels:
                    otherwise = Target("fuel", placed.label.fuels[0].key)
                meaning.otherwise = otherwise if isinstance(otherwise, Target) and not otherwise.movement else None
            elif placed and unit and _is_energy_in_watts(context, subject, unit):
                meaning.otherwise, meaning.doubt = Target("lines", "grid_power"), _wrong_unit(meaning, unit, "MWh")
            return meaning
        if fuel := context.mapped.fuel:
            subject, name = "fuel", property_of(context, "fuel", unit)
            placed = PlacedLabel(Label(fuel, fuels=[Keyword("fuels", fuel, fuel)]), "label")
            others = [each._replace(label=replace(each.label, unknown=[], fuels=[])) for each in context.near]
            context = replace(context, near=[placed, *others])
        outcome: Outcome
        if item:
            outcome = Target(item.section, item.name)
        elif name:
            outcome = targets.property_target(name, context, subject, placed, unit)
        else:
            outcome = targets.quantity_target(context, subject, placed, unit)
        if isinstance(outcome, Target):
            _set_target(meaning, outcome, context, subject, name)
        elif isinstance(outcome, Ambiguity):
            message = outcome.message.format(label=quoted(meaning.label))
            meaning.question = PendingQuestion(UNCLEAR_LABEL, message, label_options(meaning.label, *outcome.entries))
        elif outcome:
            meaning.left = outcome
            if outcome == "movement" and unit and unit.is_electric and _is_in_store(context):
                meaning.otherwise = Target("lines", "grid_power")
            elif outcome == "movement" and placed and unit and unit.is_quantity:
                meaning.otherwise = _if_consumed(context, subject, placed)
        else:
            settle_unknown(meaning, context, unit, self._vocabulary)
        return meaning

    def _item(self, context: LabelContext, unit: Unit | None, meaning: Meaning) -> Item | None:
        """The line that a mapping, a code or a whole name gives, unless other labels make it something else."""
        if context.mapped.line or context.mapped.fuel:
            return self._vocabulary.find(context.mapped.line or "-")
        exact = [
            placed
            for placed in context.near
            if placed.label.item and placed.role not in ("supplier", "kiln", "unit", "format")
        ]
        coded = [placed for placed in exact if placed.role in ("code", "line") and not placed.label.has_words]
        if not exact or not (item := (coded or exact)[0].label.item):
            return None
        meaning.line = item.code
        others = [placed for placed in context.near if placed is not (coded or exact)[0] and placed.role != "unit"]
        if coded:
            for other in others:
                rival = other.label.item
                if item.is_input and (
                    other.role == "fuel" or (rival and rival.is_input and rival is not item and other.role != "heading")
                ):
                    at = coded[0].position if other.role == "fuel" else other.position
                    meaning.question = PendingQuestion(
                        CONFLICTING_FIELDS, _TWO_NAMES.format(label=quoted(other.label.text)), [], at
                    )
            return item
        # "Yeso en el cemento" is a share by name, but tonnes under it are the gypsum.
        units = [unit] if unit else [each for placed in (*context.far, *context.notes) for each in placed.label.units]
        is_a_share = not item.is_input and item.unit == "%" and "indicator" not in exact[0].label.remarks
        if is_a_share and any(each.is_quantity for each in units):
            meaning.line = ""
            return None
        qualified = _is_qualified(item, exact[0], others, context)
        by_area = unit and unit.is_electric and item.unit == "t"
        if exact[0].label.has_words and (item.name in _BY_CONTEXT or (item.is_input and (qualified or by_area))):
            return item if item.name == "additions" and not qualified else None
        return item


def _main_label(context: LabelContext, subject: PlacedLabel | None) -> PlacedLabel | None:
    """Choose the label by which readings and questions name the number."""
    named = context.naming
    with_subject = [placed for placed in named if placed.label.has_subject]
    in_row = [placed for placed in named if placed.role != "heading"]
    main = next(iter(with_subject or context.unknown or in_row or named), None)
    if subject and main and main.label.has_period and not (main.label.has_topic or main.label.unknown):
        # A year or a month says less than the title that names the figure.
        return subject
    return subject if subject in context.near and not (main and main.role == "code") else main


def _is_left_by_a_word(context: LabelContext, subject: PlacedLabel, unit: Unit) -> bool:
    """Whether a quantity is left out only for a word such as "change" or "marcha", beside its subject."""
    others = replace(context, near=[each for each in context.near if each is not subject])
    is_worded = subject in context.near and not subject.label.remarks & {"budget", "plan", "out_of_scope", "capacity"}
    return unit.is_quantity and is_worded and not (subject.label.dropped or reason_to_leave(others, unit, "", False))


def _is_energy_in_watts(context: LabelContext, subject: str, unit: Unit) -> bool:
    """Whether electricity that was bought or used is in kW or MW, which is often a slip for kWh or MWh."""
    is_used = any(each.label.movements & {"bought", "consumed"} for each in context.near)
    return subject == "electricity" and unit.typed.lower() in ("kw", "mw") and is_used and context.remarks <= {"plain"}


def _is_in_store(context: LabelContext) -> bool:
    """Electricity is never stocked, so such a heading is not its own."""
    return any(each.role == "heading" and each.label.movements & set(STOCKS) for each in context.near)


def _if_consumed(context: LabelContext, subject: str, placed: PlacedLabel) -> Target | None:
    """What a fuel or an addition is, if a word such as "production" or "loss" does not mean that it went unused."""
    if placed not in context.near or any(each.label.movements & {"sold", "quarried"} for each in context):
        return None
    if placed.label.fuels:
        return Target("fuel", placed.label.fuels[0].key)
    # A plant produces its own limestone, mostly for raw meal.
    return Target("lines", subject) if subject in ADDITIONS and subject != "limestone" else None


def _is_qualified(item: Item, name: PlacedLabel, others: list[PlacedLabel], context: LabelContext) -> bool:
    """Whether other labels change what a line's name means, as Stock does for Clinker produced."""
    for other in others:
        label = other.label
        if label.fuels or label.properties or set(label.subjects) - set(name.label.subjects):
            return True
        is_nearer = context.near.index(other) < context.near.index(name)
        if is_nearer or name.role == "heading" or (other.role == "heading" and not label.role):
            is_other_supply = item.unit == "MWh" and (label.places or label.remarks & {"own", "imported"})
            if is_other_supply or label.movements - name.label.movements:
                return True
    return False


def _set_target(meaning: Meaning, target: Target, context: LabelContext, subject: str, property_name: str) -> None:
    item = ITEMS.get(target.name) if target.kind in ("lines", "calcination") else None
    if item and not (item.is_input and _is_a_sum(context)):
        meaning.left = "calculated"
        return
    meaning.target, meaning.line = target, item.code if item else ""
    is_exact = bool(context.mapped.line or (item and any(placed.label.item is item for placed in context.near)))
    describe_part(meaning, context, property_name, is_exact)
    _set_unit(meaning, target, item, context, subject)
    headings = [placed for placed in context.near if placed.role == "heading"]
    is_unknown = headings and all(each in context.unknown and not each.label.is_known for each in headings)
    if is_unknown and context.has_other_columns and not meaning.question:
        text = headings[0].label.text
        meaning.target, meaning.label, meaning.position = None, text, headings[0].position
        options = label_options(text, {"plant": text})
        meaning.question = PendingQuestion(UNKNOWN_FIELD, _NO_COLUMN.format(label=quoted(text)), options)


def _set_unit(meaning: Meaning, target: Target, item: Item | None, context: LabelContext, subject: str) -> None:
    """Set the unit and its factor, or a question if the unit is missing or wrong."""
    usual = item.unit if item else _DETAILS[target.use] if target.kind == "detail" else _PARTS.get(target.name, "t")
    wanted = item.measure if item else parse_unit(usual)
    assert wanted
    is_fuel = target.kind == "fuel" or target.name in ("fuels", "alternative_fuels")

    def fits(unit: Unit) -> bool:
        if target.use == "ncv_gj_per_unit":
            return bool(unit.dimension == "GJ" and unit.per and unit.per.dimension in ("t", "m3", "unit"))
        if target.use == "co2_t_per_t" and unit.per and unit.per.dimension == "m3":
            return False
        return unit.is_quantity if is_fuel else unit.into(wanted) is not None

    unit, placed, misfit = find_unit(context, subject, fits, wanted.is_quantity)
    if placed and placed not in context.near and not context.mapped.unit:
        meaning.flags |= {"distant_unit"}
    is_exact = "exact" in meaning.flags
    names = {fold(each.label.text) for each in context.near if item and each.label.item is item}
    needs_unit = names and names <= NAMES_THAT_NEED_A_UNIT and not context.mapped.line
    has_default_unit = (is_exact and not needs_unit) or not wanted.is_quantity
    if unit and unit.name == "t" and unit.scale >= 1e6 and not context.mapped.unit:
        # Mt is also written for metric tonnes, and for thousands of them.
        meaning.flags |= {"doubtful_scale"}
    if unit and (unit.is_monthly or meaning.flags & {"distant_unit", "doubtful_scale"}):
        meaning.table_info.has_doubtful_units = True
    if unit and not unit.name and has_default_unit and not is_fuel:
        unit = replace(wanted, scale=unit.scale, typed=unit.typed)
    label = quoted(meaning.label)
    choices = _FUEL_UNIT_OPTIONS if is_fuel else _UNIT_OPTIONS.get(usual, (usual,))
    choices = (unit.typed, *choices) if unit and unit.is_bag else choices
    options = label_options(meaning.label, *({"unit": each} for each in choices))
    if unit and misfit and wanted.name != "other":
        is_ratio = not unit.is_quantity and unit.name != "unclear"
        if is_ratio and not is_exact and (unit.of_co2 or unit.per or target.kind in ("part", "detail")):
            meaning.target, meaning.left = None, "calculated" if unit.of_co2 else "ratio"
            # A fuel that is given only for a day or for a tonne of clinker was burnt all the same.
            is_a_rate = target.kind == "fuel" and not (target.movement or unit.of_co2) and unit.dimension in PHYSICAL
            if is_a_rate:
                meaning.otherwise, meaning.doubt = target, _wrong_unit(meaning, unit, usual)
            return
        message = _WRONG_UNIT.format(label=label, typed=quoted(unit.typed), unit=unit_label(usual))
        meaning.question = PendingQuestion(UNIT_MISMATCH, message, options, placed and placed.position)
        meaning.left = "ratio" if is_ratio else None
    elif not (unit and unit.name) and not has_default_unit:
        code = MISSING_FIELD if target.kind == "fuel" else MISSING_UNIT
        meaning.question = PendingQuestion(code, _NO_UNIT.format(label=label), options)
        meaning.left = "repeat" if target.kind == "part" or target.movement else None
    elif unit and is_fuel:
        meaning.unit, (meaning.fuel_unit, meaning.factor) = unit, unit.for_fuel()
    elif unit:
        meaning.unit, meaning.factor = unit, unit.into(wanted) or 1


def _wrong_unit(meaning: Meaning, unit: Unit, usual: str) -> PendingQuestion:
    message = _WRONG_UNIT.format(label=quoted(meaning.label), typed=quoted(unit.typed), unit=unit_label(usual))
    options = label_options(meaning.label, *({"unit": each} for each in _UNIT_OPTIONS[usual]))
    return PendingQuestion(UNIT_MISMATCH, message, options)


def _is_a_sum(context: LabelContext) -> bool:
    """Whether the row is an input. FICEM's files mark each row as a sum (an input) or as a calculated result."""
    return context.aggregation in ("", "sum", "suma")
