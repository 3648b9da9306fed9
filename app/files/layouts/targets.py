"""Chooses the line or fuel of a number from its subject, its movement and its place."""

import re

from app.domain.text import Text
from app.files.choices import choose
from app.files.facts.model import STOCKS, Target
from app.files.layouts.electricity import electricity_target
from app.files.layouts.fuel_targets import WHICH_WASTE, fuel_target, is_listed_as_a_fuel, may_be_a_fuel
from app.files.layouts.label_context import LabelContext, PlacedLabel
from app.files.layouts.labels import ADDITIONS
from app.files.layouts.outcome import Ambiguity, Outcome
from app.files.layouts.places import GASES, USES, addition_place
from app.files.units import Unit

# Of two movements in one label, as in "purchases received", the earlier here is meant.
_MOVEMENTS = (
    "reversed", "stock_change", *STOCKS, "lost", "stock", "transferred", "sold", "consumed", "bought", "produced",
    "quarried", "received", "sent",
)  # fmt: skip
# The movements of a fuel or an addition that can give its consumption. An empty one is the consumption itself.
_STORE_MOVEMENTS = {
    "": "", "consumed": "", "bought": "bought", "received": "bought", "sent": "sent",
    "opening": "opening", "closing": "closing",
}  # fmt: skip


_WHICH_WAY = Text("{label} does not say which way the clinker went. As line 10b, what is received is positive.")
_WHO_BILLS = Text("{label} does not say whether the clinker was bought or sold.")
# A label that says its figure has line 10b's sign: "(+/-)", or "+ received / - sent".
_SIGNED = re.compile(r"±|\+ ?/ ?[-−]|\+ ?(?:in|rec|entr)\w* ?[/,;] ?[-−]", re.IGNORECASE)
_REVERSAL = Text("{label} may undo another movement. Take it off that movement's figure, or leave it out.")


def property_target(
    name: str, context: LabelContext, subject: str, placed: PlacedLabel | None, unit: Unit | None
) -> Outcome:
    if subject in ("fuel", "biomass") and placed and name in ("ncv", "gross", "factor", "biomass_pct"):
        by_mass = unit and unit.per and unit.per.dimension != "GJ"
        by_mass = by_mass or (
            not unit
            and any("mas" in each.label.text.lower() for each in context.near if "factor" in each.label.properties)
        )
        field = {"factor": "co2_t_per_t" if by_mass else "co2_kg_per_gj", "biomass_pct": name}.get(
            name, "ncv_gj_per_unit"
        )
        return Target("detail", placed.label.fuels[0].key if placed.label.fuels else "other_biomass", field)
    if name == "factor" and (
        subject == "electricity" or "grid" in context.places or (unit and unit.per and unit.per.is_electric)
    ):
        return "ratio" if context.places & {"power", "own_source"} else Target("lines", "grid_factor")
    if name in ("cao_pct", "mgo_pct"):
        elsewhere = subject not in ("", "clinker") or (
            subject == "" and context.first("places", ("raw_meal", "raw_materials"))[0]
        )
        if elsewhere or "raw_meal" in context.places:
            return "not_ours"
        return Target("calcination", "noncarbonate_" * bool(context.first("properties", ("noncarbonate",))[1]) + name)
    if name == "toc_pct" and subject in ("", "clinker"):
        return Target("calcination", name)
    if name == "factor" and subject == "clinker":
        return "calculated"
    return None if name in ("ncv", "gross") and context.unknown else "not_ours"


def _movement(context: LabelContext, own: PlacedLabel | None) -> tuple[str, bool]:
    """The movement, and whether a near label gives it."""
    if context.mapped.movement:
        return context.mapped.movement, True
    in_heading = [
        each for placed in context.near if placed.role == "heading" for each in STOCKS if each in placed.label.movements
    ]
    if in_heading and any(each.role != "heading" and each.label.movements == {"opening"} for each in context.near):
        # A stock card's first row, in its column of closing balances.
        return "opening", True
    found, is_near = context.first("movements", _MOVEMENTS, own.label if own and own in context.near else None)
    if not in_heading and any(each.role == "heading" and each.label.movements == {"stock"} for each in context.near):
        # A stock card's running balance, whatever moved in its row.
        found = found & set(STOCKS) or {"stock"}
    if reversal := next((each.label for each in context.near if each.label.is_a_reversal), None):
        found = reversal.movements - {"reversed"}
    movement = next((each for each in (*in_heading, *_MOVEMENTS) if each in found or each in in_heading), "")
    if (
        movement in ("reversed", "lost", "transferred")
        and not is_near
        and not any(movement in placed.label.movements for placed in context.far if placed.role == "section")
    ):
        return "", False
    if movement == "stock":
        if "comparison" in context.remarks:
            return "stock_change", True
        dated = next((placed.label for placed in context.near if "stock" in placed.label.movements), None)
        # An inventory is also a list of emissions.
        sections = (placed.label for placed in context.far if placed.role != "title" and not placed.label.unknown)
        if not dated and (context.places & set(USES) or not any("stock" in label.movements for label in sections)):
            return "", False
        return "opening" if dated and dated.period.months == 1 and dated.period.day < 2 else "closing", True
    return movement, is_near or bool(in_heading)


