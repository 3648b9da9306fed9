"""Decides whether a row's numbers are headings, such as years, months or line codes, or else figures."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from app.files.layouts.labels import Label, LabelParser
from app.files.layouts.titles import Titles
from app.files.numbers import year_in
from app.files.sheet import Cell, Cells, Row, Unusable, as_text

if TYPE_CHECKING:
    from app.files.layouts.tables import Table

GROUPS = {"fuels", "alternative_fuels", "electricity", "heat"}
"""The subjects that head a list more often than they name a figure."""
_FIGURE = re.compile(r"[-−].*|\d{4}[.,](?:[2-9]\d*|0|1[3-9]|\d{3,})")
_YEARS_APART = 10


class NumbersInARow:
    """`pending` holds the rows of text since the last row of figures, whose number is `last`."""

    def __init__(
        self, labels: LabelParser, table: "Table | None", pending: Sequence[Row], titles: Titles, last: int
    ) -> None:
        self._labels, self._table, self._pending, self._titles, self._last = labels, table, pending, titles, last

    def are_headings(self, row: Row, numbers: Cells, texts: list[Label]) -> bool:
        table = self._table
        roles = [each.role for each in texts if each.role and not each.has_topic]
        if len(row[1]) == 1:
            return bool(year_in(*numbers.values())) or table is None
        if table and not self._pending and row[0] == self._last + 1 and self._goes_on(table, numbers, texts):
            return False
        if len(roles) > 1 and len(roles) * 2 > len(texts) and {"plant", "year", "unit", "value", "line"} & set(roles):
            return True
        values = [as_text(cell) for cell in numbers.values()]
        if len(values) > 5 and [each.lstrip("0") for each in values] == [str(n % 12 + 1) for n in range(len(values))]:
            return not any(each.has_subject for each in texts)
        years = [year for cell in numbers.values() if (year := self._year_of(cell))]
        if len(years) == len(numbers) and all(1985 <= year <= 2100 for year in years):
            if self._in_a_year_column(numbers) or self._is_far_from_the_years(years, texts):
                return False
            in_order = len(years) > 1 and all(abs(one - other) <= 1 for one, other in pairwise(years))
            # A column of changes, such as "Δ %", may stand among the years.
            texts = [each for each in texts if not (len(years) > 1 and each.is_unit and each.units[0].name == "pct")]
            has_unit = any(each.is_unit for each in texts)
            if roles or not texts or (in_order and not has_unit):
                return True
            headed = (table is not None and row[0] == self._last + 1) or any(
                len(each) > 1 for _, each in self._pending[-1:]
            )
            return not (headed or has_unit) or not any(
                each.has_subject or each.is_unit or each.period.months or each.unknown for each in texts
            )
        codes = all(self._labels(cell).item or year_in(cell) or isinstance(cell, Unusable) for cell in numbers.values())
        return (codes and bool({"plant", "year"} & set(roles))) or (
            table is None
            and not texts
            and not self._pending
            and all(self._labels(each).item for each in numbers.values())
        )

    def _goes_on(self, table: "Table", numbers: Cells, texts: list[Label]) -> bool:
        """Whether a row straight under a table's figures has more of them, even if they look like years."""
        headings = {at: cell for _, cells in table.header for at, cell in cells.items() if at in numbers}
        if any(self._labels(cell).role == "year" and year_in(numbers[at]) for at, cell in headings.items()):
            return True
        repeats = len(headings) == len(numbers) and all(
            self._year_of(headings[at]) == year_in(numbers[at]) for at in numbers
        )
        names_a_figure = any(
            each.item or each.fuels or set(each.subjects) - GROUPS or (each.has_topic and each.units) for each in texts
        )
        return names_a_figure and not repeats and not any(each.role for each in texts[1:] if each.role != "index")

    def _year_of(self, cell: Cell) -> int | None:
        """The year of a number such as 2023 or 2023.01, but not of a figure such as -2077.3."""
        return year_in(cell) or (None if _FIGURE.fullmatch(as_text(cell)) else self._labels(cell).period.year)

    def _is_far_from_the_years(self, years: list[int], texts: list[Label]) -> bool:
        """Whether a number such as 2085, beside words for a figure, is too far from the sheet's years to be one."""
        if len(years) > 1 or not any(each.has_topic for each in texts):
            return False
        headings = (cell for _, cells in self._table.header for cell in cells.values()) if self._table else ()
        labels = (*(each.label for each in self._titles), *map(self._labels, headings))
        named = [each.period.year for each in labels if each.period.year]
        return bool(named) and all(abs(years[0] - each) > _YEARS_APART for each in named)

    def _in_a_year_column(self, numbers: Cells) -> bool:
        above = [row for row in self._pending if len(row[1]) > 1] or (self._table.header if self._table else [])
        heads = [cells[at] for _, cells in above[-2:] for at in numbers if at in cells]
        roles = [self._labels(cell).role for cell in heads]
        if len(numbers) == 1:
            return "year" in roles or "period" in roles
        # The first row under a header may have figures that look like years too.
        return bool(self._pending) and roles.count("year") == 1 and len(heads) == len(numbers)
