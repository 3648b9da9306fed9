"""Reads all the sheets of a file into facts, grouped by plant and year."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from xlsxwriter.utility import xl_cell_to_rowcol

from app.domain.text import Text
from app.files.codes import HIDDEN_CELLS, LEFT_OUT, UNKNOWN_LAYOUT
from app.files.decimal_mark import NumberParser
from app.files.diagnostics import Diagnostics, Reason
from app.files.facts.model import TableInfo
from app.files.layouts import unread
from app.files.layouts.columns import Column, columns_of
from app.files.layouts.csi import PlantSheet, is_plant_sheet
from app.files.layouts.figures_in_notes import tables_in_notes
from app.files.layouts.group_rows import make_sections_of_groups, make_sections_of_totals
from app.files.layouts.label_context import PlacedLabel
from app.files.layouts.labeller import TableDefaults
from app.files.layouts.labels import LabelParser
from app.files.layouts.plant_names import forget_lone_name, name_plants, plants_in, warn_of_cut_names
from app.files.layouts.plant_words import plant_key
from app.files.layouts.product_columns import COLUMNS
from app.files.layouts.product_sheets import ProductSheet
from app.files.layouts.reader import Extraction, TableReader
from app.files.layouts.source_tables import read_sources
from app.files.layouts.stamp import part_of
from app.files.layouts.tables import SheetLayout, Table, find_tables
from app.files.layouts.text_fields import text_values_in
from app.files.layouts.titles import Title
from app.files.mapping import Mapping
from app.files.numbers import is_number, year_in
from app.files.options import Fallbacks
from app.files.sheet import CellRef, Sheet
from app.files.spelling import LONGEST_NAME, fold

T = TypeVar("T")

_NOTHING_READ = Text("This sheet has no figure of the CO2 calculation, so it is left out.")
_NOT_A_PLANT = Text("This sheet is left out: of a CSI workbook, only the sheets called Plant_ and a name are read.")
_HIDDEN_REPEAT = Text("This hidden sheet gives figures that a visible one gives too, so it is left out.")
_BY_MAPPING = Text("The mapping leaves this sheet out.")
_NOTE_CLAUSES = re.compile(r"[;\n]|[.,]\s|\s(?:excepto|salvo|exceto|except)\s")
# How a dashboard's export lists its filters, under the table.
_YEAR_FILTER = re.compile(r"\b(?:year|a[ñn]o) ?(?:is|es|é|=|:) ?((?:19|20)\d\d)\b", re.IGNORECASE)
_MOST_NOTES = 30
_STAMP_ROWS = 50


class WorkbookReader:
    def __init__(
        self,
        labels: LabelParser,
        mapping: Mapping,
        fallbacks: Fallbacks,
        parser: NumberParser,
        diagnostics: Diagnostics,
    ) -> None:
        self._labels, self._mapping, self._fallbacks, self._parser, self._diagnostics = (
            labels,
            mapping,
            fallbacks,
            parser,
            diagnostics,
        )
        self._by_sheet = {fold(name): entry for name, entry in mapping.sheets.items()}
        self._columns: dict[Table, list[Column]] = {}
        self._parts: dict[str, str | None] = {}
        self._covers: list[SheetLayout] = []
        self._sheet_defaults: dict[SheetLayout, TableDefaults] = {}
        self._tables = 0
        self.product_sheets: list[ProductSheet] = []
        """The template's sheets of products, which `read` sets aside."""

    def read(self, sheets: Sequence[Sheet]) -> Extraction:
        kept = []
        for sheet in (sheet for sheet in sheets if sheet.rows):
            # Every finding repeats the name.
            sheet.name = sheet.name[:LONGEST_NAME]
            part = self._parts[sheet.name] = part_of(sheet.name, sheet.rows[:_STAMP_ROWS])
            if self._by_sheet.get(fold(sheet.name), True) is None:
                self._leave(sheet, "mapping", _BY_MAPPING)
            elif part in COLUMNS:
                self.product_sheets.append(ProductSheet(part, sheet, self._dropped(sheet.name)))
            elif part in ("help", "lists"):
                self._leave(sheet, "outside", None)
            else:
                kept.append(sheet)
        extraction = Extraction()
        if plant_sheets := [
            sheet for sheet in kept if not self._parts[sheet.name] and is_plant_sheet(sheet, self._labels)
        ]:
            for sheet in kept:
                if any(sheet is each for each in plant_sheets):
                    PlantSheet(sheet, self._labels, self._fallbacks, self._diagnostics).read(extraction, self._parser)
                else:
                    self._leave(sheet, "outside", _NOT_A_PLANT)
            return extraction
        layouts = [find_tables(sheet, self._labels) for sheet in kept]
        for layout in layouts:
            for table in layout.tables:
                if self._parts[layout.sheet.name]:
                    table.header = table.header[-1:]
                else:
                    make_sections_of_groups(layout, table, self._labels)
                    make_sections_of_totals(layout, table, self._labels)
                self._columns[table] = columns_of(table, self._labels)
            for table in () if self._parts[layout.sheet.name] else tables_in_notes(layout, self._columns, self._labels):
                layout.tables.append(table)
                self._columns[table] = columns_of(table, self._labels)
        visible = [layout for layout in layouts if not layout.sheet.hidden]
        guessed = name_plants(
            visible or layouts,
            self._columns,
            self._labels,
            self._diagnostics.findings,
            "plant" in self._fallbacks.given,
        )
        self._covers = [
            layout for layout in visible if self._parts[layout.sheet.name] == "lines" or self._is_cover(layout)
        ]
        found = [
            self._add(layout, extraction)
            for layout in (*visible, *(layout for layout in layouts if layout.sheet.hidden))
        ]
        for layout, has_figures in zip(
            (*visible, *(layout for layout in layouts if layout.sheet.hidden)), found, strict=True
        ):
            is_used = layout in self._covers and (plants_in(layout) or _years_in(layout))
            if not (has_figures or is_used or self._parts[layout.sheet.name]):
                kind, message = (LEFT_OUT, _NOTHING_READ) if any(found) else (UNKNOWN_LAYOUT, None)
                if (
                    any(found)
                    or not any(self._labels(cell).role == "plant" for cell in layout.sheet.rows[0][1].values())
                    or layout.tables
                ):
                    self._diagnostics.findings.add_at(_corner(layout.sheet), kind, message)
        unread.settle_doubts(extraction, self._diagnostics)
        forget_lone_name(guessed, extraction.plant_years)
        return extraction

    def _leave(self, sheet: Sheet, reason: Reason, message: Text | None) -> None:
        numbers = ((row, column) for row, cells in sheet.rows for column, cell in cells.items() if is_number(cell))
        self._diagnostics.mark_unread(sheet.name, numbers, reason)
        if message:
            self._diagnostics.findings.add_at(_corner(sheet), LEFT_OUT, message)

    def _is_cover(self, layout: SheetLayout) -> bool:
        cells = (
            cell for table in layout.tables for _, row in (*table.header, *table.rows[:50]) for cell in row.values()
        )
        return sum(len(table.rows) for table in layout.tables) < 20 and not any(
            (label := self._labels(cell)).has_subject and not is_number(cell) and label.subjects != ["foreign"]
            for cell in cells
        )

    def _add(self, layout: SheetLayout, whole: Extraction) -> bool:
        """Read a sheet into `whole`. Return whether it has, or may have, inputs of the calculation."""
        extraction, sheet = Extraction(), layout.sheet
        checkpoint = self._parser.checkpoint()
        for table in layout.tables:
            self._tables += 1
            table_info = TableInfo(sheet.name, self._tables, is_template=bool(self._parts[sheet.name]))
            reader = TableReader(table, self._columns[table], table_info, self._defaults(layout, table), self._labels)
            reader.read(extraction, self._parser, self._dropped(sheet.name))
        read_sources(layout, self._columns, self._labels, self._defaults, extraction)
        if sheet.hidden and _repeats(extraction, whole):
            self._parser.roll_back(checkpoint)
            self._leave(sheet, "hidden", _HIDDEN_REPEAT)
            return True
        self._warn_of_hidden(sheet, extraction)
        if not self._parts[sheet.name] and (extraction.plant_years or layout in self._covers):
            warn_of_cut_names(layout, self._columns, self._labels, self._diagnostics.findings)
        for key, plant_year in extraction.plant_years.items():
            if whole.plant_years.setdefault(key, plant_year) is not plant_year:
                whole.plant_years[key].absorb(plant_year)
        whole.others |= {meaning: facts for meaning, facts in extraction.others.items() if meaning.otherwise and facts}
        return unread.account_for(layout, self._columns, extraction, self._labels, self._diagnostics)

    def _warn_of_hidden(self, sheet: Sheet, extraction: Extraction) -> None:
        if sheet.hidden or sheet.hidden_rows or sheet.hidden_columns:
            rows = {row for row, _ in sheet.rows}.intersection(row for each in sheet.hidden_rows for row in each[:1000])
            for fact in (fact for plant_year in extraction.plant_years.values() for fact in plant_year.all_facts()):
                if sheet.hidden or fact.row in rows or any(fact.column in each for each in sheet.hidden_columns[:200]):
                    self._diagnostics.findings.add_at(fact.ref, HIDDEN_CELLS)
                    return

    def _dropped(self, sheet: str) -> Callable[[int, int], bool] | None:
        """Return a test of whether the mapping leaves out a (row, column) of this sheet, if it leaves out any."""
        boxes = []
        for written in self._mapping.cells:
            name, _, cells = written.rpartition("!")
            if name.strip("'") == sheet.strip("'"):
                corners = cells.split(":")
                (top, left), (bottom, right) = xl_cell_to_rowcol(corners[0]), xl_cell_to_rowcol(corners[-1])
                boxes.append((range(top + 1, bottom + 2), range(left, right + 1)))
        return (
            (lambda row, column: any(row in rows and column in columns for rows, columns in boxes)) if boxes else None
        )

    def _defaults(self, layout: SheetLayout, table: Table) -> TableDefaults:
        if (defaults := self._sheet_defaults.get(layout)) is None:
            defaults = self._sheet_defaults[layout] = self._defaults_of(layout)
        if self._parts[layout.sheet.name]:
            return defaults
        # A title with one unit is a label already. One with several is read clause by clause, like a note.
        titles = [title for title in table.titles[::-1] if len(title.label.units) > 1 or title.role == "other"]
        return replace(defaults, notes=self._notes((*table.footnotes, *titles)) + defaults.notes)

    def _defaults_of(self, layout: SheetLayout) -> TableDefaults:
        """What a sheet's name, its titles and the cover sheets say of all its tables."""
        is_template = bool(self._parts[layout.sheet.name])
        name = self._labels("-" if is_template else layout.sheet.name or "-")
        if entry := self._by_sheet.get(fold(layout.sheet.name)):
            name = replace(name)
            self._labels.apply(name, entry)
        covers = [cover for cover in self._covers[:_MOST_NOTES] if cover is not layout]
        of_one_table = {title for each in layout.tables[:-1] for title in each.footnotes if title.label.has_topic}
        texts = [title for title in layout.titles if title in layout.footnotes and title not in of_one_table]
        texts += [title for cover in covers for title in cover.titles]
        texts += [title for title in layout.titles[:1] if not title.label.has_topic]
        plants = [plants_in(layout), {name.plant} - {""}, set[str]().union(*map(plants_in, covers))]
        years = [_years_in(layout), {name.period.year} - {0}, set[int]().union(*map(_years_in, covers))]
        if entry and entry.plant:
            plants[0] = {entry.plant}
        stated = text_values_in(
            title for each in (layout, *covers) if len(plants_in(each)) < 2 for title in each.titles
        )
        far = [PlacedLabel(replace(name, period=replace(name.period, day=0)), "title")]
        notes = [] if is_template else self._notes(texts)
        return TableDefaults(far, notes, _only(plants) or "", _only(years) or 0, stated[:_MOST_NOTES])

    def _notes(self, titles: Sequence[Title]) -> list[PlacedLabel]:
        """Return the clauses of these titles that give a unit."""
        pieces = (
            piece.strip() for title in titles if title.label.units for piece in _NOTE_CLAUSES.split(title.label.text)
        )
        labels = dict.fromkeys(self._labels(piece) for piece in pieces if piece)
        return [PlacedLabel(label, "note") for label in labels if label.units][:_MOST_NOTES]


