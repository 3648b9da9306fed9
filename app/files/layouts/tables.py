"""A sheet's rows as tables, each with its titles, its header rows and the sections of its rows."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from app.domain.plant.lines.calcination import PARAMETERS
from app.domain.plant.lines.catalogue import BY_KEY
from app.files.layouts.labels import ADDITIONS, Label, LabelParser
from app.files.layouts.numeric_headings import GROUPS, NumbersInARow
from app.files.layouts.side_by_side import split_side_by_side
from app.files.layouts.titles import KeyValueReader, Title, Titles, identifies, update_titles, without_plant_codes
from app.files.numbers import ZEROS, is_absent, is_number
from app.files.sheet import Cell, CellRef, Cells, Row, Sheet, Unusable, as_text

_PARAMETER_NAMES = {parameter.name for parameter in PARAMETERS}

_NUMBERS_ARE_LABELS = ("plant", "company", "year", "period", "code", "line", "index", "document", "notes", "source")
_MOST_HEADER_ROWS = 8
_SENTENCE = 9


@dataclass(eq=False)
class Table:
    sheet: Sheet
    titles: Titles
    header: list[Row]
    rows: list[Row] = field(default_factory=list)
    sections: list[Titles] = field(default_factory=list)
    """One for each row."""
    figures: set[int] = field(default_factory=set)
    """The columns that have had a number so far."""
    label_columns: set[int] = field(default_factory=set)
    notes: set[int] = field(default_factory=set)
    footnotes: list[Title] = field(default_factory=list)


@dataclass(eq=False)
class SheetLayout:
    """A sheet's tables, and all its text that stands in none of them."""

    sheet: Sheet
    tables: list[Table] = field(default_factory=list)
    titles: list[Title] = field(default_factory=list)
    footnotes: set[Title] = field(default_factory=set)
    other_rows: list[Row] = field(default_factory=list)
    """The cells that are in no table's rows of figures."""
    group_rows: list[Row] = field(default_factory=list)
    """The rows that head a section and hold its sum."""


def find_tables(sheet: Sheet, labels: LabelParser) -> SheetLayout:
    layout = SheetLayout(sheet)
    main = _Scanner(layout, labels, ())
    for stretch in split_side_by_side(sheet.rows, labels):
        if len(stretch) == 1:
            main.scan(stretch[0])
            continue
        above = main.close()
        for piece in stretch:
            side = _Scanner(layout, labels, above, len(above))
            side.scan(piece)
            side.finish()
    main.finish()
    return layout


