"""A factor set as the calculations see it: immutable, named by its digest."""

import hashlib
import json
import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import orjson
from typing_extensions import TypedDict

from app.domain.text import Lang, translated


class FactorUsed(TypedDict):
    """A value of a factor set. `year` is the year it applies to (null: any); `release` is the set it came in."""

    key: str
    year: int | None
    value: float | str
    unit: str
    source: str
    release: str


@dataclass(frozen=True, slots=True)
class Factor:
    key: str
    year: int | None
    value: float | str
    unit: str
    source: str
    release: str
    source_es: str | None = None
    place: str = field(init=False, compare=False, repr=False)
    """Its key and year, as a text that sorts as they do."""
    _json: dict[Lang, bytes] = field(default_factory=dict, init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "place", f"{self.key}\0{self.year or 0:04}")

    def cite(self, lang: Lang) -> str:
        """A set holds its own Spanish, which is part of its digest. Other languages come from the catalogue."""
        return (self.source_es or self.source) if lang == "es" else translated(lang, self.source)

    def render(self, lang: Lang) -> FactorUsed:
        return {
            "key": self.key,
            "year": self.year,
            "value": self.value,
            "unit": self.unit,
            "source": self.cite(lang),
            "release": self.release,
        }

    def as_json(self, lang: Lang) -> bytes:
        if lang not in self._json:
            self._json[lang] = orjson.dumps(self.render(lang))
        return self._json[lang]


def in_order(factors: Iterable[Factor]) -> list[Factor]:
    """Factors of one set, each once, by key and year."""
    by_place = {factor.place: factor for factor in factors}
    return list(map(by_place.__getitem__, sorted(by_place)))


def as_json(factors: Iterable[Factor], lang: Lang) -> bytes:
    """A list of FactorUsed. Each factor is written once, since most answers name the same ones."""
    return b"[%b]" % b",".join([factor._json.get(lang) or factor.as_json(lang) for factor in factors])


@dataclass(frozen=True)
class Shipped:
    """Data from the shipped sets that any factor set can look up."""

    constants: tuple[Factor, ...] = ()
    """Constants that are newer than the first sets, such as bands. A set that lacks one takes it from here."""
    grids: Mapping[tuple[str, int | None], tuple[str, ...]] = field(default_factory=dict)
    """The ids of the sets that have a grid factor, by its key and year. The value itself is never borrowed."""

    def without(self, set_ids: Collection[str]) -> "Shipped":
        """For a database in which these ids name an operator's own sets, which may lack the shipped grids."""
        grids = {place: tuple(each for each in ids if each not in set_ids) for place, ids in self.grids.items()}
        return Shipped(self.constants, {place: ids for place, ids in grids.items() if ids})


class FactorSet:
    """Every constant a regulator could change. Of two factors with one key and year, the later one holds.

    Look-ups also find the constants that `shipped` lends. They are not the set's own, and not in its digest.
    """

    def __init__(
        self,
        set_id: str,
        description: str,
        factors: Iterable[Factor],
        extends: str | None = None,
        shipped: Shipped | None = None,
    ) -> None:
        self.id = set_id
        self.description = description
        self.extends = extends
        self.shipped = shipped or Shipped()
        self._own = {(factor.key, factor.year): factor for factor in factors}
        self.borrowed = [factor for factor in self.shipped.constants if (factor.key, factor.year) not in self._own]
        self._factors = {(factor.key, factor.year): factor for factor in self.borrowed} | self._own
        self.dated_keys = frozenset(key for key, year in self._factors if year is not None)
        content = [
            (f.key, f.year, f.value if isinstance(f.value, str) else float(f.value), f.unit, f.source, f.source_es)
            for f in self
        ]
        self.digest = hashlib.sha256(json.dumps(content).encode()).hexdigest()

    def __iter__(self) -> Iterator[Factor]:
        return iter(in_order(self._own.values()))

    def with_borrowed(self) -> list[Factor]:
        """Every value that a look-up can find."""
        return in_order(self._factors.values())

    def __len__(self) -> int:
        return len(self._own)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FactorSet) and (self.id, self.digest) == (other.id, other.digest)

    def __hash__(self) -> int:
        return hash(self.digest)

    def __getitem__(self, key: str) -> Factor:
        """A factor that every set has, for any year."""
        return self._factors[key, None]

    def at(self, key: str, year: int) -> Factor:
        """A factor that every set has: that year's own, else the one for any year."""
        return self.get(key, year) or self[key]

    def get(self, key: str, year: int | None = None) -> Factor | None:
        """The factor for that year, else the one for any year."""
        return self._factors.get((key, year)) or self._factors.get((key, None))

    def number(self, key: str, year: int | None = None) -> float:
        """The factor's value; NaN, which stands for unknown, where the set has none."""
        factor = self.get(key, year)
        return math.nan if factor is None else float(factor.value)

    @cached_property
    def fuel_classes(self) -> dict[str, str]:
        """Each fuel's id and its class: conventional, alternative or biomass."""
        return {
            key.split(".")[1]: str(factor.value)
            for (key, _), factor in self._factors.items()
            if key.startswith("fuel.") and key.endswith(".class")
        }