def _only(found: Sequence[set[T]]) -> T | None:
    """Return the only item of the first non-empty set, or None if that set has several."""
    named = next(filter(None, found), set())
    return next(iter(named)) if len(named) == 1 else None


def _years_in(layout: SheetLayout) -> set[int]:
    stated = {
        year_in(title.cell) or title.label.period.year
        for title in layout.titles
        if title.role in ("year", "period") and not title.label.period.day
    }
    titles = (title.label.period for title in layout.titles if not title.role and title not in layout.footnotes)
    filters = {int(year) for title in layout.footnotes for year in _YEAR_FILTER.findall(title.label.text)}
    return stated - {0} or {period.year for period in titles if not period.day} - {0} or filters


def _corner(sheet: Sheet) -> CellRef:
    return CellRef(sheet.name, sheet.rows[0][0], min(sheet.rows[0][1]))


def _repeats(hidden: Extraction, visible: Extraction) -> bool:
    """Whether the hidden sheet repeats a visible fact. An unnamed plant or year matches any."""
    seen = {
        (plant, year, target)
        for plant_year in visible.plant_years.values()
        for plant in (plant_key(plant_year.plant), None)
        for year in (plant_year.year, None)
        for target in plant_year.facts
    }
    return any(
        (plant, year, target) in seen
        for plant_year in hidden.plant_years.values()
        for plant in (plant_key(plant_year.plant) or None, "")
        for year in (plant_year.year or None, 0)
        for target in plant_year.facts
    )
