"""Totals by country, company, plant or all, for each year."""

from collections.abc import Sequence
from typing import NotRequired, cast

import numpy as np
from typing_extensions import TypedDict

from app.domain.factors import FactorUsed
from app.domain.findings import FindingJson, Findings
from app.domain.lazy_list import LazyList
from app.domain.limits import check_answer_size
from app.domain.plant.fleet.fleet import Fleet
from app.domain.plant.fleet.fuel_totals import FuelTotal, FuelTotals
from app.domain.plant.fleet.group_lines import GroupLine, GroupLines, rows_of
from app.domain.plant.fleet.grouping import GroupBy, GroupedRows, group_fleet
from app.domain.plant.fleet.scopes import SCOPE_LINES, Scope, ScopeShare, scope_shares
from app.domain.plant.lines.calcination import METHODS
from app.domain.plant.lines.line import Line
from app.domain.provenance import Context, Provenance

_GROUPS_AT_ONCE = 50


class Group(TypedDict):
    """One key in one year. Plants that name no company count as one company."""

    key: str | None
    year: int
    plants: int
    companies: int
    lines: dict[str, GroupLine]
    fuels: list[FuelTotal]
    calcination_methods: list[str]
    scopes: NotRequired[dict[Scope, ScopeShare]]


class Aggregate(TypedDict):
    group_by: GroupBy
    groups: list[Group]
    factors: list[FactorUsed]
    findings: list[FindingJson]
    provenance: Provenance


def aggregate(
    fleet: Fleet, group_by: GroupBy, lines: Sequence[Line], findings: Findings, context: Context, scopes: bool = False
) -> tuple[Aggregate, GroupedRows]:
    """The answer, and the rows behind it. `findings` holds the fleet's warnings; those on the groups join them."""
    groups = group_fleet(fleet, group_by)
    check_answer_size(len(groups) * len(lines), context.limits)
    # All that needs the fuels' columns comes first, so that they are freed before the lines' columns are made.
    fuels, factors = FuelTotals(fleet, groups), fleet.factors_used()
    fleet.fuel_columns.keep_only(())
    provenance = provenance_of(fleet, group_by, context)
    totals = GroupLines(rows_of(fleet), groups, lines, findings, context.lang)
    companies, methods = groups.distinct(fleet.firms), fleet.methods
    in_use = sorted((method.name, groups.count(methods == number).tolist()) for number, method in enumerate(METHODS))

    scope_lines = list(SCOPE_LINES.values()) if scopes else []
    by_scope = GroupLines(rows_of(fleet), groups, scope_lines, findings, context.lang) if scopes else None

    def build(places: Sequence[int]) -> list[Group]:
        built: list[Group] = [
            {
                "key": groups.keys[group],
                "year": groups.years[group],
                "plants": int(groups.sizes[group]),
                "companies": int(companies[group]),
                "lines": values,
                "fuels": fuels.of(group),
                "calcination_methods": [name for name, plants in in_use if plants[group]],
            }
            for group, values in zip(places, totals.of(places), strict=True)
        ]
        if by_scope:
            for group, values in zip(built, by_scope.of(places), strict=True):
                group["scopes"] = scope_shares(values, context.lang)
        return built

    def head(group: int) -> Group:
        return cast(Group, {"key": groups.keys[group], "year": groups.years[group]})

    places = range(len(groups))
    many = len(groups) > _GROUPS_AT_ONCE
    answer: Aggregate = {
        "group_by": group_by,
        "groups": cast(list[Group], LazyList(places, build, head, _GROUPS_AT_ONCE)) if many else build(places),
        "factors": [factor.render(context.lang) for factor in factors],
        "findings": findings.render(context.lang),
        "provenance": provenance,
    }
    return answer, GroupedRows(fleet.columns, groups, fleet, np.arange(len(fleet)), always_shown=scope_lines)


def provenance_of(fleet: Fleet, group_by: GroupBy, context: Context) -> Provenance:
    return context.provenance("aggregates", fleet.digest, group_by)
