"""The text above a table or over a section, and the keys with values among it, such as Planta: Norte."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from app.files.choices import choose
from app.files.layouts.labels import Label, LabelParser
from app.files.numbers import is_number, year_in
from app.files.sheet import Cell, CellRef, Row, Unusable, as_text

STATED = ("plant", "company", "country", "year", "period", "kiln", "method", "closed", "unit")
# A stock card says what its figures are of in this way, as in "Artículo: Carbón".
_KEYS_OF_LABELS = ("label", "material", "use")
_QUESTION_NUMBER = re.compile(r"\w\.\d+|[a-z]\)|[A-Z]-?\d\d?|\d\d?[.)]?")
_CODE = re.compile(r"[A-Z]{0,4}-?\d{2,6}")
_BRACKET = re.compile(r"([^()]*[^()\s]) ?\(([^()]+)\)")
_MOST_TITLES = 12


class Title(NamedTuple):
    label: Label
    ref: CellRef
    role: str = ""
    """For a value after its key, as in Planta: Norte."""
    cell: Cell = ""


Titles = tuple[Title, ...]
"""The nearest comes last."""


class KeyValueReader:
    def __init__(self, sheet: str, labels: LabelParser) -> None:
        self._sheet, self._labels = sheet, labels

    def of(self, row: Row, in_a_table: bool, follows_text: bool) -> list[Title]:
        """Return the row's keys and values, or an empty list if it is not that kind of row."""
        number, cells = row
        if len(cells) > 12:
            return []
        pairs, loose = [], 0
        if (
            len(cells) == 3
            and _QUESTION_NUMBER.fullmatch(as_text(cells[min(cells)]))
            and self._labels(list(cells.values())[1]).role in STATED[:4]
        ):
            cells = dict(list(cells.items())[1:])
        items = list(cells.items())
        # A form has its keys and values two by two, with a gap after each value.
        is_form = len(items) in (4, 6) and all(
            items[at + 1][0] > items[at][0] + 1 for at in range(1, len(items) - 1, 2)
        )
        while items:
            column, cell = items.pop(0)
            key, colon, value = cell.partition(":") if isinstance(cell, str) else ("", "", "")
            label = self._labels(key.strip() or "-")
            role = label.role if label.role in STATED and not (label.has_topic and len(cells) > 2) else None
            if not role and colon and items and label.remarks == {"plain"} and not (label.unknown or label.has_topic):
                # "Cierre de:" before "Enero de 2023".
                period = self._labels(items[0][1]).period
                role = "period" if period.year and period.months and not period.day else None
            ref = CellRef(self._sheet, number, column)
            if role and value.strip():
                pairs += self._inline(cell, ref) if isinstance(cell, str) else []
            elif (
                role
                and items
                and self._is_value(role, items[0][1], bool(colon), in_a_table, follows_text)
                # "Hornos" alone heads a column, and what stands beside it is another heading.
                and (role != "kiln" or colon or " " in key.strip() or not self._labels(items[0][1]).has_topic)
                and (colon or is_form or len(cells) in (2, 4))
            ):
                at, beside = items.pop(0)
                pairs.append(self._pair(role, beside, ref._replace(column=at)))
            elif role and len(cells) == 1:
                pairs.append(self._pair(role, "-", ref._replace(column=column + 1)))
            elif (
                key
                and items
                and not value.strip()
                and not (label.has_topic and (label.has_subject or not _is_a_date(items[0][1])))
                and (
                    colon
                    or "issued" in label.remarks
                    or (is_form and not is_number(items[0][1]))
                    or (len(cells) == 2 and not in_a_table and self._is_a_remark(label, items[0][1]))
                )
            ):
                if "total" in label.remarks or label.period.months or label.plant:
                    return []
                beside = items.pop(0)[1]
                if label.role in _KEYS_OF_LABELS and self._labels(beside).has_topic:
                    pairs.append(Title(self._labels(beside), ref))
                else:
                    pairs.append(Title(self._labels(f"{key}: {as_text(beside)}"), ref, "other"))
            elif label.role and value.strip() and pairs:
                pairs.append(Title(self._labels(cell), ref, "other"))
            elif is_number(cell) or label.role:
                return []
            else:
                pairs.append(Title(self._labels(cell), ref))
                loose += 1
        if (
            not any(title.role in STATED for title in pairs)
            and is_form
            and not any(as_text(cell).endswith(":") for cell in cells.values())
        ):
            return []
        by_colon = any(isinstance(cell, str) and ":" in cell for cell in cells.values())
        return pairs if len(pairs) > loose and (by_colon or not loose) else []

    def _is_a_remark(self, key: Label, cell: Cell) -> bool:
        """Whether two cells are a form's entry, such as Provincia and San Luis, and not a table's header."""
        if _is_a_date(cell):
            return bool(key.unknown or key.movements)
        if key.role not in ("notes", "source", "document") or is_number(cell):
            return False
        value = self._labels(cell)
        return bool(value.unknown) and not (value.role or value.has_topic or value.has_period)

    def _inline(self, text: str, ref: CellRef) -> list[Title]:
        """Split a cell such as "Planta: Norte | Año: 2023" into keys and values."""
        found = []
        for piece in self._labels.clauses(text):
            key, _, value = piece.partition(":")
            role = self._labels(key.strip() or "-").role
            is_pair = role in STATED and value.strip()
            found.append(self._pair(role, value.strip(), ref) if role and is_pair else Title(self._labels(piece), ref))
        return found

    def _pair(self, role: str, cell: Cell, ref: CellRef) -> Title:
        label = self._labels(cell)
        if role == "unit" and (label.name or label.plant) and not label.units:
            role = "plant"
        if role == "plant" and (bracket := _BRACKET.fullmatch(label.text)) and self._only_describes(bracket[2]):
            cell = bracket[1]
        # "Planta de molienda: datos anuales" names no plant, and a store's method is how it values its stock.
        is_plain = label.remarks == {"plain"} and not label.unknown
        is_a_sentence = len(label.text.split()) > 5 and label.text[0].islower()
        is_a_title = role == "plant" and ((label.text.islower() and is_plain) or is_a_sentence)
        if is_a_title or (role == "method" and "average" in label.remarks):
            role = "other"
        return Title(label, ref, role, cell)

    def _only_describes(self, text: str) -> bool:
        """Whether words after a plant's name, such as "grinding only", are no part of it."""
        label = self._labels(text)
        is_a_country = len(text) > 3 and choose("country", text) != text
        return bool("grinding" in label.remarks or label.places or label.has_period or label.units or is_a_country)

    def _is_value(self, role: str, cell: Cell, after_colon: bool, in_a_table: bool, follows_text: bool) -> bool:
        label = self._labels(cell)
        if after_colon:
            return not as_text(cell).endswith(":")
        if role in ("year", "period"):
            return bool(label.period.year or label.period.months or year_in(cell))
        if role == "unit":
            return (not in_a_table and not follows_text and bool(label.units or label.name)) or bool(
                label.name or label.plant
            )
        if role in ("kiln", "method", "closed"):
            return not in_a_table and not (is_number(cell) or label.has_subject or label.units or label.role)
        if role == "plant" and (label.item or label.units or label.period.year or label.fuels):
            return is_number(cell) and not year_in(cell) and not follows_text
        return not label.role or bool(label.name) or label.role == "plant"


