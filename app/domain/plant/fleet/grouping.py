"""Rows gathered into groups, and the one rule that totals a line over them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from app.domain.formula.columns import Column, Columns, Indices, Mask
from app.domain.formula.operators import DIVIDE
from app.domain.plant.fleet.fleet import Fleet
from app.domain.plant.fleet.table import Categorical
from app.domain.plant.lines.line import Line, Ratio

GroupBy = Literal["country", "company", "plant", "all"]


class Grouping:
    """Groups in order of key and year. Arrays may have leading axes; the last one runs over the rows.

    Within a group, rows are added in the order of `rank`, so the order in which they were sent changes no digit.
    """

    def __init__(self, keys: Categorical[Any], years: Indices, rank: Indices) -> None:
        by_label = sorted(range(len(keys.labels)), key=lambda code: (keys.labels[code] is None, keys.labels[code]))
        key_rank = np.argsort(by_label)[keys.codes]
        self.order = np.lexsort((rank, years, key_rank))
        starts_group = np.ones(len(years), bool)
        starts_group[1:] = (np.diff(key_rank[self.order]) != 0) | (np.diff(years[self.order]) != 0)
        self.starts = np.flatnonzero(starts_group)
        self.sizes = np.diff(self.starts, append=len(years))
        self.first = self.order[self.starts]
        self.keys: list[str | None] = [keys[row] for row in self.first]
        self.years: list[int] = years[self.first].tolist()
        self.of_row = np.empty(len(years), np.intp)
        self.of_row[self.order] = np.cumsum(starts_group) - 1

    def __len__(self) -> int:
        return len(self.starts)

    def reduce(self, function: np.ufunc, values: NDArray[Any]) -> NDArray[Any]:
        reduced: NDArray[Any] = function.reduceat(values.take(self.order, -1), self.starts, axis=-1)
        return reduced

    def sum(self, values: Column) -> Column:
        """Unknown if any row is."""
        return self.reduce(np.add, values)

    def count(self, holds: Mask) -> Indices:
        counts: Indices = np.add.reduceat(holds.take(self.order, -1), self.starts, axis=-1, dtype=np.intp)
        return counts

    def extremes(self, values: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
        """The least and the greatest known value in each group."""
        ordered = values.take(self.order)
        if len(ordered) == len(self):
            return ordered, ordered
        return np.fmin.reduceat(ordered, self.starts), np.fmax.reduceat(ordered, self.starts)

    def first_where(self, holds: Mask) -> Indices:
        """Each group's first row, in the order of adding, where the condition holds. It must hold in one."""
        places = np.append(np.flatnonzero(holds.take(self.order)), len(holds) - 1)
        rows: Indices = self.order[places[np.searchsorted(places, self.starts)]]
        return rows

    def distinct(self, codes: Indices, among: Mask | None = None) -> Indices:
        """How many different codes each group has, among these rows."""
        span = codes.max() + 1
        pairs = self.of_row * span + codes
        return np.bincount(np.unique(pairs if among is None else pairs[among]) // span, minlength=len(self))


def content_rank(fleet: Fleet) -> Indices:
    """An order of the plant-years that depends on their content alone."""
    return np.argsort(np.argsort(fleet.digests))


def group_keys(fleet: Fleet, group_by: GroupBy) -> Categorical[Any]:
    """Each plant-year's group."""
    keys: dict[GroupBy, Categorical[Any]] = {
        "country": fleet.countries,
        "company": fleet.companies,
        "plant": fleet.plants,
    }
    return keys.get(group_by) or Categorical(["all"] * len(fleet))


def group_fleet(fleet: Fleet, group_by: GroupBy) -> Grouping:
    return Grouping(group_keys(fleet, group_by), fleet.years, content_rank(fleet))


@dataclass(frozen=True)
class GroupedRows:
    """What a list of totals was made from: the rows, their groups, and the plant-years behind them."""

    columns: Columns
    groups: Grouping
    fleet: Fleet
    reports: Indices
    """Each row's place in the fleet."""
    figures: Mapping[str, Column] = field(default_factory=dict)
    """What the totals add up beside their lines, by its path in a total."""
    always_shown: Sequence[Line] = ()
    """The lines that the totals show whichever lines are asked for."""

    @property
    def companies(self) -> Indices:
        return self.fleet.firms[self.reports]


@dataclass(frozen=True)
class Total:
    """A line's value in each group, and the rows that it covers."""

    value: Column
    covered: Mask


def total_of(line: Line, columns: Columns, groups: Grouping) -> Total:
    """A quantity adds up, and is unknown unless every plant knows it.

    A ratio is the sum of the numerators over the sum of the denominators of the plants that know both.
    """
    own = columns[line]
    if not isinstance(line, Ratio):
        return Total(groups.sum(own), ~np.isnan(own))
    parts = [columns[part] for part in line.parts]
    covered = ~(np.isnan(parts[0]) | np.isnan(parts[1]))
    numerator, denominator = (groups.sum(np.where(covered, part, 0.0)) for part in parts)
    with np.errstate(all="ignore"):
        value = DIVIDE.on_columns(line.scale * numerator, denominator)
    # A plant's grid factor is an input, which it knows even where it has no grid power to weigh it by.
    alone = groups.sizes == 1
    covered |= alone[groups.of_row] & ~np.isnan(own)
    return Total(np.where(alone, own[..., groups.first], value), covered)
