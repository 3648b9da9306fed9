"""Decides what each column of a table holds: figures (`value`), or a kind of label such as `plant` or `unit`."""

import re
from dataclasses import dataclass
from itertools import pairwise

from app.files.layouts.labels import Label, LabelParser, role_of
from app.files.layouts.periods import YEAR_AND_MONTH
from app.files.layouts.titles import Title, is_a_code
from app.files.numbers import is_number, year_in
from app.files.sheet import Cell, Unusable, as_text
from app.files.spelling import fold
from app.files.units import parse_unit
from app.files.word_lists import names

_ENUMERATOR = re.compile(r"\(?\w[.)]|[IVX]+\.?|[A-Z]{1,4}[-.]?\d[\d.-]*|\d+(\.\d+)+[a-z]?")
_PADDED = re.compile(r"0\d{3,}")
_TAG = re.compile(r"[A-Z0-9]+(?:[_.][A-Z0-9]+)+")
_PLANT_TYPES = frozenset(map(fold, names("choices")["plant_type"]))
_NAMES_OR_REMARKS = frozenset(map(fold, names("choices")["remark_when_last"]))
# A heading with one of these roles is believed whatever the cells under it hold.
_TEXT_ROLES = ("notes", "source", "document", "company", "country", "method", "closed", "heating_value", "aggregation")


@dataclass(eq=False)
class _Sample:
    """A column's headings, lowest first, and some of its cells."""

    headings: list[Label]
    cells: list[Cell]
    parsed: list[Label]
    is_first: bool
    role: str = ""

    def __post_init__(self) -> None:
        self.texts = [
            label
            for cell, label in zip(self.cells, self.parsed, strict=True)
            if not is_number(cell) and not (isinstance(cell, Unusable) and cell.cause != "date")
        ]
        self.is_mostly_text = len(self.texts) * 2 > len(self.cells)

    def is_shorter_than(self, length: int) -> bool:
        return all(len(label.text) < length for label in self.parsed)

    @property
    def heading_has_subject(self) -> bool:
        return any(heading.has_subject for heading in self.headings)


def roles_of(headings: dict[int, list[Title]], samples: dict[int, list[Cell]], labels: LabelParser) -> list[str]:
    """Return the role of each column of `samples`. Each is judged alone, and then beside the others."""
    columns = [
        _Sample([title.label for title in headings[index]], cells, [labels(cell) for cell in cells], at == 0)
        for at, (index, cells) in enumerate(samples.items())
    ]
    for column in columns:
        column.role = _role_alone(column)
    _find_own_codes(columns)
    _compare_columns(columns)
    _find_remarks(columns)
    _find_plant_name(columns)
    _find_time_stamps(columns)
    _find_bookkeeping(columns)
    return [column.role for column in columns]


def _role_alone(column: _Sample) -> str:
    role = next((heading.role for heading in column.headings if heading.role), None)
    texts, is_text = column.texts, column.is_mostly_text
    if role in ("unit", "label") and is_text and all(each.period.months and not each.has_topic for each in texts):
        # The corner of a header may name its rows, such as Description and Units, and not the column.
        return "period"
    if role == "period" and is_text and " " in column.headings[0].text and not any(map(_may_be_a_period, texts)):
        # Data is a date in Portuguese, but "Data point" heads the names.
        return "label" if sum(each.has_subject for each in texts) * 2 > len(texts) else "notes"
    if role == "notes" and texts and all(each.is_unit for each in texts):
        return "unit"
    if role == "source" and texts and all(each.has_topic for each in texts):
        # Fuente also heads a column of fuels.
        return "source label"
    if role == "source" and column.cells and not is_text and any(each.places for each in column.headings):
        # Fuentes móviles.
        return "value"
    if is_text and role in (None, "label") and _holds_plant_types(texts):
        return "notes"
    if role in _TEXT_ROLES:
        return role
    if role in (None, "index") and _holds_row_numbers(column):
        return "index"
    if _holds_units(column):
        return "unit"
    if not (is_text or column.heading_has_subject or any(each.has_topic or each.units for each in column.headings)):
        if (
            role is None
            and len(column.cells) > 5
            and all(YEAR_AND_MONTH.fullmatch(each.text) for each in column.parsed)
        ):
            return "period"
        if (
            role in (None, "label", "material")
            and column.cells
            and all(_PADDED.fullmatch(each.text) for each in column.parsed)
        ):
            return "index"
    if role in ("year", "period"):
        return "value" if _holds_figures_of_a_period(column, role) else role
    if is_text and not column.is_first and all(each.text.startswith(("<-", "←", "<=")) for each in texts):
        return "notes"
    if role is None and is_text and _holds_waste_generators(column):
        return "supplier"
    if role == "unit" and len(column.headings) > 1 and column.cells and not texts:
        # A count, with "unidades" under its name.
        return "value"
    if role == "kiln" and is_text and any(each.has_subject for each in texts):
        return "label"
    if role == "unit":
        return "plant" if _holds_brazilian_plants(column) else "unit"
    if role == "label" and not is_text and len(column.cells) > 1 and all(each.has_subject for each in column.parsed):
        return "line"
    if role == "plant" and not is_text and not column.is_first and _heads_figures(column):
        return "value"
    if role == "value" and is_text and column.is_first and any(each.has_subject for each in texts):
        # "Consumo (t)" over the names says what the figures beside them are.
        return "label"
    if role in ("plant", "code", "line", "index") or (role and is_text):
        return role
    if role == "kiln" and column.is_shorter_than(2):
        return role
    return _role_of_texts(column) if is_text else "value"


