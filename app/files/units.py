"""Units as people write them, with their sizes from `app.domain.units`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import get_args

from app.domain.units import GJ_PER_KCAL, SIZES, FuelUnit
from app.files.word_lists import Phrases, Word, words_of

PHYSICAL = ("t", "m3", "GJ")

_UNITS, _SCALES, _PER = Phrases.of("units"), Phrases.of("scales"), Phrases.of("per")
# Units that a plant-year cannot state, as multiples of one that it can.
_MULTIPLES = {
    "Mt": ("t", 1e6),
    "kL": ("m3", 1),
    "Mm3": ("m3", 1e6),
    "MMcf": ("Mcf", 1000),
    "PJ": ("TJ", 1000),
    "kJ": ("MJ", 0.001),
    "Tcal": ("Gcal", 1000),
    "Mcal": ("Gcal", 0.001),
    "kcal": ("GJ", GJ_PER_KCAL),
    "cal": ("GJ", GJ_PER_KCAL / 1000),
    "Btu": ("MMBtu", 1e-6),
}
_SIGNS = {"%": "pct", "$": "money", "€": "money"}
_OF = ("de", "of", "x")
_CO2 = ("co2", "co2e", "co2eq")
_QUALIFIERS = Phrases(
    (name, True)
    for name in """e eq dry weight seco seca secos secas peso base húmedo húmeda wet metric clinker clinquer cli ck clk
    cement cemento cimento cem cementitious equivalent equivalente std de of en in em x us r s""".split()  # noqa: SIM905
)
# In a sentence, other short symbols are more often words.
_SHORT = ("t", "kt", "kg", "gj", "tj", "mj", "m3", "tm", "tn", "mt", "l", "lt", "gl", "%", "$", "€")
_BAGS = re.compile(r"(?:en |em |in )?(\w{1,9}) (?:de |of |x ?)?([1-9]\d(?:[.,]\d)?) ?kg\.?", re.IGNORECASE)
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), new)
    for pattern, new in (
        (r"10(?:\^3|³)|1[.,' ]000\b(?![.,]\d)", " 1000 "),
        (r"10(?:\^6|⁶)|1[.,]000[.,]000", " 1000000 "),
        (r"\b(k?t|kg|g|ton|mt)(co[2₂])", r"\1 \2"),
        (r"\bx(1000+)", r"x \1"),
        (r"\b(1?000)(t|tm|l|kg|gal)\b", r"\1 \2"),
        (r"\bS/\.?(?![^\W\d])|\b(?:US|R|U)\$S?", "$"),
        (r"\bm\^3", "m3"),
        # M is a thousand to some and a million to others.
        (r"(?<![\w.])(?-i:M) (?=(?:t|ton|tons|m3|m³)\b)\w+", "Mm3"),
        # An export's heading, such as pci_kcal_kg or kgco2_mwh.
        (r"(?<![^\W_])(kcal|[kmg]j|btu|kwh|usd)_(kg|t|ton|[ns]?m3|l|lb|gal)(?![^\W_])", r"\1/\2"),
        (r"(?<![^\W_])(kg|t)_?co2e?_([gt]j|[km]wh)(?![^\W_])", r"\1 CO2/\2"),
        (r"(?<![^\W\d])[°º] ?[CF]\b", " celsius"),
        (r"\bcal/g\b", "kcal/kg"),
    )
]


@dataclass(frozen=True, slots=True)
class Unit:
    """`name` is a unit of the domain's table, or pct, money, pack, other or unclear; it is empty for a bare scale."""

    name: str
    scale: float = 1
    of_co2: bool = False
    per: "Unit | None" = None
    typed: str = ""
    is_monthly: bool = False
    """True for t/month, which is a quantity only beside a month."""
    is_bag: bool = False
    """True for "bags of 50 kg", which may only describe a product that is given in tonnes."""

    @property
    def dimension(self) -> str:
        return SIZES[self.name].dimension if self.name in SIZES else self.name

    @property
    def size(self) -> float:
        return self.scale * (SIZES[self.name].amount if self.name in SIZES else 1)

    @property
    def is_quantity(self) -> bool:
        return self.dimension in PHYSICAL and not (self.per or self.of_co2)

    @property
    def is_electric(self) -> bool:
        return self.name.endswith("Wh") and not self.per

    def into(self, other: "Unit") -> float | None:
        """Return how many of `other` make one of this unit, or None if their dimensions differ."""
        if self.dimension != other.dimension or (self.of_co2 and not other.of_co2):
            return None
        if self.per and other.per:
            below = self.per.into(other.per)
            return drop_noise(self.size / other.size / below) if below else None
        return None if self.per or other.per else drop_noise(self.size / other.size)

    def for_fuel(self) -> tuple[str, float]:
        """Return the closest unit that a fuel accepts, and the factor that converts to it."""
        if (thousands := f"1000{self.name}") in SIZES and self.scale >= 1000:
            return thousands, self.scale / 1000
        return (self.name, self.scale) if self.name in get_args(FuelUnit) else (self.dimension, self.size)


