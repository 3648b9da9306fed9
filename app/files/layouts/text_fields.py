"""The texts of a plant-year that a table may give: its company, country, kiln type, method and sources."""

from collections.abc import Iterable, Sequence

from app.files.facts.model import TextValue
from app.files.layouts.labels import Label
from app.files.layouts.titles import Title
from app.files.spelling import fold, split_bracket

FIELDS = {
    "company": "/company",
    "country": "/country",
    "kiln": "/kiln",
    "method": "/calcination/method",
    "closed": "/closed",
}


def field_in_row(labels: Sequence[Label]) -> str | None:
    """The field that a row such as "Tipo de horno" gives. Horno alone is a place."""
    if any(label.fuels for label in labels):
        return None
    for label in labels:
        if (
            label.role in FIELDS
            and (label.role != "kiln" or " " in fold(split_bracket(label.text)[0]))
            and label.role != "company"
        ):
            return label.role
    return "company" if [label.role for label in labels] == ["company"] else None


def text_values_in(titles: Iterable[Title]) -> list[TextValue]:
    return [
        TextValue(FIELDS[title.role], title.cell, title.ref, is_default=True)
        for title in titles
        if title.role in FIELDS
    ]
