"""Collects what an import reports besides plant-years: findings, questions and unread cells."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Literal, NotRequired, Unpack

from typing_extensions import TypedDict

from app.domain.errors import InvalidInput
from app.domain.finding_json import Place
from app.domain.findings import Code, Finding
from app.domain.text import Lang, Text
from app.files.file_findings import FileFindings
from app.files.ranges import address, format_ranges, ranges, rectangles
from app.files.sheet import CellRef

Reason = Literal[
    "label", "not_ours", "budget", "money", "ratio", "total", "repeat", "movement", "raw_meal", "calculated",
    "no_quantity", "hidden", "mapping", "outside", "void",
]  # fmt: skip

REASONS: dict[Reason, Text] = {
    "label": Text("a year, a code or another label"),
    "not_ours": Text("no input of the CO2 calculation"),
    "budget": Text("a budget, a forecast or a draft"),
    "money": Text("a price or a cost"),
    "ratio": Text("a share, a ratio, an average or a comparison"),
    "total": Text("a total of other figures"),
    "repeat": Text("the same as figures that are read"),
    "movement": Text("a purchase, a dispatch or a stock, not a use"),
    "raw_meal": Text("a raw material of clinker, not an addition"),
    "calculated": Text("a result that is calculated again"),
    "no_quantity": Text("there is no quantity that it applies to"),
    "hidden": Text("a hidden sheet that repeats a visible one"),
    "mapping": Text("the mapping leaves it out"),
    "outside": Text("in no table that is read"),
    "void": Text("a row that its remark cancels"),
}
_MOST_RANGES = 50

Option = dict[str, Any]


class Unread(TypedDict):
    """Numbers that are in no reading. `code` is stable; `reason` says it in words."""

    sheet: str | None
    cells: str
    code: Reason
    reason: str


class Question(TypedDict):
    """Something that the file does not settle. Each option is a piece of a mapping that would."""

    code: str
    message: str
    label: NotRequired[str]
    sheet: str | None
    cells: str
    options: list[Option]


class Unclear(InvalidInput):
    """A refusal with questions."""

    questions: list[Question]

    def __init__(self, findings: Iterable[Finding], questions: list[Question]) -> None:
        super().__init__(findings)
        self.questions = questions


def label_options(label: str, *entries: dict[str, str]) -> list[Option]:
    """Make one option for each entry, and a last one that leaves the label out."""
    unique = {str(entry): entry for entry in entries}
    return [{"labels": {label: entry}} for entry in (*unique.values(), None)]


def leave_out_option(refs: Iterable[CellRef]) -> Option:
    """Make the mapping that leaves these cells out."""
    return {"cells": dict.fromkeys(format_ranges([box]) for box in ranges(refs)[:_MOST_RANGES])}


@dataclass
class _Asked:
    finding: Finding
    label: str
    refs: list[CellRef]
    options: list[Option]


class Diagnostics:
    def __init__(self, findings: FileFindings, lang: Lang, with_readings: bool) -> None:
        self.findings, self.lang, self.with_readings = findings, lang, with_readings
        self._left: dict[tuple[str, Reason], list[tuple[int, int]]] = defaultdict(list)
        self._labels: list[tuple[str, str]] = []
        self._asked: dict[Hashable, _Asked] = {}

    def mark_unread(self, sheet: str, cells: Iterable[tuple[int, int]], reason: Reason) -> None:
        if self.with_readings:
            self._left[sheet, reason].extend(cells)

    def mark_label_column(self, sheet: str, column: int, rows: Sequence[int]) -> None:
        """Mark a column of numeric labels, such as years, as unread. This is fast for a million rows."""
        has_gaps = rows[-1] - rows[0] >= len(rows)
        starts = [at for at in range(len(rows)) if not at or rows[at] != rows[at - 1] + 1] if has_gaps else [0]
        self._labels += [
            (sheet, address(rows[start], column, rows[end - 1], column))
            for start, end in pairwise([*starts, len(rows)])
        ]

    def ask(
        self,
        kind: Code,
        message: Text,
        at: CellRef,
        refs: Iterable[CellRef],
        options: Iterable[Option] = (),
        label: str = "",
        about: Hashable = None,
        **place: Unpack[Place],
    ) -> None:
        """Add a question and its finding at `at`. Calls with the same `about`, or label, add cells to one question."""
        if (asked := self._asked.get(key := (kind, about or label or at))) is None:
            asked = self._asked[key] = _Asked(kind(message, **place), label, [], list(options))
            self.findings.locate(asked.finding, at)
        asked.refs.extend(refs)

    def has_asked(self, kind: Code, about: Hashable) -> bool:
        return (kind, about) in self._asked

    def questions(self, most: int) -> list[Question]:
        questions = []
        for asked in list(self._asked.values())[:most]:
            boxes = ranges(asked.refs)
            question: Question = {
                "code": asked.finding.kind.code,
                "message": asked.finding.message[self.lang],
                "sheet": boxes[0][0] or None,
                "cells": format_ranges(boxes, boxes[0][0], _MOST_RANGES),
                "options": asked.options,
            }
            if asked.label:
                question["label"] = asked.label
            questions.append(question)
        return questions

    def unread(self) -> list[Unread]:
        boxes = [(sheet, box, reason) for (sheet, reason), cells in self._left.items() for box in rectangles(cells)]
        boxes += [(sheet, box, "label") for sheet, box in self._labels]
        return [
            {"sheet": sheet or None, "cells": box, "code": reason, "reason": REASONS[reason][self.lang]}
            for sheet, box, reason in boxes
        ]
