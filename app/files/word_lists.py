"""Loads the word lists in `data/`, and finds their names in a text."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from importlib.resources import files
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")

_WORD = re.compile(r"[^\W_]+|[%/$€]")
_PARTICIPLE = re.compile(r"(?<=..[ai]d|..ic|..iv|.ari|..rn)[oa]$")
_FINAL_E = re.compile(r"(?<=...[lnrd])e$")


class Word(NamedTuple):
    typed: str
    plain: str
    """In lower case, with no accents."""
    stem: str
    """Also with no plural or gender."""


@cache
def _languages() -> list[dict[str, dict[str, str]]]:
    paths = sorted((files("app.files") / "data").iterdir(), key=str)
    return [tomllib.loads(path.read_text("utf-8")) for path in paths if path.name.endswith(".toml")]


@cache
def names(table: str) -> dict[str, list[str]]:
    """Return each key of a table with its names in all languages."""
    found: dict[str, list[str]] = {}
    for language in _languages():
        for key, listed in language.get(table, {}).items():
            found.setdefault(key, []).extend(name.strip() for name in listed.split(","))
    return found


def spellings(table: str, key: str) -> frozenset[str]:
    return frozenset(name.lower() for name in names(table)[key])


@lru_cache(maxsize=8192)
def _word(typed: str) -> Word:
    plain = "".join(each for each in unicodedata.normalize("NFKD", typed) if not unicodedata.combining(each)).casefold()
    singular = plain.removesuffix("s") if len(plain) > 3 and not plain.endswith("ss") else plain
    return Word(typed, plain, _FINAL_E.sub("", _PARTICIPLE.sub("o", singular)))


def words_of(text: str) -> list[Word]:
    return [_word(typed) for typed in _WORD.findall(text)]


class Phrases(Generic[T]):
    """A lookup of names that have one or more words. If a name is given twice, the later entry wins.

    A name as it is spelt goes before another that is the same only without its plural, as "con" does before "cons".
    """

    def __init__(self, entries: Iterable[tuple[str, T]]) -> None:
        parsed = [(words_of(name), meaning) for name, meaning in entries]
        self._meanings = {tuple(word.stem for word in words): meaning for words, meaning in parsed}
        self._as_spelt = {tuple(word.plain for word in words): meaning for words, meaning in parsed}
        self._longest: dict[str, int] = {}
        for stems in filter(None, self._meanings):
            self._longest[stems[0]] = max(len(stems), self._longest.get(stems[0], 0))

    @staticmethod
    def of(table: str) -> "Phrases[str]":
        return Phrases((name, key) for key, listed in names(table).items() for name in listed)

    def at(self, words: Sequence[Word], start: int) -> tuple[T | None, int]:
        """Return the value of the longest name that begins at `start`, and the index after that name."""
        longest = self._longest.get(words[start].stem, 0) if start < len(words) else 0
        for end in range(min(start + longest, len(words)), start, -1):
            if (meaning := self.whole(words[start:end])) is not None:
                return meaning, end
        return None, start

    def whole(self, words: Sequence[Word]) -> T | None:
        meaning = self._meanings.get(tuple(word.stem for word in words))
        return None if meaning is None else self._as_spelt.get(tuple(word.plain for word in words), meaning)
