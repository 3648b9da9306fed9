"""Tables that stand side by side, cut apart at the blank columns between them."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise

from app.files.layouts.labels import LabelParser
from app.files.numbers import is_absent, is_number
from app.files.sheet import Row
from app.files.units import parse_unit

_SAMPLE = 60
_MOST_CUTS = 50


def split_side_by_side(rows: Sequence[Row], labels: LabelParser) -> Iterator[list[list[Row]]]:
    """Yield each run of rows, from the top down, as a list with one piece for each table that stands in it."""
    stretch: list[Row] = []
    titles: list[Row] = []
    cuts: list[int] = []
    for block in _blocks(rows):
        if not any(is_number(cell) for _, cells in block for cell in cells.values()):
            titles += block
            continue
        own = [cut for cut in _cuts(block) if not _continues(block, cut, labels)]
        while own and _is_over_all(block[0], own[0], labels):
            titles, block = [*titles, block[0]], block[1:]  # noqa: PLW2901
        if (
            cuts
            and not set(own) - set(cuts)
            and not _crosses(block, cuts)
            and not any(_continues(block, cut, labels) for cut in cuts)
        ):
            own = cuts
        if own != cuts or (own and any(_is_over_all(each, own[0], labels) for each in titles)):
            beside = next((at for at, (_, cells) in enumerate(titles) if own and max(cells) >= own[0]), len(titles))
            yield _split(stretch, cuts)
            yield [titles[:beside]]
            stretch, titles, cuts = [], titles[beside:], own
        stretch += [*titles, *block]
        titles = []
    yield _split(stretch + titles, cuts)


def _is_over_all(row: Row, cut: int, labels: LabelParser) -> bool:
    """Whether a row only gives a year or a plant, which then holds for every table under it."""
    (column, cell), *others = row[1].items()
    label = labels(cell)
    return not others and column < cut and bool(label.period.year or label.plant) and not label.has_topic


def _blocks(rows: Sequence[Row]) -> Iterator[Sequence[Row]]:
    has_gaps = rows and rows[-1][0] - rows[0][0] >= len(rows)
    starts = [at for at in range(1, len(rows)) if rows[at][0] > rows[at - 1][0] + 1] if has_gaps else []
    return (rows[start:end] for start, end in pairwise([0, *starts, len(rows)]))


def _cuts(block: Sequence[Row]) -> list[int]:
    """Return the columns where another table starts: labels that follow a blank column, with numbers on both sides."""
    cuts: list[int] = []
    sample = [cells for _, cells in block[:_SAMPLE]]
    # If the first rows leave no column blank, the rest of a long table need not be looked at.
    for column in _after_blanks(block[:_SAMPLE]) and _after_blanks(block)[:_MOST_CUTS]:
        start = cuts[-1] if cuts else 0
        left = any(is_number(cell) for cells in sample for at, cell in cells.items() if start <= at < column)
        beside = [
            cells[column]
            for cells in sample
            if column in cells and any(is_number(cell) for at, cell in cells.items() if at > column)
        ]
        labels = [cell for cell in beside if not (is_number(cell) or is_absent(cell) or parse_unit(str(cell)))]
        if left and len(labels) * 2 > len(beside):
            cuts.append(column)
    return cuts


def _after_blanks(rows: Sequence[Row]) -> list[int]:
    """The filled columns that follow a blank one."""
    columns = sorted(set[int]().union(*(cells for _, cells in rows)))
    return [right for left, right in pairwise(columns) if right > left + 1]


def _continues(block: Sequence[Row], column: int, labels: LabelParser) -> bool:
    """Whether the column belongs to the table on its left, as a column of uses or suppliers does."""
    rows = [cells for _, cells in block[:_SAMPLE] if column in cells]
    said = [labels(cells[column]) for cells in rows]
    if not rows or any(min(cells) == column for cells in rows if len(cells) > 1):
        return False
    if any(each.role in ("use", "unit", "supplier", "notes", "source") for each in said[:2]):
        return not any(each.has_subject for each in said)
    has_units = any(
        labels(cell).units or labels(cell).subjects
        for cells in rows[:2]
        for at, cell in cells.items()
        if at > column and not labels(cell).properties
    )
    return (
        all(each.places and each.remarks <= {"plain", "own"} for each in said[len(said) > 1 :])
        and not has_units
        and not any(each.has_subject or each.movements or "grid" in each.places for each in said)
    )


def _crosses(block: Sequence[Row], cuts: list[int]) -> bool:
    return any(cut - 1 in cells for _, cells in block for cut in cuts)


def _split(rows: list[Row], cuts: list[int]) -> list[list[Row]]:
    if not cuts:
        return [rows]
    split: list[list[Row]] = [[] for _ in range(len(cuts) + 1)]
    for number, cells in rows:
        for column, cell in cells.items():
            piece = split[bisect_right(cuts, column)]
            if not piece or piece[-1][0] != number:
                piece.append((number, {}))
            piece[-1][1][column] = cell
    return split