def _holds_plant_types(texts: list[Label]) -> bool:
    """Whether the cells say only Integrated or Grinding. Grinding alone may be where something is used."""
    return all(fold(each.text) in _PLANT_TYPES for each in texts) and not all(each.places for each in texts)


def _holds_waste_generators(column: _Sample) -> bool:
    """Whether a column headed Generator names the companies that a waste came from, and not engines."""
    is_headed = any(each.places == {"power"} for each in column.headings)
    companies = sum(bool(each.unknown) and not (each.places or each.part_ids) for each in column.texts)
    return is_headed and not column.is_first and companies * 2 > len(column.texts) > 2


def _heads_figures(column: _Sample) -> bool:
    """Whether Plant is only the upper heading, over a plant's name or over what was measured."""
    return bool(column.headings[0].name) or any(
        each.has_subject or each.units for each in column.headings if not each.role
    )


def _may_be_a_period(label: Label) -> bool:
    return label.has_period or label.is_bare_total or any(map(str.isdigit, label.text))


def _holds_row_numbers(column: _Sample) -> bool:
    """Among A1, A2 and D1, the number D2 is no diesel."""
    with_meaning = sum(bool(each.part_ids or each.has_subject or each.period.months) for each in column.texts)
    are_numbers = all(_ENUMERATOR.fullmatch(each.text) for each in column.texts)
    return column.is_mostly_text and are_numbers and with_meaning * 3 < len(column.texts)


def _holds_units(column: _Sample) -> bool:
    units = [unit for each in column.texts if (unit := parse_unit(each.text))]
    has_measure = any(unit.is_quantity or unit.per or unit.name in ("pct", "money") for unit in units)
    return column.is_mostly_text and len(units) * 2 > len(column.texts) and has_measure


def _holds_brazilian_plants(column: _Sample) -> bool:
    """In Portuguese, Unidade is a plant as well as a unit."""
    are_names = all(each.name or each.plant or each.remarks & {"total", "all_plants"} for each in column.texts)
    return column.is_mostly_text and are_names and column.headings[-1].text.lower().startswith("unidade")


def _holds_figures_of_a_period(column: _Sample, role: str) -> bool:
    """Whether a column headed Year, Month or Days holds that period's figures, and not its name."""
    if column.is_mostly_text:
        return False
    years = [year_in(cell) or 0 for cell in column.cells]
    if not column.is_first:
        counts_days = role == "period" and any(each.units or "count" in each.remarks for each in column.headings)
        has_no_years = role == "year" and not any(years) and all(len(each.text) >= 3 for each in column.parsed)
        if counts_days or has_no_years:
            return True
    all_periods = all(
        year or len(each.text) < 4 or each.period.year or YEAR_AND_MONTH.fullmatch(each.text)
        for year, each in zip(years, column.parsed, strict=True)
    )
    return not all_periods and sum(1985 < year < 2101 for year in years) * 2 < len(years)


