"""The labels of one number, from the nearest to the farthest."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from app.files.facts.model import STOCKS, LabelPosition
from app.files.layouts.labels import Label
from app.files.mapping import MappingEntry
from app.files.spelling import fold
from app.files.word_lists import names

_STOCK_WORDS = tuple(map(fold, names("movements")["stock"]))
_ONE_WAY = ({"sold", "sent"}, {"bought", "received"})


class PlacedLabel(NamedTuple):
    """A label and its place. `role` is its column's role, or heading, format, parent, section, title or note."""

    label: Label
    role: str
    position: LabelPosition | None = None


@dataclass
class LabelContext:
    near: list[PlacedLabel]
    """The number's format, its row's labels and its column's headings."""
    far: list[PlacedLabel]
    """The row that it is a part of, its sections, its table's titles and its sheet's name."""
    notes: list[PlacedLabel]
    """Footnotes and cover sheets, which may give a unit."""
    section_lacks_subjects: bool = False
    """Whether no row of its section names a subject of its own."""
    has_months: bool = False
    """Whether its table has months. If so, months in a title are ignored."""
    has_months_in_rows: bool = False
    has_other_columns: bool = False
    """Whether its table has other columns of figures."""
    has_consumption_column: bool = False
    """Whether its table has a column headed only Consumption, as a stock ledger does."""
    has_actual_and_budget: bool = False
    """Whether its table's headings say both, so that a note on the budget is not about every column."""
    aggregation: str = ""

    def __iter__(self) -> Iterator[PlacedLabel]:
        yield from self.near
        yield from self.far

    @cached_property
    def remarks(self) -> set[str]:
        """The remarks in the near labels. A label that is a line's whole name adds none."""
        return {remark for placed in self.near if not placed.label.item for remark in placed.label.remarks}

    @cached_property
    def naming(self) -> list[PlacedLabel]:
        """The near labels that can say what the number is."""
        return [placed for placed in self.near if placed.role not in ("unit", "format", "supplier", "kiln")]

    @cached_property
    def places(self) -> set[str]:
        return {place for placed in self.near for place in placed.label.places}

    @cached_property
    def unknown(self) -> list[PlacedLabel]:
        """The near labels in which no word is known."""
        unsaid = (
            placed for placed in self.near if placed.label.unknown and placed.role not in ("supplier", "format", "unit")
        )
        unsaid = (placed for placed in unsaid if not (placed.role == "heading" and placed.label.is_bare_total))
        return [
            placed for placed in unsaid if not (placed.label.has_topic or placed.label.part_ids or placed.label.mapped)
        ]

    @cached_property
    def mapped(self) -> MappingEntry:
        """The mapping's entries for all these labels, merged so that the nearest wins."""
        entries = [placed.label.mapped for placed in self if placed.label.mapped]
        fields = {key: value for entry in entries[::-1] for key, value in entry if value is not None}
        return MappingEntry.model_construct(**fields)

    def first(self, table: str, among: tuple[str, ...], own: Label | None = None) -> tuple[set[str], bool]:
        """Return the keys from `among` in the nearest label that has any, and whether that label is near.

        A far label with several of them, such as "Production and sales", gives none.
        """
        near = [placed.label for placed in self.near]
        if table == "movements":
            # A word in a name, such as the supplier "Acopio Municipal", yields to a label that is understood whole.
            near.sort(key=lambda label: bool(label.unknown))
        for label in (*filter(None, [own]), *near):
            if found := getattr(label, table).intersection(among):
                return found, True
        for placed in self.far:
            if table == "movements" and (placed.label.period.day > 1 or "issued" in placed.label.remarks):
                continue
            if table == "movements" and placed.role != "parent" and own and _is_about_another(placed.label, own):
                continue
            if table == "movements" and placed.role == "title" and _only_seems_to_move(placed.label):
                continue
            if found := getattr(placed.label, table).intersection(among):
                return (found if len(found) == 1 or found in _ONE_WAY or placed.role == "parent" else set()), False
        return set(), False


def _only_seems_to_move(title: Label) -> bool:
    """Whether a title only cites a source, such as purchase invoices, or says "fin de año" with no word for stock."""
    if "note" in title.remarks and not title.has_subject:
        return True
    return not title.movements.isdisjoint(STOCKS) and not any(each in fold(title.text) for each in _STOCK_WORDS)


def _is_about_another(title: Label, own: Label) -> bool:
    """Whether a title, such as "All clinker is bought", is about clinker and the number's label is not."""
    return title.subjects == ["clinker"] and "clinker" not in own.subjects
