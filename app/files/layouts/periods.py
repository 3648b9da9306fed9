"""The year and the months that a label names. A set of months is a number with one bit for each."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from app.files.word_lists import Phrases, Word

WHOLE_YEAR = 0xFFF

DATE = re.compile(r"(?<![\d.,/-])(\d{4}|\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d?)(?:[ T]\d\d?:[\d:.]+Z?)?(?![\d/])")
YEAR_AND_MONTH = re.compile(r"((?:19|20)\d\d)0?(0[1-9]|1[012])")
_MONTH = re.compile(r"\b((?:19|20)\d\d)[-/._M](0?[1-9]|1[012])\b(?![-/.]\d)|\b0?(0?[1-9]|1[012])[-/.]((?:19|20)\d\d)\b")
_YEAR = re.compile(r"(?:fy|cy|ano)?((?:19[89]|20\d)\d)[ap]?|(?:fy|cy)(\d\d)")
_TWO_YEARS = re.compile(r"(?:\bFY ?|\b)(20\d\d) ?[-/–] ?(\d\d)\b")
_END_OF_A_YEAR = re.compile(r"(?<=[^\W\d] )(?:(0?1[-/]0?1)|31[-/]12|12[-/]31)(?![-/\d])")
_GLUED = re.compile(r"([a-z]{3,10})(\d\d|\d{4})")
_QUARTER = re.compile(r"(\d{4})?(?:([tqs])([1-4])|([1-4])o?([tqs]))(\d\d|\d{4})?")
_NAMES, _ORDINALS = Phrases.of("periods"), Phrases.of("ordinals")
_LENGTHS = {"month": 1, "two_months": 2, "quarter": 3, "four_months": 4, "half": 6, "t": 3, "q": 3, "s": 6}


def span(first: int, last: int) -> int:
    return (1 << last) - (1 << (first - 1))


def listed(months: int) -> list[int]:
    return [month for month in range(1, 13) if months >> (month - 1) & 1]


@dataclass(frozen=True, slots=True)
class Period:
    """Each part is 0 where the label does not give it."""

    year: int = 0
    months: int = 0
    day: int = 0


def date_in(found: re.Match[str], month_first: bool = False) -> tuple[int, int, int] | None:
    first, second, third = int(found[1]), int(found[3]), int(found[4])
    year, month, day = (first, second, third) if len(found[1]) == 4 else (third, second, first)
    if len(found[1]) < 4 and (month_first or month > 12):
        month, day = day, month
    is_date = 1 <= month <= 12 and 1 <= day <= 31 and (len(found[1]) == 4 or len(found[4]) > 1)
    # 9.1.01 is an account's number.
    is_an_account = found[2] == "." and len(found[0]) < 7
    return (year + 2000 * (year < 100), month, day) if is_date and not is_an_account else None


class PeriodFinder:
    """Gathers the dates, months and years of one label."""

    def __init__(self) -> None:
        self.years: list[int] = []
        self._months: list[int] = []
        self._short: list[int] = []
        self._days: list[int] = []
        self.is_to_date = False
        """Whether a month follows a word such as "through", as in "cierre a diciembre"."""

    def take_dates(self, text: str) -> str:
        """Record the dates in a text, and return the text without them."""
        text = _MONTH.sub(self._take_month, DATE.sub(self._take_date, text))
        return _END_OF_A_YEAR.sub(self._take_end_of_a_year, _TWO_YEARS.sub(self._take_two_years, text))

    def _take_end_of_a_year(self, found: re.Match[str]) -> str:
        month, day = (1, 1) if found[1] else (12, 31)
        self._add(None, span(month, month))
        self._days.append(day)
        return " "

    def _take_two_years(self, found: re.Match[str]) -> str:
        """A year such as 2022/23 is neither calendar year."""
        if int(found[2]) != (int(found[1]) + 1) % 100:
            return found[0]
        self.years += [int(found[1]), int(found[1]) + 1]
        return " "

    def _take_date(self, found: re.Match[str]) -> str:
        if not (date := date_in(found)):
            return found[0]
        self._add(date[0], span(date[1], date[1]))
        self._days.append(date[2])
        return " "

    def _take_month(self, found: re.Match[str]) -> str:
        month = int(found[2] or found[3])
        self._add(int(found[1] or found[4]), span(month, month))
        return " "

    def _add(self, year: int | str | None, months: int) -> None:
        self._months.append(months)
        if year:
            self.years.append(int(year) + 2000 * (int(year) < 100))

    def take(self, words: Sequence[Word], at: int) -> int:
        """Record the period that begins at word `at`, and return the index after it. Return `at` if there is none."""
        word = words[at].plain
        after = [each.plain for each in words[at + 1 : at + 3] if each.plain != "/"]
        if year := _YEAR.fullmatch(word):
            self.years.append(int(year[1] or f"20{year[2]}"))
            return at + 1
        if quarter := _QUARTER.fullmatch(word):
            self._part(int(quarter[3] or quarter[4]), quarter[2] or quarter[5], quarter[1] or quarter[6])
            return at + 1
        if word in ("h1", "h2") and after and _YEAR.fullmatch(after[0]):
            self._part(int(word[1]), "half")
            return at + 1
        glued = _GLUED.fullmatch(word)
        name = _NAMES.whole([Word("", "", glued[1])] if glued else words[at : at + 1])
        if name and name.isdigit():
            (self._short if len(word) < 5 and word != "mayo" else self._months).append(span(int(name), int(name)))
            self.is_to_date |= at > 0 and _NAMES.whole(words[at - 1 : at]) == "until"
            if at and words[at - 1].plain in ("de", "1", "31", "30"):
                self._days += [int(each.plain) for each in words[max(at - 2, 0) : at] if _is_day(each.plain)][:1]
            if glued or (after and len(after[0]) == 2 and after[0].isdigit() and after[0] not in ("30", "31")):
                self.years.append(2000 + int(glued[2] if glued else after[0]) % 100)
                return at + 1 if glued else at + 2 + (words[at + 1].plain == "/")
            return at + 1
        if at + 1 < len(words):
            for place, length in ((words[at], words[at + 1]), (words[at + 1], words[at])):
                number, name = _ORDINALS.whole([place]) or place.plain, _NAMES.whole([length])
                if name in _LENGTHS and _is_day(number) and self._part(int(number), name):
                    return at + 2
        return at

    def _part(self, number: int, length: str, year: str | None = None) -> bool:
        last = number * _LENGTHS[length]
        if 0 < last <= 12:
            self._add(year, span(last - _LENGTHS[length] + 1, last))
        return 0 < last <= 12

    def period(self, with_short: bool) -> Period:
        """Return the label's period. Two months make a range. A lone short name, such as mar, needs `with_short`."""
        months = 0
        for each in self._months + self._short * (with_short or len(self._short) > 1):
            months |= each
        if months:
            first, last = listed(months)[0], listed(months)[-1]
            months = span(1 if self.is_to_date and first == last else first, last)
        year = self.years[0] if len(set(self.years)) == 1 else 0
        return Period(year, months, self._days[0] if len(self._days) == 1 and months.bit_count() == 1 else 0)


def _is_day(text: str) -> bool:
    return len(text) < 3 and text.isdecimal()
