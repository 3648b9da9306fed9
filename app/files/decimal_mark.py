"""Parses cells as numbers. Text such as 1.250 waits until the rest of the file shows the decimal mark."""

from math import isfinite
from typing import Literal

from app.domain.findings import Finding
from app.domain.text import Text, quoted
from app.files.codes import AMBIGUOUS_NUMBER, UNREADABLE_NUMBER
from app.files.facts.model import Fact
from app.files.file_findings import finding_for
from app.files.numbers import Candidates, parse_number
from app.files.options import DecimalMark
from app.files.sheet import Cell, CellRef, Formatted, Percentage, Unusable, as_text

Mark = Literal["point", "comma"]

_MARKS: dict[DecimalMark | None, Mark] = {".": "point", "point": "point", ",": "comma", "comma": "comma"}
_NAMES = {"point": Text("a decimal point"), "comma": Text("a decimal comma")}
_NOT_A_NUMBER = Text("{text} is not a number. Type the figure alone, or leave the cell blank if it is not known.")
_EITHER = Text(
    "{text} is {point} with a decimal point and {comma} with a decimal comma, and the file's other numbers do not "
    "settle which. Say so with decimal=point or decimal=comma."
)
_MIXED = Text("{text} does not fit {mark}, which cell {other} needs. Write every number in the same way.")
_NOT_AS_SAID = Text("{text} is not a number with {mark}. Mend it, or change the option decimal.")


class NumberParser:
    def __init__(self, decimal: DecimalMark | None) -> None:
        self._given_mark = _MARKS.get(decimal)
        self._waiting: list[tuple[Fact, Cell, Candidates]] = []
        self._votes: dict[Mark, int] = {"point": 0, "comma": 0}
        self._first_use: dict[Mark, CellRef] = {}

    def read(self, fact: Fact, cell: Cell) -> None:
        """Set the fact's value, either here or in `settle`. It stays None if the cell is not a number."""
        candidates = self.vote(cell, fact)
        if candidates.point == candidates.comma and candidates.point is not None and isfinite(candidates.point):
            fact.value = candidates.point
        else:
            self._waiting.append((fact, cell, candidates))

    def checkpoint(self) -> int:
        return len(self._waiting)

    def roll_back(self, checkpoint: int) -> None:
        """Forget the cells since `checkpoint`, because their sheet is left out."""
        del self._waiting[checkpoint:]

    def vote(self, cell: Cell, fact: Fact) -> Candidates:
        """Count the cell as evidence of the decimal mark, and return its possible values."""
        if isinstance(cell, Unusable):
            return Candidates(None, None)
        if not isinstance(cell, str):
            number = (
                cell.points if isinstance(cell, Percentage) else cell.number if isinstance(cell, Formatted) else cell
            )
            return Candidates(number, number)
        candidates = parse_number(cell.removesuffix("%").rstrip())
        if (candidates.point is None) != (candidates.comma is None):
            mark: Mark = "comma" if candidates.point is None else "point"
            self._votes[mark] += 1
            if mark not in self._first_use:
                self._first_use[mark] = fact.ref
        return candidates

    def settle(self) -> dict[Fact, Finding]:
        """Parse the waiting cells with the commoner decimal mark. Return a finding for each cell that fails."""
        mark = self._given_mark or max(self._first_use, key=self._votes.__getitem__, default=None)
        faults = {}
        for fact, cell, candidates in self._waiting:
            if mark and (number := getattr(candidates, mark)) is not None and isfinite(number):
                fact.value = number
                continue
            text = quoted(as_text(cell))
            if isinstance(cell, Unusable):
                faults[fact] = finding_for(cell)
            elif not any(number is not None and isfinite(number) for number in candidates):
                faults[fact] = UNREADABLE_NUMBER(_NOT_A_NUMBER.format(text=text))
            elif mark is None:
                faults[fact] = AMBIGUOUS_NUMBER(_EITHER.format(text=text, **candidates._asdict()))
            elif self._given_mark:
                faults[fact] = UNREADABLE_NUMBER(_NOT_AS_SAID.format(text=text, mark=_NAMES[mark]))
            else:
                other = self._first_use[mark].address
                faults[fact] = AMBIGUOUS_NUMBER(_MIXED.format(text=text, mark=_NAMES[mark], other=other))
        self._waiting.clear()
        return faults