def quantity_target(context: LabelContext, subject: str, placed: PlacedLabel | None, unit: Unit | None) -> Outcome:
    """`placed` is the label that gives the subject. None is returned if the labels are not understood."""
    movement, is_near = _movement(context, placed)
    units = [unit] if unit else next((each.label.units for each in context.far if each.label.units), [])
    is_generated = unit or "power" in context.places
    if len(units) == 1 and units[0].is_electric and is_generated and _is_electricity(context, subject, placed):
        subject = "electricity"
    if subject in ("foreign", "co2"):
        # A parent row, or a title about CO2, does not explain an unknown quantity.
        is_remote = placed and (placed.role == "parent" or (placed.role == "title" and subject == "co2"))
        if is_remote and unit and unit.is_quantity and context.unknown:
            return None
        if subject == "foreign" and placed and unit and unit.is_quantity and is_listed_as_a_fuel(context, placed):
            return WHICH_WASTE
        if subject == "foreign" and placed and unit and unit.is_quantity and may_be_a_fuel(context, placed):
            return None
        return "not_ours" if subject == "foreign" else "calculated"
    if subject == "raw_material":
        is_added = context.first("places", ("cement_mill", "raw_meal", "raw_materials"))[0] == {"cement_mill"}
        return None if is_added else "raw_meal"
    if movement == "reversed" and subject:
        return Ambiguity(_REVERSAL, [])
    if subject == "electricity":
        return electricity_target(context, placed, movement, is_near)
    if subject == "clinker":
        return _clinker(context, placed, movement, is_near)
    if subject == "cement_substitutes":
        return Target("lines", subject) if movement not in ("bought", "received", *STOCKS) else "movement"
    if subject == "cement":
        return _cement(context, movement, is_near)
    if subject in ("bypass_dust", "kiln_dust"):
        is_doubtful = placed and (placed.label.unknown or "power" in placed.label.places)
        if movement == "lost" or (is_doubtful and "disposed" not in context.remarks):
            return None
        return "movement" if is_near and movement in (*STOCKS, "consumed") else Target("lines", subject)
    # Under the heading "Producción de cemento", gypsum is what went into it.
    is_for_cement = subject in ADDITIONS and any(
        "produced" in each.label.movements and ("cement_mill" in each.label.places or "cement" in each.label.subjects)
        for each in context.near
    )
    if (movement in ("produced", "quarried", "sold", "sent") and not is_near) or (
        is_for_cement and movement == "produced"
    ):
        movement = ""
    moved = _STORE_MOVEMENTS.get(movement)
    if subject in ADDITIONS:
        if "disposed" in context.remarks:
            return "not_ours"
        return None if placed and "foreign" in placed.label.subjects else _addition(context, subject, moved)
    if subject in ("fuel", "biomass") and placed:
        # Production is often the department that burns it. In a stock ledger it is what was made.
        is_department = movement == "produced" and not (placed.label.movements or context.has_consumption_column)
        # "Inyectado al calcinador" and "para producción de clínker" say what it was burnt for.
        is_burnt = movement in placed.label.movements & {"produced", "sold"} and (
            "kiln" in context.places or "clinker" in placed.label.subjects
        )
        return fuel_target(context, placed, unit, "" if is_department or is_burnt else moved)
    if subject in ("fuels", "alternative_fuels", "heat") and not context.unknown:
        if placed and placed.label.unknown and subject != "heat":
            return None
        return Target("part", subject) if moved == "" or (subject, movement) == ("heat", "produced") else "movement"
    return None if subject else _by_place_alone(context, unit, movement, is_near)


def _is_electricity(context: LabelContext, subject: str, placed: PlacedLabel | None) -> bool:
    """Whether a figure in kWh is electricity. It may instead be heat, or a fuel that is billed in kWh."""
    is_near = placed in context.near
    # "Autogeneración térmica" and "Generación a gas" are electricity, and "Gas para generación" is not.
    is_generated = placed is not None and placed.label.order[:1] in (["power"], ["own_source"])
    if subject != "fuel" or not placed or "electricity" in placed.label.subjects:
        return not (is_near and (subject == "foreign" or (subject == "heat" and not is_generated)))
    if placed.label.fuels[0].key in GASES:
        return placed.role == "parent" or is_generated
    return not is_near or bool(context.places & {"power", "area", "mill"})