def _role_of_texts(column: _Sample) -> str:
    """Judge a column of mostly text whose heading gives no role. It may still hold figures, badly typed."""
    texts = column.texts
    heading = column.headings[0] if column.headings else Label("")
    if heading.item and not any(each.has_topic for each in texts):
        return "value"
    under_a_period = heading.has_period and not heading.has_topic and not column.is_first
    has_numbers = len(texts) < len(column.cells)
    if under_a_period and (has_numbers or not any(each.has_subject or each.period.months for each in texts)):
        return "value"
    all_periods = all(
        (each.has_period or each.remarks & {"total", "average", "cumulative"}) and not each.has_topic for each in texts
    )
    if all_periods and not column.heading_has_subject:
        return "period"
    heads_figures = heading.period.year or heading.item or heading.units
    return "value" if heads_figures and not any(each.is_known for each in texts) else "label"


def _find_own_codes(columns: list[_Sample]) -> None:
    """Find whole numbers that are a company's codes for materials, suppliers or cost centres."""
    has_quantity = any(
        heading.role == "value" or heading.has_period
        for column in columns
        if column.role == "value"
        for heading in column.headings
    )
    is_results_file = any(heading.text == "calculation_id" for column in columns for heading in column.headings)
    for column, following in zip(columns, [*columns[1:], None], strict=True):
        heads_names = any(
            heading.role in ("material", "label", "supplier", "name")
            and not (heading.units or heading.places - {"equipment"})
            for heading in column.headings
        )
        are_whole = all(each.text.isdecimal() for each in column.parsed)
        if column.role == "value" and has_quantity and are_whole and (heads_names or _is_code_of(column, following)):
            column.role = "document" if column.headings[0].role == "supplier" else "index"
        elif column.role == "method" and is_results_file:
            # The method's parameters are not in the file, so it cannot be applied again.
            column.role = "notes"
        elif column.role == "index" and not all(
            is_number(cell) or _ENUMERATOR.fullmatch(as_text(cell)) for cell in column.cells
        ):
            column.role = "label"


def _is_code_of(column: _Sample, texts: _Sample | None) -> bool:
    """Whether numbers under an unknown heading recur, each always beside one text, as an ERP's movement types do."""
    if (
        not texts
        or texts.role not in ("label", "material")
        or len(texts.cells) != len(column.cells)
        or not column.headings
    ):
        return False
    codes = set(column.cells)
    return (
        not any(each.role or each.has_topic or each.has_period or each.units for each in column.headings)
        and len(codes) * 2 <= len(column.cells)
        and len(set(zip(column.cells, texts.cells, strict=True))) == len(codes)
    )


def _compare_columns(columns: list[_Sample]) -> None:
    """Settle the roles that depend on where the table names its lines and fuels."""
    naming = [
        column
        for column in columns
        if column.role in ("label", "fuel", "material", "line", "code")
        and any(each.has_subject for each in column.parsed)
    ]
    in_headings = any(column.heading_has_subject for column in columns if column.role == "value")
    has_names = bool(naming) or in_headings
    for column in columns:
        if column.role.startswith("source") and _holds_emission_sources(column, columns):
            column.role = "label"
        elif column.role == "source label":
            lists_fuels = not naming and column.is_first and all(each.has_subject for each in column.texts)
            column.role = "source" if has_names and not lists_fuels else "label"
        elif column.role == "index" and not has_names and all(each.item for each in column.parsed):
            column.role = "code"
        elif column.role in ("code", "line") and any(other is not column for other in naming):
            # Beside the names stand a company's own codes, or the numbers of kiln lines.
            if not _holds_line_codes(column, naming):
                is_text = any(each.has_topic and not each.item for each in column.parsed)
                column.role = "label" if is_text else "kiln" if column.role == "line" else "index"
        elif column.role == "line" and in_headings and column.is_shorter_than(3):
            column.role = "kiln"
        elif column.role == "value" and column.is_first and len(columns) > 1 and column.cells:
            pairs = zip(column.cells, column.parsed, strict=True)
            if all(year_in(cell) or label.is_bare_total for cell, label in pairs) and not column.heading_has_subject:
                column.role = "year"
            elif not any(heading.is_known for heading in column.headings) and columns[1].role != "value":
                column.role = "index"
        elif column.role == "label" and _holds_tags(column) and any(other is not column for other in naming):
            column.role = "index"
        elif column.role == "name" and not naming:
            column.role = "label"
        elif column.role == "plant" and column is not (first := next(each for each in columns if each.role == "plant")):
            # Of a plant's code and its name, keep the name.
            has_digits = any(re.search(r"\d", each.text) for each in first.parsed)
            (first if has_digits else column).role = "index"