def _is_a_date(cell: Cell) -> bool:
    return isinstance(cell, Unusable) and cell.cause == "date"


def is_a_code(text: str) -> bool:
    return bool(_CODE.fullmatch(text))


def without_plant_codes(titles: list[Title]) -> list[Title]:
    """Where a plant is given by its name and by a code, such as BR14, keep the name."""
    codes = [title for title in titles if title.role == "plant" and is_a_code(as_text(title.cell))]
    is_named = len(codes) == 1 and sum(title.role == "plant" for title in titles) == 2
    return [title._replace(role="other") if is_named and title in codes else title for title in titles]


def update_titles(old: Titles, new: Sequence[Title], keep: int = 0) -> Titles:
    """Replace the last titles with the new ones. A plant or a year stays until another is named."""
    if not new:
        return old
    cut = max(len(old) - len(new), keep)
    says = {what for title in new for what in identifies(title)}
    for at, title in enumerate(old):
        if at >= keep and at and identifies(title) and identifies(title) <= says:
            cut = min(cut, at)
    held = [
        title if title.role or not title.label.has_topic else title._replace(label=_identity_of(title.label))
        for title in old[cut:]
        if identifies(title) - says
    ]
    return (*old[:cut], *held, *new)[-_MOST_TITLES:]


def identifies(title: Title) -> set[str]:
    label = title.label
    named = {
        "plant": (
            is_plant := title.role == "plant" or label.plant or "all_plants" in label.remarks or label.is_bare_total
        ),
        "name": is_plant or (label.name and not label.units),
        "year": label.period.year,
        "months": label.period.months,
        "version": label.remarks & {"budget", "plan", "actual"} and not label.has_topic,
        "unit": label.is_unit,
    }
    return {title.role} if title.role not in ("", "plant", "period") else {what for what, said in named.items() if said}


def _identity_of(label: Label) -> Label:
    return Label(label.text, period=label.period, plant=label.plant, remarks=label.remarks & {"all_plants"})
