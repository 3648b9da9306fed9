"""Describes each column of a table: its headings, its role and its periods."""

from bisect import bisect_right
from dataclasses import dataclass, field, replace
from itertools import chain, repeat
from operator import itemgetter

from app.files.choices import choose
from app.files.layouts.column_roles import roles_of
from app.files.layouts.labels import Label, LabelParser
from app.files.layouts.periods import DATE, YEAR_AND_MONTH, Period, date_in, span
from app.files.layouts.tables import Table
from app.files.layouts.titles import Title
from app.files.numbers import is_absent, year_in
from app.files.sheet import Cell, CellRef, as_text
from app.files.spelling import fold, split_bracket

IDENTITY = ("plant", "company", "country", "year", "period")
DESCRIBING = (
    "code",
    "line",
    "label",
    "fuel",
    "material",
    "use",
    "name",
    "supplier",
    "unit",
    "heating_value",
    "aggregation",
)

_VERSIONS = {"actual", "budget", "plan"}
# Anywhere but among periods, H1 is a kiln.
_HALVES = {"H1": span(1, 6), "H2": span(7, 12)}
_SAMPLE = 40
_ROWS_AT_A_TIME = 500


@dataclass(eq=False)
class Column:
    index: int
    headings: list[Title]
    """The lowest comes first."""
    role: str
    """`value`, or a key of the data files' [headings]."""
    unit_column: int | None = None
    distinct: set[Cell | None] = field(default_factory=set)
    """The cells of a column of labels, with None for a blank."""
    periods: dict[Cell, Period] = field(default_factory=dict)


def columns_of(table: Table, labels: LabelParser) -> list[Column]:
    samples = _samples(table)
    headings: dict[int, list[Title]] = {index: [] for index in samples}
    for number, cells in table.header:
        for index in headings.keys() & cells.keys():
            ref = CellRef(table.sheet.name, number, index)
            headings[index].insert(0, Title(labels(cells[index]), ref, "", cells[index]))
    roles = roles_of(headings, samples, labels)
    columns = [Column(index, headings[index], role) for index, role in zip(samples, roles, strict=True)]
    values = [column for column in columns if column.role == "value"]
    _spread_headings(table, values, labels)
    _read_beside_siblings(values)
    _pair_units(columns, values)
    # A few rows at a time stay in the processor's cache while each column is read from them.
    for start in range(0, len(table.rows), _ROWS_AT_A_TIME):
        rows = [cells for _, cells in table.rows[start : start + _ROWS_AT_A_TIME]]
        for column in columns:
            if column.role != "value":
                column.distinct.update(map(dict.get, rows, repeat(column.index)))
    for column in columns:
        if column.role in ("year", "period"):
            column.periods = _periods({cell for cell in column.distinct if cell is not None}, labels)
            # As headings, H1 and H2 are kilns (hornos). Only in a column of periods are they half-years.
            halves = {cell: _HALVES.get(as_text(cell).upper()) for cell in column.periods}
            column.periods |= {cell: Period(0, half) for cell, half in halves.items() if half}
    return columns


