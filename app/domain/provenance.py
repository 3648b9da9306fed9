"""An answer's provenance: its calculation id, factor set and engine version."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass

import orjson
from typing_extensions import TypedDict

from app.domain.factors import FactorSet
from app.domain.limits import Limits
from app.domain.text import Lang

ENGINE_VERSION = "1.1.0"
# An id includes the last engine version that changed that calculation's numbers, so it changes only when they do.
_LAST_CHANGED = {"scenarios": "1.1.0", "uncertainty": "1.1.0", "benchmarks": "1.1.0"}


class Provenance(TypedDict):
    """The same question, factor set and engine give the same `calculation_id` on any replica."""

    calculation_id: str
    factor_set: str
    factor_set_digest: str
    engine_version: str
    calculated_at: str


def digest(value: object) -> str:
    """A digest of JSON-like data that does not depend on the order of an object's keys."""
    try:
        text = orjson.dumps(value, option=orjson.OPT_SORT_KEYS)
    except TypeError:  # Allowing keys that are not text slows every object, so it is done only when needed.
        text = orjson.dumps(value, option=orjson.OPT_SORT_KEYS | orjson.OPT_NON_STR_KEYS)
    return hashlib.sha256(text).hexdigest()


def digest_of_digests(digests: Iterable[bytes]) -> str:
    """The same as `digest` gives for a list of them as text, but the list is never held whole."""
    whole, separator = hashlib.sha256(b"["), b""
    for each in digests:
        whole.update(b'%b"%b"' % (separator, each))
        separator = b","
    whole.update(b"]")
    return whole.hexdigest()


@dataclass(frozen=True, slots=True)
class Context:
    """All that a calculation needs beside its input. `now` is an RFC 3339 time, in UTC."""

    factors: FactorSet
    limits: Limits
    lang: Lang
    now: str

    @property
    def year(self) -> int:
        return int(self.now[:4])

    def provenance(self, calculation: str, *question: object) -> Provenance:
        """`question` is the validated input (or its digest) and each option that changes numbers."""
        factors, engine = self.factors, _LAST_CHANGED.get(calculation, "1.0.0")
        return {
            "calculation_id": digest([calculation, question, factors.id, factors.digest, engine]),
            "factor_set": factors.id,
            "factor_set_digest": factors.digest,
            "engine_version": ENGINE_VERSION,
            "calculated_at": self.now,
        }
