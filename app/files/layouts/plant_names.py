"""Finds plants that are named without the word "plant": columns, blocks or sheets called Norte and Sur."""

from collections.abc import Iterator, Sequence
from math import isclose

from app.domain.text import Text, quoted
from app.files.codes import READING_ASSUMED
from app.files.facts.model import FactsByPlantYear
from app.files.file_findings import FileFindings
from app.files.layouts.columns import Column
from app.files.layouts.group_rows import number_in
from app.files.layouts.labels import Label, LabelParser
from app.files.layouts.plant_words import as_name, plant_key
from app.files.layouts.tables import SheetLayout, Table
from app.files.layouts.titles import is_a_code
from app.files.sheet import CellRef, Cells, as_text

_TAKEN = Text("These are taken as the names of plants: {names}.")
_CUT = Text("The plant in {label} is taken to be {name}. If {word} is part of its name, give the name in a mapping.")
_MOST_SHOWN = 10
_MOST_ROWS = 500


def plants_in(layout: SheetLayout) -> set[str]:
    """The plants that a sheet's titles name."""
    stated = {
        as_text(title.cell) for title in layout.titles if title.role == "plant" and not title.label.is_bare_total
    } - {"-"}
    named = {title.label.plant for title in layout.titles if not title.role and title not in layout.footnotes} - {""}
    return set({plant_key(name): name for name in (*named, *stated)}.values())


def name_plants(
    layouts: Sequence[SheetLayout],
    columns: dict[Table, list[Column]],
    labels: LabelParser,
    findings: FileFindings,
    has_option: bool,
) -> set[str]:
    """Mark bare names as plants. Another cell must call the name a plant, or several must stand side by side.

    Return the names that only the second shows to be plants.
    """
    for table, each in columns.items():
        _mark_sum_of_plants(table, each)
    known = {
        plant_key(name) for layout in layouts for name in (*plants_in(layout), labels(layout.sheet.name or "-").plant)
    }
    known |= {plant_key(title.label.plant) for each in columns.values() for column in each for title in column.headings}
    covered = any(
        plants_in(layout) and not any(_has_subjects(table, columns, labels) for table in layout.tables)
        for layout in layouts
    )
    listed = [(table, column) for table, each in columns.items() for column in each if column.role == "plant"]
    known |= {
        plant_key(as_text(cells[column.index]))
        for table, column in listed
        for _, cells in table.rows[:_MOST_ROWS]
        if column.index in cells
    }
    unnamed = [
        layout
        for layout in layouts
        if not (plants_in(layout) or labels(layout.sheet.name or "-").plant)
        and not any(table.sheet is layout.sheet for table, _ in listed)
        and not any(_has_plants_across(columns[table]) for table in layout.tables)
    ]
    is_one = covered and len(known - {""}) == 1
    guessed: set[str] = set()
    for layout, ref, group in _siblings(layouts, unnamed, columns, labels):
        names = [label for label in dict.fromkeys(group) if label.name and not (label.plant or is_a_code(label.name))]
        if not names:
            continue
        is_known = [label for label in names if plant_key(label.name) in known]
        may_be = layout in unnamed and not (is_one or has_option) and len({plant_key(each.name) for each in names}) > 1
        for label in names if may_be else is_known:
            label.plant, label.unknown = as_name(label.name), []
            known.add(plant_key(label.name))
        if may_be and len(is_known) < len(names):
            guessed |= {label.plant for label in names if label not in is_known}
            findings.add_at(
                ref, READING_ASSUMED, _TAKEN.format(names=", ".join(quoted(each.name) for each in names[:_MOST_SHOWN]))
            )
        if may_be and ref.row:
            unnamed = [each for each in unnamed if each is not layout]
    return guessed


def _mark_sum_of_plants(table: Table, columns: list[Column]) -> None:
    """A column with a company's name is a total if it is the sum of the plants' columns in most rows."""
    headed = [each for each in columns if each.role == "value" and len(each.headings) == 1]
    plants = [each.index for each in headed if each.headings[0].label.plant]
    for column in (each for each in headed if len(plants) > 1 and each.headings[0].label.name):
        rows = [cells for _, cells in table.rows[:_MOST_ROWS] if column.index in cells]
        if column.index not in plants and any(_are_sums(rows, column.index, plants, mark) for mark in range(2)):
            title = column.headings[0]
            column.headings[0] = title._replace(label=Label(title.label.text, remarks={"all_plants"}))


