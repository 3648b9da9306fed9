"""Plant-years, each on its own."""

from collections.abc import Iterable
from dataclasses import dataclass

from app.domain.json_text import Unparsed
from app.domain.limits import check_answer_size
from app.domain.plant.fleet.batch import Batch, InvalidItem, calculate, validate
from app.domain.plant.fleet.checked_request import PLANT_YEARS
from app.domain.plant.lines.catalogue import choose_lines
from app.domain.plant.request.entry import read_entry
from app.domain.plant.year.result import Result
from app.domain.provenance import Context, Provenance
from app.domain.text import Text
from app.jobs.job import KB, Answer, Job, LinesJob, TableJob, as_json
from app.jobs.sizes import count_fuels
from app.reports import csv_files, workbooks
from app.reports.workbooks.answers import batch_cells
from app.reports.workbooks.book import check_cells

_NAME = Text("indicators")


@dataclass(frozen=True, kw_only=True)
class Indicators(LinesJob):
    lines: str | None = None
    explain: str | None = None

    instant_below = 8 * KB
    light_below = 100 * KB

    @property
    def thresholds(self) -> tuple[int, int]:
        return (0, self.instant_below) if self.explain else super().thresholds

    def read(self, body: bytes, context: Context) -> object:
        return Unparsed(body, body, context.limits)

    def answer(self, document: object, context: Context) -> Answer:
        entry = read_entry(document, context)
        lines = choose_lines(self.lines)
        explained = choose_lines(self.explain, "explain", default=())
        return self.json(calculate(entry, context, lines, explained, for_json=not self.labels), context)


@dataclass(frozen=True, kw_only=True)
class BatchIndicators(TableJob):
    light_below = 50 * KB

    def answer(self, document: object, context: Context) -> Answer:
        batch = self.batch(document, context, for_json=self.format == "json" and not self.labels)
        return self.write(batch, batch.provenance, context)

    def batch(self, document: object, context: Context, *, for_json: bool = False) -> Batch:
        lines = choose_lines(self.lines)
        items = PLANT_YEARS.read(document, context.limits).plant_years
        check_answer_size(len(items) * len(lines), context.limits)
        if self.format == "xlsx":
            check_cells(batch_cells(len(items), count_fuels(document), lines), context.limits)
        return Batch(items, lines, context, for_json=for_json)

    def write(self, batch: Iterable[Result | InvalidItem], provenance: Provenance, context: Context) -> Answer:
        lines, name = choose_lines(self.lines), _NAME[context.lang]
        if self.format == "csv":
            return Answer(
                csv_files.batch(batch, lines, provenance, self.heading_language(context)), "csv", provenance, name
            )
        if self.format == "xlsx":
            return Answer(workbooks.batch(batch, lines, provenance, context), "xlsx", provenance, name)
        return self.json({"results": batch, "provenance": provenance}, context, long="results")


@dataclass(frozen=True, kw_only=True)
class Validations(Job):
    light_below = 100 * KB

    def answer(self, document: object, context: Context) -> Answer:
        return as_json(validate(document, context))