def _find_remarks(columns: list[_Sample]) -> None:
    """Find text after the last figures that says who is responsible or what happened, and not what a figure is."""
    last = max((at for at, column in enumerate(columns) if column.role == "value"), default=len(columns))
    is_named = any(
        each.heading_has_subject or any(text.has_subject for text in each.texts) for each in columns[: last + 1]
    )
    for column in (each for each in columns[last:] if each.role == "label" and each.headings and is_named):
        heading = column.headings[0]
        is_remark = any(role_of(word) == "notes" for word in heading.text.split())
        says_where = sum(bool(each.places or each.movements or each.remarks - {"plain"}) for each in column.texts)
        is_remark = is_remark or fold(heading.text) in _NAMES_OR_REMARKS
        if is_remark or (heading.unknown and not heading.has_topic and says_where * 2 <= len(column.texts)):
            column.role = "notes"


def _find_plant_name(columns: list[_Sample]) -> None:
    """Where a plant's number has a column headed Name beside it, the plant goes by that name."""
    for code, name in pairwise(columns):
        is_headed = name.headings and role_of(name.headings[0].text.split()[0]) == "name"
        is_numbered = code.role == "plant" and all(
            is_a_code(each.text) or each.text.isdecimal() for each in code.parsed
        )
        if is_numbered and is_headed and name.role == "label" and all(each.name or each.plant for each in name.parsed):
            code.role, name.role = "index", "plant"


def _find_time_stamps(columns: list[_Sample]) -> None:
    """Find dates that say when a row was entered or changed, and not which period its figures are of."""
    years = next(([year_in(cell) for cell in each.cells] for each in columns if each.role == "year"), [])
    periods = [column for column in columns if column.role == "period"]
    for column in periods if years or len(periods) > 1 else ():
        dated = [each.period.year for each in column.parsed]
        elsewhen = sum(bool(one and other and one != other) for one, other in zip(dated, years, strict=False))
        is_stamp = any("issued" in heading.remarks for heading in column.headings)
        if is_stamp or (len(dated) == len(years) and elsewhen * 2 > len(years)):
            column.role = "notes"


def _find_bookkeeping(columns: list[_Sample]) -> None:
    """In a database's export of year, line and value, find its own columns, such as ids, counts and time stamps."""
    by_role = {column.role: column for column in columns}
    has_value = any(
        each.role == "value" and any(heading.role == "value" for heading in each.headings) for each in columns
    )
    if not (has_value and "year" in by_role and by_role.keys() & {"code", "line"}) or by_role.keys() & {
        "fuel",
        "material",
    }:
        return
    years = set(map(year_in, by_role["year"].cells))
    for column in columns:
        is_unknown = not any(
            heading.role or heading.units or heading.has_period or heading.has_subject for heading in column.headings
        )
        is_id = any(re.match(r"id[ _]", heading.text.lower()) for heading in column.headings)
        dated = {int(year[0]) for cell in column.cells if (year := re.search(r"(19|20)\d\d", as_text(cell)))}
        if (column.role == "value" and column.headings and (is_unknown or is_id)) or (
            column.role == "period" and dated and not dated & years
        ):
            column.role = "notes"


def _holds_emission_sources(column: _Sample, columns: list[_Sample]) -> bool:
    """Whether a column headed Source lists the kiln, vehicles and so on, and not where the data came from."""
    roles = {each.role for each in columns}
    burners = sum(bool(each.places & {"kiln", "vehicles", "power"}) and not each.unknown for each in column.parsed)
    is_left = not any(each.role == "value" for each in columns[: columns.index(column)])
    return "use" not in roles and burners > 0 and (is_left or ("fuel" in roles and burners * 2 >= len(column.cells)))


def _holds_tags(column: _Sample) -> bool:
    """Whether the cells are a control system's tags, such as KL2_CLK_TOT."""
    return all(_TAG.fullmatch(each.text) for each in column.parsed)


def _holds_line_codes(column: _Sample, naming: list[_Sample]) -> bool:
    codes = column.parsed
    if column not in naming:
        return False
    if any(other.role == "fuel" for other in naming) or not any(each.text.isdecimal() for each in codes):
        return sum(each.has_subject for each in codes) * 2 > len(codes)
    numbers = [int(each.text) for each in codes if each.text.isdecimal()]
    return min(numbers) >= 8 and sum(bool(each.item) for each in codes) * 2 > len(codes)
