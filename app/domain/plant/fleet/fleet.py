"""Many plant-years, calculated as columns by the programs that calculate one."""

from collections.abc import Sequence
from functools import cached_property, partial
from math import prod
from typing import cast

import numpy as np

from app.domain.factors import Factor, FactorSet, in_order
from app.domain.findings import Finding, Findings
from app.domain.formula.branches import ORIGINS, made_of
from app.domain.formula.columns import Column, Columns, Indices, Mask
from app.domain.formula.trace import Trace
from app.domain.plant.checks.check import Check
from app.domain.plant.checks.form import REPEATED_FUEL
from app.domain.plant.checks.fuel import FUEL_CHECKS
from app.domain.plant.checks.plant import PLANT_CHECKS
from app.domain.plant.fleet.table import Categorical, Inputs, PlantTable
from app.domain.plant.lines import calcination, fuels
from app.domain.plant.lines.emissions import calcination_co2
from app.domain.plant.lines.line import Line
from app.domain.plant.lines.production import clinker_produced, plant_size
from app.domain.plant.request.entry import Entry
from app.domain.plant.year.calculation import Calculation
from app.domain.plant.year.programs import (
    FUEL,
    FUEL_FACTORS,
    LINE_ORIGINS,
    LISTED,
    PLANT,
    PLANT_FACTORS,
    SIZE,
    constants,
    default_method,
    factor_behind,
    fuel_defaults,
    fuels_are_dated,
    plant_defaults,
)
from app.domain.plant.year.reasons import reason_for
from app.domain.provenance import digest_of_digests
from app.domain.text import Text, name_key

_TRACES_KEPT = 64
# There are several fuels to a plant-year, so of their columns only those that totals need are kept in memory.
_FUEL_TOTALS = (fuels.energy, fuels.fossil_co2, fuels.biogenic_co2)


def spellings(names: Categorical[str] | Categorical[str | None]) -> Categorical[str | None]:
    """A row for each of the names. Those that are probably one name, written in two ways, share a label."""
    return Categorical(name and name_key(name) for name in names.labels)


