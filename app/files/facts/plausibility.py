"""Asks about Mt, or a unit from a title or a note, where it gives a figure that no plant could have.

These limits only catch a misreading by a factor of about 1,000. The usual bands are checked by validation.
"""

from app.domain.text import Text, quoted
from app.files.codes import UNCLEAR_LABEL
from app.files.diagnostics import label_options
from app.files.facts.amounts import Adder
from app.files.facts.model import Fact, Target
from app.files.facts.sums import Amount
from app.files.layouts.labels import ADDITIONS
from app.files.layouts.periods import WHOLE_YEAR

_IMPLAUSIBLE = Text("In {typed}, {label} is out of scale for this plant. Say which unit it is in.")
_MONTHLY = Text("{label} is in {typed}, but no label gives its month. Give the year's figure, or each month's.")
_LARGEST_OUTPUT_T = 2e8
_POWER = ("grid_power", "power_consumed", "power_to_clinker", "power_generated", "own_power_used")
_OUTPUTS = ("clinker_produced", "cement_produced")
# The least and the most of each figure, in t or MWh, for a tonne of clinker or cement.
_PER_TONNE = {
    **dict.fromkeys((*ADDITIONS, "clinker_bought", "clinker_sold", "bypass_dust", "kiln_dust"), (0.0, 5.0)),
    **dict.fromkeys(_POWER, (0.0, 3.0)),
    **dict.fromkeys(_OUTPUTS, (0.005, 200.0)),
    "gypsum": (0.0005, 5.0),
    "power_consumed": (0.001, 3.0),
}
# The most fuel for a tonne, by its dimension.
_MOST_FUEL = {"t": 2.0, "m3": 2000.0, "GJ": 60.0}
_UNITS = {"t": ("t", "kt", "kg"), "m3": ("m3", "1000m3", "L"), "GJ": ("GJ", "TJ", "MJ")}


def check_units(counted: dict[Target, list[Fact]], adder: Adder) -> None:
    """`counted` holds the facts that each figure of a plant-year adds up."""
    outputs = {name: Amount(counted.get(Target("lines", name), [])).size for name in _OUTPUTS}
    for target, facts in counted.items():
        if not facts or not (unit := (meaning := facts[0].meaning).unit):
            continue
        # Clinker is compared with cement and cement with clinker; anything else with the larger of the two.
        output = max(size for name, size in outputs.items() if name != target.name)
        words = {"label": quoted(meaning.label), "typed": quoted(unit.typed)}
        if unit.is_monthly and facts[0].months == WHOLE_YEAR and "total" not in meaning.flags:
            adder.ask(UNCLEAR_LABEL, _MONTHLY.format(**words), facts, label_options(meaning.label))
        elif ("doubtful_scale" in meaning.flags and Amount(facts).size > _LARGEST_OUTPUT_T) or (
            "distant_unit" in meaning.flags and not _is_in_scale(target, Amount(facts), output)
        ):
            units = ("MWh", "kWh", "GWh") if target.name in _POWER else _UNITS.get(unit.dimension, ())
            options = label_options(meaning.label, *({"unit": each} for each in units))
            adder.ask(UNCLEAR_LABEL, _IMPLAUSIBLE.format(**words), facts, options)


def _is_in_scale(target: Target, amount: Amount, output: float) -> bool:
    if target.name in _OUTPUTS and amount.size > _LARGEST_OUTPUT_T:
        return False
    if not (amount.size and output and amount.meaning.unit):
        return True
    if target.kind == "fuel":
        # A fuel given both in tonnes and as energy has had its calorific value checked.
        dimensions = {fact.meaning.unit.dimension for fact in amount.facts if fact.meaning.unit}
        return len(dimensions) > 1 or amount.size / output <= _MOST_FUEL[dimensions.pop()]
    least, most = _PER_TONNE.get(target.name, (0.0, float("inf")))
    return least <= abs(amount.size) / output <= most