def _samples(table: Table) -> dict[int, list[Cell]]:
    """Return some filled cells of each column, from left to right. They are taken from all over the table."""
    samples: dict[int, list[Cell]] = {at: [] for at in sorted(set[int]().union(*map(itemgetter(1), table.rows)))}
    wanted = set(samples)
    spread = table.rows[:: len(table.rows) // _SAMPLE + 1]
    for _, cells in chain(spread, table.rows if len(table.rows) > _SAMPLE else ()):
        for index in wanted.intersection(cells):
            if not is_absent(cell := cells[index]):
                samples[index].append(cell)
                if len(samples[index]) == _SAMPLE:
                    wanted.discard(index)
        if not wanted:
            break
    return samples


def _spread_headings(table: Table, values: list[Column], labels: LabelParser) -> None:
    """Give each heading to the columns that it is merged over or, in an upper row, up to the next heading."""
    merged, first = table.sheet.merged, values[0].index if values else 0
    for column in values:
        column.headings = []
    stops: set[int] = set()
    for at, (number, cells) in enumerate(table.header):
        starts = sorted(cells)
        has_merges = any(merged.get((number, start), (0, start))[1] > start for start in starts)
        corner = labels(cells[starts[0]]).role if starts[0] < first else None
        periods = _periods({cell for start, cell in cells.items() if start >= first}, labels, corner != "period")
        all_units = all(
            labels(cell).is_unit or labels(cell).role == "unit"
            for _, row in table.header[at + 1 :]
            for cell in row.values()
        )
        ordered = sorted(stops)
        for column in values:
            if not (place := bisect_right(starts, column.index)):
                continue
            start = starts[place - 1]
            label = labels(cells[start])
            if start != column.index and merged.get((number, start), (0, start))[1] < column.index:
                cut = bisect_right(ordered, start) != bisect_right(ordered, column.index)
                if has_merges or all_units or cut or start < first or (label.is_unit and len(starts) > 1):
                    continue
            if (period := periods.get(cells[start])) and period != label.period:
                label = Label(label.text, period=period)
            is_a_name = not label.is_known or bool(
                label.unknown and not (label.is_bare_total or label.units or label.item)
            )
            role = "plant" if corner == "plant" and at + 1 < len(table.header) and is_a_name else ""
            column.headings.insert(0, Title(label, CellRef(table.sheet.name, number, start), role, cells[start]))
        stops.update(starts)


def _read_beside_siblings(values: list[Column]) -> None:
    """Beside Importado, Nacional is an origin. Beside Horno, Otros is a use. Beside Punta, Valle is a tariff period."""
    lowest = [
        (column, at) for column in values for at, title in enumerate(column.headings[:2]) if not title.label.has_subject
    ]
    said = [column.headings[at].label for column, at in lowest]
    has_imports, has_kiln = (
        any("imported" in each.remarks for each in said),
        any("kiln" in each.places for each in said),
    )
    peaks = {
        column.headings[at].ref.row
        for column, at in lowest
        if choose("tariff", column.headings[at].label.text) == "peak"
    }
    has_versions = any(each.remarks & _VERSIONS for each in said)
    for (column, at), label in zip(lowest, said, strict=True):
        word = split_bracket(label.text)[0]
        if has_imports and ("imported" in label.remarks or choose("origin", word) == "domestic"):
            reread = replace(label, remarks=label.remarks - {"all_plants"}, part_ids=[f"origin {fold(word)}"])
        elif has_kiln and choose("use", word) == "other":
            reread = replace(label, places={"other"})
        elif column.headings[at].ref.row in peaks and choose("tariff", word) == "off_peak":
            reread = replace(label, unknown=[], name="", order=[], remarks={"kind"}, part_ids=[fold(word)])
        elif has_versions and label.period.year and label.unknown and not (label.remarks - {"plain"} or label.plant):
            # Beside Real and Presupuesto, an unknown word may name another forecast, and so is asked about.
            reread = label if label.mapped else replace(label, period=Period())
        else:
            continue
        column.headings[at] = column.headings[at]._replace(label=reread)


def _pair_units(columns: list[Column], values: list[Column]) -> None:
    """Give each column of figures the column of units next to it."""
    units = [column.index for column in columns if column.role == "unit"]
    of_details = [each.index for each in columns if each.index in units and _heads_a_property(each)]
    bare = [
        column for column in values if not any(unit.name for title in column.headings for unit in title.label.units)
    ]
    for column in (bare or values) if units else ():
        own = (of_details if _heads_a_property(column) else [at for at in units if at not in of_details]) or units
        place = bisect_right(own, column.index)
        column.unit_column = own[min(place, len(own) - 1) if own[0] > values[0].index else max(place - 1, 0)]
        if column is values[-1] and column.index + 1 in own:
            column.unit_column = column.index + 1


def _heads_a_property(column: Column) -> bool:
    return any(title.label.properties for title in column.headings)


def _periods(cells: set[Cell], labels: LabelParser, may_be_codes: bool = False) -> dict[Cell, Period]:
    """The periods in one column or one row of headings, whose dates are all written alike."""
    found = {cell: date for cell in cells if (date := DATE.fullmatch(as_text(cell)))}
    parts = [(int(date[1]), int(date[3])) for date in found.values() if len(date[1]) < 4]
    month_first = any(second > 12 for _, second in parts) or (
        {second for _, second in parts} == {1} and len({first for first, _ in parts}) > 1 and max(parts)[0] <= 12
    )
    dates = {cell: day for cell, date in found.items() if (day := date_in(date, month_first))}
    yearly = {day[1:] for day in dates.values()} in ({(1, 1)}, {(12, 31)})
    numbers = {cell: int(text) for cell in cells if (text := as_text(cell)).isdecimal() and len(text) < 4}
    are_months = not may_be_codes or set(numbers.values()) >= set(range(1, 7))
    periods = {}
    for cell in cells:
        if day := dates.get(cell):
            periods[cell] = Period(day[0]) if yearly else Period(day[0], span(day[1], day[1]), day[2])
        elif (year := year_in(cell)) and not labels(cell).item:
            periods[cell] = Period(year)
        elif both := YEAR_AND_MONTH.fullmatch(as_text(cell)):
            periods[cell] = Period(int(both[1]), span(int(both[2]), int(both[2])))
        elif are_months and 1 <= numbers.get(cell, 0) <= 12:
            periods[cell] = Period(0, span(numbers[cell], numbers[cell]))
        else:
            periods[cell] = labels(cell).period
    ends = [
        cell for cell, period in periods.items() if period.year and (period.months, period.day) == (span(12, 12), 31)
    ]
    if len(ends) == sum(bool(period.months) for period in periods.values()):
        # As in a financial statement, 31 December stands for its year.
        periods |= {cell: Period(periods[cell].year) for cell in ends if not labels(cell).has_topic}
    return periods