class _Scanner:
    def __init__(self, layout: SheetLayout, labels: LabelParser, titles: Titles, keep: int = 0) -> None:
        self._page, self._labels, self._titles, self._keep = layout, labels, titles, keep
        self._table: Table | None = None
        self._sections: Titles = ()
        self._pending: list[Row] = []
        """The rows of text since the last row of figures."""
        self._last = 0

    def scan(self, rows: Sequence[Row]) -> None:
        probe = -1
        for row in rows:
            number, cells = row
            table, cell = self._table, cells.get(probe)
            # Most rows follow another row of figures, and have a number that is no year where that one had.
            plainly_data = number == self._last + 1 and not self._pending and _is_no_heading(cell)
            if not (table and plainly_data):
                if self._take_text(row):
                    self._page.other_rows.append(row)
                    continue
                table = self._begin(row)
                figures = [at for at, each in cells.items() if at not in table.label_columns and is_number(each)]
                table.figures.update(figures)
                probe = max(figures, default=-1)
            table.rows.append(row)
            table.sections.append(self._sections)
            self._last = number

    def _take_text(self, row: Row) -> bool:
        """Keep a title or a heading until the next row of figures. Return False if this is a row of figures."""
        (number, cells), table = row, self._table
        bare = {at: each for at, each in cells.items() if at not in table.notes} if table else cells
        is_repeated = table and any(cells == header for _, header in table.header[-1:])
        if table and not self._pending and (is_repeated or self._is_a_blank_month(cells, table)):
            self._last = number
        elif len(bare) == 1 < len(cells):
            # A section's title, with a remark beside it.
            self._pending.append((number, bare))
        elif self._is_data(row):
            return False
        else:
            self._pending.append(row)
        return True

    def _is_a_blank_month(self, cells: Cells, table: Table) -> bool:
        """Whether a month stands alone under other months' rows. It is a row with no figures, and not a title."""
        above = table.rows[-1][1].get(min(cells))
        if len(cells) > 1 or above is None or is_number(above):
            return False
        both = self._labels(cells[min(cells)]), self._labels(above)
        return all(each.period.months and not (each.has_topic or each.plant) for each in both)

    def close(self) -> Titles:
        """End the current table, and return the titles that apply to what follows."""
        self._titles = update_titles(self._titles, self._titles_of(self._pending), self._keep)
        self._table, self._pending = None, []
        return self._titles

    def finish(self) -> None:
        notes = self._titles_of(self._pending)
        self._page.footnotes.update(notes)
        if self._table:
            self._table.footnotes += notes

    def _has_a_code(self, cells: Cells) -> bool:
        """Whether the row has a line's code under the heading Code. It is a row of the table, even with no figure."""
        if not (self._table and self._table.header and len(cells) > 2):
            return False
        code, heading = cells[min(cells)], self._table.header[-1][1].get(min(cells))
        is_known = code in BY_KEY or code in _PARAMETER_NAMES
        return is_known and heading is not None and self._labels(heading).role == "code"

    def _is_data(self, row: Row) -> bool:
        cells, table = row[1], self._table
        if self._has_a_code(cells):
            return True
        if self._pairs(row):
            return False
        numbers = {at: cell for at, cell in cells.items() if is_number(cell) or _is_broken(cell)}
        texts = [
            self._labels(cell)
            for at, cell in cells.items()
            if at not in numbers and not is_absent(cell) and cell not in ZEROS
        ]
        if (
            len(cells) == 2
            and len(texts) == 1
            and len(as_text(numbers.get(min(cells), "none"))) < 4
            and not texts[0].period.months
        ):
            # A section's title, after its number.
            return self._labels(cells[min(cells)]).item is texts[0].item is not None
        if numbers:
            above = NumbersInARow(self._labels, table, self._pending, (*self._titles, *self._sections), self._last)
            return not above.are_headings(row, numbers, texts)
        if len(cells) < 2 or (table is None and not self._pending):
            return False
        # "Hornos" beside another place is a heading, and beside "Seco" it gives the kiln's type.
        is_a_place = len(texts) > 1 and " " not in texts[0].text and texts[1].places and not texts[1].role
        is_a_field = texts and texts[0].role in ("kiln", "method", "closed") and not is_a_place
        if is_a_field and not any(each.role for each in texts[2:]):
            return any(len(above) > 1 for _, above in self._pending[-1:]) or table is not None
        if any(each.role for each in texts[1:]) or (texts and texts[0].role):
            return False
        if table and self._is_a_blank_row(row, texts, table):
            return True
        signs = {at for at, cell in cells.items() if is_absent(cell) or cell in ZEROS}
        if signs and (
            any(each.has_subject for each in texts)
            or (table and signs & table.figures and not any(at in table.figures for at in cells.keys() - signs))
        ):
            return True
        if table is None or (self._pending and len(self._pending[-1][1]) > 1):
            return False
        under = [self._labels(cell) for at, cell in cells.items() if at in table.figures and not is_absent(cell)]
        if not under:
            return not texts or (texts[0].has_subject and row[0] == self._last + 1 and len(cells) > 1)
        follows = row[0] == (self._pending[-1][0] if self._pending else self._last) + 1
        return (
            follows
            and not any(each.is_known or each.name for each in under if len(under) > 1 or each.is_known)
            and texts[0].has_subject
        )

    def _is_a_blank_row(self, row: Row, texts: list[Label], table: Table) -> bool:
        """Whether the row names a line or a fuel and its unit, but has no figures."""
        number, cells = row
        if number > self._last + 1 and not self._pending and len(cells) == 2 and _may_head_a_list(texts[0]):
            return False
        is_named = any(each.item or each.fuels or set(each.subjects) - GROUPS for each in texts)
        above = table.rows[-1][1]
        has_unit = any(
            at in above and self._labels(cell).is_unit and self._labels(above[at]).is_unit for at, cell in cells.items()
        )
        return is_named and table.figures.isdisjoint(cells) and (has_unit or sum(bool(each.item) for each in texts) > 1)

    def _pairs(self, row: Row) -> list[Title]:
        return KeyValueReader(self._page.sheet.name, self._labels).of(row, self._table is not None, bool(self._pending))

    def _titles_of(self, rows: Sequence[Row]) -> list[Title]:
        titles = []
        for row in rows:
            refs = ((cell, CellRef(self._page.sheet.name, row[0], column)) for column, cell in row[1].items())
            titles += self._pairs(row) or [Title(self._labels(cell), ref) for cell, ref in refs]
        titles = without_plant_codes(titles)
        self._page.titles += titles
        return titles

    def _begin(self, row: Row) -> Table:
        """Return the table of a data row. Sort the text above it into footnotes, titles, a header and sections."""
        pending, self._pending, table = self._pending, [], self._table
        while table and pending and self._is_footnote(pending[0]):
            notes = self._titles_of([pending.pop(0)])
            table.footnotes += notes
            self._page.footnotes.update(notes)
        first = min(
            (at for at, cell in row[1].items() if at > min(row[1]) and (is_number(cell) or is_absent(cell))),
            default=max(*row[1], 1),
        )
        heads = [at for at, each in enumerate(pending) if self._is_header(each, first, table)]
        is_apart = table and (pending or row[0] > self._last + 1) and self._starts_a_list(row[1], table)
        if table and not heads and not is_apart:
            pending = [] if self._are_blank_items(pending, row[1], table) else pending
            if not pending and row[0] > self._last + 1 and self._sections and not identifies(self._sections[-1]):
                self._sections = self._sections[:-1]
            self._sections = update_titles(self._sections, self._titles_of(pending))
            return table
        start = end = heads[-1] + 1 if heads else len(pending)
        while (
            start - 1 in heads
            and end - start < _MOST_HEADER_ROWS
            and (start == end or self._joins(*pending[start - 1 : start + 1]))
        ):
            start -= 1
        above = self._titles_of(pending[:start]) if heads else self._titles_of(pending[:-1])
        held = [title for title in self._sections if title.role or title.label.plant or title.label.period.year]
        self._titles = update_titles(update_titles(self._titles, held, len(self._titles)), above, self._keep)
        self._sections = update_titles((), self._titles_of(pending[end:] if heads else pending[-1:]))
        self._table = Table(self._page.sheet, self._titles, pending[start:end])
        self._table.label_columns = {
            at
            for _, cells in self._table.header
            for at, cell in cells.items()
            if self._labels(cell).role in _NUMBERS_ARE_LABELS
        }
        self._table.notes = {
            at for _, cells in self._table.header for at, cell in cells.items() if self._labels(cell).role == "notes"
        }
        self._page.tables.append(self._table)
        return self._table

    def _are_blank_items(self, pending: list[Row], cells: Cells, table: Table) -> bool:
        """Whether these rows are a form's unused items, between one that is filled in and the total."""
        texts = [self._labels(each[min(each)]) for each in (table.rows[-1][1], *(each for _, each in pending))]
        are_items = all(each.fuels or not set(ADDITIONS).isdisjoint(each.subjects) for each in texts)
        return are_items and self._labels(cells[min(cells)]).is_bare_total

    def _starts_a_list(self, cells: Cells, table: Table) -> bool:
        """Whether a row after a gap begins a list with no header, to which the headings above do not apply."""
        numbers = {at for at, cell in cells.items() if is_number(cell)}
        if not numbers:
            return False
        if max(cells) <= min(table.figures, default=0) and numbers.isdisjoint(table.figures | table.label_columns):
            return True
        # The table above has its subjects across, and this row has its own where that one has months or plants.
        at, first = min(cells), table.rows[0][1]
        own = self._labels(cells[at])
        beside = (self._labels(cell) for column, cell in cells.items() if column in table.figures - numbers)
        units = own.units or [each.units[0] for each in beside if each.is_unit]
        is_named = own.has_subject or own.movements or any(unit.is_electric for unit in units)
        if not is_named or own.remarks & {"total", "subtotal"} or at in numbers or at not in first:
            return False
        headings = [self._labels(cell) for _, row in table.header for cell in row.values()]
        says_all = (own.movements and (units or len(table.figures) > 2)) or any(unit.is_electric for unit in units)
        if len(numbers) == 1 < len(table.figures) and says_all:
            # A last line that says all by itself, such as "Energía comprada (kWh)" under a stock ledger.
            return not any(each.has_period for each in headings)
        if own.fuels and units and any(each.is_unit and each.units[0].is_electric for each in headings):
            return not units[0].is_electric
        above = self._labels(first[at])
        is_across = any(each.has_subject for each in headings)
        return is_across and not above.has_topic and (above.has_period or len(numbers) == 1 < len(table.figures))

    def _joins(self, upper: Row, lower: Row) -> bool:
        """Whether two rows of headings are one header."""
        if lower[0] > upper[0] + 1:
            return all(self._labels(cell).is_unit or self._labels(cell).role == "unit" for cell in lower[1].values())
        return not any(self._labels(cell).role == "plant" for cell in lower[1].values()) or not any(
            self._labels(cell).role == "plant" for cell in upper[1].values()
        )

    def _is_footnote(self, row: Row) -> bool:
        text = as_text(next(iter(row[1].values())))
        label = self._labels(text or "-")
        is_note = "note" in label.remarks and (":" in text or "note" in self._labels(text.split()[0]).remarks)
        is_sentence = len(text.split()) > _SENTENCE and text.endswith(".")
        return len(row[1]) == 1 and (text.startswith(("*", "(")) or is_note or is_sentence)

    def _is_header(self, row: Row, first_figure: int, table: Table | None) -> bool:
        number, cells = row
        if self._pairs(row) or max(cells) < first_figure:
            return False
        if len(cells) > 1:
            first, *others = map(self._labels, cells.values())
            under_figures = table is None or not table.figures.isdisjoint(cells)
            return (
                under_figures or any(each.role for each in (first, *others)) or not all(each.is_unit for each in others)
            )
        # A heading over some of the columns, unless it spans the whole table.
        last = self._page.sheet.merged.get((number, min(cells)))
        return table is None or last is not None or min(cells) in table.figures


def _may_head_a_list(label: Label) -> bool:
    """After a gap, "Adiciones" or "Balance de clínker" and a unit head a list."""
    return bool(label.places) or (label.subjects == ["clinker"] and not label.movements)


def _is_no_heading(cell: Cell | None) -> bool:
    """A quick test for a number that cannot be a year, a month or a line's code."""
    if type(cell) is float:
        return cell > 2100 or 225 < cell < 1000 or not cell.is_integer()
    if type(cell) is str and len(cell) > 4 and cell.isdigit():
        return True
    if type(cell) is not str or not cell.replace(".", "").replace(",", "").isdigit():
        return False
    return (
        len(cell) > 5
        or (len(cell) > 3 and not cell.replace(".", "").replace(",", "").startswith(("19", "20")))
        or (len(cell) == 5 and cell[1] not in ".,")
    )


def _is_broken(cell: Cell) -> bool:
    return isinstance(cell, Unusable) and cell.cause != "date"
