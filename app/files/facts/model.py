"""The data model of the reader. A fact is one number of a file, together with what its labels say it is."""

from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from app.domain.findings import Code
from app.domain.text import Text
from app.domain.units import SIZES
from app.files.diagnostics import Option, Reason
from app.files.sheet import Cell, CellRef, Cells
from app.files.units import Unit

ALL_PLANTS = "\0"
"""The prefix of the plant's name in a total over several plants."""
STOCKS = ("opening", "closing")
_ROUNDED_BY_HAND = 5e-4


class Target(NamedTuple):
    """What a number is a figure of.

    `kind` is lines or calcination, with the field's `name`; fuel, with its id and `use`; detail, with a fuel's id and
    the field as `use`; material, for method A2; or part, for what gives a line only with other figures.
    """

    kind: str
    name: str
    use: str = ""
    movement: str = ""


@dataclass(eq=False)
class TableInfo:
    """What facts need to know about their table."""

    sheet: str
    order: int
    roles: dict[str, int] = field(default_factory=dict)
    """The column of each role."""
    is_template: bool = False
    has_months: bool = False
    has_doubtful_units: bool = False
    """Whether some unit comes from a title or a note, or is per month."""
    has_raw_meal: bool = False
    """Whether it lists clay or another material that only raw meal takes."""


class PendingQuestion(NamedTuple):
    kind: Code
    message: Text
    options: list[Option]
    at: "LabelPosition | None" = None


class LabelPosition(NamedTuple):
    """The cell of a label. Row 0 stands for the number's own row."""

    row: int
    column: int


@dataclass(eq=False, slots=True)
class Meaning:
    """What one set of labels says: a `target`, a reason why it is `left` out, or a `question`."""

    table_info: TableInfo
    label: str = ""
    """The label that names it, as written."""
    position: LabelPosition | None = None
    target: Target | None = None
    left: Reason | None = None
    question: PendingQuestion | None = None
    """If there is a target too, the question is asked only when no other number gives that target."""
    otherwise: Target | None = None
    """What it would be a figure of, if a word in its own label did not leave it out."""
    doubt: PendingQuestion | None = None
    """What to ask if no other number gives `otherwise`, where its unit is what leaves it out."""
    unit: Unit | None = None
    factor: float = 1
    """Takes the number to the line's unit, or to `fuel_unit`."""
    fuel_unit: str = ""
    plant: str = ""
    year: int = 0
    months: int = 0
    series: tuple[str, ...] = ()
    """Its labels without those of periods, so it is equal for all the months of one row."""
    part_ids: frozenset[str] = frozenset()
    terms: frozenset[str] = frozenset()
    """Its part ids and the other words that distinguish it from similar rows."""
    flags: frozenset[str] = frozenset()
    """What else the labels say. `describe_part` in layouts/qualifiers.py sets most of them."""
    line: str = ""
    heading: str = ""
    """The label that says it is a calorific value."""


@dataclass(eq=False, slots=True)
class Fact:
    """One number. `value` is as written, or None for a blank, an error, or text that waits for the decimal mark."""

    meaning: Meaning
    value: float | None
    row: int
    column: int
    months: int
    day: int
    cells: Cells
    state: Reason | str | None = None
    """`read`, or why it is not."""

    @property
    def ref(self) -> CellRef:
        return CellRef(self.meaning.table_info.sheet, self.row, self.column)

    @property
    def label_ref(self) -> CellRef:
        position = self.meaning.position or LabelPosition(0, self.column)
        return CellRef(self.meaning.table_info.sheet, position.row or self.row, position.column)

    @property
    def size(self) -> float:
        """The value in the line's unit, or in t, m3 or GJ for a fuel."""
        meaning = self.meaning
        return (self.value or 0) * (meaning.unit.size if meaning.fuel_unit and meaning.unit else meaning.factor)

    @property
    def dimension(self) -> str:
        """t, m3 or GJ for a fuel, and empty for anything else."""
        return SIZES[self.meaning.fuel_unit].dimension if self.meaning.fuel_unit else ""

    @property
    def rounding(self) -> float:
        """How far `size` may be from the figure that it was rounded from."""
        if not self.value:
            return 0
        step = 10.0 ** int(Decimal(repr(self.value)).normalize().as_tuple().exponent)
        half = step / 2 if step <= 1 else max(0.5, min(step / 2, abs(self.value) * _ROUNDED_BY_HAND))
        return abs(half * self.size / self.value)

    def beside(self, role: str) -> tuple[Cell | None, CellRef]:
        """Return the cell in this fact's row and the column with that role."""
        column = self.meaning.table_info.roles.get(role, -1)
        return self.cells.get(column), CellRef(self.meaning.table_info.sheet, self.row, column)


class TextValue(NamedTuple):
    """A text field of a plant-year. A default one is used only if no other cell gives the field."""

    path: str
    cell: Cell
    ref: CellRef
    is_default: bool = False


@dataclass(eq=False, slots=True)
class PlantYearFacts:
    """All the facts of one plant and year. The plant is empty, or the year 0, if no label gives it."""

    plant: str
    year: int
    ref: CellRef
    refs: dict[str, CellRef] = field(default_factory=dict)
    facts: dict[Target, list[Fact]] = field(default_factory=lambda: defaultdict(list))
    blanks: list[Fact] = field(default_factory=list)
    """The cells with a dash or another sign for no figure."""
    texts: list[TextValue] = field(default_factory=list)
    is_grinding: bool = False

    def absorb(self, other: "PlantYearFacts") -> None:
        for target, facts in other.facts.items():
            self.facts[target] += facts
        self.blanks += other.blanks
        self.texts += other.texts
        self.is_grinding |= other.is_grinding

    def all_facts(self) -> list[Fact]:
        return [fact for facts in self.facts.values() for fact in facts]


FactsByPlantYear = dict[tuple[str, int], PlantYearFacts]
