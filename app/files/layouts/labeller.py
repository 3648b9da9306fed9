"""Gathers the labels around a number in a table, and works out the number's meaning and plant."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from app.files.choices import choose
from app.files.codes import MISSING_HEADER
from app.files.facts.model import ALL_PLANTS, LabelPosition, Meaning, PendingQuestion, TableInfo, Target, TextValue
from app.files.layouts.columns import DESCRIBING, Column
from app.files.layouts.footnotes import uses_in_footnotes
from app.files.layouts.label_context import LabelContext, PlacedLabel
from app.files.layouts.labels import ADDITIONS, Label, LabelParser
from app.files.layouts.meanings import Interpreter
from app.files.layouts.tables import Table
from app.files.layouts.titles import Title, Titles
from app.files.numbers import is_absent
from app.files.sheet import Cell, Formatted, Percentage, as_text
from app.files.spelling import fold
from app.files.units import Unit

_KEYS_OF_FIGURES = ("year", "period", "unit")
_PERCENT = Label("%", units=[Unit("pct", typed="%")])


@dataclass
class TableDefaults:
    """What the sheet and the cover sheets supply when a table's own labels do not."""

    far: list[PlacedLabel]
    notes: list[PlacedLabel]
    plant: str = ""
    year: int = 0
    stated: list[TextValue] = field(default_factory=list)


