"""Limits how many requests may wait, run, or be sent to slow clients, and so the memory that they use."""

import asyncio
from collections.abc import Callable
from functools import partial

from app.domain.errors import Unavailable
from app.settings import Settings
from app.web.problems import SERVICE_BUSY


class Queue:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.turns = asyncio.Semaphore(settings.max_heavy_running)
        self.admitted: set[QueueEntry] = set()
        """Heavy requests that are being received, are waiting for a turn or are running."""
        self.slow: set[QueueEntry] = set()
        """Heavy requests with a slow client. Each has released its turn and still holds a child process."""
        self.slow_light: set[QueueEntry] = set()
        """Light requests with a slow client. They run in the server process."""


class QueueEntry:
    """One request's entry in the queue. Leaving the `with` block releases its turn and removes it from the queue."""

    def __init__(self, queue: Queue) -> None:
        self._queue = queue
        self._releases: list[Callable[[], None]] = []

    def __enter__(self) -> "QueueEntry":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        while self._releases:
            self._releases.pop()()

    def admit(self) -> None:
        """Counts the request as heavy, or refuses it if the queue is full. Call it before reading a large body."""
        admitted, settings = self._queue.admitted, self._queue.settings
        if self not in admitted:
            if len(admitted) >= settings.max_heavy_running + settings.max_heavy_waiting:
                raise Unavailable([SERVICE_BUSY()])
            self._join(admitted)

    async def wait_for_turn(self) -> None:
        try:
            async with asyncio.timeout(self._queue.settings.max_seconds):
                await self._queue.turns.acquire()
        except TimeoutError:
            raise Unavailable([SERVICE_BUSY()]) from None
        self._releases.append(self._queue.turns.release)

    def check_room_to_send(self) -> None:
        """Refuses a light request with a long answer if too many others already have slow clients."""
        queue = self._queue
        if self not in queue.admitted and len(queue.slow_light) >= queue.settings.max_light_sending:
            raise Unavailable([SERVICE_BUSY()])

    def mark_slow(self) -> None:
        """Records that the client is slow. A heavy request releases its turn, unless too many are slow already."""
        queue = self._queue
        if self in queue.admitted:
            if len(queue.slow) < queue.settings.max_heavy_sending:
                self.close()
                self._join(queue.slow)
        elif self not in queue.slow:
            self._join(queue.slow_light)

    def _join(self, entries: set["QueueEntry"]) -> None:
        if self not in entries:
            entries.add(self)
            self._releases.append(partial(entries.remove, self))
