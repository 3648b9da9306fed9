"""Fills in the labels that a row inherits from the rows above it."""

from collections.abc import Iterator

from app.files.layouts.columns import DESCRIBING, IDENTITY, Column
from app.files.layouts.tables import Table
from app.files.sheet import Cells, as_text
from app.files.word_lists import spellings

_DITTO = spellings("signs", "ditto")


def filled_rows(table: Table, columns: list[Column]) -> Iterator[tuple[int, Cells]]:
    """Yield the rows with merged cells, ditto marks and blank labels replaced by the label above."""
    named = [column for column in columns if column.role in (*IDENTITY, *DESCRIBING, "kiln")]
    indexes = {column.index for column in named}
    first_value = next((column.index for column in columns if column.role == "value"), 0)
    full = {column.index for column in named if None not in column.distinct}
    if full == indexes and all(_DITTO.isdisjoint(column.distinct) for column in named):
        yield from table.rows
        return
    nested = [
        column.index for column in named if column.index < first_value and column.role not in ("code", "unit", "name")
    ]
    always = {column.index for column in named if column.role in ("plant", "year", "period")}
    plants = {column.index for column in named if column.role == "plant"}
    owners = [
        column.index for column in named if column.role in ("country", "company") and column.index < max(plants or [0])
    ]
    names = {column.index for column in named if column.role in ("label", "fuel", "material", "line")}
    units = [column.index for column in named if column.role == "unit"]
    above: Cells = {}
    until: dict[int, int] = {}
    section = None
    for (number, cells), sections in zip(table.rows, table.sections, strict=True):
        if sections is not section:
            above, section = {index: cell for index, cell in above.items() if index in always}, sections
        row = {
            index: above.get(index, cell) if as_text(cell).lower() in _DITTO else cell for index, cell in cells.items()
        }
        # A row of another country or company is not of the plant above it.
        is_elsewhere = any(index in row and row[index] != above.get(index) for index in owners)
        for index in indexes - plants if is_elsewhere and plants.isdisjoint(cells) else indexes:
            if index in cells:
                until[index] = table.sheet.merged.get((number, index), (0, 0))[0]
            elif index in above and (index in always or number <= until.get(index, 0)):
                row[index] = above[index]
        for index in nested:
            if index in cells and row[index] != above.get(index) and index not in always:
                break
            leads = any(other > index and other in cells for other in (*nested, *names))
            is_group = not any(other < index and other in cells for other in nested) or any(
                other > index for other in full & names
            )
            if index not in row and index in above and leads and is_group and not until.get(index):
                row[index] = above[index]
        if all(row.get(index) == above.get(index) for index in names) and not names.issubset(cells):
            row = {index: above[index] for index in units if index in above} | row
        above = row
        yield number, row
