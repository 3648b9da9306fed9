"""Parses the text of one label into its subjects, places, units, period and plant."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from app.files.layouts.abbreviations import written_out
from app.files.layouts.label_text import with_plain_ids, without_asides
from app.files.layouts.periods import Period, PeriodFinder
from app.files.layouts.plant_words import CONNECTORS, find_plant, is_in_place_names, starts_a_place_name
from app.files.mapping import Mapping, MappingEntry
from app.files.sheet import Cell, as_text
from app.files.spelling import LONGEST_NAME, fold, split_bracket
from app.files.units import Unit, parse_unit, unit_at, unit_words
from app.files.vocabulary import Item, Keyword, Vocabulary
from app.files.word_lists import Phrases, Word, names, words_of

_HEADINGS = Phrases.of("headings")
_ROLES_BY_FIRST_WORD = ("code", "document", "period", "supplier", "notes", "source")
_PIECES = re.compile(r"\s[-–—/]+\s|[–—|:;,()\[\]·•\n]|(?<=\w{6})\.\s")
_CLAUSES = re.compile(r"\s[-–—/]+\s|[|;\n]|\s{3,}|,\s(?=\w+:)")
_KILN_OR_MILL = re.compile(r"(?:h|f|k|l|kiln|horno|forno|linea|line|m|mc|mz|cm)(\d\d?)")
_ID = re.compile(r"\d\d?[a-z]?|[ivx]{1,4}|[b-d]")
_SUMS = frozenset(
    fold(name).split()[0] + ending
    for key in ("total", "subtotal", "all_plants", "average")
    for name in names("remarks")[key]
    for ending in ("", "s", "es")
)
_TARIFF_PERIODS = frozenset(map(fold, names("choices")["tariff_period"]))
_NAMED_YEAR = re.compile(r"(?<=, )(?:calendar year|year|a[ñn]o|ejercicio|exercício) \d{4}\b", re.IGNORECASE)
_TYPE_AND_STRENGTH = re.compile(r"([a-z]{3,5})\d\d[a-z]{0,3}")
_BAGS = re.compile(r"\(([^()]{4,20}\d ?kg)\)", re.IGNORECASE)
_WITH = ("con", "com", "with")
_LONGEST = 600
ADDITIONS = ("gypsum", "limestone", "slag", "fly_ash", "pozzolana", "other_additions")


@dataclass(eq=False, slots=True)
class Label:
    """A parsed label. Its sets hold keys of the tables in `data/`."""

    text: str
    item: Item | None = None
    """The line, if the label is its code or its whole name."""
    role: str | None = None
    """What the column holds, if the label is a heading such as Planta or Unidad."""
    fuels: list[Keyword] = field(default_factory=list)
    subjects: list[str] = field(default_factory=list)
    movements: set[str] = field(default_factory=set)
    places: set[str] = field(default_factory=set)
    properties: set[str] = field(default_factory=set)
    remarks: set[str] = field(default_factory=set)
    units: list[Unit] = field(default_factory=list)
    period: Period = field(default_factory=Period)
    plant: str = ""
    plant_cut_at: str = ""
    """A word beside the plant's name that may be a part of it."""
    part_ids: list[str] = field(default_factory=list)
    """What identifies one part of a total, such as a kiln's number or a type of cement."""
    terms: list[str] = field(default_factory=list)
    """The vocabulary's names that matched its subjects and places."""
    unknown: list[str] = field(default_factory=list)
    name: str = ""
    """The label less its period, if it has no known word and so may be a plant's name."""
    mapped: MappingEntry | None = None
    dropped: bool = False
    is_burnt: bool = False
    order: list[str] = field(default_factory=list)
    """Its subjects and places as they come, with `fuel` for a fuel and `unknown` for a word that is not known."""

    @property
    def has_subject(self) -> bool:
        return bool(self.item or self.fuels or self.subjects)

    @property
    def has_words(self) -> bool:
        """False for a line's code, or for its name in the contract, such as fly_ash."""
        return not (
            self.item and (self.text.lstrip("[")[:1].isdigit() or self.text.startswith((self.item.name, "line")))
        )

    @property
    def has_topic(self) -> bool:
        return self.has_subject or bool(self.movements or self.places or self.properties)

    @property
    def has_period(self) -> bool:
        return bool(self.period.year or self.period.months)

    @property
    def is_unit(self) -> bool:
        return bool(self.units) and not (self.has_topic or self.unknown or self.period.year)

    @property
    def is_bare_total(self) -> bool:
        """Whether the label is a word such as Total, Consolidado or Promedio, with no topic."""
        return bool(self.remarks & {"total", "subtotal", "all_plants", "average"}) and not self.has_topic

    @property
    def is_a_reversal(self) -> bool:
        """Whether it undoes a movement that it names, as "Estorno de consumo" does."""
        return "reversed" in self.movements and len(self.movements) > 1 and not (self.item or is_a_list(self.text))

    @property
    def is_known(self) -> bool:
        return (
            self.has_topic or self.has_period or bool(self.role or self.units or self.remarks - {"plain"} or self.plant)
        )