class Fleet:
    """Row i of `columns` is `entries[i]`. Row j of `fuel_columns` is a fuel of the plant-year in row `owner[j]`."""

    def __init__(self, entries: Sequence[Entry], factors: FactorSet, table: PlantTable | None = None) -> None:
        """`table` is that of the entries, if it has been made already."""
        self.entries = entries
        self.factors = factors
        self._table = table = table or PlantTable(entries)
        self.plants, self.companies, self.settings = table.plants, table.companies, table.settings
        self.closed, self.digests = table.closed, table.digests
        self.countries = self.settings.part(lambda setting: setting[0])
        self.years: Indices = np.array([year for _, year, _, _ in self.settings.labels], np.intp)[self.settings.codes]
        self.owner: Indices = np.repeat(np.arange(len(table)), table.fuel_counts)
        self._first_fuel = np.cumsum(table.fuel_counts) - table.fuel_counts
        self._traces: dict[int, Trace] = {}

        self.fuel_kinds = table.fuel_kinds
        """Each fuel row's fuel, unit and use."""
        self.fuel_years = self.years[self.owner] if fuels_are_dated(factors) else np.zeros(1, np.intp)
        """The year that each fuel row's defaults are for; a single 0 if none of them depends on the year."""
        self.fuel_inputs: Inputs = constants(FUEL, factors) | self._fuel_defaults() | table.fuel_inputs
        sizes = SIZE.run_columns(table.inputs, len(table))
        in_kiln = np.array([use == "kiln" for _, _, use in self.fuel_kinds.labels], bool)[self.fuel_kinds.codes]
        output = np.where(in_kiln, sizes[clinker_produced][self.owner], sizes[plant_size][self.owner])
        self.fuel_columns = FUEL.run_columns(self.fuel_inputs | {fuels.plant_output: output}, len(self.owner))

        self.inputs: Inputs = constants(PLANT, factors) | self.settings.spread(partial(plant_defaults, factors))
        self.inputs |= table.inputs | self.sum_fuels(self.fuel_columns)
        self.fuel_columns.keep_only(_FUEL_TOTALS)
        self.columns = PLANT.run_columns(self.inputs, len(table))

    def _fuel_defaults(self) -> Inputs:
        kinds = self.fuel_kinds
        if not fuels_are_dated(self.factors):
            return kinds.spread(lambda kind: fuel_defaults(self.factors, *kind, 0))
        dated = Categorical((*kinds[row], year) for row, year in enumerate(self.fuel_years.tolist()))
        return dated.spread(lambda kind: fuel_defaults(self.factors, *kind))

    def __len__(self) -> int:
        return len(self._table)

    @property
    def digest(self) -> str:
        """A digest that does not depend on the order of the plant-years."""
        return digest_of_digests(self.digests[row] for row in np.argsort(self.digests))

    @cached_property
    def firms(self) -> Indices:
        """Each row's company, for counting companies. Two spellings of one name count as one."""
        return spellings(self.companies).codes[self.companies.codes]

    def fuel_rows(self, listed: fuels.Listed) -> Indices:
        classes = self.factors.fuel_classes
        taken = [listed.takes(use, classes[fuel]) for fuel, _, use in self.fuel_kinds.labels]
        return np.flatnonzero(np.array(taken, bool)[self.fuel_kinds.codes])

    def sum_fuels(self, fuel_columns: Columns) -> Inputs:
        """Each plant-year's sums over its fuels, for each run if `fuel_columns` holds several."""
        sums: Inputs = {}
        for listed in LISTED:
            rows = self.fuel_rows(listed)
            parts = fuel_columns[listed.term][..., rows] if listed.term else np.ones(len(rows))
            runs = prod(parts.shape[:-1])
            cells = self.owner[rows] + len(self) * np.arange(runs)[:, None]
            added = np.bincount(cells.ravel(), parts.ravel(), runs * len(self))
            sums[listed] = added.astype(float, copy=False).reshape(*parts.shape[:-1], len(self))
        return sums

    def calculation(self, row: int | np.intp) -> Calculation:
        """One row on its own, for its messages."""
        return Calculation(self.entries[int(row)], self.factors)

    def origins(self, line: Line) -> Indices:
        """Each row's origin, as its place in ORIGINS."""
        return self.columns[LINE_ORIGINS[line]].astype(np.intp)

    @cached_property
    def _row_parts(self) -> tuple[list[float], list[tuple[int, Column]]]:
        """The inputs that all rows share, and the place and column of each of the others."""
        shared = {leaf: float(value) for leaf, value in self.inputs.items() if not np.ndim(value)}
        return PLANT.row(shared), [
            (PLANT.places[leaf], np.asarray(self.inputs[leaf])) for leaf in self.inputs.keys() - shared
        ]

    def reason(self, line: Line, row: int | np.intp) -> Text:
        """Why a row's line is null."""
        if (row := int(row)) not in self._traces:
            if len(self._traces) >= _TRACES_KEPT:
                self._traces.clear()
            shared, columns = self._row_parts
            inputs = shared.copy()
            for place, column in columns:
                inputs[place] = column.item(row)
            self._traces[row] = Trace(PLANT, inputs)
        return reason_for(line, self._traces[row])

    @property
    def methods(self) -> Indices:
        """The place in METHODS of the method that gave each row's line 39; -1 where none did."""
        calculated = self.origins(calcination_co2) == ORIGINS.index("calculated")
        return np.where(calculated, self.columns[calcination.method_number], -1).astype(np.intp)

    def add_findings(self, findings: Findings) -> None:
        """The findings of each plant-year on its own."""
        of_fuels = [(check, *found) for check in FUEL_CHECKS for found in check.found(self.fuel_columns)]
        self.fuel_columns.keep_only(_FUEL_TOTALS)
        for check in PLANT_CHECKS:
            for kind, rows in check.found(self.columns):
                findings.add_each(kind, rows.tolist(), partial(self._finding, check))
        for check, kind, rows in of_fuels:
            findings.add_each(kind, rows.tolist(), partial(self._fuel_finding, check))
        findings.extend(finding for _, finding in self._table.warnings)

    def _finding(self, check: Check, row: int) -> Finding:
        return self.calculation(row).finding(check)

    def _fuel_finding(self, check: Check, fuel_row: int) -> Finding:
        row = self.owner[fuel_row]
        return self.calculation(row).fuel_finding(int(fuel_row - self._first_fuel[row]), check)

    @cached_property
    def _warned(self) -> tuple[list[tuple[Check, Indices]], Mask]:
        """The rows that fail each check, and the fuel rows that have a warning."""
        doubts = (check for check in PLANT_CHECKS if check.casts_doubt)
        of_fuels = np.zeros(len(self.owner), bool)
        for check in FUEL_CHECKS:
            of_fuels[self.fuel_columns.rows_where(check.when)] |= check.casts_doubt
        for row, finding in self._table.warnings:
            if finding.kind is REPEATED_FUEL:
                of_fuels[self._first_fuel[row] + int(finding.path.rpartition("/")[2])] = True
        return [(check, rows) for check in doubts if len(rows := self.columns.rows_where(check.when))], of_fuels

    def doubtful(self, line: Line) -> Mask:
        """The rows that have a warning on the line, or on something that it may rest on."""
        of_plants, of_fuels = self._warned
        doubtful = np.zeros(len(self), bool)
        for check, rows in of_plants:
            doubtful[rows] |= check.bears_on(line)
        for listed in made_of(line).intersection(LISTED):
            rows = self.fuel_rows(cast(fuels.Listed, listed))
            doubtful[self.owner[rows[of_fuels[rows]]]] = True
        return doubtful

    def factors_used(self) -> list[Factor]:
        factors, settings = self.factors, self.settings
        used: list[Factor | None] = []
        for leaf, holds in PLANT_FACTORS.items():
            codes = _among(settings.codes, self.columns[holds])
            places = {settings.labels[code][:2] for code in codes}
            used += [factor_behind(leaf, factors, year, country) for country, year in places]
        by_default = (self.methods >= 0) & (self.columns[calcination.method_named] == 0)
        used += [default_method(factors, year) for year in _among(self.years, by_default)]
        span = int(self.fuel_years.max(initial=0)) + 1
        kinds_and_years = self.fuel_kinds.codes * span + self.fuel_years
        for leaf, holds in FUEL_FACTORS.items():
            pairs = (divmod(each, span) for each in _among(kinds_and_years, self.fuel_columns[holds]))
            used += [factor_behind(leaf, factors, year, self.fuel_kinds.labels[kind][0]) for kind, year in pairs]
        return in_order(filter(None, used))


def _among(codes: Indices, holds: np.ndarray) -> list[int]:
    """The distinct codes of the rows where a condition holds."""
    found: list[int] = np.flatnonzero(np.bincount(codes[holds.astype(bool, copy=False)])).tolist()
    return found
