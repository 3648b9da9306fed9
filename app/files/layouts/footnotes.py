"""Ties a footnote to the labels that bear its mark."""

import re
from collections.abc import Sequence

from app.files.layouts.label_context import PlacedLabel
from app.files.layouts.labels import Label
from app.files.layouts.places import USES
from app.files.layouts.titles import Title

_MARK = re.compile(r"\([\da-f*]\)|\*+|[¹⁴⁵†‡]|(?<=[^\W\d]{5})[²³]|^[²³]")
_ONLY_A_PART = re.compile(
    r"\b(?:incl|excl|except|(?:não|not|no se|sin|sem|salvo|also|tambi?[eé][nm])\b)", re.IGNORECASE
)


def marks_in(text: str) -> list[str]:
    return _MARK.findall(text)


def without_marks(text: str) -> str:
    return _MARK.sub(" ", text)


def mark_of(note: str) -> str:
    return found[0] if (found := _MARK.match(note)) else ""


def uses_in_footnotes(near: Sequence[PlacedLabel], footnotes: Sequence[Title]) -> list[PlacedLabel]:
    """Where a fuel's labels do not say where it is burnt, its footnote may."""
    if not footnotes or any(each.label.places for each in near):
        return []
    marks = {mark for each in near if each.label.fuels for mark in marks_in(each.label.text)}
    notes = (each.label for each in footnotes if mark_of(each.label.text) in marks)
    return [
        PlacedLabel(Label(note.text, places=uses, order=note.order), "section")
        for note in notes
        if (uses := note.places & set(USES)) and not _ONLY_A_PART.search(note.text)
    ]
