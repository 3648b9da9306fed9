"""Writes out the words of a label that are cut short with a full stop, such as "Autogen." and "Desp."."""

import re
from bisect import bisect_left
from functools import cache
from itertools import takewhile

from app.files.spelling import fold
from app.files.units import parse_unit
from app.files.word_lists import names

_CUT_SHORT = re.compile(r"\b([^\W\d_]{2,9})\.(?!\w)")
_LISTED = {fold(short): word for word, shorts in names("abbreviations").items() for short in shorts}
_TABLES = ("fuels", "subjects", "movements", "places", "properties", "remarks", "periods")
_FEWEST_LETTERS = 4
# The last word of a sentence is no abbreviation.
_MOST_WORDS = 8


def written_out(text: str) -> str:
    return _CUT_SHORT.sub(_whole_word, text) if "." in text and len(text.split()) <= _MOST_WORDS else text


@cache
def _single_words() -> list[tuple[str, tuple[str, str]]]:
    """Each name of one word, with its table and key, in alphabetical order."""
    listed = ((name, (table, key)) for table in _TABLES for key, each in names(table).items() for name in each)
    return sorted((fold(name), meaning) for name, meaning in listed if name.isalpha())


def _whole_word(found: re.Match[str]) -> str:
    """A listed abbreviation's word, or else a word that begins so, if all such words mean the same."""
    short, words = fold(found[1]), _single_words()
    if short in _LISTED:
        return _LISTED[short]
    if len(short) < _FEWEST_LETTERS or parse_unit(found[1]):
        return found[0]
    longer = list(takewhile(lambda each: each[0].startswith(short), words[bisect_left(words, (short,)) :]))
    is_clear = len({meaning for _, meaning in longer}) == 1 and longer[0][0] != short
    return longer[0][0] if is_clear else found[0]
