"""Plant-years under construction. Each value keeps its cell, so that a validation error can point to it."""

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, cast

from app.domain.common_codes import CONFLICTING_FIELDS, MISSING_FIELD, SIMILAR_NAMES
from app.domain.errors import InvalidInput
from app.domain.finding_json import Place
from app.domain.limits import over_limit
from app.domain.plant.request.entry import Entry, read_entry
from app.domain.plant.request.fields import PlantYear
from app.domain.plant.request.imported_file import Reading
from app.domain.provenance import Context
from app.domain.text import Text
from app.files.choices import choose
from app.files.codes import LEFT_OUT
from app.files.facts.model import Fact
from app.files.file_findings import FileFindings
from app.files.numbers import is_absent
from app.files.options import Fallbacks
from app.files.sheet import Cell, CellRef, Unusable, as_text
from app.files.spelling import LONGEST_NAME, fold

PLANT_YEARS_IN_A_FILE = Text("plant-years in a file: split it")

_LEADING_ZEROS = re.compile(r"\b0+(?=\d)")
_LISTED = Text("fuels or materials in a plant-year")
_DISAGREES = Text("Cell {other} gives this plant and year another {name}. Make them agree.")
_SPELT_OTHERWISE = Text(
    "Cell {other} spells this name in another way, so they count as two. If they are one, spell it alike."
)
_NO_FIGURES = Text("This plant and year have no figures, so they are left out.")


@lru_cache(maxsize=4096)
def _steps(path: str) -> tuple[tuple[str | int, ...], str]:
    *steps, key = path[1:].split("/")
    return tuple(int(step) if step.isdecimal() else step for step in steps), key


@dataclass(slots=True, eq=False)
class PlantYearBuilder:
    """One plant-year's JSON. `refs` maps JSON pointers to cells; the empty pointer maps to its first cell."""

    data: dict[str, Any]
    refs: dict[str, CellRef]
    place: Place
    default_texts: dict[str, tuple[Cell, CellRef]] = field(default_factory=dict)
    """Texts to use if no other cell gives the field, by pointer."""
    figures: dict[str, Fact] = field(default_factory=dict)
    """The first fact of each figure, by pointer."""
    readings: list[Reading] = field(default_factory=list)
    has_figures: bool = False
    is_faulty: bool = False

    def holder(self, path: str) -> tuple[dict[str, Any], str]:
        """Return the object that holds the pointer's last key, and that key."""
        steps, key = _steps(path)
        holder: Any = self.data
        for step in steps:
            holder = holder[step] if isinstance(step, int) else holder.setdefault(step, {})
        return holder, key


class FleetBuilder:
    def __init__(self, context: Context, fallbacks: Fallbacks, findings: FileFindings) -> None:
        self.context = context
        self.fallbacks = fallbacks
        self.findings = findings
        self.has_questions = False
        """Whether some label is not understood. Its figure may be the one that a plant-year lacks."""
        self._builders: dict[tuple[str, int], PlantYearBuilder] = {}

    def of(self, plant: str, year: int, ref: CellRef) -> PlantYearBuilder:
        if not (builder := self._builders.get((plant, year))):
            if len(self._builders) == (most := self.context.limits.max_plant_years):
                raise InvalidInput([over_limit(most, PLANT_YEARS_IN_A_FILE)])
            place: Place = {"plant": plant[:LONGEST_NAME], "year": year}
            builder = self._builders[plant, year] = PlantYearBuilder(
                {"plant": plant, "year": year, "lines": {}}, {"": ref}, place
            )
        return builder

    def append(self, builder: PlantYearBuilder, path: str, ref: CellRef, **fields: str) -> str:
        """Add an object to the list at `path`, and return its pointer."""
        holder, key = builder.holder(path)
        listed = holder.setdefault(key, [])
        if len(listed) == (most := self.context.limits.max_fuels):
            self.findings.locate(replace(over_limit(most, _LISTED), place=builder.place), ref)
            raise InvalidInput(self.findings)
        path = f"{path}/{len(listed)}"
        listed.append(fields)
        builder.refs[path] = ref
        builder.has_figures = True
        return path

    def text(self, builder: PlantYearBuilder, path: str, cell: Cell | None, ref: CellRef) -> None:
        """Set a text field. A second cell may repeat the value, but a different value is an error."""
        if cell is None or is_absent(cell, text=True):
            return
        if isinstance(cell, Unusable):
            if self.findings.is_first(ref):
                self.findings.unusable(ref, cell, **builder.place)
            return
        holder, key = builder.holder(path)
        typed = choose(key, as_text(cell))
        value = {"true": True, "false": False}.get(typed, typed) if key == "closed" else typed
        if holder.setdefault(key, value) == value:
            builder.refs.setdefault(path, ref)
        else:
            other = builder.refs.get(path, builder.refs[""]).address
            self.findings.add_at(ref, CONFLICTING_FIELDS, _DISAGREES.format(name=key, other=other), **builder.place)

    def finish(self) -> tuple[list[PlantYear], list[Reading]]:
        """Return the valid plant-years in file order, with their readings. Errors in the others go to `findings`."""
        plant_years: list[PlantYear] = []
        readings: list[Reading] = []
        for builder in self._builders.values():
            if not builder.has_figures:
                self.findings.add_at(builder.refs[""], LEFT_OUT, _NO_FIGURES, **builder.place)
            elif entry := self._checked(builder):
                start = f"/plant_years/{len(plant_years)}"
                for reading in builder.readings:
                    reading["path"] = start + reading["path"]
                readings += builder.readings
                plant_years.append(entry.data)
                # The next plant-years then reuse the memory of this one's cells.
                builder.data, builder.figures, builder.readings = cast(dict[str, Any], entry.data), {}, []
        self._compare_names("plant")
        self._compare_names("company")
        return plant_years, readings

    def _compare_names(self, field: str) -> None:
        first: dict[str, PlantYearBuilder] = {}
        path, seen = f"/{field}", set()
        for builder in self._builders.values():
            if (name := builder.data.get(field)) not in seen and path in builder.refs:
                seen.add(name)
                other = first.setdefault(_LEADING_ZEROS.sub("", fold(builder.data[field])), builder)
                if other is not builder:
                    message = _SPELT_OTHERWISE.format(other=other.refs[path].address)
                    self.findings.add_at(builder.refs[path], SIMILAR_NAMES, message, **builder.place)

    def _checked(self, builder: PlantYearBuilder) -> Entry | None:
        for path, (cell, ref) in builder.default_texts.items():
            if path not in builder.refs:
                self.text(builder, path, cell, ref)
        self.fallbacks.fill(builder.data, self.findings)
        entry = read_entry(builder.data, self.context)
        if isinstance(entry, Entry):
            return entry
        builder.refs |= {path: fact.ref for path, fact in builder.figures.items()}
        for finding in entry:
            path = finding.path
            # A figure that is in question is not missing.
            if (
                finding.kind is MISSING_FIELD
                and (builder.is_faulty or self.has_questions)
                and path.endswith(("clinker_produced", "quantity_t"))
            ):
                continue
            while path not in builder.refs:
                path = path.rpartition("/")[0]
            # One cell, such as the country in a heading, may serve many plant-years.
            if path != finding.path or self.findings.is_first(finding.kind, builder.refs[path]):
                self.findings.locate(finding, builder.refs[path])
        return None
