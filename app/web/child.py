"""The child process, which runs heavy jobs one at a time under a memory limit. It exits when its stdin closes.

A message is a length and that many bytes. The server sends the body in any number of messages, an empty one, and the
pickled job. The child sends each chunk of the answer, or the exception that stopped it, pickled. It makes a chunk only
when the pipe has taken the one before.
"""

import ctypes
import gc
import io
import os
import pickle
import signal
import struct
import sys
import traceback
from importlib import import_module
from typing import IO

from app.domain.errors import Refusal
from app.web.chunks import chunks_of

_LARGE_BODY = 5_000_000
OUT_OF_MEMORY = 75
_LENGTH = struct.Struct("!Q")
_FRAMES_LOGGED = 8


class Crashed(Exception):
    """An internal error in a child process. Its argument is the child's `error_summary`."""


def error_summary(error: BaseException) -> list[str]:
    """An exception's type and last frames. Its message is left out, since that may repeat a plant's data."""
    if isinstance(error, Crashed):
        return list(error.args[0])
    frames = traceback.extract_tb(error.__traceback__)[-_FRAMES_LOGGED:]
    return [type(error).__name__, *(f"{frame.filename}:{frame.lineno} {frame.name}" for frame in frames)]


def write_message(sink: IO[bytes], message: bytes) -> None:
    sink.writelines((_LENGTH.pack(len(message)), message))
    sink.flush()


def read_message(source: IO[bytes]) -> bytes:
    """Raises EOFError if the other process has ended."""
    (length,) = _LENGTH.unpack(_read(source, _LENGTH.size))
    return _read(source, length)


def _read(source: IO[bytes], length: int) -> bytes:
    content = source.read(length)
    if len(content) < length:
        raise EOFError
    return content


def main(preload: str, memory: int) -> None:
    # A supervisor or a console may signal every process at once; the server ends this one when its requests are done.
    for each in (signal.SIGTERM, signal.SIGINT):
        signal.signal(each, signal.SIG_IGN)
    if sys.platform == "win32":  # There uvicorn stops its workers with Ctrl+Break, which reaches their children too.
        signal.signal(signal.SIGBREAK, signal.SIG_IGN)
    source, sink = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    import_module(preload)
    gc.freeze()
    if sys.platform == "linux":
        import resource

        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        resource.setrlimit(resource.RLIMIT_DATA, (memory if hard < 0 else min(memory, hard), hard))
    while True:
        try:
            was_large = _run_job(source, sink)
        except Refusal as refusal:
            write_message(sink, pickle.dumps(refusal))
        except BaseException as error:
            # A Rust extension that runs out of memory panics, which raises a BaseException. No more jobs can run.
            if isinstance(error, MemoryError) or not isinstance(error, Exception):
                os._exit(OUT_OF_MEMORY)
            # The server kills this process when it reads the error. If the server is gone, the write fails.
            write_message(sink, pickle.dumps(Crashed(error_summary(error))))
            return
        else:
            if was_large:
                gc.unfreeze()
                gc.collect()
                gc.freeze()
                _return_memory()


def _return_memory() -> None:
    """glibc keeps freed memory that lies below memory in use, unless it is asked to return it."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


def _run_job(source: IO[bytes], sink: IO[bytes]) -> bool:
    """Runs one job and sends its answer. Returns whether its body was large or its answer took several chunks."""
    body = io.BytesIO()
    while piece := read_message(source):
        body.write(piece)
    job, context = pickle.loads(read_message(source))
    # A large body is millions of objects with no cycles, which the collector would walk again and again. So it is off
    # while they are made, and they are frozen so that it skips them while a long answer is written.
    gc.disable()
    is_long = False
    try:
        for chunk in chunks_of(job.run(body.getvalue(), context)):
            write_message(sink, pickle.dumps(chunk))
            if not (chunk.last or is_long):
                is_long = True
                gc.freeze()
                gc.enable()
    finally:
        gc.enable()
    return is_long or body.tell() >= _LARGE_BODY
