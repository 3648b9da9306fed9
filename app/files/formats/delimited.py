"""CSV and TSV text."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from io import StringIO
from itertools import count, islice, repeat

from app.domain.errors import InvalidInput
from app.domain.limits import Limits
from app.domain.text import Text
from app.files.codes import DAMAGED_FILE
from app.files.formats.cell_counter import CellCounter
from app.files.sheet import Cell, Row, Sheet, text_cell

_SEPARATORS = ",;\t|"
_DECLARED = re.compile(r'"?sep=([^\w"\r\n])"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
# How programs keep a spreadsheet from reading text as a formula or a number.
_GUARDED = re.compile(r"""'([=+\-@].*)|="([^"]*)\"""", re.DOTALL)
_SPLIT_NUMBER = re.compile(r",-?\d+,\d+[,.]")
_SPLIT_THOUSANDS = re.compile(r",-?\d{1,3},\d{3}[,.]")
_SAMPLE_CHARACTERS = 100_000
_SAMPLE_LINES = 100
_QUOTES = Text(
    "A quotation mark in this row is never closed, or a cell is far too long. Mend the row or save the file again."
)
_PUSHED = Text(
    "This row has more commas than the header. Put quotes round a number that holds a comma, or remove the extra ones."
)
_CUT = Text("The file ends in the middle of this row. Send it whole; if it is, end the row with a line break.")


def read_delimited(text: str, limits: Limits, is_heading: Callable[[str], bool]) -> Sheet:
    """With no sep= line, the separator is the one that splits some row into the most known headings."""
    separators = _SEPARATORS
    if declared := _DECLARED.match(text):
        separators, text = declared[1], text[declared.end() :]
    lines = islice(filter(None, text[:_SAMPLE_CHARACTERS].splitlines()), _SAMPLE_LINES)
    splits = [(each, line.replace('"', "").split(each)) for line in lines for each in separators if each in line]
    rows_split = Counter(each for each, _ in splits)
    if rows_split[","] == 1 < max(rows_split.values()):
        # The comma is only that of a title.
        splits = [each for each in splits if each[0] != ","]
    separator, headings = max(
        splits, key=lambda split: (sum(map(is_heading, split[1])), rows_split[split[0]]), default=(separators[0], [])
    )
    CellCounter(limits).spend(text.count(separator), max(text.count("\n"), text.count("\r")))
    return Sheet("", list(_rows(text, separator, len(headings))))


class _KnownCells(dict[str, Cell]):
    """Each text's cell, worked out once. A plain number seldom recurs, and is not kept."""

    def __missing__(self, field: str) -> Cell:
        if field.isdigit() and len(field) > 4:
            return field
        cell = self[field] = _cell(field)
        return cell


def _rows(text: str, separator: str, width: int) -> Iterator[Row]:
    full_rows = 0
    ragged = False
    # Names, years and units recur on most rows.
    known = _KnownCells()
    for number, fields, ended in _records(text, separator):
        if len(fields) == width:
            full_rows += 1
        elif full_rows and 1 < len(fields) < width:
            if not (ended or ragged):
                raise InvalidInput([DAMAGED_FILE(_CUT, row=number)])
            ragged = True
        # An unquoted 850,000 pushes the cells after it along. Where the last is blank, no stray value shows that.
        pushed = len(fields) > width and full_rows and separator == "," and not any(fields[width:])
        if pushed and (_SPLIT_NUMBER if full_rows > 1 else _SPLIT_THOUSANDS).search(",".join(["", *fields])):
            raise InvalidInput([DAMAGED_FILE(_PUSHED, row=number)])
        cells = dict(enumerate(map(known.__getitem__, fields)))
        if not all(cells.values()):
            cells = {column: cell for column, cell in cells.items() if cell}
        if cells:
            yield number, cells


def _records(text: str, separator: str) -> Iterator[tuple[int, list[str], bool]]:
    """Each row's number, its fields, and whether a line break ends it."""
    record: list[str] = []
    number = 1

    def lines() -> Iterator[str]:
        for line in StringIO(text, newline=""):
            record.append(line)
            yield line

    try:
        if '"' not in text and text.endswith(("\n", "\r")):
            # With no quotes, each line is a row.
            yield from zip(count(1), csv.reader(StringIO(text, newline=""), delimiter=separator), repeat(True))
            return
        for fields in csv.reader(lines(), delimiter=separator, skipinitialspace=True):
            ended = record[-1].endswith(("\n", "\r"))
            # A lenient reading forgives a space after a closing quote, but lets an open one swallow the rows below.
            if len(record) > 1 or (fields and fields[-1].endswith(("\n", "\r"))) or not ended:
                tight = (re.sub('" +', '"', line) for line in record)
                list(csv.reader(tight, delimiter=separator, skipinitialspace=True, strict=True))
            yield number, fields, ended
            record.clear()
            number += 1
    except csv.Error:
        raise InvalidInput([DAMAGED_FILE(_QUOTES, row=number)]) from None


def _cell(field: str) -> Cell:
    guarded = field.startswith(("'", "=")) and _GUARDED.fullmatch(field)
    return text_cell(guarded[1] or guarded[2] if guarded else field)
