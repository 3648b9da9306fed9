"""Decides where a material was used or a fuel was burnt."""

from app.files.layouts.label_context import LabelContext, PlacedLabel
from app.files.layouts.labels import ADDITIONS, Label

GASES = ("natural_gas", "lpg")
USES = ("off_site", "power", "vehicles", "other", "equipment", "kiln")
_ENGINE_FUELS = ("diesel", "gasoline", "biodiesel", "lpg")
_WORDS_IN_A_SECTION = 8
FLUIDS = (*_ENGINE_FUELS, *GASES, "fuel_oil", "crude_oil")


def addition_place(context: LabelContext) -> str:
    """Return cement_mill, raw_meal, raw_materials, or an empty string if no label says."""
    weak, is_gypsum = "", any("gypsum" in placed.label.subjects for placed in context.near)
    for placed in (placed for placed in context if placed.role != "parent"):
        places, subjects = placed.label.places, placed.label.subjects
        is_title, is_near = placed.role == "title", placed in context.near
        to_cement = "cement_mill" in places or (not is_title and "cement" in subjects)
        # A sentence may mention clinker for any reason, and gypsum often follows the clinker in its section.
        is_loose = is_title or (not is_near and (is_gypsum or len(placed.label.text.split()) > _WORDS_IN_A_SECTION))
        to_kiln = "raw_meal" in places or (not is_loose and ("kiln" in places or "clinker" in subjects))
        # A section such as "Raw materials and additions" holds both.
        is_mixed = {"raw_materials", "cement_mill"} <= places and not ("cement" in subjects or is_title or is_near)
        if to_cement != to_kiln and not is_mixed:
            return "cement_mill" if to_cement else "raw_meal"
        if "cement_mill" in places and is_near:
            return "cement_mill"
        if "raw_meal" in places and "cement_mill" not in places:
            return "raw_meal"
        if places & {"raw_materials", "quarry"} and not to_cement:
            weak = "raw_materials"
        if to_cement or to_kiln:
            break
    return weak


def fuel_use(context: LabelContext, fuel: str) -> str:
    """Return the fuel's use, which is the kiln by default. An empty string means that the user must be asked."""
    if context.mapped.use:
        return context.mapped.use
    outside = unclear = False
    # A title about fuels goes before one that may only name a department, such as the laboratory.
    for placed in sorted(context, key=lambda each: each.role == "title" and not _is_about_fuel(each.label)):
        label, is_near = placed.label, placed in context.near
        uses = _uses_in(placed, is_near, fuel)
        outside = outside or "non_kiln" in label.places
        if _needs_a_question(placed, is_near, uses, fuel, context):
            return ""
        if not uses and is_near and "electricity" in label.subjects:
            return "power"
        if uses == ["equipment"] and fuel in _ENGINE_FUELS and "quarry" in label.places:
            return "vehicles"
        if "kiln" in uses and len(uses) > 1 and not is_near:
            unclear = True
        elif uses and not (outside and uses == ["kiln"]):
            return "kiln" if uses in (["equipment", "kiln"], ["other", "kiln"]) and not outside else uses[0]
        elif fuel in _ENGINE_FUELS and "quarry" in label.places and placed.role != "title":
            return "vehicles"
        elif label.places & {"cement_mill", "area", "laboratory"} and placed.role != "title":
            unclear = True
        unclear = unclear or bool(label.unknown and placed.role not in ("title", "supplier") and not label.has_subject)
        unclear = unclear or (is_near and any(map(_may_be_a_use, label.unknown)) and placed.role != "supplier")
    if outside:
        return "other"
    return "" if unclear and fuel in _ENGINE_FUELS else "kiln"


def _may_be_a_use(word: str) -> bool:
    """An unknown word may be one, but not a grade such as S50."""
    return len(word) > 4 or (len(word) == 4 and word.isalpha())


def _is_about_fuel(label: Label) -> bool:
    return bool(label.fuels or {"fuels", "alternative_fuels"} & set(label.subjects) or "consumed" in label.movements)


def _uses_in(placed: PlacedLabel, is_near: bool, fuel: str) -> list[str]:
    """The uses that a label names and that this fuel can have. Tyres from the quarry's trucks are not burnt in them."""
    label = placed.label
    if fuel in FLUIDS or (is_near and not label.fuels):
        unlikely: tuple[str, ...] = ()
    elif placed.role == "title" and not _is_about_fuel(label):
        unlikely = ("vehicles", "equipment", "other")
    else:
        unlikely = ("vehicles",) if is_near else ("vehicles", "equipment")
    # A laboratory burns a little gas, and it also signs the reports on the kiln's fuels.
    places = label.places | ({"other"} if "laboratory" in label.places and is_near and fuel in FLUIDS else set())
    return [use for use in USES if use in places and use not in unlikely]


def _needs_a_question(placed: PlacedLabel, is_near: bool, uses: list[str], fuel: str, context: LabelContext) -> bool:
    label = placed.label
    if placed.role == "use" and label.unknown and not label.places:
        return True
    if not uses:
        # Gas for the slag dries it.
        return is_near and fuel in FLUIDS and not set(ADDITIONS).isdisjoint(label.subjects)
    if {"other", "kiln"} == label.places & {*USES, "non_kiln"} and is_near:
        # "Horno, calentamiento" is the kiln's. "Secado de refractario del horno" may be.
        return label.order.index("other") < label.order.index("kiln")
    # A power station has a boiler, and so does a canteen.
    return uses == ["other"] and any(each.label.places == {"power"} for each in context.far[:1])
