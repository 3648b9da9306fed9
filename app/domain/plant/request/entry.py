"""Reads a request's plant-years: each is validated, put in one canonical form, and keeps its path in the body."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar, cast

from pydantic import ValidationError

from app.domain.common_codes import MISSING_FIELD, UNKNOWN_FIELD
from app.domain.fast_decoding import FastDecoder
from app.domain.finding_json import Place
from app.domain.findings import Code, Finding, Findings, pointer
from app.domain.item_lists import RawItems
from app.domain.json_text import Unparsed, parsed_item
from app.domain.limits import Limits
from app.domain.plant.checks.form import form_warnings
from app.domain.plant.lines.catalogue import BY_KEY, REPORTABLE, not_an_input
from app.domain.plant.lines.line import Line
from app.domain.plant.lines.production import CLINKER_MOVEMENTS, clinker_consumed, clinker_produced
from app.domain.plant.request.fields import PlantYear
from app.domain.provenance import Context, digest
from app.domain.reading import Reader, did_you_mean
from app.domain.text import Text, quoted

V = TypeVar("V")

DUPLICATE_LINE = Code(
    "duplicate_line",
    "error",
    Text("One line is sent by both its code and its name."),
)
UNKNOWN_FUEL = Code(
    "unknown_fuel",
    "error",
    Text("The factor set has no such fuel."),
    quotes_input=True,
)
_NO_CLINKER = Text("Line 8 (clinker_produced) is required; send 0 for a grinding plant.")
_TWICE = Text("Send {line} once, by code or by name.")

# A malformed item's plant id has not been checked for length, so it is cut to this many characters.
_MOST_SHOWN = 200
# Most plant-years have no null. Refusing one costs nothing, and looking for one costs a fifth of decoding.
_WITHOUT_NULLS, _WITH_NULLS = FastDecoder(PlantYear, nulls=False), FastDecoder(PlantYear, nulls=True)
_READER = Reader(PlantYear)
_NAMES = {key: line.name for line in REPORTABLE for key in (line.code, line.name)}
_MOVEMENTS = frozenset(line.name for line in CLINKER_MOVEMENTS)


@dataclass(slots=True)
class Entry:
    """A well-formed plant-year. In `data`, lines and sources go by name, each fuel has its use, and nothing is null."""

    data: PlantYear
    path: str
    sent_as: Collection[str]
    """The keys of `lines` as they were sent."""
    digest: str
    warnings: Sequence[Finding] = ()
    """What was noticed while reading it."""

    @property
    def place(self) -> Place:
        return {"plant": self.data["plant"], "year": self.data["year"]}

    def path_of(self, line: Line) -> str:
        """The pointer to a line as it was sent, or to `lines` if it was not."""
        key = next((key for key in (line.name, line.code) if key in self.sent_as), None)
        return f"{self.path}/lines/{key}" if key else f"{self.path}/lines"


def read_entry(item: object, context: Context, path: str = "") -> Entry | list[Finding]:
    """The plant-year, or the findings that say why it is malformed."""
    if isinstance(item, Unparsed):
        if (data := _decoded(bytes(item.text), context.limits)) and (entry := _entry(data, context, path)):
            return entry
        item = item.parse()
    try:
        validated: Any = _READER.adapter.validate_python(item, context=context.limits)
    except ValidationError as invalid:
        return _faults(item, _READER.faults(invalid, path), context, path)
    return _entry(_without_nulls(validated), context, path) or _faults(item, (), context, path)


def _decoded(text: bytes, limits: Limits, decoder: FastDecoder = _WITHOUT_NULLS) -> dict[str, Any] | None:
    """The plant-year as msgspec decodes it. None if there is any doubt, and pydantic must read it."""
    try:
        data: dict[str, Any] = decoder.decode(text, limits)
    except (ValueError, RecursionError):
        return _decoded(text, limits, _WITH_NULLS) if decoder is _WITHOUT_NULLS else None
    # msgspec passes over unknown keys and repeated ones. Each key has a colon, so a count of both finds them.
    keys = len(data) + len(data["lines"]) + sum(map(len, data.get("fuels") or ())) + len(data.get("sources") or ())
    if sent := data.get("calcination"):
        keys += len(sent) + sum(map(len, sent.get("extra_materials") or ()))
    if keys != text.count(b":"):
        return None
    return _without_nulls(data) if decoder is _WITH_NULLS else data


def _entry(data: dict[str, Any], context: Context, path: str) -> Entry | None:
    """Puts a validated plant-year in its canonical form. None if a line or a fuel is not named as it should be."""
    sent = data["lines"]
    data["lines"] = lines = _by_name(sent)
    if len(lines) != len(sent) or clinker_produced.name not in lines:
        return None
    known = context.factors.fuel_classes
    for fuel in data.get("fuels", ()):
        if fuel["fuel"] not in known:
            return None
        if "use" not in fuel:
            fuel["use"] = "kiln"
    if sources := data.get("sources"):
        data["sources"] = _by_name(sources)
        if len(sources) != len(data["sources"]):
            return None
    for field in ("fuels", "calcination", "sources", "closed"):
        if field in data and not data[field]:
            del data[field]
    # The calculation id must differ from the one that engine 1.0.0 gave, where line 49c does.
    corrected = clinker_consumed.name in lines and _MOVEMENTS.isdisjoint(lines)
    plant_year = cast(PlantYear, data)
    return Entry(
        plant_year, path, sent, digest([data, "1.1.0"] if corrected else data), form_warnings(plant_year, context, path)
    )


def read_entries(
    items: Iterable[tuple[str, object]], context: Context, findings: Findings
) -> Iterator[tuple[int, Entry]]:
    """The well-formed ones of these paths and items, each with its place. The faults of the others go to `findings`."""
    for place, (path, item) in enumerate(items):
        entry = read_entry(item, context, path)
        if isinstance(entry, Entry):
            yield place, entry
        else:
            findings.extend(entry)


class Entries(Sequence[Entry]):
    """The items at `places`, which are well formed. Each is read again when it is asked for, to save memory."""

    def __init__(self, items: RawItems, places: Sequence[int], context: Context) -> None:
        self._items = items
        self._places = places
        self._context = context

    def __len__(self) -> int:
        return len(self._places)

    def __getitem__(self, row: Any) -> Any:
        if isinstance(row, slice):
            return Entries(self._items, self._places[row], self._context)
        path, item = self._items[self._places[row]]
        return read_entry(item, self._context, path)


def unknown_fuel(typed: str, known: Iterable[str], path: str) -> Finding:
    message = Text("The factor set has no fuel {fuel}.")
    return UNKNOWN_FUEL(message.format(fuel=quoted(typed)) + did_you_mean(typed, known), path)


def place_of(item: object) -> Place:
    """The plant and year of an item that may be malformed, as far as they can be read."""
    place: Place = {}
    if isinstance(item := parsed_item(item), dict):
        if isinstance(plant := item.get("plant"), str):
            place["plant"] = plant[:_MOST_SHOWN]
        if type(year := item.get("year")) is int and abs(year) < 10_000:
            place["year"] = year
    return place


def _without_nulls(data: dict[str, Any]) -> dict[str, Any]:
    data = _present(data)
    for field in ("lines", "calcination", "sources"):
        if field in data:
            data[field] = _present(data[field])
    if "fuels" in data:
        data["fuels"] = list(map(_present, data["fuels"]))
    return data


def _present(fields: dict[str, V]) -> dict[str, V]:
    return {key: value for key, value in fields.items() if value is not None} if None in fields.values() else fields


def _by_name(by_key: dict[str, V]) -> dict[str, V]:
    return {_NAMES[key]: value for key, value in by_key.items()}


def _faults(item: object, of_form: Iterable[Finding], context: Context, path: str) -> list[Finding]:
    findings = [_about_line(finding, path) for finding in of_form]
    if isinstance(item, dict):
        findings.extend(_naming_faults(item, context, path))
    place = place_of(item)
    return [replace(finding, place={**place, **finding.place}) for finding in findings]


def _about_line(finding: Finding, path: str) -> Finding:
    field, _, escaped = finding.path.removeprefix(path + "/").partition("/")
    if field not in ("lines", "sources") or not escaped:
        return finding
    key = escaped.replace("~1", "/").replace("~0", "~")
    return (
        not_an_input(key, finding.path)
        if finding.kind is UNKNOWN_FIELD
        else replace(finding, place={"line": BY_KEY[key].code})
    )


def _naming_faults(item: dict[str, Any], context: Context, path: str) -> Iterator[Finding]:
    for field in ("lines", "sources"):
        if isinstance(sent := item.get(field), dict):
            for line in REPORTABLE:
                count = (sent.get(line.code) is not None) + (sent.get(line.name) is not None)
                if count == 2:
                    yield DUPLICATE_LINE(
                        _TWICE.format(line=line.title), path + pointer(field, line.name), line=line.code
                    )
                if count == 0 and field == "lines" and line is clinker_produced:
                    yield MISSING_FIELD(_NO_CLINKER, path + pointer(field, line.name), line=line.code)
    if isinstance(fuels := item.get("fuels"), list):
        for index, fuel in enumerate(fuels[: context.limits.max_fuels]):
            typed = fuel.get("fuel") if isinstance(fuel, dict) else None
            if isinstance(typed, str) and typed not in context.factors.fuel_classes:
                yield unknown_fuel(typed, context.factors.fuel_classes, path + pointer("fuels", index, "fuel"))
