"""Finds a calorific value or an emission factor that is written as a sentence: "PCI del carbón: 6250 kcal/kg"."""

import re

from app.files.layouts.labels import LabelParser
from app.files.layouts.tables import SheetLayout, Table
from app.files.layouts.titles import Title
from app.files.sheet import CellRef
from app.files.units import parse_unit

_FIGURE = re.compile(r"([^\d:=]{3,100}(?:\d{4})?\s*)[:=]\s*(\d[\d.,]*\d|\d)\s*([^\s\d][^:=]{2,20}?)\.?")
_MOST_NOTES = 200


def tables_in_notes(layout: SheetLayout, labels: LabelParser) -> list[Table]:
    """Return a table of one cell for each such note. It has the titles of the table above it."""
    tables = []
    for number, cells in layout.other_rows[-_MOST_NOTES:]:
        column, text = next(iter(cells.items()))
        found = _FIGURE.fullmatch(text.removeprefix("Nota:").removeprefix("Note:")) if isinstance(text, str) else None
        if not found or len(cells) > 1 or not ((unit := parse_unit(found[3])) and unit.per):
            continue
        heading = f"{found[1].strip(' *')} ({found[3]})"
        label = labels(heading)
        if label.properties & {"ncv", "gross", "factor"} and (label.fuels or "grid" in label.places):
            above = [each for each in layout.tables if each.rows[0][0] < number] or layout.tables[:1]
            titles: tuple[Title, ...] = above[-1].titles if above else ()
            titles = tuple(each for each in titles if each.ref != CellRef(layout.sheet.name, number, column))
            tables.append(
                Table(layout.sheet, titles, [(number, {column: heading})], [(number, {column: found[2]})], [()])
            )
    return tables
