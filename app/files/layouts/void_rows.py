"""Finds the rows whose remark says that they do not count, such as "ANULADO" or "ya incluido en el total"."""

from app.domain.text import Text, quoted
from app.files.codes import UNCLEAR_LABEL
from app.files.facts.model import LabelPosition, Meaning, PendingQuestion, TableInfo
from app.files.layouts.columns import Column
from app.files.layouts.labels import LabelParser
from app.files.layouts.tables import Table
from app.files.sheet import Cell
from app.files.spelling import LONGEST_NAME
from app.files.word_lists import Phrases, names, words_of

_MAY_BE_VOID = Text("The remark {label} casts doubt on its row. Say whether the row counts as it is.")
_VOID = Phrases((name, True) for name in names("choices")["void"])
_DOUBTFUL = Phrases((name, True) for name in names("choices")["doubtful"])


def void_rows(table: Table, columns: list[Column], table_info: TableInfo, labels: LabelParser) -> dict[int, Meaning]:
    """A remark that begins with a word such as Void leaves its row out. Any other doubtful remark is asked about."""
    found: dict[int, Meaning] = {}
    for column in (each for each in columns if each.role == "notes" and not table_info.is_template):
        texts = (cell for cell in column.distinct if isinstance(cell, str))
        meanings: dict[Cell | None, Meaning] = {
            text: each for text in texts if (each := _meaning_of(text, column, table_info, labels))
        }
        if meanings:
            found |= {row: meanings[text] for row, cells in table.rows if (text := cells.get(column.index)) in meanings}
    return found


def _meaning_of(text: str, column: Column, table_info: TableInfo, labels: LabelParser) -> Meaning | None:
    words = words_of(text[:LONGEST_NAME])
    if not any(each.at(words, at)[0] for at in range(len(words)) for each in (_VOID, _DOUBTFUL)):
        return None
    label = labels(text)
    if label.mapped:
        return None
    meaning = Meaning(table_info, text[:LONGEST_NAME], LabelPosition(0, column.index))
    if label.dropped or _VOID.at(words, 0)[0]:
        meaning.left = "mapping" if label.dropped else "void"
    else:
        options = [{"labels": {meaning.label: entry}} for entry in ({"rows": "add"}, None)]
        meaning.question = PendingQuestion(UNCLEAR_LABEL, _MAY_BE_VOID.format(label=quoted(meaning.label)), options)
    return meaning
