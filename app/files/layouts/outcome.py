"""What a number's labels come to: a target, a reason to leave it out, or a question."""

from typing import NamedTuple

from app.domain.text import Text
from app.files.diagnostics import Reason
from app.files.facts.model import Target


class Ambiguity(NamedTuple):
    """A question to ask, with the mapping entries that would answer it."""

    message: Text
    entries: list[dict[str, str]]


Outcome = Target | Reason | Ambiguity | None
"""None if the labels are not understood."""
