"""JSON bytes to Python values, refusing what a lenient parser would let through or choke on."""

import codecs
import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

import jiter
import msgspec
import numpy as np

from app.domain.errors import InvalidInput, TooLarge
from app.domain.findings import Code, Finding, Findings, pointer
from app.domain.limits import Limits, over_limit
from app.domain.text import Text, quoted

INVALID_JSON = Code(
    "invalid_json",
    "error",
    Text("The body is not well-formed JSON, or is nested too deeply."),
)
DUPLICATE_KEY = Code(
    "duplicate_key",
    "error",
    Text("An object has the same key twice."),
    quotes_input=True,
)
_BROKEN = Text("The body is not well-formed JSON in UTF-8: look at line {line}, column {column}.")
_TOO_DEEP = Text("The JSON is nested too deeply at line {line}, column {column}.")
_TWICE = Text("The key {key} stands twice: keep one.")


_BLOCK = 250_000


@dataclass(slots=True)
class Unparsed:
    """A part of a body, still as JSON text."""

    text: bytes | msgspec.Raw
    body: bytes
    limits: Limits

    def parse(self) -> object:
        """A fault is reported at its place in the whole body."""
        if self.text is self.body:
            return parse_json(self.body, self.limits)
        try:
            return jiter.from_json(bytes(self.text), catch_duplicate_keys=True)
        except ValueError:
            _parse(self.body, self.limits)
            raise InvalidInput([INVALID_JSON()]) from None


def parsed_item(item: object) -> object:
    return item.parse() if isinstance(item, Unparsed) else item


def parse_json_except(field: str, body: bytes, limits: Limits) -> object:
    """As `parse_json`, but the items of the list `field` stay Unparsed. As objects they take six times the memory."""
    _check_size(body, limits)
    try:
        text = body.removeprefix(codecs.BOM_UTF8)
        items = _list_decoder(field).decode(text).items
        start, end = _offset(items[0], text), _offset(items[-1], text) + len(items[-1])
        document = jiter.from_json(text[:start] + text[end:], catch_duplicate_keys=True)
    except (ValueError, IndexError, RecursionError):
        # If anything is unusual, such as a repeated key, the whole body is parsed in the ordinary way.
        return _parse(body, limits)
    document[field] = [Unparsed(item, body, limits) for item in items]
    return document


@cache
def _list_decoder(field: str) -> msgspec.json.Decoder[Any]:
    return msgspec.json.Decoder(msgspec.defstruct("Body", [("items", list[msgspec.Raw])], rename={"items": field}))


def _offset(part: msgspec.Raw, text: bytes) -> int:
    """Where a part starts in the text that it was decoded from. A Raw is a view of that text, not a copy."""
    offset: int = np.frombuffer(part, np.uint8).ctypes.data - np.frombuffer(text, np.uint8).ctypes.data
    if offset < 0 or not text.startswith(part, offset):
        raise ValueError
    return offset


def _check_size(body: bytes, limits: Limits) -> None:
    if len(body) > limits.max_json_values and _separators(body) > limits.max_json_values:
        raise TooLarge([over_limit(limits.max_json_values, Text("JSON values"))])


def _separators(body: bytes) -> int:
    letters = np.frombuffer(body, np.uint8)
    blocks = (letters[start : start + _BLOCK] for start in range(0, len(letters), _BLOCK))
    return sum(int(np.count_nonzero(block == mark)) for block in blocks for mark in b",[{")


def parse_json(body: bytes, limits: Limits) -> object:
    """NaN and 1e999 are let through, so that validation can refuse them with their path."""
    _check_size(body, limits)
    return _parse(body, limits)


def _parse(body: bytes, limits: Limits) -> object:
    if body.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        try:
            body = body.decode("utf-16").encode()
        except UnicodeError:
            raise InvalidInput([INVALID_JSON()]) from None
    body = body.removeprefix(codecs.BOM_UTF8)
    try:
        return jiter.from_json(body, catch_duplicate_keys=True)
    except ValueError as error:
        cause = str(error)
    if cause.startswith("Detected duplicate key"):
        findings = Findings(limits.max_findings)
        findings.extend(_duplicates(body))
        findings.refuse_on_error()
    place = re.search(r"line (\d+) column (\d+)$", cause)
    line, column = place.groups() if place else (1, 1)
    message = _TOO_DEEP if cause.startswith("recursion limit") else _BROKEN
    raise InvalidInput([INVALID_JSON(message.format(line=line, column=column))])


def _duplicates(body: bytes) -> Iterator[Finding]:
    try:
        jiter.from_json(body)
    except ValueError:
        return iter([DUPLICATE_KEY(), INVALID_JSON()])
    return _repeated_keys(json.loads(body, object_pairs_hook=tuple, parse_int=float), "")


def _repeated_keys(value: object, path: str) -> Iterator[Finding]:
    """Objects arrive as tuples of pairs, and arrays as lists."""
    if isinstance(value, tuple):
        for key, count in Counter(key for key, _ in value).items():
            if count > 1:
                yield DUPLICATE_KEY(_TWICE.format(key=quoted(key)), path + pointer(key))
    if isinstance(value, tuple | list):
        for step, inner in value if isinstance(value, tuple) else enumerate(value):
            if isinstance(inner, tuple | list):
                yield from _repeated_keys(inner, path + pointer(step))
