"""The warnings that need no calculation: a year that has not begun, and rows that stand twice."""

from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import Any

from app.domain.common_codes import CONTRADICTION
from app.domain.finding_json import Place
from app.domain.findings import Code, Finding
from app.domain.plant.request.fields import EXTRA_MATERIAL_CO2, PlantYear
from app.domain.provenance import Context
from app.domain.repeats import REPEATED_ENTRY
from app.domain.text import Text

REPEATED_FUEL = Code(
    "repeated_fuel",
    "warning",
    Text("Two of a plant-year's fuels are alike in every field. Both are counted."),
)
_TWICE = Text("This row is the same as the one at {first}, and both are counted. Remove it if it was pasted twice.")
_NOT_BEGUN = Text(
    "The year {year} has not begun, so it cannot have been reported. "
    "Correct it; a forecast belongs in a scenario's plan."
)
_quantity = itemgetter("quantity")


def form_warnings(data: PlantYear, context: Context, path: str) -> Sequence[Finding]:
    listed, sent = data.get("fuels") or (), data.get("calcination")
    materials = (sent and sent.get("extra_materials")) or ()
    if data["year"] <= context.year and not materials and len(set(map(_quantity, listed))) == len(listed):
        return ()
    place: Place = {"plant": data["plant"], "year": data["year"]}
    findings = [REPEATED_FUEL(message, at, **place) for at, message in _repeats(listed, "quantity", f"{path}/fuels")]
    if data["year"] > context.year:
        findings.append(CONTRADICTION(_NOT_BEGUN.format(year=data["year"]), f"{path}/year", **place))
    path += "/calcination/extra_materials"
    findings += [REPEATED_ENTRY(message, at, **place) for at, message in _repeats(materials, "quantity_t", path)]
    for index, material in enumerate(materials):
        at = f"{path}/{index}/co2_pct"
        if finding := EXTRA_MATERIAL_CO2.finding("co2_pct", material["co2_pct"], context.factors, at, **place):
            findings.append(finding)
    return findings


def _repeats(rows: Sequence[Any], quantity: str, path: str) -> Iterator[tuple[str, Text]]:
    """The path of each row that repeats an earlier one, with its message. A repeated zero adds nothing."""
    first: dict[frozenset[object], int] = {}
    for index, row in enumerate(rows):
        if row[quantity] and (earlier := first.setdefault(frozenset(row.items()), index)) != index:
            yield f"{path}/{index}", _TWICE.format(first=f"{path}/{earlier}")