class Labeller:
    def __init__(
        self, table: Table, columns: list[Column], table_info: TableInfo, defaults: TableDefaults, labels: LabelParser
    ) -> None:
        self._table, self._table_info, self._defaults, self._labels = table, table_info, defaults, labels
        self._interpret = Interpreter(labels.vocabulary)
        self._values = [column for column in columns if column.role == "value"]
        has_fuels = "fuel" in table_info.roles
        self.describing = [
            each for each in columns if each.role in (*DESCRIBING, "kiln") and not (has_fuels and each.role == "name")
        ]
        self._lists_materials = "material" in table_info.roles and (
            table_info.is_template
            or any("co2_pct" in title.label.properties for column in self._values for title in column.headings)
        )
        self._has_months_in_rows = any(period.months for column in columns for period in column.periods.values())
        table_info.has_months = self._has_months_in_rows or any(
            title.label.period.months for column in self._values for title in column.headings
        )
        self._plants_across = any(
            _plant_of(title.label) or title.role for column in self._values for title in column.headings
        )
        self._has_consumption_column = any(
            "consumed" in title.label.movements and not title.label.has_subject
            for column in self._values
            for title in column.headings[:1]
        )
        said = (title.label.remarks for column in self._values for title in column.headings)
        self._has_actual_and_budget = {"actual", "budget"} <= set[str]().union(*said)
        self._also_for_raw_meal: set[str] = set()
        self._mixed = {
            id(sections)
            for (_, cells), sections in zip(table.rows[:2000], table.sections, strict=False)
            for column in self.describing
            if (cell := cells.get(column.index))
            and set((label := labels(cell)).subjects) - {"cement"} | set(label.fuels)
        }

    def is_kiln_type(self, cell: Cell) -> bool:
        label = self._labels(cell)
        return not (label.part_ids or label.is_bare_total or len(label.text) < 3)

    def meaning(
        self,
        column: Column,
        names: Sequence[Cell | None],
        above: Sequence[Cell | None],
        sections: Titles,
        total: Label | None,
        cell: Cell,
    ) -> Meaning:
        """Interpret a cell. `names` are its row's labels, and `above` those of the last row that had a subject."""
        near = self._near_labels(column, names, total, cell)
        if self._lists_materials:
            is_share = any("co2_pct" in placed.label.properties for placed in near)
            target = Target("material", "co2_pct" if is_share else "quantity_t")
            return Meaning(self._table_info, column.headings[0].label.text, target=target, plant=self._defaults.plant)
        by_role = {each.role: name for each, name in zip(self.describing, names, strict=True) if name}
        context = LabelContext(
            near,
            [
                *self._parents(column, near, above, sections),
                *uses_in_footnotes(near, self._table.footnotes),
                *self._far_labels(sections),
            ],
            self._defaults.notes,
            section_lacks_subjects=id(sections) not in self._mixed,
            has_months=self._table_info.has_months,
            has_months_in_rows=self._has_months_in_rows,
            has_other_columns=len(self._values) > 1,
            has_consumption_column=self._has_consumption_column,
            has_actual_and_budget=self._has_actual_and_budget,
            aggregation=fold(as_text(by_role.get("aggregation", ""))),
        )
        meaning = self._interpret(context, self._table_info)
        if isinstance(cell, Formatted) and meaning.unit and cell.divisor > 1 and _is_scaled(meaning.unit):
            # The unit is that of the number as the cell shows it.
            meaning.factor /= cell.divisor
            meaning.unit = replace(meaning.unit, scale=meaning.unit.scale / cell.divisor)
        if meaning.target and not column.headings and any(each.headings for each in self._values):
            meaning = Meaning(self._table_info, question=PendingQuestion(MISSING_HEADER, MISSING_HEADER.meaning, []))
        self._table_info.has_raw_meal |= meaning.left == "raw_meal"
        self._leave_total_over_uses(meaning, context)
        self._give_plant(meaning, column, context, sections)
        return meaning

    def _leave_total_over_uses(self, meaning: Meaning, context: LabelContext) -> None:
        """Where a material has a figure for raw meal, its total is not that of the addition."""
        if meaning.left == "raw_meal" and context.places:
            self._also_for_raw_meal.add(meaning.label)
        elif meaning.label in self._also_for_raw_meal and "cement_mill" not in meaning.flags and not context.places:
            is_addition = meaning.target and meaning.target.name in ADDITIONS
            if is_addition and any(placed.label.is_bare_total for placed in context.near):
                meaning.target, meaning.left = None, "total"

    def _near_labels(
        self, column: Column, names: Sequence[Cell | None], total: Label | None, cell: Cell
    ) -> list[PlacedLabel]:
        near = self._row_labels(column, names) + ([PlacedLabel(total, "label")] if total else [])
        if (words := format_of(cell)) and (label := _PERCENT if words == "%" else self._labels(words)).units:
            near.insert(0, PlacedLabel(label, "format", LabelPosition(0, column.index)))
        return near + [_placed(title, "heading") for title in column.headings if not title.role]

    def _parents(
        self, column: Column, near: list[PlacedLabel], above: Sequence[Cell | None], sections: Titles
    ) -> list[PlacedLabel]:
        """Return the labels of the row above, or of the fuel column to the left, that this number is a detail of."""
        section = next((title.label for title in sections[::-1] if not title.role), None)
        is_total = any(_is_a_total_of_rows(placed.label) for placed in near if placed.role != "heading")
        follows = not (is_total or (section and section.has_subject))
        if not follows and not any(placed.label.properties for placed in near):
            return []
        parents = [placed._replace(role="parent") for placed in self._row_labels(column, above)]
        heads_a_property = any(placed.label.properties for placed in near if placed.role == "heading")
        if follows and heads_a_property and not any(placed.label.has_subject for placed in near):
            fuel_columns = [
                each
                for each in self._values
                if each.index < column.index and any(title.label.fuels for title in each.headings)
            ]
            parents += [PlacedLabel(title.label, "parent") for each in fuel_columns[-1:] for title in each.headings]
        return parents

    def _far_labels(self, sections: Titles) -> list[PlacedLabel]:
        """Return the sections, the headings of the label columns, the titles and the sheet's name."""
        stated = [PlacedLabel(title.label, "section") for title in sections[::-1] if title.role in _KEYS_OF_FIGURES]
        corners = [
            _placed(title, "section")
            for each in self.describing
            for title in each.headings
            if title.label.role in (None, "value") or title.label.subjects or title.label.units
            if not (
                (each.role == "unit" and title.label.properties) or (each.role == "supplier" and title.label.places)
            )
        ]
        if self._table_info.is_template:
            return [*stated, *corners, *self._defaults.far]
        above = self._table.titles
        titles = [_placed(title, "title") for title in above[::-1] if title.role in ("", *_KEYS_OF_FIGURES)]
        if len(above) > 1 and not above[-1].role and _is_a_caption(above[-1].label):
            titles[0] = titles[0]._replace(role="section")
        own = [_placed(title, "section") for title in sections[::-1] if not title.role]
        return [*own, *stated, *corners, *titles, *self._defaults.far]

    def _row_labels(self, column: Column, names: Sequence[Cell | None]) -> list[PlacedLabel]:
        found = []
        for each, name in reversed(list(zip(self.describing, names, strict=False))):
            if name is None or is_absent(name, text=True) or each.role in ("aggregation", "heating_value"):
                continue
            label = self._labels(name)
            if each.role == "unit" and each.index != column.unit_column:
                continue
            if each.role == "unit" and label.role in ("unit", "index", "value"):
                label = Label(label.text, units=[Unit("pack", typed=label.text)])
            elif each.role != "unit" and label.is_unit and label.units[0].is_bag:
                # The empty bags of a store.
                label = Label(label.text, subjects=["foreign"], order=["foreign"])
            elif each.role == "kiln" and not (label.has_topic or label.is_bare_total):
                label = Label(
                    label.text, part_ids=label.part_ids or ([] if self.is_kiln_type(name) else [f"#{label.text}"])
                )
            elif each.role == "supplier" and not (
                label.is_bare_total or ("total" in label.remarks and not label.unknown)
            ):
                label = Label(
                    label.text, part_ids=[f"supplier {fold(label.text)}"], mapped=label.mapped, dropped=label.dropped
                )
            elif each.role == "use" and not label.places and (use := choose("use", label.text)) != label.text:
                label = replace(label, places={use}, subjects=[], unknown=[])
            found.append(PlacedLabel(label, each.role, LabelPosition(0, each.index)))
        return sorted(found, key=lambda placed: placed.role not in ("code", "fuel"))

    def _give_plant(self, meaning: Meaning, column: Column, context: LabelContext, sections: Titles) -> None:
        """Set the plant from the nearest label that names one."""
        named = [as_text(title.cell) for title in column.headings if title.role]
        named += [_plant_of(placed.label) for placed in context.near if placed.role != "supplier"]
        corners = [title for each in self.describing for title in each.headings if not title.label.role]
        # A bare name over the labels may be any heading, so only "Planta Norte" and the like name a plant there.
        named_corners = [title for title in corners if title.label.plant and not title.label.name]
        titles = (*self._table.titles, *named_corners, *sections)[::-1]
        plant, is_summed = next(filter(None, named), ""), False
        if not plant and self._plants_across and any(title.label.is_bare_total for title in column.headings):
            plant = ALL_PLANTS + column.headings[0].label.text
        if not plant:
            plant, is_summed = self._plant_in_titles(titles)
        if not (plant or self._defaults.plant):
            is_summed |= any(_is_of_all_plants(title.label) for title in corners)
        if is_summed or any(_is_of_all_plants(placed.label) for placed in self._defaults.far):
            meaning.flags |= {"summed"}
        every = [placed.label for placed in context] + [title.label for title in titles]
        if any("grinding" in label.remarks for label in every):
            meaning.flags |= {"grinding"}
        meaning.plant = plant or self._defaults.plant

    def _plant_in_titles(self, titles: Titles) -> tuple[str, bool]:
        """Return the plant that the nearest title names, and whether a title such as Consolidado comes first."""
        for title in titles:
            label = title.label
            if title.role == "plant" and not is_absent(title.cell, text=True):
                if label.is_bare_total:
                    return ALL_PLANTS + as_text(title.cell), False
                return (label.mapped and label.mapped.plant) or as_text(title.cell), False
            if title.role in ("", "plant") and not self._table_info.is_template:
                if plant := _plant_of(label):
                    return plant, False
                if _is_of_all_plants(label):
                    return "", True
        return "", False


