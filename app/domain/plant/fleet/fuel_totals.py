"""A group's energy and CO2 by fuel and use."""

import numpy as np
from typing_extensions import TypedDict

from app.domain.formula.columns import Column, Indices, Mask
from app.domain.formula.nodes import Expr
from app.domain.formula.operators import DIVIDE
from app.domain.formula.trace import or_none
from app.domain.plant.fleet.fleet import Fleet
from app.domain.plant.fleet.grouping import Grouping
from app.domain.plant.lines import fuels


class FuelTotal(TypedDict):
    """Calorific values are means over what was given by mass, and by volume; null where nothing was."""

    fuel: str
    use: fuels.Use
    fuel_class: str
    energy_tj: float | None
    ncv_gj_per_t: float | None
    ncv_gj_per_m3: float | None
    co2_kg_per_gj: float | None
    fossil_co2_t: float
    biogenic_co2_t: float


def fuel_cells(fleet: Fleet, groups: Grouping) -> tuple[list[tuple[int, str, fuels.Use]], Indices]:
    """Each group, fuel and use that occurs, kiln fuels first; and each fuel row's place among them."""
    kinds = [(fuels.USES.index(use), fuel) for fuel, _, use in fleet.fuel_kinds.labels]
    ordered = sorted(set(kinds))
    cells = (groups.of_row * len(ordered))[fleet.owner]
    cells += np.array([ordered.index(kind) for kind in kinds], np.intp)[fleet.fuel_kinds.codes]
    found = np.unique(cells)
    pairs = (divmod(cell, len(ordered)) for cell in found.tolist())
    return [(group, ordered[kind][1], fuels.USES[ordered[kind][0]]) for group, kind in pairs], found.searchsorted(cells)


def fuel_totals(fleet: Fleet, groups: Grouping) -> list[list[FuelTotal]]:
    return list(map(FuelTotals(fleet, groups).of, range(len(groups))))


class FuelTotals:
    """The totals, held as an array. `of` writes them out for one group."""

    def __init__(self, fleet: Fleet, groups: Grouping) -> None:
        self._classes = fleet.factors.fuel_classes
        self._cells, cell_of_row = fuel_cells(fleet, groups)
        self._starts = np.searchsorted([group for group, _, _ in self._cells], np.arange(len(groups) + 1)).tolist()
        order = np.argsort(np.argsort(groups.order)[fleet.owner], kind="stable")
        cell_of_row, columns = cell_of_row[order], fleet.fuel_columns

        def add(values: Column, among: Mask | slice = slice(None)) -> Column:
            return np.bincount(cell_of_row[among], values[order[among]], len(self._cells)).astype(float)

        def mean_ncv(size_of_unit: Expr) -> Column:
            given = ~np.isnan(columns[size_of_unit])[order]
            amount = add(columns[fuels.quantity] * columns[size_of_unit], given)
            mean: Column = DIVIDE.on_columns(1000 * add(columns[fuels.energy], given), amount)
            return mean

        energy, fossil, biogenic = (add(columns[term]) for term in (fuels.energy, fuels.fossil_co2, fuels.biogenic_co2))
        with np.errstate(all="ignore"):
            means = mean_ncv(fuels.tonnes_per_unit), mean_ncv(fuels.m3_per_unit)
            factor = DIVIDE.on_columns(fossil + biogenic, energy)
        self._table = np.stack((energy, *means, factor, fossil, biogenic), axis=1)

    def of(self, group: int) -> list[FuelTotal]:
        rows = slice(*self._starts[group : group + 2])
        return [
            {
                "fuel": fuel,
                "use": use,
                "fuel_class": self._classes[fuel],
                "energy_tj": or_none(tj),
                "ncv_gj_per_t": or_none(per_t),
                "ncv_gj_per_m3": or_none(per_m3),
                "co2_kg_per_gj": or_none(factor),
                "fossil_co2_t": fossil_t,
                "biogenic_co2_t": biogenic_t,
            }
            for (_, fuel, use), (tj, per_t, per_m3, factor, fossil_t, biogenic_t) in zip(
                self._cells[rows], self._table[rows].tolist(), strict=True
            )
        ]
