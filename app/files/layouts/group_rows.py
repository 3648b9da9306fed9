"""Turns the rows that hold a group's sum into sections: a pivot table's above their parts, and totals below them."""

from collections.abc import Sequence
from math import isclose

from app.files.layouts.labels import Label, LabelParser
from app.files.layouts.tables import SheetLayout, Table
from app.files.layouts.titles import Title, Titles
from app.files.numbers import is_absent, is_number, parse_number
from app.files.sheet import Cell, CellRef, Cells, Formatted

_MOST_ROWS = 500
_GROUPS = {"fuels", "alternative_fuels"}


def make_sections_of_groups(layout: SheetLayout, table: Table, labels: LabelParser) -> None:
    if len(table.rows) > _MOST_ROWS:
        return
    # From the bottom up, so that a group of groups is compared with their rows and not with their parts too.
    below: list[int] = []
    ends: dict[int, int] = {}
    most_parts = 0
    for at in reversed(range(len(table.rows))):
        cells = table.rows[at][1]
        parts = (table.rows[each][1] for each in below if table.sections[each] is table.sections[at])
        if _may_be_a_group(cells, labels) and (count := _count_parts(cells, list(parts))):
            ends[at] = ends.get(below[count - 1], below[count - 1])
            below, most_parts = below[count:], max(most_parts, count)
        below.insert(0, at)
    # A row that equals the next may be a part above its total, or a plant with the same calorific value.
    if most_parts < 2:
        return
    sections: list[Titles] = list(table.sections)
    for at in sorted(ends):
        number, cells = table.rows[at]
        title = Title(labels(cells[min(cells)]), CellRef(table.sheet.name, number, min(cells)))
        sections[at + 1 : ends[at] + 1] = [(*sections[at], title)] * (ends[at] - at)
        layout.titles.append(title)
        layout.group_rows.append(table.rows[at])
    table.sections = [each for at, each in enumerate(sections) if at not in ends]
    table.rows = [row for at, row in enumerate(table.rows) if at not in ends]


def _may_be_a_group(cells: Cells, labels: LabelParser) -> bool:
    """Whether the row's only label says where or how something is used, or is a plant's name, but names no figure."""
    first, *others = cells.values()
    units = [each for each in others if not (is_number(each) or is_absent(each))]
    if is_number(first) or not all(labels(each).is_unit for each in units):
        return False
    label: Label = labels(first)
    if label.item or label.fuels or label.has_period or label.remarks & {"total", "subtotal", "all_plants"}:
        return False
    is_a_supply = label.places & {"grid", "own_source"} or any(labels(each).units[0].is_electric for each in units)
    return not is_a_supply and set(label.subjects) <= _GROUPS and bool(label.has_topic or label.plant or label.name)


def _count_parts(group: Cells, rows: Sequence[Cells]) -> int:
    """How many of the next rows add up to the group's in every column, or 0 if no run of them does."""
    for mark in range(2):
        wanted = {at: number_in(cell, mark) for at, cell in group.items() if is_number(cell)}
        sums = dict.fromkeys(wanted, 0.0)
        for count, cells in enumerate(rows, 1):
            sums = {at: each + number_in(cells.get(at), mark) for at, each in sums.items()}
            is_sum = any(sums.values()) and all(isclose(sums[at], wanted[at], rel_tol=1e-4) for at in wanted)
            if is_sum:
                return count
    return 0


def number_in(cell: Cell | None, mark: int) -> float:
    if isinstance(cell, str):
        return parse_number(cell)[mark] or 0.0
    return cell.number if isinstance(cell, Formatted) else cell if isinstance(cell, float) else 0.0


def make_sections_of_totals(layout: SheetLayout, table: Table, labels: LabelParser) -> None:
    """Where materials have no title above them, a row such as "Total para crudo" under them says where they went."""
    if len(table.rows) > _MOST_ROWS:
        return
    start, totals = 0, set()
    for at, (number, cells) in enumerate(table.rows):
        label = labels(cells[min(cells)])
        if not label.remarks & {"total", "subtotal"}:
            continue
        block = [each for _, each in table.rows[start:at]]
        count = _count_parts(cells, block[::-1]) if label.places and not (label.fuels or label.item) else 0
        parts = [labels(each[min(each)]) for each in block[len(block) - count :]]
        if count and not table.sections[at] and all(_lacks_only_a_place(each, label) for each in parts):
            ref = CellRef(table.sheet.name, number, min(cells))
            section = Label(label.text, places=label.places, movements=label.movements, order=label.order)
            table.sections[at - count : at] = [(Title(section, ref),)] * count
            layout.group_rows.append(table.rows[at])
            totals.add(at)
        start = at + 1
    table.sections = [each for at, each in enumerate(table.sections) if at not in totals]
    table.rows = [row for at, row in enumerate(table.rows) if at not in totals]


def _lacks_only_a_place(part: Label, total: Label) -> bool:
    is_a_material = part.fuels or set(part.subjects) - {"electricity", "heat", "cement"}
    return bool(is_a_material) and not part.places and set(part.subjects).isdisjoint(total.subjects)
