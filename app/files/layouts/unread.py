"""Reports the numbers of a sheet that gave no fact, either as questions or as left out."""

import re
from operator import itemgetter

from app.domain.common_codes import MISSING_FIELD, UNIT_MISMATCH
from app.domain.plant.lines.catalogue import UNKNOWN_LINE
from app.domain.plant.lines.fuels import USES
from app.domain.text import Text, quoted
from app.files.codes import DAMAGED_FILE, LEFT_OUT, RATIO_LEFT_OUT, UNCLEAR_LABEL
from app.files.diagnostics import REASONS, Diagnostics, Reason, label_options, leave_out_option
from app.files.facts.model import Fact, Meaning, PendingQuestion, TableInfo, Target
from app.files.layouts.columns import Column
from app.files.layouts.labels import LabelParser
from app.files.layouts.reader import Extraction
from app.files.layouts.tables import SheetLayout, Table
from app.files.numbers import is_number
from app.files.sheet import CellRef, Unusable, as_text

_LEFT = Text("{label} is left out: {reason}.")
_MAY_COUNT = Text("{label} may be {reason}, but no other figure gives this quantity. Say whether it counts.")
_SHIFTED = Text("This number stands in a column of units or names. Move it under the heading of the figures.")
_NO_QUANTITY = Text("This row has no quantity. Fill it in, with 0 if none was used, or remove the row.")
_NOT_READ = Text("The column {name} is not imported.")
_NO_FIGURE = Text("This row has no figure, so it is left out.")
_OTHER_SEPARATOR = Text("This row is not split into columns as the header is. Use one separator throughout.")
_SMALL_WHOLE = re.compile(r"\d\d?")
_UNSPLIT = re.compile(r"[,;\t]\s*\d{4}\s*[,;\t]")


def account_for(
    layout: SheetLayout,
    columns: dict[Table, list[Column]],
    extraction: Extraction,
    labels: LabelParser,
    diagnostics: Diagnostics,
) -> bool:
    """Report every unread number of a sheet. Return whether the sheet has, or may have, inputs of the calculation."""
    name, findings = layout.sheet.name, diagnostics.findings
    with_facts = {
        facts[0].meaning.table_info
        for plant_year in extraction.plant_years.values()
        for facts in plant_year.facts.values()
    }
    with_own_units = with_facts - {
        facts[0].meaning.table_info
        for plant_year in (extraction.plant_years.values() if extraction.others else ())
        for facts in plant_year.facts.values()
        if not facts[0].meaning.unit or "distant_unit" in facts[0].meaning.flags
    }
    is_ours = bool(extraction.plant_years)
    for meaning, facts in extraction.others.items():
        # Do not ask about a number with no unit in a table that has no inputs.
        if (
            meaning.question
            and not _is_a_count(meaning, facts, with_own_units)
            and (
                meaning.table_info in with_facts
                or meaning.unit
                or "may_count" in meaning.flags
                or (not meaning.label and meaning.table_info.has_months)
                or meaning.question.kind not in (UNKNOWN_LINE, MISSING_FIELD)
                or (meaning.label and meaning.table_info.roles.keys() >= {"plant", "year"})
            )
        ):
            ask_about(meaning, facts, diagnostics)
            is_ours = True
        elif facts and not meaning.otherwise:
            leave(meaning, facts, meaning.left or "not_ours", diagnostics, quietly=not (meaning.left or with_facts))
            is_ours = is_ours or meaning.left in ("budget", "mapping")
    for finding, ref in extraction.faults:
        findings.locate(finding, ref)
    for title in layout.titles if not name else ():
        if layout.tables and title.ref.row > layout.tables[0].rows[0][0] and _UNSPLIT.search(title.label.text):
            findings.add_at(title.ref, DAMAGED_FILE, _OTHER_SEPARATOR)
    for table in layout.tables:
        for column in (column for column in columns[table] if column.role == "notes" and column.headings):
            findings.add_at(
                column.headings[0].ref, LEFT_OUT, _NOT_READ.format(name=quoted(column.headings[0].label.text))
            )
        _warn_of_blank_rows(
            table, columns[table], labels, diagnostics, any(table_info.is_template for table_info in with_facts)
        )
        _refuse_shifted_rows(table, columns[table], labels, diagnostics)
        for column in columns[table] if diagnostics.with_readings else ():
            if column.role != "value":
                _leave_labels(table, column, diagnostics)
    numbers = ((row, at) for row, cells in layout.other_rows for at, cell in cells.items() if is_number(cell))
    diagnostics.mark_unread(name, numbers, "label")
    sums = ((row, at) for row, cells in layout.group_rows for at, cell in cells.items() if is_number(cell))
    diagnostics.mark_unread(name, sums, "total")
    return is_ours or bool(extraction.faults)


def _is_a_count(meaning: Meaning, facts: list[Fact], with_own_units: set[TableInfo]) -> bool:
    """Whether unknown figures are small whole numbers with no unit, in a table whose quantities each have theirs."""
    is_unknown = meaning.question and meaning.question.kind is UNKNOWN_LINE and not (meaning.unit or meaning.left)
    texts = (as_text(fact.cells[fact.column]) for fact in facts)
    return bool(is_unknown) and meaning.table_info in with_own_units and all(map(_SMALL_WHOLE.fullmatch, texts))


