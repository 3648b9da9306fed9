"""Writes figures and their readings into a plant-year's builder."""

from functools import lru_cache
from sys import intern

from app.domain.text import Lang, Text, quoted, verbatim
from app.files.builders import FleetBuilder, PlantYearBuilder
from app.files.codes import READING_ASSUMED
from app.files.diagnostics import Diagnostics
from app.files.facts.derived_lines import SignedSum
from app.files.facts.fuels import DETAILS, FuelRow
from app.files.facts.model import Fact
from app.files.facts.sums import Amount, cells_of, grouped, months_of
from app.files.ranges import column_name, format_ranges, ranges
from app.files.units import drop_noise

_AS_WRITTEN = Text("as written")
_MONTHS = Text("sum of {count} months")
_CELLS = Text("sum of {count} cells")
_LESS = Text("{plus} less {minus}")
_WEIGHED = Text("mean of {count} values weighed by quantity")
_IMPLIED = Text("energy ÷ quantity")
_NO_KILN = Text("0, since no clinker is produced")
_IN_THE_KILN = Text(
    "No label says where {label} is burnt, so it counts as kiln fuel. If it is for vehicles or power, say so."
)
READ = "read"


class Writer:
    def __init__(self, fleet: FleetBuilder, diagnostics: Diagnostics) -> None:
        self._fleet, self._diagnostics = fleet, diagnostics

    def put_line(self, builder: PlantYearBuilder, name: str, figure: SignedSum) -> None:
        facts = figure.plus + figure.minus if figure.minus else figure.plus
        first = facts[0]
        working = _difference(figure) if figure.minus else None
        if name == "clinker_produced" and first.meaning.line != "8" and not first.value:
            working = _NO_KILN
        self.put(
            builder, f"/calcination/{name}" if name == "kiln_feed_t" else f"/lines/{name}", figure.value, facts, working
        )
        if name != "kiln_feed_t" and "source" in first.meaning.table_info.roles:
            self.put_source(builder, name, first)

    def put_source(self, builder: PlantYearBuilder, name: str, fact: Fact) -> None:
        cell, ref = fact.beside("source")
        if cell is not None:
            builder.default_texts[f"/sources/{name}"] = cell, ref

    def put_fuel(self, builder: PlantYearBuilder, row: FuelRow, figure: SignedSum | None) -> None:
        first, fleet = row.amount.facts[0], self._fleet
        meaning = first.meaning
        path = fleet.append(
            builder, "/fuels", first.ref, fuel=row.target.name, use=row.target.use, unit=meaning.fuel_unit
        )
        if (
            row.target.name in ("diesel", "gasoline")
            and "use_said" not in meaning.flags
            and not meaning.table_info.is_template
            and self._diagnostics.findings.is_first(READING_ASSUMED, meaning.label)
        ):
            self._diagnostics.findings.add_at(
                first.label_ref, READING_ASSUMED, _IN_THE_KILN.format(label=quoted(meaning.label))
            )
        if figure and figure.minus:
            value = row.amount.value - Amount(figure.minus).value
            self.put(builder, f"{path}/quantity", drop_noise(value), figure.plus + figure.minus, _difference(figure))
        else:
            self.put(builder, f"{path}/quantity", row.amount.value, row.amount.facts)
        for name in DETAILS if row.details else ():
            if found := row.details.get(name):
                working = _IMPLIED if found.facts is row.energy else mean_working(found.facts, found.value)
                self.put(builder, f"{path}/{name}", found.value, found.facts, working)
        for role in ("name", "source", "heating_value"):
            if role in meaning.table_info.roles and (role != "name" or "fuel" in meaning.table_info.roles):
                fleet.text(builder, f"{path}/{role}", *first.beside(role))
        is_energy = meaning.unit and meaning.unit.dimension == "GJ"
        if row.is_gross or (is_energy and "gross" in meaning.flags):
            fleet.text(builder, f"{path}/heating_value", "gross", first.ref)
        elif is_energy and "net" in meaning.flags:
            fleet.text(builder, f"{path}/heating_value", "net", first.ref)

    def put_materials(self, builder: PlantYearBuilder, facts: list[Fact]) -> None:
        for row in grouped(sorted(facts, key=lambda fact: fact.row), lambda fact: fact.row):
            path = self._fleet.append(builder, "/calcination/extra_materials", row[0].ref)
            self._fleet.text(builder, f"{path}/name", *row[0].beside("material"))
            for fact in row:
                assert fact.meaning.target
                self.put(builder, f"{path}/{fact.meaning.target.name}", fact.value or 0.0, [fact])

    def put(
        self, builder: PlantYearBuilder, path: str, value: float, facts: list[Fact], working: Text | None = None
    ) -> None:
        first, path = facts[0], intern(path)
        meaning = first.meaning
        holder, key = builder.holder(path)
        holder[key] = value
        builder.figures[path] = first
        builder.has_figures = True
        for fact in facts:
            fact.state = READ
        if not self._diagnostics.with_readings:
            return
        sheet, lang, factor = meaning.table_info.sheet, self._diagnostics.lang, meaning.factor
        if len(facts) == 1:
            cells, are_months = f"{column_name(first.column)}{first.row}", False
        else:
            cells = format_ranges(ranges(fact.ref for fact in facts), sheet)
            are_months = first.months.bit_count() == 1 and months_of(facts).bit_count() == len(facts)
            factor = -factor if "negated" in meaning.flags else factor
        builder.readings.append(
            {
                "path": path,
                "sheet": sheet or None,
                "cells": cells,
                "label": meaning.label,
                "unit": meaning.unit.typed if meaning.unit else None,
                "working": working[lang] if working else _summing(len(facts), are_months, factor, lang),
            }
        )


@lru_cache(maxsize=256)
def _summing(count: int, are_months: bool, factor: float, lang: Lang) -> str:
    how = _AS_WRITTEN if count == 1 else (_MONTHS if are_months else _CELLS).format(count=count)
    return how[lang] + _times(factor)


def _times(factor: float) -> str:
    return "" if drop_noise(factor) == 1 else f" × {factor:.10g}"


def mean_working(facts: list[Fact], value: float | None = None) -> Text | None:
    if len(facts) == 1 and value is None:
        return None
    if len(facts) > 1:
        return _WEIGHED.format(count=len(facts))
    times = _times(facts[0].meaning.factor if value is None or not facts[0].value else value / facts[0].value)
    return _AS_WRITTEN + verbatim(times)


def _difference(figure: SignedSum) -> Text:
    times = _times(figure.minus[0].meaning.factor)
    plus, minus = (cells_of(facts) or "0" for facts in (figure.plus, figure.minus))
    return _LESS.format(plus=plus, minus=minus) + verbatim(times)
