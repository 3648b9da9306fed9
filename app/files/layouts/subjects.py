"""What a number is of: its subject, and whether it is a quantity or a property such as a calorific value."""

from app.files.layouts.label_context import LabelContext, PlacedLabel
from app.files.layouts.labels import ADDITIONS, Label
from app.files.layouts.places import FLUIDS
from app.files.spelling import fold
from app.files.units import Unit

# Of two subjects in different labels, as in Clínker > Caliza, the earlier here is the one counted.
_PRECEDENCE = (
    "co2", "foreign", "cement_substitutes", "fuel", "raw_material", *ADDITIONS, "bypass_dust", "kiln_dust", "biomass",
    "electricity", "heat", "alternative_fuels", "fuels", "clinker", "cement",
)  # fmt: skip
_RANK = {subject: rank for rank, subject in enumerate(_PRECEDENCE)}
_MINERALS = ("raw_material", *ADDITIONS)
_PROPERTIES = ("co2_pct", "gross", "ncv", "factor", "biomass_pct", "cao_pct", "mgo_pct", "toc_pct")


def subject_of(label: Label) -> str:
    """Return a label's subject. CO2, fuel, power and heat win; otherwise the first one does."""
    if "other_business" in label.remarks and label.subjects[0] in _MINERALS:
        return "foreign"
    if label.fuels and not ("co2" in label.subjects or label.subjects[:1] == ["foreign"] or _is_a_mineral(label)):
        return "fuel"
    if "heat" in label.subjects and (share := {"biomass", "alternative_fuels"} & set(label.subjects)):
        return max(share)
    subjects = [each for each in label.subjects if each not in ("fuels", "alternative_fuels")] or label.subjects
    if subjects[:1] == ["raw_material"] and set(subjects) & set(ADDITIONS):
        subjects = subjects[1:]
    if subjects[:1] in (["clinker"], ["cement"]) and set(label.subjects) & {"fuels", "alternative_fuels"}:
        return "fuels"
    return next((each for each in ("co2", "electricity", "heat") if each in subjects), subjects[0] if subjects else "")


def _is_a_mineral(label: Label) -> bool:
    """Whether a solid fuel only describes the mineral that the label starts with, as in "Cenizas de carbón"."""
    if label.order[0] == "cement" and all(keyword.name == "blend" for keyword in label.fuels):
        return True
    is_solid = not any(keyword.key in FLUIDS for keyword in label.fuels)
    return label.order[0] in _MINERALS and is_solid and not (label.is_burnt or label.places & {"kiln", "other"})


def find_subject(context: LabelContext) -> tuple[str, PlacedLabel | None]:
    """Return the number's subject and its label. Sections and titles are used when the near labels have none."""
    named = [
        (subject_of(placed.label), placed) for placed in context.near if placed.label.fuels or placed.label.subjects
    ]
    # A group such as "Water and energy" does not make the power under it water.
    named = [
        each
        for at, each in enumerate(named)
        if not (
            at
            and each[0] in ("co2", "foreign")
            and each[1].role != "heading"
            and len(set(each[1].label.subjects)) + ("plain" in each[1].label.remarks) > 1
        )
    ]
    section = next((placed for placed in context.far if placed.role == "section"), None)
    are_minerals = all(
        set(placed.label.subjects[:1]) <= set(ADDITIONS) and not placed.label.fuels for _, placed in named
    )
    if section and section.label.subjects[:1] == ["cement_substitutes"] and are_minerals:
        return "cement_substitutes", section
    best = min(named, key=lambda each: _RANK[each[0]], default=None)
    if best and best[0] not in ("fuels", "heat"):
        return best
    if not best and "raw_meal" in context.places and not context.first("properties", _PROPERTIES)[1]:
        return (
            ("electricity", None)
            if any("electricity" in each.label.subjects for each in context.far[:2] if each.role != "parent")
            else ("", None)
        )
    is_strange = any(
        placed.label.unknown
        and not _starts_with_its_part(placed.label)
        and placed.role not in ("heading", "supplier", "unit", "format")
        for placed in context.near
    )
    for placed in context.far:
        # A title with other words, such as a company's name, names no subject.
        if (subject := subject_of(placed.label)) and not (
            placed.role == "title" and subject == "cement" and not all(map(str.isdigit, placed.label.unknown))
        ):
            label = placed.label
            is_single = (
                len({keyword.key for keyword in label.fuels} or set(label.subjects) - {"fuels"}) <= 1
                or "cement_mill" in label.places
            )
            if best:
                return (subject, placed) if subject == "fuel" and is_single and placed.role != "title" else best
            if is_strange and placed.role == "parent" and not any(each.label.units for each in context.near):
                # An unknown row with no unit is not a part of the row above it.
                break
            is_brand = subject == "cement" and context.section_lacks_subjects and placed.role == "section"
            # "Vendido a Molienda Norte" under a section on clinker.
            is_traded = (
                subject == "clinker"
                and placed.role == "section"
                and any(each.label.movements & {"bought", "sold", "transferred"} for each in context.near)
            )
            if (is_single or placed.role != "title") and (
                not is_strange or is_brand or is_traded or subject in ("foreign", "co2", "electricity")
            ):
                return subject, placed
            if not context.unknown or subject not in ("cement", "clinker"):
                break
    return best or ("", None)


def _starts_with_its_part(label: Label) -> bool:
    """A label such as "Tipo I Andino" is a part of the row above. "Material X (lote 4)" may be anything."""
    first = fold(label.text)[:3]
    return any(mark.startswith(("#", "supplier ", first)) for mark in label.part_ids)


def property_of(context: LabelContext, subject: str, unit: Unit | None) -> str:
    """Return the property that the number is, such as ncv, judged by words or unit. It is empty for a quantity."""
    found = context.first("properties", _PROPERTIES)[0]
    said = next((each for each in _PROPERTIES if each in found), "")
    # In "MMBtu (PCI)" the word gives the basis of a quantity. Only a heading overrules its row's unit.
    headed = [placed.label for placed in context.near if placed.role == "heading" and placed.label.properties]
    is_own = not headed or any(
        unit in placed.label.units for placed in context.near if placed.role in ("format", "heading")
    )
    if unit and unit.is_quantity and is_own:
        return ""
    giving = next((placed.label for placed in context if placed.label.properties), Label(""))
    if not unit and giving.units and all(each.is_quantity for each in giving.units):
        return ""
    if subject in ("fuel", "biomass") and unit and unit.per and not _is_per_product(context, unit):
        if unit.of_co2:
            return "factor"
        if unit.dimension == "GJ" and unit.per.dimension in ("t", "m3", "unit"):
            return "gross" if said == "gross" else "ncv"
    is_of_power = subject == "electricity" or (subject in ("", "co2") and "grid" in context.places)
    if is_of_power and unit and unit.of_co2 and unit.per and unit.per.is_electric:
        return "factor"
    is_share = (
        unit
        and unit.name == "pct"
        and any("biomass" in placed.label.subjects for placed in context.near if placed.label.units)
    )
    if subject == "fuel" and (
        is_share
        or any(
            placed.label.subjects == ["biomass"] and placed.role == "heading" and not unit for placed in context.near
        )
    ):
        return "biomass_pct"
    return said


def _is_per_product(context: LabelContext, unit: Unit) -> bool:
    typed = unit.typed.lower().partition("/")[2]
    named = any(placed.label.units and {"clinker", "cement"} & set(placed.label.subjects) for placed in context.near)
    return named or any(word in typed for word in ("cl", "ck", "cem", "cim"))