def settle_doubts(extraction: Extraction, diagnostics: Diagnostics) -> None:
    """Leave out each quantity that a word of its label excludes, but ask if nothing else gives its line or fuel."""
    if not extraction.others:
        return
    found = {_family(target) for plant_year in extraction.plant_years.values() for target in plant_year.facts}
    for meaning, facts in extraction.others.items():
        target, reason = meaning.otherwise, meaning.left or "not_ours"
        if target and target.kind in ("lines", "fuel") and _family(target) not in found:
            entries = [{"fuel": target.name, "use": use} for use in ([target.use] if target.use else USES)]
            entries = entries if target.kind == "fuel" else [{"line": target.name}]
            message = _MAY_COUNT.format(label=quoted(meaning.label), reason=REASONS[reason])
            options = label_options(meaning.label, *entries)
            meaning.question = meaning.doubt or PendingQuestion(UNCLEAR_LABEL, message, options)
            ask_about(meaning, facts, diagnostics)
        else:
            leave(meaning, facts, reason, diagnostics)


def _family(target: Target) -> str:
    return "power" if "power" in target.name else target.name


def _refuse_shifted_rows(table: Table, columns: list[Column], labels: LabelParser, diagnostics: Diagnostics) -> None:
    """Refuse a row of ours whose only number stands among the units or the names."""
    values = {column.index for column in columns if column.role == "value"}
    for column in (each for each in columns if each.role in ("unit", "label", "fuel", "material", "use")):
        numbers = {cell for cell in column.distinct if cell is not None and is_number(cell)}
        for number, cells in table.rows if numbers else ():
            if (
                cells.get(column.index) in numbers
                and values.isdisjoint(cells)
                and min(cells) != column.index
                and labels(cells[min(cells)]).has_topic
            ):
                ref = CellRef(table.sheet.name, number, column.index)
                diagnostics.findings.add_at(ref, UNIT_MISMATCH, _SHIFTED)


def _leave_labels(table: Table, column: Column, diagnostics: Diagnostics) -> None:
    index = column.index
    numbers = {cell for cell in column.distinct if cell is not None and is_number(cell)}
    if numbers == column.distinct:
        diagnostics.mark_label_column(table.sheet.name, index, list(map(itemgetter(0), table.rows)))
    elif numbers:
        rows = [row for row, cells in table.rows if cells.get(index) in numbers]
        diagnostics.mark_label_column(table.sheet.name, index, rows)


def _warn_of_blank_rows(
    table: Table, columns: list[Column], labels: LabelParser, diagnostics: Diagnostics, is_template: bool
) -> None:
    """Warn about a listed line or fuel that has no figure, since it may have been forgotten."""
    roles = {column.role: column.index for column in reversed(columns)}
    quantity = next(
        (at for _, cells in table.header for at, cell in cells.items() if labels(cell).role == "value"), None
    )
    if quantity is not None and (names := roles.get("line")) is not None and "fuel" not in roles:
        listed = next(column.distinct for column in columns if column.index == names)
        unknown = {cell for cell in listed if cell is not None and not labels(cell).is_known}
        for number, cells in table.rows if unknown else ():
            if quantity not in cells and cells.get(names) in unknown:
                diagnostics.findings.add_at(CellRef(table.sheet.name, number, min(cells)), LEFT_OUT, _NO_FIGURE)
    elif "fuel" in roles and quantity is not None:
        for number, cells in table.rows:
            if roles["fuel"] in cells and quantity not in cells and labels(cells[roles["fuel"]]).fuels:
                ref = CellRef(table.sheet.name, number, quantity)
                diagnostics.findings.add_at(
                    ref, *((MISSING_FIELD, _NO_QUANTITY) if is_template else (LEFT_OUT, _NO_FIGURE))
                )


def ask_about(meaning: Meaning, facts: list[Fact], diagnostics: Diagnostics) -> None:
    assert meaning.question
    kind, message, options, position = meaning.question
    first = facts[0]
    at = first.label_ref if position is None else CellRef(first.ref.sheet, position.row or first.row, position.column)
    refs = [fact.ref for fact in facts]
    if (
        isinstance(cell := first.cells.get(at.column), Unusable)
        and at.row == first.row
        and cell.cause != "date"
        and at != first.ref
    ):
        diagnostics.findings.unusable(at, cell)
    else:
        diagnostics.ask(
            kind,
            message,
            at,
            refs,
            options or [leave_out_option(refs)],
            meaning.label,
            None if meaning.label else (at.sheet, at.column),
        )


def leave(meaning: Meaning, facts: list[Fact], reason: Reason, diagnostics: Diagnostics, quietly: bool = False) -> None:
    """Mark the facts as unread, and warn once for each label. Totals and repeats get no warning."""
    diagnostics.mark_unread(meaning.table_info.sheet, ((fact.row, fact.column) for fact in facts), reason)
    if meaning.line and reason == "calculated":
        if diagnostics.findings.is_first(RATIO_LEFT_OUT, meaning.line):
            diagnostics.findings.add_at(facts[0].ref, RATIO_LEFT_OUT, line=meaning.line)
    elif (
        not quietly
        and reason not in ("label", "total", "repeat", "mapping")
        and diagnostics.findings.is_first(LEFT_OUT, meaning.label, reason)
    ):
        message = _LEFT.format(label=quoted(meaning.label), reason=REASONS[reason])
        diagnostics.findings.add_at(facts[0].ref, LEFT_OUT, message)
