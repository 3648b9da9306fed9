"""Reads a table's numbers as facts, and files each under its plant and year."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter

from app.domain.common_codes import INVALID_VALUE
from app.domain.findings import Finding
from app.domain.text import Text, quoted
from app.files.choices import choose
from app.files.decimal_mark import NumberParser
from app.files.facts.model import ALL_PLANTS, Fact, FactsByPlantYear, Meaning, PlantYearFacts, TableInfo, TextValue
from app.files.file_findings import finding_for
from app.files.layouts.columns import IDENTITY, Column
from app.files.layouts.labeller import Labeller, TableDefaults, format_of
from app.files.layouts.labels import Label, LabelParser
from app.files.layouts.periods import WHOLE_YEAR, Period
from app.files.layouts.rows import filled_rows
from app.files.layouts.tables import Table
from app.files.layouts.text_fields import FIELDS, field_in_row, text_values_in
from app.files.layouts.titles import Titles
from app.files.layouts.void_rows import void_rows
from app.files.numbers import ZEROS, is_absent, is_number, year_in
from app.files.sheet import Cell, CellRef, Cells, Unusable, as_text
from app.files.spelling import fold
from app.files.word_lists import spellings

_NOT_A_YEAR = Text("{text} is not a year or a month. Write it as 2023, or as 2023-01.")
_YEARLY = spellings("periods", "yearly")
_NO_PERIOD = Period()
_TOTAL = Label("", remarks={"total"})


@dataclass
class Extraction:
    """The facts and other numbers that were read from one or more sheets."""

    plant_years: FactsByPlantYear = field(default_factory=dict)
    others: dict[Meaning, list[Fact]] = field(default_factory=lambda: defaultdict(list))
    """The numbers that are left out or need a question."""
    faults: list[tuple[Finding, CellRef]] = field(default_factory=list)
    """Findings to report only if these sheets are kept."""

    def plant_year(self, plant: str, year: int, ref: CellRef) -> PlantYearFacts:
        if (plant_year := self.plant_years.get((plant, year))) is None:
            plant_year = self.plant_years[plant, year] = PlantYearFacts(plant, year, ref)
        return plant_year


@dataclass(slots=True)
class _RowIdentity:
    """What a row's plant, year and period columns say."""

    plant: str
    period: Period
    total: Label | None
    cells: Cells
    row: int
    plant_years: dict[tuple[str, int], PlantYearFacts] = field(default_factory=dict)


