"""The entry point: reads a file's bytes into plant-years."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import sha256
from typing import TYPE_CHECKING, Any, NotRequired

from typing_extensions import TypedDict

from app.domain.errors import InvalidInput, TooLarge
from app.domain.findings import FindingJson, Findings
from app.domain.footprints.request import FootprintRequest
from app.domain.limits import over_limit
from app.domain.plant.request.fields import PlantYear
from app.domain.plant.request.imported_file import File, Reading
from app.domain.provenance import Context
from app.domain.text import Text
from app.files.builders import FleetBuilder
from app.files.codes import NO_DATA
from app.files.decimal_mark import NumberParser
from app.files.diagnostics import Diagnostics, Unclear, Unread
from app.files.facts.assembly import Assembler
from app.files.file_findings import FileFindings
from app.files.footprint_bodies import footprint_bodies
from app.files.formats.delimited import read_delimited
from app.files.formats.encoding import decode
from app.files.formats.workbook import is_workbook, read_workbook
from app.files.json_file import is_json, read_json
from app.files.layouts.labels import LabelParser
from app.files.layouts.product_sheets import ProductSheetReader
from app.files.layouts.sheets import WorkbookReader
from app.files.mapping import Mapping
from app.files.options import DecimalMark, Fallbacks
from app.files.spelling import LONGEST_NAME
from app.files.vocabulary import vocabulary_of

_BYTES = Text("bytes in a file: split it")


if TYPE_CHECKING:
    FootprintBody = dict[str, Any]
else:
    FootprintBody = FootprintRequest


class Imported(TypedDict):
    """Other routes take this as it is. `findings` holds warnings only: an error refuses the file.

    `footprints` has a body for POST /v1/footprints for each year that a template gives products for.
    """

    plant_years: list[PlantYear]
    findings: list[FindingJson]
    file: File
    footprints: NotRequired[list[FootprintBody]]
    readings: NotRequired[list[Reading]]
    unread: NotRequired[list[Unread]]


def read_file(
    content: bytes,
    context: Context,
    decimal: DecimalMark | None = None,
    *,
    plant: str | None = None,
    company: str | None = None,
    country: str | None = None,
    year: int | None = None,
    mapping: Mapping | None = None,
    name: str | None = None,
    readings: bool = True,
) -> Imported:
    """Read a file. `plant`, `company`, `country` and `year` fill in what it lacks.

    Raises Unclear if a mapping could settle some of its errors, and another Refusal otherwise.
    """
    limits = context.limits
    if len(content) > limits.max_upload_bytes:
        raise TooLarge([over_limit(limits.max_upload_bytes, _BYTES)])
    fallbacks = Fallbacks(limits, plant=plant, company=company, country=country, year=year)
    findings = FileFindings(limits.max_findings)
    diagnostics = Diagnostics(findings, context.lang, readings)
    with _gc_paused():
        plant_years, footprints, read = _contents(
            content, FleetBuilder(context, fallbacks, findings), decimal, mapping or Mapping(), diagnostics
        )
    if not (plant_years or footprints or findings.has_errors):
        findings.add(NO_DATA())
    if findings.has_errors:
        questions = diagnostics.questions(limits.max_findings)
        raise Unclear(findings, questions) if questions else InvalidInput(findings)
    file: File = {"name": name and name[:LONGEST_NAME], "sha256": sha256(content).hexdigest()}
    imported: Imported = {"plant_years": plant_years, "findings": findings.render(context.lang), "file": file}
    if footprints:
        imported["footprints"] = footprints
    if readings:
        imported["readings"], imported["unread"] = read, diagnostics.unread()
    return imported


@contextmanager
def _gc_paused() -> Iterator[None]:
    """Pause garbage collection. Reading keeps millions of objects alive, and scanning them doubles its time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def json_text(content: bytes, findings: Findings) -> str | None:
    """Return the file's text if it is JSON, and add any warning about its encoding to `findings`."""
    if is_workbook(content):
        return None
    remarks = Findings(1)
    if not is_json(text := decode(content, remarks)):
        return None
    findings.extend(remarks)
    return text


def _contents(
    content: bytes, fleet: FleetBuilder, decimal: DecimalMark | None, mapping: Mapping, diagnostics: Diagnostics
) -> tuple[list[PlantYear], list[FootprintBody], list[Reading]]:
    context = fleet.context
    labels = LabelParser(vocabulary_of(context.factors), mapping)
    if is_workbook(content):
        sheets = read_workbook(content, context.limits)
    elif is_json(text := decode(content, fleet.findings)):
        return read_json(text, context, fleet.fallbacks, fleet.findings), [], []
    else:
        sheets = [read_delimited(text, context.limits, labels.is_heading)]
    parser = NumberParser(decimal)
    reader = WorkbookReader(labels, mapping, fleet.fallbacks, parser, diagnostics)
    extraction = reader.read(sheets)
    fleet.has_questions = diagnostics.findings.has_errors
    products = ProductSheetReader(labels, parser, diagnostics)
    for sheet in reader.product_sheets:
        products.read(sheet)
    faults = parser.settle()
    for fact in filter(faults.__contains__, products.numbers):
        fleet.findings.locate(faults.pop(fact), fact.ref)
    Assembler(fleet, mapping, diagnostics).build(extraction.plant_years, faults)
    # From here only the builders hold the file's cells, and each frees its own when it is finished.
    del sheets, reader, extraction
    plant_years, readings = fleet.finish()
    if fleet.findings.has_errors:
        return plant_years, [], readings
    footprints, of_products = footprint_bodies(products, plant_years, context, fleet.findings)
    return plant_years, footprints, readings + of_products
