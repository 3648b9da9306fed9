"""Plant-years answered one by one, or only checked. A bad item gets its findings, and the others are still answered."""

from collections.abc import Iterator, Sequence

from typing_extensions import TypedDict

from app.domain.errors import InvalidInput, Refusal
from app.domain.findings import Finding, FindingJson, Findings
from app.domain.plant.fleet.checked_request import PLANT_YEARS, checked_fleet, plant_years_in
from app.domain.plant.lines.line import Line
from app.domain.plant.request.entry import Entry, place_of, read_entry
from app.domain.plant.year.calculation import Calculation
from app.domain.plant.year.result import Result, result_of
from app.domain.provenance import Context, Provenance, digest


class InvalidItem(TypedDict):
    """An item with an error: it has no lines. Its plant and year are null if they cannot be read."""

    plant: str | None
    year: int | None
    findings: list[FindingJson]


class BatchResults(TypedDict):
    """One result for each item, in the order sent."""

    results: list[Result | InvalidItem]
    provenance: Provenance


class Validation(TypedDict):
    """`valid` is true if no finding is an error."""

    valid: bool
    findings: list[FindingJson]
    provenance: Provenance


def calculate(
    entry: Entry | list[Finding],
    context: Context,
    lines: Sequence[Line],
    explained: Sequence[Line] = (),
    *,
    for_json: bool = False,
) -> Result:
    """One plant-year's result, or a refusal with its errors. `result_of` says what `for_json` does."""
    findings = Findings(context.limits.max_findings)
    if not isinstance(entry, Entry):
        findings.extend(entry)
        raise InvalidInput(findings)
    calculation = Calculation(entry, context.factors)
    if found := calculation.findings():
        findings.extend(found)
        if findings.has_errors:
            raise InvalidInput(findings)
    return result_of(calculation, findings, context, lines, explained, for_json=for_json)


class Batch:
    """The results are made as they are drawn, so that a caller need not hold them all."""

    def __init__(
        self, items: Sequence[object], lines: Sequence[Line], context: Context, *, for_json: bool = False
    ) -> None:
        self._for_json = for_json
        self._items = items
        self._lines = lines
        self._context = context
        entries = map(self._entry, range(len(items)))
        self.provenance = context.provenance(
            "batch", [entry.digest if isinstance(entry, Entry) else None for entry in entries]
        )

    def _entry(self, index: int) -> Entry | list[Finding]:
        return read_entry(self._items[index], self._context, f"/plant_years/{index}")

    def __len__(self) -> int:
        return len(self._items)

    def __getitem__(self, index: int) -> Result | InvalidItem:
        try:
            return calculate(self._entry(index), self._context, self._lines, for_json=self._for_json)
        except Refusal as refusal:
            place = place_of(self._items[index])
            findings = [finding.render(self._context.lang) for finding in refusal.findings]
            return {"plant": place.get("plant"), "year": place.get("year"), "findings": findings}

    def __iter__(self) -> Iterator[Result | InvalidItem]:
        return map(self.__getitem__, range(len(self)))


def validate(document: object, context: Context) -> Validation:
    """Refuses a malformed envelope, and nothing else."""
    PLANT_YEARS.read(document, context.limits)
    items = plant_years_in(document, context)
    findings = Findings(context.limits.max_findings)
    fleet = checked_fleet(items, context, findings, every_gap=True)
    return {
        "valid": not findings.has_errors,
        "findings": findings.render(context.lang),
        "provenance": context.provenance("validations", fleet.digest if fleet else digest([]), len(items)),
    }
