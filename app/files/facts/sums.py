"""Sums of facts, and their comparison within rounding."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from math import fsum
from operator import attrgetter, or_
from typing import TypeVar

from app.files.diagnostics import Reason
from app.files.facts.model import Fact, Meaning
from app.files.ranges import format_ranges, ranges
from app.files.units import drop_noise

T = TypeVar("T")


@dataclass(eq=False, slots=True)
class Amount:
    """Facts that are added together."""

    facts: list[Fact]

    @property
    def meaning(self) -> Meaning:
        return self.facts[0].meaning

    @property
    def size(self) -> float:
        return fsum(fact.size for fact in self.facts)

    @property
    def months(self) -> int:
        return months_of(self.facts)

    @property
    def value(self) -> float:
        """In the line's unit, or in the first fact's fuel unit."""
        meaning = self.meaning
        if len(self.facts) == 1 and meaning.factor == 1:
            return self.facts[0].value or 0.0
        return drop_noise(self.size / self.unit_size)

    @property
    def unit_size(self) -> float:
        """The size of the unit that `value` is in."""
        meaning = self.meaning
        return meaning.unit.size / meaning.factor if meaning.fuel_unit and meaning.unit else 1

    @property
    def is_total(self) -> bool:
        return all("total" in fact.meaning.flags for fact in self.facts)


def months_of(facts: Iterable[Fact]) -> int:
    return reduce(or_, (fact.months for fact in facts), 0)


def grouped(items: Iterable[T], key: Callable[[T], Hashable]) -> list[list[T]]:
    groups: dict[Hashable, list[T]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return list(groups.values())


def facts_of(amounts: Iterable[Amount]) -> list[Fact]:
    return [fact for amount in amounts for fact in amount.facts]


def agree(one: Sequence[Fact], other: Sequence[Fact]) -> bool:
    """Whether the two sums are equal to within their rounding."""
    sums = fsum(fact.size for fact in one), fsum(fact.size for fact in other)
    gap = abs(sums[0] - sums[1])
    return gap <= 1e-9 * abs(sums[0]) or gap <= min(
        sum(fact.rounding for fact in (*one, *other)) * (1 + 1e-9), 0.05 * abs(sums[0])
    )


def in_another_unit(facts: Sequence[Fact]) -> list[Fact]:
    """Return the fewer months of a row whose months fall into two groups, about a thousand times apart."""
    months = sorted((each for each in facts if each.months.bit_count() == 1 and each.size > 0), key=attrgetter("size"))
    if not 5 < len(months) == months_of(months).bit_count() or "add" in months[0].meaning.flags:
        return []
    cut = max(range(1, len(months)), key=lambda at: months[at].size / months[at - 1].size)
    low, high = months[:cut], months[cut:]
    is_apart = high[0].size > 200 * low[-1].size and high[len(high) // 2].size > 500 * low[len(low) // 2].size
    return min(high, low, key=len) if is_apart else []


def mark_left_out(facts: Iterable[Fact], reason: Reason) -> None:
    for fact in facts:
        fact.state = fact.state or reason


def cells_of(facts: Iterable[Fact]) -> str:
    return format_ranges(ranges(fact.ref for fact in facts), most=4)