def _cement(context: LabelContext, movement: str, is_near: bool) -> Outcome:
    from_the_mill = (movement == "received" and "cement_mill" in context.places) or (
        "mill" in context.places and not is_near
    )
    if movement in ("", "produced") or from_the_mill or (movement == "consumed" and not is_near):
        return Target("lines", "cement_produced")
    return Target("part", "cement_sold") if movement in ("sold", "sent") else "movement"


def _by_place_alone(context: LabelContext, unit: Unit | None, movement: str, is_near: bool) -> Outcome:
    """Interpret labels with no subject, such as "Molienda de cemento" or "Adiciones"."""
    place = context.first("places", ("cement_mill", "raw_meal", "raw_materials", "quarry"))[0]
    is_mass = unit and unit.dimension == "t"
    if ("raw_meal" in place and (is_mass or not (unit and unit.is_quantity))) or (place == {"quarry"} and is_mass):
        return "raw_meal"
    telling = (each.label for each in context.near if each.role != "heading" or each.label.has_topic)
    if context.unknown or any(label.unknown for label in telling):
        return None
    if place == {"cement_mill"} and not (context.places or is_near) and _is_the_rest(context):
        return Target("lines", "other_additions")
    made_by = context.first("places", ("kiln", "cement_grinding", "raw_meal"))[0]
    if movement == "produced" and is_near and is_mass and len(made_by) == 1:
        return Target("lines", "clinker_produced" if made_by == {"kiln"} else "cement_produced")
    is_used, is_grinding = _STORE_MOVEMENTS.get(movement) == "", "cement_grinding" in context.places
    terms = {term for each in context.near if "cement_mill" in each.label.places for term in each.label.terms}
    if is_grinding and len(terms) == 1 and (movement == "produced" or not is_near):
        return Target("lines", "cement_produced")
    if "cement_mill" in context.places and is_used and (not is_grinding or len(terms) > 1):
        return Target("part", "additions")
    if "raw_materials" in context.places or movement in ("sold", "sent", "lost", *STOCKS):
        return "raw_meal" if is_used else "movement"
    return None


def _is_the_rest(context: LabelContext) -> bool:
    """Whether the row is called only Others."""
    return any(choose("use", each.label.text) == "other" for each in context.naming)


def _clinker(context: LabelContext, placed: PlacedLabel | None, movement: str, is_near: bool) -> Outcome:
    moves = {each for near in context.near for each in near.label.movements} | {movement}
    elsewhere = bool(placed and placed.label.plant and moves & {"sent", "received"})
    if "transferred" in moves or elsewhere:
        ways = moves & {"received", "sent"}
        if placed and "cement" in placed.label.subjects:
            return Ambiguity(_WHICH_WAY, [{"line": "10c"}, {"line": "10b"}])
        if len(ways) != 1 and any(_SIGNED.search(each.label.text) for each in context.near):
            return Target("lines", "clinker_transferred")
        if len(ways) != 1:
            return Ambiguity(_WHICH_WAY, [{"line": "10b"}])
        return Target("part", f"clinker_{ways.pop()}")
    if "invoiced" in context.remarks and "imported" not in context.remarks:
        return Ambiguity(_WHO_BILLS, [{"line": "9"}, {"line": "10"}])
    if movement in STOCKS:
        return Target("part", "clinker_stock", movement=movement)
    for_cement = (
        "cement_mill" in context.places
        or "mill" in context.places
        or bool(placed and "cement" in placed.label.subjects[1:])
    )
    in_section = any(movement in each.label.movements for each in context.far[:1] if each.role == "section")
    has_left = (is_near and movement == "consumed") or ((is_near or in_section) and movement in ("sold", "sent"))
    if placed and placed.label.is_burnt and not for_cement:
        movement = "produced"
    elif "imported" in context.remarks and not has_left and not for_cement:
        movement = "bought"
    elif ((not is_near or movement == "sent") and for_cement) or (
        not movement
        and (
            context.first("places", ("cement_mill", "kiln"))[0] == {"cement_mill"}
            or any("cement" in each.label.subjects for each in context.near)
            # A table by type of cement lists what went into each.
            or any(each.label.role == "supplier" and "cement" in each.label.subjects for each in context.far)
        )
    ):
        movement = "consumed"
    names = {
        "": "clinker_produced",
        "produced": "clinker_produced",
        "bought": "clinker_bought",
        "received": "clinker_bought",
        "sold": "clinker_sold",
        "sent": "clinker_sold",
        "consumed": "clinker_consumed",
        "stock_change": "clinker_stock_change",
    }
    return Target("lines", names[movement]) if movement in names else "movement"


def _addition(context: LabelContext, subject: str, moved: str | None) -> Outcome:
    place = addition_place(context)
    if place == "raw_meal":
        return "raw_meal"
    return "movement" if moved is None else Target("lines", subject, movement=moved)
