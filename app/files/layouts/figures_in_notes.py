"""Finds a calorific value or an emission factor that is written in a sentence: "PCI del carbón: 6250 kcal/kg".

The sentence may be a note, a remark beside a fuel's row, or a part of the fuel's label.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from app.files.layouts.columns import IDENTITY, Column
from app.files.layouts.footnotes import mark_of, marks_in, without_marks
from app.files.layouts.labels import LabelParser
from app.files.layouts.rows import filled_rows
from app.files.layouts.tables import SheetLayout, Table
from app.files.numbers import parse_number
from app.files.sheet import Cell, CellRef, Cells, as_text
from app.files.units import Unit, parse_unit

_FIGURE = re.compile(
    r"(?<![\w.,])(\d[\d.,]{0,12}\d|\d{1,2} \d{3}|\d) ?([^\W\d]\w{0,5}(?: ?CO[2₂]e?)? ?/ ?\w{1,5})(?!\w)"
)
_PER_PRODUCT = re.compile(r"\s*(?:de |of )?(?:cl|ck|cem|cim)", re.IGNORECASE)
_SENTENCE_END = re.compile(r"\.\s")
_PROPERTIES = {"ncv", "gross", "factor"}
_MOST_ROWS = 500
_LONGEST = 600
# What any fuel may hold, in GJ for a tonne or a cubic metre. It tells 6.250 kcal/kg from 6.25.
_ANY_NCV = {"t": (1.0, 60.0), "m3": (0.01, 50.0)}


class _Figure(NamedTuple):
    words: str
    """What the sentence says before the number."""
    number: Cell
    unit: str


def tables_in_notes(layout: SheetLayout, columns: dict[Table, list[Column]], labels: LabelParser) -> list[Table]:
    """Return a table of one cell for each such figure, with the titles of the table that it belongs to."""
    tables: list[Table] = []
    by_mark: dict[str, tuple[Table, str, tuple[Cells, Cells]]] = {}
    for table in (each for each in layout.tables if len(each.rows) <= _MOST_ROWS):
        rows = dict((*table.header, *table.rows))
        for number, at, name, identity in _fuels_named(table, columns[table], labels):
            by_mark |= dict.fromkeys(marks_in(name), (table, name, identity))
            remarks = [each.index for each in columns[table] if each.role != "value" and each.index != at]
            for index in (at, *remarks):
                for figure in _figures_in(rows[number].get(index), labels):
                    named = figure if index == at else _of_fuel(figure, name, labels)
                    tables += _table_of(named, CellRef(layout.sheet.name, number, index), table, identity, labels)
    for number, cells in layout.other_rows[-_MOST_ROWS:] if layout.tables else ():
        above = ([each for each in layout.tables if each.rows[0][0] < number] or layout.tables[:1])[-1]
        for column, text in cells.items() if all(number != row for row, _ in above.header) else ():
            table, name, identity = by_mark.get(mark_of(as_text(text)), (above, "", ({}, {})))
            for figure in _figures_in(text, labels):
                ref = CellRef(layout.sheet.name, number, column)
                tables += _table_of(_of_fuel(figure, name, labels), ref, table, identity, labels)
    return tables


def _fuels_named(
    table: Table, columns: list[Column], labels: LabelParser
) -> Iterator[tuple[int, int, str, tuple[Cells, Cells]]]:
    """Yield the row, column and text of each fuel's label, with the headings and cells of its plant and period."""
    headings = {each.index: each.headings[0].cell for each in columns if each.role in IDENTITY and each.headings}
    naming = [each.index for each in columns if each.role in ("label", "fuel", "material", "line", "name")]
    for number, cells in filled_rows(table, columns):
        identity = {at: cells[at] for at in headings if at in cells}
        for at in [at for at in naming if at in cells and labels(cells[at]).fuels][:1]:
            yield number, at, labels(cells[at]).text, (headings, identity)
    for title in (title for each in columns if each.role == "value" for title in each.headings):
        if title.label.fuels:
            yield title.ref.row, title.ref.column, title.label.text, ({}, {})


def _figures_in(text: Cell | None, labels: LabelParser) -> Iterator[_Figure]:
    if not isinstance(text, str) or "/" not in text or len(text) > _LONGEST:
        return
    start, kind = 0, ""
    for found in _FIGURE.finditer(text):
        words = without_marks(_SENTENCE_END.split(text[start : found.start()].replace("P.C.I. ", "PCI "))[-1])
        words, start = words.strip(" :=,;()-"), found.end()
        label = labels(words or "-")
        # In a list, only the first item says what the figures are.
        kind = min(_PROPERTIES & label.properties, default=kind)
        unit = parse_unit(found[2])
        if not (unit and unit.per) or _PER_PRODUCT.match(text, start):
            continue
        is_calorific = unit.dimension == "GJ" and unit.per.dimension in _ANY_NCV and not unit.is_electric
        if (is_calorific and not label.remarks & {"indicator"}) or (unit.of_co2 and kind == "factor"):
            said = {"gross": "GCV", "factor": "emission factor" if unit.of_co2 else "NCV"}.get(kind, "NCV")
            words = words if label.properties else f"{words} {said}".strip()
            yield _Figure(words, _number(found[1], unit), found[2])


def _number(text: str, unit: Unit) -> Cell:
    """The number, if only one decimal mark gives a calorific value. Otherwise the file's other numbers decide."""
    assert unit.per
    low, high = _ANY_NCV.get(unit.per.dimension, (0, 0))
    scale = unit.size / unit.per.size
    possible = {each for each in parse_number(text) if each and low <= each * scale <= high}
    return possible.pop() if len(possible) == 1 else text


def _of_fuel(figure: _Figure, name: str, labels: LabelParser) -> _Figure:
    """A sentence that names no fuel is about that of its row, or of the label that bears its footnote's mark."""
    if not name or labels(figure.words).fuels:
        return figure
    return figure._replace(words=f"{without_marks(name).strip()}: {figure.words}")


def _table_of(
    figure: _Figure, ref: CellRef, parent: Table, identity: tuple[Cells, Cells], labels: LabelParser
) -> list[Table]:
    label = labels(heading := f"{figure.words} ({figure.unit})")
    is_of_the_grid = "factor" in label.properties and ("grid" in label.places or "electricity" in label.subjects)
    if len({each.key for each in label.fuels}) != 1 and not is_of_the_grid:
        return []
    titles = tuple(each for each in parent.titles if each.ref != ref)
    sections = next((each for (row, _), each in zip(parent.rows, parent.sections, strict=True) if row == ref.row), ())
    header, row = ({**side, ref.column: cell} for side, cell in zip(identity, (heading, figure.number), strict=True))
    return [Table(parent.sheet, titles, [(ref.row, header)], [(ref.row, row)], [sections])]
