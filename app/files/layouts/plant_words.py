"""Finds a plant's name among the words of a label, and compares the names of plants."""

from collections.abc import Sequence
from typing import NamedTuple

from app.files.layouts.periods import PeriodFinder
from app.files.spelling import LONGEST_NAME
from app.files.units import unit_at
from app.files.vocabulary import Keyword
from app.files.word_lists import Phrases, Word, words_of

_PLANTS = Phrases.of("plants")
CONNECTORS = ("de", "del", "la", "el", "los", "las", "do", "da", "dos", "das")
_ARTICLES = ("La", "El", "Los", "Las")
_MAY_BE_IN_A_NAME = (
    "foreign",
    "other_product",
    "raw_material",
    "kind",
    "quarry",
    "quarried",
    "own_source",
    "pozzolana",
)
_IN_PLACE_NAMES = Phrases.of("plant_names")
_NEVER_IN_A_NAME = ("budget", "plan", "total", "subtotal", "cumulative", "average", "money", "issued", "note")
_NOT_A_SECOND_WORD = (*_NEVER_IN_A_NAME, "clinker", "cement", "electricity", "heat", "co2", "fuels")


class FoundPlant(NamedTuple):
    name: str
    is_grinding: bool
    other_words: list[Word]
    cut_at: str = ""
    """The word beside the name, if it was taken for something else but may be a part of the name."""


def find_plant(keywords: Phrases[Keyword], words: list[Word]) -> FoundPlant:
    """Find "Planta Norte" or "Sierra plant"."""
    at = 0
    while at < len(words):
        side, end = _PLANTS.at(words, at)
        keyword, keyword_end = keywords.at(words, at)
        if side and keyword_end <= end:
            after, before = _name(keywords, words[end:]), _name(keywords, words[:at][::-1])[::-1]
            if before and at > len(before) and words[at - len(before) - 1].typed.title() in _ARTICLES:
                before = words[at - len(before) - 1 : at]
            if name := after or (before if side == "after" else []):
                text = " ".join(word.typed for word in name)
                is_number = len(text) < 3 or text.isdigit()
                plant = f"{words[at].typed.title()} {text}" if is_number else as_name(text)
                is_grinding = keyword is not None and keyword.key == "grinding"
                if after:
                    beside = words[words.index(after[-1], end + len(after) - 1) + 1 :]
                    rest = words[:at] + beside
                else:
                    beside, rest = words[: at - len(name)][::-1], words[: at - len(name)] + words[end:]
                return FoundPlant(plant, is_grinding, rest, "" if is_number else _doubtful_word(keywords, beside))
        at = max(keyword_end, at + 1)
    return FoundPlant("", False, words)


def _name(keywords: Phrases[Keyword], words: Sequence[Word]) -> list[Word]:
    """Return the capitalised and joining words that these words start with, up to one that means something else."""
    name: list[Word] = []
    for at, word in enumerate(words):
        is_capitalised = word.typed[0].isupper() or word.typed.isdigit()
        is_link = word.plain in CONNECTORS or (word.typed == "A" and len(words) == 1)
        if not is_link and not (
            is_capitalised and (_completes(name, keywords, words) or _may_be_in_a_name(keywords, words, at))
        ):
            break
        name.append(word)
    while name and name[-1].plain in CONNECTORS:
        name.pop()
    return name[1:] if name and name[0].plain == "de" else name


def _completes(name: Sequence[Word], keywords: Phrases[Keyword], words: Sequence[Word]) -> bool:
    """Whether the name so far, such as Los, Cerro or 9 de, is no whole name, and the next word can complete it."""
    at, own = len(name), [word for word in name if word.plain not in CONNECTORS]
    if not name or not words[at].typed.isalpha() or unit_at(words, at)[0] or _kind_of(words[at]) == "endings":
        return False
    if len(own) == 1 and own[0].typed.isdigit() and name[-1].plain == "de":
        return PeriodFinder().take(words, at) > at
    if not own:
        return name[-1].plain not in ("de", "del", "do", "da") and name[-1].typed[0].isupper()
    keyword, _ = keywords.at(words, at)
    says_more = keyword and (keyword.table in ("movements", "properties") or keyword.key in _NOT_A_SECOND_WORD)
    begins_more = says_more or _is_numbered(words, at) or PeriodFinder().take(words, at) > at
    return len(own) == 1 and _kind_of(own[0]) == "starts" and not begins_more


def _may_be_in_a_name(keywords: Phrases[Keyword], words: Sequence[Word], at: int) -> bool:
    keyword, end = keywords.at(words, at)
    # "Al" is an Arabic article, and "al" or "AL" a Spanish one.
    if end - at < 2 and (is_in_place_names(words[at]) or words[at].typed == "Al"):
        return True
    if PeriodFinder().take(words, at) > at or unit_at(words, at)[0]:
        return False
    if not keyword or keyword.key in _MAY_BE_IN_A_NAME:
        return True
    # Planta Real del Monte, Planta Molino Viejo, Planta Puerto General San Martín.
    is_weak = keyword.table in ("remarks", "places") and keyword.key not in _NEVER_IN_A_NAME
    is_inside = is_weak and end - at == 1 and words[at].typed.istitle() and _kind_of(words[at]) != "endings"
    if not is_inside or (at and keyword.key not in ("plain", "actual")):
        return False
    rest = _name(keywords, words[end : end + 3])
    return any(word.typed.istitle() and word.typed.isalpha() and not keywords.whole([word]) for word in rest)


def _doubtful_word(keywords: Phrases[Keyword], beside: Sequence[Word]) -> str:
    """Return the capitalised word at which a name was ended, unless it plainly begins something else."""
    at = next((at for at, word in enumerate(beside) if word.plain not in CONNECTORS), None)
    if at is None or len(beside[at].typed) < 3 or not beside[at].typed[0].isupper() or unit_at(beside, at)[0]:
        return ""
    keyword, end = keywords.at(beside, at)
    if not keyword or end - at > 1 or _is_numbered(beside, at) or _kind_of(beside[at]) == "endings":
        return ""
    is_weak = keyword.table in ("remarks", "places") and keyword.key not in _NEVER_IN_A_NAME
    is_joined = at > 0 and keyword.table in ("subjects", "fuels")
    return beside[at].typed if is_weak or is_joined else ""


def _is_numbered(words: Sequence[Word], at: int) -> bool:
    """Whether a number follows the word, as in Horno 2."""
    return any(len(word.typed) < 3 and word.typed.isdigit() for word in words[at + 1 : at + 2])


def _kind_of(word: Word) -> str | None:
    return _IN_PLACE_NAMES.whole([word])


def is_in_place_names(word: Word) -> bool:
    return _kind_of(word) == "words"


def starts_a_place_name(word: Word) -> bool:
    return _kind_of(word) == "starts"


def as_name(text: str) -> str:
    """Convert a name in capitals to title case."""
    if not text.isupper():
        return text
    first, *others = text.title().split()
    return " ".join([first, *(word.lower() if word.lower() in CONNECTORS else word for word in others)])


def plant_key(name: str) -> str:
    """Return a key that is equal for Norte, NORTE and Planta Norte."""
    words = words_of(name[:LONGEST_NAME])
    start = _PLANTS.at(words, 0)[1]
    end = len(words) - (len(words) > 1 and _PLANTS.whole(words[-1:]) == "after")
    return " ".join(word.plain for word in words[start:end] or words)