def _placed(title: Title, role: str) -> PlacedLabel:
    return PlacedLabel(title.label, role, LabelPosition(title.ref.row, title.ref.column))


def _is_a_total_of_rows(label: Label) -> bool:
    """Whether the label is Total or Total adiciones, which is no detail of the row above it."""
    is_of_additions = label.places == {"cement_mill"} and not label.has_subject
    return label.is_bare_total or (is_of_additions and bool(label.remarks & {"total", "subtotal"}))


def _is_a_caption(label: Label) -> bool:
    """Whether a title only says what its table is of, as a section's title does."""
    return len(label.text) < 60 and len(label.units) < 2 and not (label.plant or label.has_period or label.unknown)


def _is_of_all_plants(label: Label) -> bool:
    return label.is_bare_total or "all_plants" in label.remarks


def _plant_of(label: Label) -> str:
    """Return the label's plant, unless it is the other end of a transfer, as in "Clinker sent to Planta Sur"."""
    return "" if label.has_subject and label.movements & {"sent", "received", "transferred"} else label.plant


def _is_scaled(unit: Unit) -> bool:
    return unit.scale >= 1000 or unit.name in ("kt", "Gg", "GWh", "TJ", "1000m3")


def format_of(cell: Cell) -> str:
    if isinstance(cell, Formatted):
        return cell.words or "-" * cell.divisor.bit_length()
    return "%" if isinstance(cell, Percentage) or (isinstance(cell, str) and cell.endswith("%")) else ""
