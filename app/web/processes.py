"""Starts a child process and exchanges messages with it.

A thread reads and writes its pipes, since some event loops, such as uvicorn's on Windows, cannot watch a process.
"""

import asyncio
import os
import pickle
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from subprocess import DEVNULL, PIPE, Popen
from typing import IO, TypeVar, cast

from app.domain.errors import TooLarge, Unavailable
from app.domain.limits import MB, over_limit
from app.domain.provenance import Context
from app.domain.text import Text
from app.jobs.job import Job
from app.web.child import OUT_OF_MEMORY, Crashed, read_message, write_message
from app.web.chunks import Chunk
from app.web.problems import INTERRUPTED, SERVICE_BUSY

_MEMORY = Text("MB of memory: send less at once")

# A child imports this module at its start, which loads nearly everything that a heavy job needs.
_PRELOAD = "app.jobs.reports"
# A Rust backtrace hangs when memory has run out, and BLAS threads reserve memory for nothing.
_ENVIRONMENT = {"RUST_BACKTRACE": "0", "OPENBLAS_NUM_THREADS": "1"}
# Exit statuses after SIGKILL, and after SIGABRT or SIGSEGV.
_KILLED = -9
_ABORTED = (-6, -11)

T = TypeVar("T")


class Process:
    def __init__(self, memory: int) -> None:
        self._memory = memory
        code = f"import sys; sys.path[:] = {sys.path!r}; import app.web.child as c; c.main({_PRELOAD!r}, {memory})"
        self._thread = ThreadPoolExecutor(1)
        try:
            # Start the thread now, so that no later step fails because a thread cannot be created.
            self._thread.submit(int)
            # Its stderr is dropped, since a library may print a user's text there. Windows has no sessions.
            self._process = Popen(
                [sys.executable, "-c", code],
                stdin=PIPE,
                stdout=PIPE,
                stderr=DEVNULL,
                env=os.environ | _ENVIRONMENT,
                start_new_session=True,
            )
        except (OSError, RuntimeError):
            raise Unavailable([SERVICE_BUSY()]) from None
        self.pid = self._process.pid
        self._sink, self._source = cast(IO[bytes], self._process.stdin), cast(IO[bytes], self._process.stdout)

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    async def write_body(self, piece: bytes) -> None:
        """Sends a piece of the next job's body."""
        if piece:
            await self._in_thread(self._write, piece)

    async def first_chunk(self, job: Job, body: bytes, context: Context) -> Chunk:
        """Sends the rest of the body, an empty message to end it, and the job. Then waits for the first chunk."""
        await self.write_body(body)
        return await self._in_thread(self._exchange, b"", pickle.dumps((job, context)))

    async def next_chunk(self) -> Chunk:
        return await self._in_thread(self._exchange)

    def end(self) -> None:
        """Kills the process without waiting, so that a cancelled request can call it."""
        self._process.kill()
        self._thread.submit(self._close)
        self._thread.shutdown(wait=False)

    def _in_thread(self, work: Callable[..., T], *messages: bytes) -> asyncio.Future[T]:
        return asyncio.wrap_future(self._thread.submit(work, *messages))

    def _write(self, *messages: bytes) -> None:
        try:
            for message in messages:
                write_message(self._sink, message)
        except OSError:
            raise self._exit_error() from None

    def _exchange(self, *messages: bytes) -> Chunk:
        self._write(*messages)
        try:
            outcome: Chunk | Exception = pickle.loads(read_message(self._source))
        except (EOFError, OSError):
            raise self._exit_error() from None
        if isinstance(outcome, Exception):
            raise outcome
        return outcome

    def _exit_error(self) -> Exception:
        """The error to raise for a dead process. An abort near the memory limit counts as exceeding the limit."""
        peak = 0
        if sys.platform == "linux" and self._process.returncode is None:
            with suppress(ChildProcessError):
                _, ended, usage = os.wait4(self.pid, 0)
                self._process.returncode, peak = os.waitstatus_to_exitcode(ended), 1024 * usage.ru_maxrss
        status = self._process.wait()
        if status == OUT_OF_MEMORY or (status in _ABORTED and peak > self._memory / 2):
            return TooLarge([over_limit(self._memory // MB, _MEMORY)])
        if status == _KILLED:
            return Unavailable([INTERRUPTED()])
        return Crashed([f"A child process ended with status {status}"])

    def _close(self) -> None:
        self._process.wait()
        self._source.close()
        with suppress(OSError):
            self._sink.close()
