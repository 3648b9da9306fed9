"""Plant-years as entries: line 59 in scope 1, by its parts; line 49a in scope 2; and line 49c in scope 3."""

from collections.abc import Iterator

from app.domain.finding_json import Place
from app.domain.findings import Code, Finding
from app.domain.inventory.answer import Category, EntryEmissions, PhaseBasis
from app.domain.inventory.gases import gas_emission
from app.domain.item_lists import RawItems
from app.domain.plant.fleet.checked_request import checked_fleet
from app.domain.plant.lines import emissions
from app.domain.plant.lines.line import Line
from app.domain.plant.year.calculation import Calculation
from app.domain.text import Lang, Text
from app.domain.worksheet import Ledger

LINE_UNKNOWN = Code(
    "line_unknown",
    "error",
    Text("A plant-year cannot give a line that the inventory needs, and a short total is never shown."),
)
NET_CLINKER_SELLER = Code(
    "net_clinker_seller",
    "warning",
    Text(
        "The plant sells more clinker than it buys, so line 49c is negative and lowers scope 3. "
        "Check that the inventory's rules allow that; if not, send line 49c for the clinker bought."
    ),
)
YEARS_ADDED = Code(
    "years_added",
    "warning",
    Text(
        "A per_year phase holds several years of one plant, and adds them up as one year. "
        "Keep one, or use the basis whole_phase."
    ),
)
_NEEDED = Text("Scope {scope} needs {line}. ")

_TOTALS = {1: emissions.direct_co2, 2: emissions.grid_power_co2, 3: emissions.bought_clinker_co2}
_PARTS: tuple[tuple[int, Category, Line], ...] = (
    (1, "process", emissions.calcination_co2),
    (1, "stationary", emissions.kiln_fuel_co2),
    (1, "mobile", emissions.equipment_co2),
    (1, "mobile", emissions.vehicle_co2),
    (1, "stationary", emissions.other_non_kiln_co2),
    (1, "stationary", emissions.onsite_power_co2),
    (2, "electricity", emissions.grid_power_co2),
    (3, "purchased_goods", emissions.bought_clinker_co2),
)


def read_plants(items: RawItems, basis: PhaseBasis, ledger: Ledger) -> list[Calculation]:
    """One phase's plant-years, checked as on any other route."""
    if (fleet := checked_fleet(items, ledger.context, ledger.findings)) is None:
        return []
    ledger.used.update(fleet.factors_used())
    plants = [fleet.calculation(row) for row in range(len(fleet))]
    first_year: dict[str, int] = {}
    for plant in plants:
        ledger.findings.extend(_check_lines(plant))
        entry, year = plant.entry, plant.entry.data["year"]
        if basis == "per_year" and first_year.setdefault(entry.data["plant"], year) != year:
            ledger.findings.add(YEARS_ADDED(None, entry.path, **entry.place))
    return plants


def _check_lines(plant: Calculation) -> Iterator[Finding]:
    for scope, line in _TOTALS.items():
        place: Place = {**plant.entry.place, "line": line.code}
        if plant.trace.value(line) is None:
            message = _NEEDED.format(scope=scope, line=line.title) + plant.reason(line)
            yield LINE_UNKNOWN(message, plant.entry.path_of(line), **place)
        elif plant.trace[line] < 0 and line.signed:
            yield NET_CLINKER_SELLER(None, plant.entry.path_of(line), **place)


def plant_entries(plant: Calculation, lang: Lang) -> Iterator[EntryEmissions]:
    """A line that was not reported and defaults to zero gives no entry, so its category shows as not included."""
    data = plant.entry.data
    for scope, category, line in _PARTS:
        tonnes = plant.trace[line]
        if tonnes or line.name in data["lines"] or scope == 2 or line is emissions.kiln_fuel_co2:
            yield {
                "path": plant.entry.path,
                "scope": scope,
                "category": category,
                "name": line.label[lang],
                "method": "plant_year",
                "plant": data["plant"],
                "year": data["year"],
                "line": line.code,
                "quantity": tonnes,
                "unit": line.unit,
                "activity_in_unit": tonnes,
                "factor_kg_co2e_per_unit": 1000.0,
                "location_based_t_co2e": tonnes,
                "t_co2e": tonnes,
                "gases": {"CO2": gas_emission(tonnes, 1.0)},
                "biogenic_co2_t": plant.trace.value(emissions.biomass_co2) if line is emissions.kiln_fuel_co2 else 0.0,
                "alternative": False,
                "source": (data.get("sources") or {}).get(line.name),
                "inputs": {},
                "working": {},
            }