def drop_noise(number: float) -> float:
    """Round away floating-point noise in the last digits."""
    return float(f"{number:.14g}")


def unit_words(text: str) -> list[Word]:
    for pattern, new in _REWRITES:
        text = pattern.sub(new, text)
    return words_of(text)


def _simple(words: Sequence[Word], start: int) -> tuple[Unit | None, int]:
    """Parse an optional scale, unit and CO2, as in "thousand t CO2"."""
    name, end = _UNITS.at(words, start)
    if name == "money" and words[start].plain == "peso":
        # In the singular it is a weight.
        return None, start
    scale, at = (None, start) if name else _SCALES.at(words, start)
    if scale:
        name, end = _UNITS.at(words, at + (at < len(words) and words[at].plain in _OF))
    if not name and end < len(words):
        if words[end].plain == "mt":
            name, end = "Mt" if words[end].typed == "Mt" else "t", end + 1
        elif words[end].plain in _SIGNS:
            name, end = _SIGNS[words[end].plain], end + 1
    if not name:
        return (Unit("", float(scale)) if scale else None), at
    if not scale and end + 1 < len(words) and words[end].plain == "x":
        scale, after = _SCALES.at(words, end + 1)
        end = after if scale else end
    name, times = _MULTIPLES.get(name, (name, 1))
    after = end + (end < len(words) and words[end].plain in _OF)
    of_co2 = name != "pct" and after < len(words) and words[after].plain in _CO2
    return Unit(name, times * float(scale or 1), of_co2), after + 1 if of_co2 else end


def unit_at(words: Sequence[Word], start: int, *, alone: bool = False) -> tuple[Unit | None, int]:
    """Return the unit that begins at `start`, and the index after it. Pass `alone` if the text is only a unit."""
    unit, end = _simple(words, start)
    if unit is None:
        return None, start
    at = end
    while at < len(words) and _QUALIFIERS.at(words, at)[0]:
        at += 1
    while at < len(words) and (words[at].plain == "/" or _PER.at(words, at)[0] == "per"):
        kind, after = _PER.at(words, at + 1)
        below, after = (Unit("unit"), after) if kind == "unit" else (None, after) if kind else _simple(words, at + 1)
        if not (below or kind):
            if not alone:
                break
            below, after = Unit("other"), min(at + 2, len(words))
        unit, end, at = replace(unit, per=below or unit.per, is_monthly=kind == "month"), after, after
    if not alone and not _is_unit_in_sentence(unit, words, start, end):
        return None, start
    return replace(unit, typed=" ".join(word.typed for word in words[start:end]).replace(" / ", "/")), end


def _is_unit_in_sentence(unit: Unit, words: Sequence[Word], start: int, end: int) -> bool:
    before = words[start - 1].plain if start else ""
    if not unit.name:
        return before in ("en", "in", "em", "x") and len(words[start].plain) > 3 and words[start].plain != "mill"
    if unit.name in ("other", "pack"):
        return False
    if unit.name == "kg" and before.isdigit() and len(before) < 3:
        return False
    if end - start > 1 or len(words[start].plain) > 2:
        return True
    numbered = before in ("tipo", "type", "/") or before.isdigit() or (end < len(words) and words[end].plain.isdigit())
    return words[start].plain in _SHORT and not (len(words[start].plain) == 1 and before != "" and numbered)


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit | None:
    """Parse a text that is only a unit, such as t, miles de Sm³ or kg CO2/MWh. Return None for any other."""
    if (bags := _BAGS.fullmatch(text)) and _UNITS.whole(words_of(bags[1])) == "pack":
        return Unit("kg", float(bags[2].replace(",", ".")), typed=text, is_bag=True)
    words = unit_words(text) if len(text) <= 40 else []
    start = 0
    while start < len(words) - 1 and words[start].plain in ("en", "in", "em", "x"):
        start += 1
    unit, end = unit_at(words, start, alone=True)
    if unit and (scale := _SCALES.at(words, end))[0]:
        unit, end = replace(unit, scale=unit.scale * float(scale[0])), scale[1]
    if not unit or not all(_QUALIFIERS.at(words, at)[0] for at in range(end, len(words))):
        return None
    return None if text.isdigit() and text != "000" else replace(unit, typed=text)
