"""Tidies a label's text before its words are looked up."""

import re

_FOOTNOTE_MARK = re.compile(r"\*+|\(\d\)|[¹⁴⁵†‡]|(?<=\d{4})[²³]|(?<=[^\W\d]{5})[²³]|\s\d/$")
_NUMBERED = re.compile(
    r"^\s*(?:\d{1,2}(?:\.\d{1,2})*[.)]|\d{1,2}(?:\.\d{1,2})+|[A-Za-z][.)]|[IVX]+[.)])-?\s+(?=[^\W\d])"
)
_BUDGET_YEAR = re.compile(r"^((?:[FC]Y ?(?:20)?|20)\d\d) ?[BF]$")
_GLUED_QUARTER = re.compile(r"\b(qtr|quarter|trim|sem)([1-4])\b", re.IGNORECASE)
# How a dashboard's export lists its filters: "Planta es Norte".
_FILTER = re.compile(r"^(Planta?|Fábrica) (?:es|é|is) (?=[A-ZÁ-Ú])", re.MULTILINE)
_HYPHEN_IN_AN_ID = re.compile(r"(\bM[CZ]|\bCM|^[HFKLM])-(\d\d?)\b")
_ORDINAL_FIRST = re.compile(
    r"\b([1-4])\.?(?:er|[drt]o|[º°ªo]|st|[nr]d|th) (turno|shift|horno|forno|kiln)\b", re.IGNORECASE
)
# In "Yeso (humedad 5%)" the 5% is not the figure's unit.
_AMOUNT_IN_A_LABEL = re.compile(r"(?<=[\s(<>=~])\d{1,3}(?:[.,]\d+)?(?:%|\s?(?:MW|kW|kV|kVA|MPa)\b|\s%(?=[^)]*\w))")
# Nor is the calorific value in "Carbón (PCI 6.200 kcal/kg)", which is read by itself.
_CALORIFIC_VALUE = re.compile(
    r"(?:\([^()\d]{0,40}|\b(?:PC[IS]|[NG]CV|[LH]HV)\W{1,3})?"
    r"(?<![\w.,^])(?!1[.,]?000\b)\d[\d.,]{1,8} ?(?:kcal|[kMG]J|Btu) ?/ ?\w+",
    re.IGNORECASE,
)


def without_asides(text: str) -> str:
    """Remove a footnote's mark, a row's number, and figures that only describe."""
    text = _CALORIFIC_VALUE.sub(" ", text) if "/" in text else text
    return _NUMBERED.sub("", _AMOUNT_IN_A_LABEL.sub(" ", _FOOTNOTE_MARK.sub(" ", text)))


def with_plain_ids(text: str) -> str:
    """Write the names of kilns, shifts, quarters, budgets and plants in one way.

    "H-2" is "H2", "1er turno" is "turno 1", "Qtr1" is "Qtr 1", "FY2024 B" is "FY2024 budget", and "Planta es Norte"
    is "Planta Norte".
    """
    text = _BUDGET_YEAR.sub(r"\1 budget", _FILTER.sub(r"\1 ", _GLUED_QUARTER.sub(r"\1 \2", text)))
    return _ORDINAL_FIRST.sub(r"\2 \1", _HYPHEN_IN_AN_ID.sub(r"\1\2", text))
