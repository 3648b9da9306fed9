"""The fields that take one of a few values, and the words that name each value."""

from functools import cache

from app.domain.countries import COUNTRIES, country_name
from app.domain.plant.labels import KILN_LABELS, USE_LABELS
from app.domain.plant.lines.calcination import METHODS
from app.files.spelling import by_spelling, fold
from app.files.word_lists import names

COUNTRY_LABELS = {code: country_name(code) for code in COUNTRIES}

_OTHER = names("choices")
_CHOICES: dict[str, dict[str, str]] = {
    "use": by_spelling({use: (use, label, *_OTHER.get(use, ())) for use, label in USE_LABELS.items()}),
    "kiln": by_spelling({kiln: (kiln, label, *_OTHER.get(kiln, ())) for kiln, label in KILN_LABELS.items()}),
    "method": by_spelling({each.name: (each.name, each.name.removeprefix("csi_"), each.label) for each in METHODS}),
    "heating_value": by_spelling({basis: _OTHER[basis] for basis in ("net", "gross")}),
    "origin": by_spelling({"domestic": _OTHER["domestic"]}),
    "tariff": by_spelling({"peak": _OTHER["tariff_peak"], "off_peak": _OTHER["tariff_off_peak"]}),
    "closed": by_spelling({answer: _OTHER[answer] for answer in ("true", "false")}),
}


@cache
def _countries() -> dict[str, str]:
    """Made on first use, since the names take megabytes of each language's locale data."""
    return by_spelling({code: (code, label) for code, label in COUNTRY_LABELS.items()})


def choose(field: str, typed: str) -> str:
    """Return the value that `typed` names. Unknown text is returned unchanged, and validation refuses it later."""
    values = _countries() if field == "country" else _CHOICES.get(field)
    return values.get(fold(typed), typed) if values else typed
