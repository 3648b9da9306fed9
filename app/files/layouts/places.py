"""Decides where a material was used or a fuel was burnt."""

from app.files.layouts.label_context import LabelContext
from app.files.layouts.labels import ADDITIONS

GASES = ("natural_gas", "lpg")
USES = ("off_site", "power", "vehicles", "other", "equipment", "kiln")
_ENGINE_FUELS = ("diesel", "gasoline", "biodiesel", "lpg")
FLUIDS = (*_ENGINE_FUELS, *GASES, "fuel_oil", "crude_oil")


def addition_place(context: LabelContext) -> str:
    """Return cement_mill, raw_meal, raw_materials, or an empty string if no label says."""
    weak = ""
    for placed in (placed for placed in context if placed.role != "parent"):
        places, subjects = placed.label.places, placed.label.subjects
        is_title, is_near = placed.role == "title", placed in context.near
        to_cement = "cement_mill" in places or (not is_title and "cement" in subjects)
        to_kiln = "raw_meal" in places or (not is_title and ("kiln" in places or "clinker" in subjects))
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
    for placed in context:
        label, is_near = placed.label, placed in context.near
        if placed.role == "use" and label.unknown and not label.places:
            return ""
        uses = [use for use in USES if use in label.places]
        outside = outside or "non_kiln" in label.places
        not_there = {"vehicles", "equipment"} if not is_near else {"vehicles"} if label.fuels else set()
        if fuel not in FLUIDS and not_there.intersection(uses):
            # Tyres from the quarry's trucks are not burnt in them.
            if "kiln" in uses and is_near:
                return "kiln"
            continue
        if not uses and is_near and fuel in FLUIDS and set(label.subjects) & set(ADDITIONS):
            return ""
        if not uses and is_near and "electricity" in label.subjects:
            return "power"
        if uses == ["other"] and any(each.label.places == {"power"} for each in context.far[:1]):
            # A power station has a boiler, and so does a canteen.
            return ""
        if "kiln" in uses and len(uses) > 1 and not is_near:
            unclear = True
        elif uses and not (outside and uses == ["kiln"]):
            return "kiln" if uses == ["equipment", "kiln"] else uses[0]
        elif fuel in _ENGINE_FUELS and "quarry" in label.places and placed.role != "title":
            return "vehicles"
        elif fuel in (*_ENGINE_FUELS, *GASES) and label.places & {"cement_mill", "area"} and placed.role != "title":
            unclear = True
        unclear = unclear or bool(label.unknown and placed.role not in ("title", "supplier") and not label.has_subject)
        unclear = unclear or (is_near and any(len(word) > 4 for word in label.unknown) and placed.role != "supplier")
    if outside:
        return "other"
    return "" if unclear and fuel in _ENGINE_FUELS else "kiln"
