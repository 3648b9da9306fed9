"""A request's plant-years, read, calculated and checked."""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

from app.domain.findings import Findings
from app.domain.item_lists import RawItems, raw_items
from app.domain.plant.checks.fleet import check_fleet
from app.domain.plant.fleet.fleet import Fleet
from app.domain.plant.fleet.table import PlantTable
from app.domain.plant.request.entry import Entries, Entry, read_entries
from app.domain.plant.request.fields import PlantYears
from app.domain.provenance import Context
from app.domain.reading import Reader

R = TypeVar("R", bound=PlantYears)
R_co = TypeVar("R_co", bound=PlantYears, covariant=True)

PLANT_YEARS = Reader(PlantYears)


@dataclass(frozen=True)
class CheckedRequest(Generic[R_co]):
    """A sound request. `findings` holds its warnings."""

    request: R_co
    fleet: Fleet
    findings: Findings


def read_and_check(reader: Reader[R], document: object, context: Context) -> CheckedRequest[R]:
    """Refuses a request with any error, all of them at once: a total never silently leaves a plant out."""
    findings = Findings(context.limits.max_findings)
    request = reader.try_read(document, context.limits, findings)
    fleet = checked_fleet(plant_years_in(document, context), context, findings)
    findings.refuse_on_error()
    assert request is not None and fleet is not None
    return CheckedRequest(request, fleet, findings)


def plant_years_in(document: object, context: Context) -> RawItems:
    return raw_items(document, "plant_years", context.limits.max_plant_years)


def checked_fleet(items: RawItems, context: Context, findings: Findings, *, every_gap: bool = False) -> Fleet | None:
    """The well-formed items, if there are any. All findings go to `findings`."""
    sound = array("q")

    def entries() -> Iterator[Entry]:
        for place, entry in read_entries(items, context, findings):
            sound.append(place)
            yield entry

    table = PlantTable(entries())
    if not sound:
        return None
    fleet = Fleet(Entries(items, sound, context), context.factors, table)
    check_fleet(fleet, findings, every_gap=every_gap)
    return fleet
