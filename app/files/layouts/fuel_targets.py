"""Chooses a number's fuel and use. A fuel's name also stands in lists of waste, supplies and emissions."""

from app.domain.text import Text
from app.files.facts.model import Target
from app.files.layouts.label_context import LabelContext, PlacedLabel
from app.files.layouts.labels import Label, is_a_list
from app.files.layouts.outcome import Ambiguity, Outcome
from app.files.layouts.places import FLUIDS, USES, fuel_use
from app.files.spelling import fold
from app.files.units import Unit

_WHICH_USE = Text("{label} does not say where the fuel is burnt.")
_TWO_FUELS = Text("{label} names more than one fuel. Give each its own figure, or say which it is.")
_OR_ITS_CO2 = Text("{label} may be the fuel, or the CO2 that it emits.")
_OR_WASTE = Text("{label} may be a fuel, or a waste that leaves the plant.")
CONVENTIONAL = ("coal", "anthracite", "lignite", "petcoke", "fuel_oil", "diesel", "gasoline", "lpg", "natural_gas")
_WASTES = ("mixed_industrial_waste", "other_fossil_waste", "other_biomass")
_OR_NOT_BURNT = Text("{label} names a fuel, but no label says that it is burnt. Say where it is, or leave it out.")
_GROUPS = {"fuels", "alternative_fuels", "heat"}
_LINKS = {"de", "del", "do", "da", "for", "of", "para", "en", "no", "na", "in", "con", "com", "with"}

WHICH_WASTE = Ambiguity(_OR_WASTE, [{"fuel": fuel} for fuel in _WASTES])


def fuel_target(context: LabelContext, placed: PlacedLabel, unit: Unit | None, moved: str | None) -> Outcome:
    fuels = list(dict.fromkeys(keyword.key for keyword in placed.label.fuels)) or ["other_biomass"]
    for general, special in (
        ("coal", "anthracite"),
        ("coal", "lignite"),
        ("coal", "petcoke"),
        ("wood", "impregnated_sawdust"),
        ("solvents", "impregnated_sawdust"),
        ("natural_gas", "lpg"),
        ("biodiesel", "diesel"),
    ):
        if {general, special} <= set(fuels) and not is_a_list(placed.label.text):
            fuels.remove(general)
    if len(fuels) > 1:
        return Ambiguity(_TWO_FUELS, [{"fuel": fuel} for fuel in fuels])
    is_in_a_ledger = moved != "" and context.has_consumption_column
    if not (context.mapped.fuel or is_in_a_ledger) and (question := _unless_burnt(context, placed, unit, fuels[0])):
        return question
    use = fuel_use(context, fuels[0])
    if use == "off_site" or moved is None:
        return "movement" if moved is None else "not_ours"
    if not use and not moved:
        return Ambiguity(_WHICH_USE, [{"use": each} for each in USES[:0:-1]])
    return Target("fuel", fuels[0], use or "kiln", moved)


def is_listed_as_a_fuel(context: LabelContext, placed: PlacedLabel) -> bool:
    """Whether something that is seldom burnt, such as packaging or grease, is said to be burnt or co-processed."""
    if placed not in context.near:
        return False
    section = [each for each in context.far if each.role == "section"][:1]
    groups = [each.label for each in (*context.near, *section) if each is not placed]
    in_group = any(label.subjects == ["alternative_fuels"] for label in groups)
    is_burnt = "alternative_fuels" in placed.label.subjects or any(each.label.is_burnt for each in context.near)
    is_burnt = is_burnt or (bool(placed.label.fuels) and any(label.is_burnt for label in groups))
    return is_burnt or (in_group and not placed.label.movements)


def may_be_a_fuel(context: LabelContext, foreign: PlacedLabel) -> bool:
    """Whether a word such as "water" may only be part of a name, beside a fuel or an unknown thing that drives."""
    if foreign not in context.near or "other_business" in foreign.label.remarks or "disposed" in context.remarks:
        return False
    others = (keyword.key for each in context.near if each is not foreign for keyword in each.label.fuels)
    is_in_a_name = foreign.label.order[0] == "unknown" or (foreign.role != "heading" and foreign.label.unknown)
    return bool(is_in_a_name) and ("vehicles" in foreign.label.places or any(each in CONVENTIONAL for each in others))


def _unless_burnt(context: LabelContext, placed: PlacedLabel, unit: Unit | None, fuel: str) -> Outcome:
    """Return None if the fuel is burnt, and otherwise a reason to leave it out or a question."""
    near = [each.label for each in context.near]
    if any(label.is_burnt or "kiln" in label.places or "alternative_fuels" in label.subjects for label in near):
        return None
    section = next((each.label for each in context.far if each.role == "section"), Label(""))
    own, is_waste = placed.label if placed in context.near else Label(""), fuel not in CONVENTIONAL
    if is_waste and any(
        "disposed" in label.remarks and not _GROUPS & set(label.subjects) for label in (*near, section)
    ):
        return "not_ours"
    is_among_raw = section.places & {"raw_meal", "raw_materials"} and not _GROUPS & set(section.subjects)
    if fuel == "shale" and (is_among_raw or context.places & {"raw_meal", "raw_materials", "quarry"}):
        return "raw_meal"
    if any("consumed" in label.movements for label in near) and not _only_describes(own):
        return None
    if fuel not in FLUIDS and is_among_raw and "raw_meal" in section.places and not section.places & set(USES):
        return Ambiguity(_OR_NOT_BURNT, [{"fuel": fuel}])
    if "consumed" in section.movements and not _only_describes(own):
        return None
    if "co2" in section.terms and len(section.text.split()) < 5 and not _says_burnt(section):
        return Ambiguity(_OR_ITS_CO2, [{"fuel": fuel}])
    if is_waste and section.subjects == ["foreign"] and not _says_burnt(section):
        return "not_ours"
    is_listed = any(
        each.role == "fuel" or _GROUPS & set(each.label.subjects) or each.label.properties for each in context
    )
    burners = {"kiln", "power"} if is_waste else set(USES)
    if (
        fuel == "tyres"
        and unit
        and unit.name == "pack"
        and not is_listed
        and any("vehicles" in each.label.places for each in context)
    ):
        return "not_ours"
    if is_listed or any(each.label.places & burners for each in context) or (unit and unit.dimension == "GJ"):
        return None
    if is_waste and "waste" in section.remarks and not any(_says_burnt(each.label) for each in context):
        return Ambiguity(_OR_WASTE, [{"fuel": fuel}])
    is_strange = any(len(word) > 3 for word in own.unknown) or "sent" in own.movements
    is_used = any("consumed" in each.label.movements for each in context)
    if _only_describes(own) or (is_waste and is_strange and not is_used):
        return Ambiguity(_OR_NOT_BURNT, [{"fuel": fuel}])
    return None


def _says_burnt(label: Label) -> bool:
    return bool(label.places or "consumed" in label.movements or _GROUPS & set(label.subjects))


def _only_describes(label: Label) -> bool:
    """Whether the label is of something unknown, and the fuel only says where: "Nitrogen for the coal silo"."""
    if label.order[:1] != ["unknown"] or not label.fuels:
        return False
    before = fold(label.text).partition(label.fuels[0].name.split()[0][:4])[0].split()
    return bool(before) and before[-1] in _LINKS
