"""The service's log: a line of JSON for each event, on standard error."""

import asyncio
import sys
from collections.abc import Iterable
from contextlib import suppress

import orjson

from app.factors.store import OWN_SET_KEPT
from app.jobs.job import now

# A pipe takes a write of this many bytes whole, so the lines of several workers do not mix.
_ATOMIC_WRITE = 4096


class RequestLog:
    """Writes the lines of requests that end together in one call, before the event loop waits again."""

    def __init__(self) -> None:
        self._waiting = bytearray()

    def add(self, line: dict[str, object], *, at_once: bool) -> None:
        text = orjson.dumps(line, option=orjson.OPT_APPEND_NEWLINE)
        if len(self._waiting) + len(text) > _ATOMIC_WRITE:
            self.flush()
        if not (self._waiting or at_once):
            asyncio.get_running_loop().call_soon(self.flush)
        self._waiting += text
        if at_once:
            self.flush()

    def flush(self) -> None:
        if self._waiting:
            _write(self._waiting.decode())
            self._waiting.clear()


def _write(text: str) -> None:
    with suppress(OSError):
        sys.stderr.write(text)


def log_warning(message: str, **more: str) -> None:
    _write(orjson.dumps({"time": now(), "warning": message, **more}, option=orjson.OPT_APPEND_NEWLINE).decode())


def log_own_sets(set_ids: Iterable[str]) -> None:
    for set_id in set_ids:
        log_warning(OWN_SET_KEPT.format(id=set_id)["en"], factor_set=set_id)