class TableReader:
    def __init__(
        self, table: Table, columns: list[Column], table_info: TableInfo, defaults: TableDefaults, labels: LabelParser
    ) -> None:
        self._table, self._columns, self._table_info, self._defaults, self._labels = (
            table,
            columns,
            table_info,
            defaults,
            labels,
        )
        self._values = [column for column in columns if column.role == "value"]
        table_info.roles = {column.role: column.index for column in reversed(columns)}
        self._identity = [column for column in columns if column.role in (*IDENTITY, "method", "closed", "kiln")]
        self._labeller = Labeller(table, columns, table_info, defaults, labels)
        self._describing = self._labeller.describing

    def read(self, extraction: Extraction, parser: NumberParser, dropped: Callable[[int, int], bool] | None) -> None:
        describing, identity = _picker(self._describing), _picker(self._identity)
        values = {column.index: column for column in self._values}
        plans: dict[Hashable, tuple[dict[Hashable, Meaning], bool, str | None]] = {}
        row_ids: dict[Hashable, _RowIdentity | None] = {}
        parent: tuple[tuple[Cell | None, ...], Titles] = ((), ())
        row_id, last = None, None
        by_mapping = Meaning(self._table_info, left="mapping")
        voided = void_rows(self._table, self._columns, self._table_info, self._labels)
        for (number, cells), sections in zip(
            filled_rows(self._table, self._columns), self._table.sections, strict=True
        ):
            names, who = describing(cells), identity(cells)
            if who != last:
                if who not in row_ids:
                    row_ids[who] = self._identity_of(number, cells, extraction)
                row_id, last = row_ids[who], who
            if row_id is None:
                continue
            key: Hashable = (names, id(sections), row_id.total)
            if (plan := plans.get(key)) is None:
                said = [self._labels(name) for name in names if name is not None]
                plan = plans[key] = (
                    {},
                    any(label.has_subject or "grid" in label.places for label in said),
                    field_in_row(said),
                )
            meanings, has_subject, text_field = plan
            above: tuple[Cell | None, ...] = ()
            if has_subject:
                parent = names, sections
            elif parent[1] is sections and (above := parent[0]):
                meanings = plans.setdefault((key, above), ({}, False, None))[0]
            for index in values if len(values) < len(cells) else [index for index in cells if index in values]:
                if (cell := cells.get(index)) is None:
                    continue
                is_ready = type(cell) is float or (
                    type(cell) is str and cell.isdecimal() and cell.isascii() and len(cell) < 16
                )
                variant = index if is_ready or not (words := format_of(cell)) else (index, words)
                if (meaning := meanings.get(variant)) is None:
                    meaning = meanings[variant] = self._labeller.meaning(
                        values[index], names, above, sections, row_id.total, cell
                    )
                if dropped and dropped(number, index):
                    meaning = by_mapping
                elif number in voided and meaning.target and meaning.target.name != "cement_sold":
                    meaning = voided[number]
                period = row_id.period
                fact = Fact(
                    meaning, None, number, index, period.months or meaning.months or WHOLE_YEAR, period.day, cells
                )
                if not (meaning.target or text_field):
                    if is_number(cell) or (meaning.question and isinstance(cell, Unusable)):
                        extraction.others[meaning].append(fact)
                        parser.vote(cell, fact)
                    continue
                owner = row_id.plant or meaning.plant, meaning.year if meaning.year and not period.year else period.year
                if (plant_year := row_id.plant_years.get(owner)) is None:
                    plant_year = row_id.plant_years[owner] = self._book(extraction, owner, row_id, fact, sections)
                if text_field:
                    plant_year.texts.append(TextValue(FIELDS[text_field], cell, fact.ref))
                    extraction.others[Meaning(self._table_info, left="label")] += [fact] * is_number(cell)
                elif meaning.target:
                    if is_ready:
                        fact.value = float(cell)  # type: ignore[arg-type]
                    elif cell in ZEROS:
                        fact.value = 0.0
                    elif meaning.label.endswith("?") and choose("closed", as_text(cell)) in ("true", "false"):
                        # A questionnaire's yes or no.
                        continue
                    elif is_absent(cell):
                        plant_year.blanks.append(fact)
                        continue
                    else:
                        parser.read(fact, cell)
                    plant_year.facts[meaning.target].append(fact)

    def _identity_of(self, number: int, cells: Cells, extraction: Extraction) -> _RowIdentity | None:
        row_id = _RowIdentity("", _NO_PERIOD, None, cells, number)
        for column in self._identity:
            if (cell := cells.get(column.index)) is None or column.role not in ("plant", "year", "period"):
                continue
            ref = CellRef(self._table_info.sheet, number, column.index)
            if isinstance(cell, Unusable) and (cell.cause != "date" or column.role == "plant"):
                extraction.faults.append((finding_for(cell), ref))
                return None
            if column.role == "plant":
                self._take_plant(row_id, cell)
                continue
            period = column.periods.get(cell) or Period()
            if period.year and row_id.period is _NO_PERIOD and year_in(cell):
                row_id.period = period
                continue
            label = self._labels(cell)
            known = row_id.period
            row_id.period = Period(
                known.year or period.year,
                period.months
                if period.months and (not known.months or period.months.bit_count() < known.months.bit_count())
                else known.months,
                known.day or period.day,
            )
            if label.remarks - {"plain"} or label.dropped or (label.has_topic and label.has_words):
                row_id.total = replace(label, period=Period(), unknown=[])
            elif fold(label.text) in _YEARLY or _closes_the_months(label, column):
                row_id.total = _TOTAL
            elif not (
                period.year or period.months or is_absent(cell) or label.role or row_id.plant.startswith(ALL_PLANTS)
            ):
                message = _NOT_A_YEAR.format(text=quoted(label.text))
                extraction.faults.append((INVALID_VALUE(message), ref))
                return None
        if (
            row_id.total
            and row_id.total.is_bare_total
            and row_id.period.months
            and not any(
                self._labels(cells[each.index]).period.months
                for each in self._identity
                if each.index in cells and self._labels(cells[each.index]).is_bare_total
            )
        ):
            # A month carried down to a row of totals is not that row's.
            row_id.period = (
                Period(row_id.period.year)
                if row_id.total.remarks & {"total"} and not self._describing
                else row_id.period
            )
        return row_id

    def _take_plant(self, row_id: _RowIdentity, cell: Cell) -> None:
        if is_absent(cell, text=True):
            return
        row_id.plant = as_text(cell)
        if not self._labels.may_not_be_a_plant(row_id.plant):
            return
        label = self._labels(cell)
        if label.dropped:
            row_id.total = label
        elif label.mapped and label.mapped.plant:
            row_id.plant = label.mapped.plant
        elif label.is_bare_total and (label.remarks & {"total", "subtotal", "average"} or not label.unknown):
            row_id.total = label if label.remarks & {"average", "subtotal"} or label.unknown else _TOTAL
            row_id.plant = label.plant or ALL_PLANTS + row_id.plant

    def _book(
        self, extraction: Extraction, owner: tuple[str, int], row_id: _RowIdentity, fact: Fact, sections: Titles
    ) -> PlantYearFacts:
        sheet, roles = self._table_info.sheet, self._table_info.roles
        corner = CellRef(sheet, fact.row, min(fact.cells))
        plant_year = extraction.plant_year(owner[0], owner[1] or self._defaults.year, corner)
        for role in ("plant", "year"):
            if role in roles:
                plant_year.refs.setdefault(f"/{role}", CellRef(sheet, fact.row, roles[role]))
        for role, path in FIELDS.items():
            if (cell := row_id.cells.get(roles.get(role, -1))) is not None and (
                role != "kiln" or self._labeller.is_kiln_type(cell)
            ):
                plant_year.texts.append(TextValue(path, cell, CellRef(sheet, row_id.row, roles[role])))
        if self._table.titles or sections or self._defaults.stated:
            plant_year.texts += [*text_values_in((*self._table.titles, *sections)[::-1]), *self._defaults.stated]
        plant_year.is_grinding |= "grinding" in fact.meaning.flags
        return plant_year


def _closes_the_months(label: Label, column: Column) -> bool:
    """Whether a row among months has only words such as "Cierre del año". Like any total, it is then checked."""
    is_plain = label.remarks == {"plain"} and not (label.unknown or label.has_period or label.role)
    return is_plain and any(period.months for period in column.periods.values())


def _picker(columns: Sequence[Column]) -> Callable[[Cells], tuple[Cell | None, ...]]:
    """Return a function that picks a row's cells in these columns."""
    indexes = [column.index for column in columns]
    if len(indexes) > 1 and not any(None in column.distinct for column in columns):
        return itemgetter(*indexes)
    return lambda cells: tuple(map(cells.get, indexes))