def _are_sums(rows: list[Cells], whole: int, parts: list[int], mark: int) -> bool:
    pairs = [(number_in(cells[whole], mark), sum(number_in(cells.get(at), mark) for at in parts)) for cells in rows]
    return sum(one > 0 and isclose(one, other, rel_tol=1e-3) for one, other in pairs) * 2 > max(len(rows), 2)


def _has_plants_across(columns: list[Column]) -> bool:
    return len({title.label.plant for column in columns for title in column.headings} - {""}) > 1


def forget_lone_name(guessed: set[str], plant_years: FactsByPlantYear) -> None:
    """Bare names are plants only if at least two have figures. If one has them all, its plant is asked for."""
    named = {each.plant for each in plant_years.values() if each.facts} if guessed else set()
    if len(named - {""}) == 1 and named - {""} <= guessed:
        for plant_year in plant_years.values():
            plant_year.plant = ""


def warn_of_cut_names(
    layout: SheetLayout, columns: dict[Table, list[Column]], labels: LabelParser, findings: FileFindings
) -> None:
    """Warn of each title, heading or sheet name whose plant's name may go on past where it was ended."""
    headings = (title for table in layout.tables for column in columns[table] for title in column.headings)
    placed = [(title.label, title.ref) for title in (*layout.titles, *headings) if title.role != "plant"]
    for label, ref in (*placed, (labels(layout.sheet.name or "-"), CellRef(layout.sheet.name, 1, 0))):
        if label.plant_cut_at and findings.is_first(READING_ASSUMED, label.plant, label.plant_cut_at):
            message = _CUT.format(label=quoted(label.text), name=quoted(label.plant), word=quoted(label.plant_cut_at))
            findings.add_at(ref, READING_ASSUMED, message)


def _has_subjects(table: Table, columns: dict[Table, list[Column]], labels: LabelParser) -> bool:
    def is_ours(label: Label) -> bool:
        return label.has_subject and label.subjects != ["foreign"]

    headed = any(is_ours(title.label) for column in columns[table] for title in column.headings)
    named = [column.index for column in columns[table] if column.role != "value"]
    return headed or any(
        is_ours(labels(cells[at])) for _, cells in table.rows[:_MOST_ROWS] for at in named if at in cells
    )


def _siblings(
    layouts: Sequence[SheetLayout],
    unnamed: Sequence[SheetLayout],
    columns: dict[Table, list[Column]],
    labels: LabelParser,
) -> Iterator[tuple[SheetLayout, CellRef, list[Label]]]:
    """Yield groups of labels that play the same part: a header row, a column, block titles or sheet names."""
    for layout in layouts:
        for table in layout.tables:
            corner = CellRef(layout.sheet.name, table.rows[0][0], min(table.rows[0][1]))
            values = [column for column in columns[table] if column.role == "value"]
            in_headings = any(title.label.has_subject for column in values for title in column.headings)
            in_rows = [column for column in columns[table] if column.role in ("label", "name")]
            rows = [
                [labels(cells[each.index]) for _, cells in table.rows[:_MOST_ROWS] if each.index in cells]
                for each in in_rows
            ]
            for number, _ in reversed(table.header):
                row = [title.label for column in values for title in column.headings if title.ref.row == number]
                if not any(label.has_subject for label in row):
                    yield layout, corner._replace(row=number), row
            for column in rows:
                if not any(label.has_topic for label in column) and (
                    in_headings or len(rows) > 1 or any(title.label.has_subject for title in table.titles)
                ):
                    yield layout, corner, column
        blocks = [title for title in layout.titles if not title.role and title not in layout.footnotes]
        corners = [
            title
            for table in layout.tables
            for column in columns[table]
            if column.role == "label"
            for title in column.headings
        ]
        # Of the unknown titles above the first figures, all but the last are a company's or a report's.
        first = min((table.rows[0][0] for table in layout.tables), default=0)
        last_above = max((title.ref.row for title in blocks if title.label.name and title.ref.row < first), default=0)
        if blocks or corners:
            yield (
                layout,
                (blocks or corners)[0].ref,
                [
                    title.label
                    for title in (*blocks, *corners)
                    if (title.ref.row >= last_above and not title.label.role) or (title.label.name and title.label.role)
                ],
            )
    for layout in layouts:
        yield layout, CellRef(layout.sheet.name, 1, 0), [labels(layout.sheet.name or "-")]
    with_data = [
        layout
        for layout in unnamed
        if any(_has_subjects(table, columns, labels) for table in layout.tables) and not plants_in(layout)
    ]
    if with_data:
        yield (
            with_data[0],
            CellRef(with_data[0].sheet.name, 1, 0),
            [labels(layout.sheet.name or "-") for layout in with_data],
        )