def is_a_list(text: str) -> bool:
    return any(f" {word} " in text.lower() for word in ("y", "e", "and", "+", "&", "/"))


def role_of(text: str) -> str | None:
    words = words_of(split_bracket(text)[0].replace("#", "n")) if len(text) <= LONGEST_NAME else []
    if role := _HEADINGS.whole(words):
        return role
    if _HEADINGS.whole(words[:1]) == "name":
        named = _HEADINGS.whole([word for word in words[1:] if word.plain not in (*CONNECTORS, "of", "the")])
        return named if named in ("plant", "company") else None
    if words and words[0].plain in ("n", "no", "nro", "num", "numero", "nº"):
        words = [word for word in words[1:] if word.plain != "de"]
    role = _HEADINGS.at(words, 0)[0]
    if role not in _ROLES_BY_FIRST_WORD or len(words) > 4 or re.search(r"[\d:]", text):
        return None
    # Campo Largo is a place.
    return None if starts_a_place_name(words[0]) else role


class LabelParser:
    """Parses a cell as a label when called. Each distinct cell is parsed once."""

    def __init__(self, vocabulary: Vocabulary, mapping: Mapping) -> None:
        self.vocabulary = vocabulary
        self._mapped = {fold(text): entry for text, entry in mapping.labels.items()}
        self._known: dict[Cell, Label] = {}

    def __call__(self, cell: Cell) -> Label:
        if (label := self._known.get(cell)) is None:
            label = self._known[cell] = self._read(as_text(cell)[:_LONGEST])
        return label

    def is_heading(self, text: str) -> bool:
        """Whether the text is one whole, known heading. This helps to choose a CSV file's separator."""
        if not 0 < len(text := text.strip()) < 60 or any(each in text for each in ";\t|") or text.count(",") > 1:
            return False
        label = self(text)
        return bool(label.role or label.item) or (label.is_known and not label.unknown and "," not in text)

    def may_not_be_a_plant(self, name: str) -> bool:
        """A quick test for a total or a mapped name in a plant column. It avoids parsing every plant's name."""
        folded = fold(name)
        return folded in self._mapped or not _SUMS.isdisjoint(folded.split())

    @staticmethod
    def clauses(text: str) -> list[str]:
        return [piece.strip() for piece in _CLAUSES.split(text[:_LONGEST]) if piece.strip()]

    def _read(self, text: str) -> Label:
        rest = written_out(text)
        role = role_of(text) if rest == text else role_of(text) or role_of(rest)
        label = Label(text, self.vocabulary.find(text), role)
        periods = PeriodFinder()
        rest = with_plain_ids(periods.take_dates(without_asides(rest)))
        if (bags := _BAGS.search(rest)) and (unit := parse_unit(bags[1])):
            label.units, rest = [unit], rest.replace(bags[0], " ")
        elif unit := parse_unit(rest.strip()):
            label.units, rest = [unit], ""
        typed: list[str] = []
        for piece in _PIECES.split(rest):
            if (unit := parse_unit(piece.strip())) and (unit.name or len(piece.strip()) > 2):
                label.units.append(unit)
            elif f"({piece})" in rest and _HEADINGS.whole(words_of(piece)) == "unit" and not label.role:
                label.units.append(Unit("pack", typed=piece))
            else:
                plant, is_grinding, words, cut_at = find_plant(self.vocabulary.keywords, unit_words(piece))
                label.plant, label.plant_cut_at = (plant, cut_at) if plant else (label.plant, label.plant_cut_at)
                label.remarks |= {"grinding"} if is_grinding else set()
                typed += self._read_words(label, words, periods)
        if label.subjects == ["cement"] and label.part_ids and not label.movements:
            # After a type of cement, ARS is its resistance to sulphates and not pesos.
            label.units = [unit for unit in label.units if unit.typed != "ARS"]
        label.period = periods.period(with_short=not label.unknown)
        if periods.is_to_date and label.period.months and len(text.split()) < 3:
            # A column headed "A marzo".
            label.remarks.add("cumulative")
        if "prior_year" in label.remarks:
            # Last year's figures are there to be compared with, unless the label says which year that was.
            label.remarks = label.remarks - {"prior_year"} | {"plain" if label.period.year else "comparison"}
        if label.period.day:
            label.unknown = [word for word in label.unknown if not word.isdigit()]
        if "issued" in label.remarks:
            # The date of issue is not the figures' year, but another clause may give that.
            clauses = [self(each) for each in self.clauses(text) if each != text.strip()]
            clauses += [self(found[0]) for found in _NAMED_YEAR.finditer(text)]
            label.period = next((each.period for each in clauses if each.period.year and not each.period.day), Period())
        if label.has_period:
            label.role = None
        is_bare = not (label.has_topic or label.plant or label.remarks - {"plain", "kind", "grinding"})
        if is_bare and label.unknown and 0 < len(typed) <= 5 and label.role in (None, "plant"):
            label.name = " ".join(typed)
        says_more = label.unknown or label.units or periods.years or label.period.months or "kind" in label.remarks
        if is_bare and not (says_more or label.role) and len(text) < 40 and not _is_a_title(text):
            # A key such as "Planta que reporta".
            roles = (_HEADINGS.at(words_of(text), 0)[0], *(_HEADINGS.whole([word]) for word in words_of(text)))
            label.role = next((role for role in roles if role in ("plant", "year", "company")), None)
        if label.role:
            label.unknown = []
        if fold(text) in _TARIFF_PERIODS:
            label.part_ids, label.remarks = [fold(text)], {"kind"}
        if fold(text) in self._mapped:
            self.apply(label, self._mapped[fold(text)])
        return label

    @staticmethod
    def apply(label: Label, entry: MappingEntry | None) -> None:
        """Override what the label's words say with an entry of the mapping."""
        label.mapped, label.dropped = entry, entry is None
        if entry is None:
            return
        if entry.line or entry.fuel or entry.plant:
            label.unknown, label.name, label.role, label.remarks = [], "", None, set()
        label.units = [unit] if entry.unit and (unit := parse_unit(entry.unit)) else label.units
        label.plant, label.plant_cut_at = (entry.plant, "") if entry.plant else (label.plant, label.plant_cut_at)
        label.period = Period(entry.year, label.period.months) if entry.year else label.period

    def _read_words(self, label: Label, words: Sequence[Word], periods: PeriodFinder) -> list[str]:
        """Record the words in `label`, and return those that could be part of a plant's name."""
        typed: list[str] = []
        at, is_aside = 0, False
        while at < len(words):
            keyword, end = self.vocabulary.keywords.at(words, at)
            if keyword and keyword.key == "issued" and label.has_subject:
                # "Exported by" signs a file, but after a subject it says how that left.
                keyword, end = self.vocabulary.keywords.at(words[: at + 1], at)
            keyword = keyword or self._cement_type(words[at])
            end = max(end, at + bool(keyword))
            unit, unit_end = unit_at(words, at)
            if unit and unit_end >= end:
                label.units.append(unit)
                at = unit_end
            elif end - at < 2 and (after := periods.take(words, at)) > at:
                at = after
            elif is_aside and keyword and keyword.table != "properties":
                at = end
            elif keyword and (label.has_subject or not at) and _begins_an_aside(label, keyword):
                at, is_aside = end, True
            elif keyword and (keyword.key == "unlisted" or (keyword.key == "foreign" and label.fuels)):
                # Coke oven gas is not natural gas, and diesel for a water pump is not water.
                label.unknown += [word.plain for word in words[at:end]]
                at = end
            elif keyword:
                typed += [
                    word.typed
                    for word in words[at:end]
                    if keyword.key != "plain"
                    or word.plain in CONNECTORS
                    or ((typed or word.typed.istitle()) and is_in_place_names(word))
                ]
                if keyword.key in ADDITIONS and label.subjects[:1] == ["cement"] and words[at - 1].plain in _WITH:
                    keyword = keyword._replace(table="remarks", key="kind")
                at = self._note(label, keyword, words, end)
            else:
                if numbered := _KILN_OR_MILL.fullmatch(words[at].plain):
                    label.part_ids.append(f"#{numbered[1]}")
                elif words[at].plain != "/":
                    label.unknown.append(words[at].plain)
                    label.order.append("unknown")
                    typed.append(words[at].typed)
                at += 1
        while typed and typed[-1].lower() in CONNECTORS:
            typed.pop()
        return typed[1:] if typed and typed[0] in CONNECTORS else typed

    def _cement_type(self, word: Word) -> Keyword | None:
        """A type of cement with its strength joined to it, as CPF40."""
        found = _TYPE_AND_STRENGTH.fullmatch(word.plain)
        keyword = found and self.vocabulary.keywords.whole(words_of(found[1]))
        return keyword._replace(name=word.plain) if keyword and keyword.key == "cement_type" else None

    @staticmethod
    def _note(label: Label, keyword: Keyword, words: Sequence[Word], end: int) -> int:
        if keyword.key == "cement_type":
            label.part_ids.append(keyword.name)
            keyword = keyword._replace(key="cement")
        elif keyword.key == "burnt":
            label.is_burnt = True
            keyword = keyword._replace(key="consumed")
        elif keyword.key == "additive":
            # A grinding aid, unless it follows a mineral: "Calcário aditivo".
            is_mineral = not set(ADDITIONS).isdisjoint(label.subjects)
            keyword = Keyword("places", "cement_mill", keyword.name) if is_mineral else keyword._replace(key="foreign")
        elif keyword.key == "invoiced":
            label.remarks.add(keyword.key)
            keyword = keyword._replace(key="bought")
        elif keyword.key == "aside":
            keyword = keyword._replace(key="plain")
        elif keyword.key == "other_product":
            label.remarks.add("other_business")
            keyword = keyword._replace(key="foreign")
        elif keyword.key in ("quality", "money") and (label.has_subject or label.movements or "grid" in label.places):
            keyword = keyword._replace(key=f"{keyword.key}_after_subject")
        elif keyword.key == "cement_grinding":
            label.places.add(keyword.key)
            keyword = keyword._replace(key="cement_mill")
        if keyword.table in ("fuels", "subjects", "places"):
            label.order.append("fuel" if keyword.table == "fuels" else keyword.key)
        if keyword.table == "fuels":
            label.fuels.append(keyword)
        elif keyword.table == "subjects":
            label.subjects.append(keyword.key)
        else:
            getattr(label, keyword.table).add(keyword.key)
        if keyword.table in ("subjects", "places") or keyword.key in ("own", "imported"):
            label.terms.append(keyword.name)
        if keyword.key == "kind":
            label.part_ids.append(keyword.name)
        if keyword.key in ("numbered", "kiln", "mill", "cement_mill", "raw_meal"):
            at = end + (end + 1 < len(words) and words[end].plain in ("n", "no", "nro"))
            following = words[at].plain if at < len(words) else ""
            if _ID.fullmatch(following) or (following and words[at].typed == "A" and at + 1 == len(words)):
                is_equipment = keyword.key != "numbered" or keyword.name.startswith("lin")
                label.part_ids.append(f"#{following.lstrip('0')}" if is_equipment else f"{keyword.name} {following}")
                return at + 1
            if keyword.key == "numbered" and following:
                label.part_ids.append(f"{keyword.name} {following}" if following not in CONNECTORS else keyword.name)
        return end


def _begins_an_aside(label: Label, keyword: Keyword) -> bool:
    """Whether the words that follow only describe the figure, as in "Cemento producido con clínker comprado"."""
    return keyword.key == "aside" or (
        keyword.name in _WITH
        and "produced" in label.movements
        and not label.places
        and label.subjects[0:1] in (["cement"], ["clinker"])
    )


def _is_a_title(text: str) -> bool:
    """Whether the text is a title. "Nombre de la planta" is a key, because it starts with a heading word."""
    words = [word for word in words_of(text) if word.plain not in (*CONNECTORS, "of", "the")]
    return not words or _HEADINGS.at(words, 0)[0] not in ("plant", "year", "company", "name")
