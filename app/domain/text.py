"""Messages that users read. The code holds them in English, and `app/locale` has their translations."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, get_args

Lang = Literal["en", "es", "pt"]
LANGS: tuple[Lang, ...] = get_args(Lang)
Catalogue = Mapping[tuple[str | None, str], str]
"""Each translation, by its context and its English message."""

_QUOTED_LENGTH = 60
_catalogue_readers: list[Callable[[Lang], Catalogue]] = []


def use_catalogues(read: Callable[[Lang], Catalogue]) -> None:
    """The domain reads no files, so the `app` package hands it the function that does."""
    _catalogue_readers[:] = [read]


class Text:
    """An English message, marked for gettext. `text[lang]` gives it as a string, in that language.

    Both arguments must be literals, so that they can be extracted. `context` tells apart two messages that are alike in
    English only. A Text is never a string by accident: it has to be asked for a language.
    """

    __slots__ = ("_key", "_written")

    def __init__(self, message: str, context: str | None = None) -> None:
        self._key: tuple[Any, ...] = (context, message)
        self._written: dict[Lang, str] = {}

    def __getitem__(self, lang: Lang) -> str:
        if lang not in self._written:
            self._written[lang] = self._write(lang)
        return self._written[lang]

    def _write(self, lang: Lang) -> str:
        return translated(lang, self._key[1], self._key[0])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __repr__(self) -> str:
        return f"Text({self['en']!r})"

    def __add__(self, other: "Text") -> "Text":
        return join((self, other), "")

    def format(self, **values: object) -> "Text":
        """Fill the placeholders. A Text goes in by language, and a float as `plain` writes it."""
        return ComputedText(_filled, self, tuple(values.items()))


class ComputedText(Text):
    """A text that `write(lang, *arguments)` makes, such as a country's name or a formula."""

    __slots__ = ()

    def __init__(self, write: Callable[..., str], *arguments: object) -> None:
        self._key = (write, *arguments)
        self._written = {}

    def _write(self, lang: Lang) -> str:
        written: str = self._key[0](lang, *self._key[1:])
        return written


def translated(lang: Lang, message: str, context: str | None = None) -> str:
    """The catalogue's translation; the English where it has none."""
    return message if lang == "en" else _catalogue_readers[0](lang).get((context, message), message)


def verbatim(text: str) -> Text:
    """The same in every language: a code, a symbol, or a user's own words."""
    return ComputedText(_same, text)


def join(parts: Iterable[Text], separator: str = " ") -> Text:
    return ComputedText(_joined, tuple(parts), separator)


def _same(_: Lang, text: str) -> str:
    return text


def _joined(lang: Lang, parts: tuple[Text, ...], separator: str) -> str:
    return separator.join(part[lang] for part in parts)


def _filled(lang: Lang, text: Text, values: tuple[tuple[str, object], ...]) -> str:
    return text[lang].format_map(
        {
            name: value[lang] if isinstance(value, Text) else plain(value) if isinstance(value, float) else value
            for name, value in values
        }
    )


def plain(number: float) -> str:
    """A number as JSON would hold it (a decimal point, no thousands mark), short enough for a message."""
    if 1000 <= abs(number) < 1e16:
        return f"{number:.2f}".rstrip("0").rstrip(".")
    return f"{number:.6g}"


def quoted(text: str) -> str:
    """A user's text for a message: in quotes, cut short, with control characters escaped."""
    return repr(text if len(text) <= _QUOTED_LENGTH else text[:_QUOTED_LENGTH] + "…")


def name_key(name: str) -> str:
    """Equal for two ids that differ only in capitals, accents or punctuation, or as a spreadsheet makes 7 of 007."""
    return re.sub(r"(?<!\d)0+(?=\d)", "", folded(re.sub(r"(?<=\d)\.0+$", "", name))) or name


def folded(text: str) -> str:
    """Lower case, with no accents or punctuation. A percent sign stays as a word, since it changes the meaning."""
    if not text.isascii():
        text = "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))
    return " ".join(re.findall(r"[^\W_]+", text.casefold().replace("%", " pct ")))
