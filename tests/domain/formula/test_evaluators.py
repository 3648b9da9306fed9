"""A formula gives the same on one row of numbers as on columns."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.domain.formula.gaps import gaps_of
from app.domain.formula.nodes import Given
from app.domain.formula.trace import Trace
from app.domain.plant.year.programs import FUEL, PLANT

FIGURES = st.sampled_from([0.0, 1.0, 2.0, 3.0, 5.0, 0.151, 65.0, 100.0, 3_400.0, 1e6, 1e15, -7.0])


@pytest.mark.parametrize("program", [PLANT, FUEL], ids=["plant", "fuel"])
@settings(max_examples=150)
@given(data=st.data())
def test_every_term_and_check_agrees(program, data):
    inputs = data.draw(st.dictionaries(st.sampled_from(program.leaves), FIGURES, min_size=len(program.leaves) // 4))
    trace = Trace(program, program.row(inputs))
    # A second row that sent nothing keeps each condition from being alike in all rows.
    second = {leaf: math.nan if isinstance(leaf, Given) else value for leaf, value in inputs.items()}
    columns = program.run_columns({leaf: np.array([value, second[leaf]]) for leaf, value in inputs.items()}, 2)
    nodes = [node for node, slot in program.slots.items() if slot in program.asked or node in program.terms]
    # The reasons for a null are worked out for one row only.
    reasons = set(map(gaps_of, program.terms))
    nodes = [node for node in nodes if node not in reasons]
    np.testing.assert_array_equal([columns[node][0] for node in nodes], [trace[node] for node in nodes])
