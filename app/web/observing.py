"""A request id, a log line and metrics for each request. None of them holds a plant's data."""

import asyncio
import os
import re
from collections.abc import Awaitable
from functools import cache, partial
from random import getrandbits
from time import perf_counter

from fastapi import Request
from prometheus_client import REGISTRY, CollectorRegistry, Counter, Histogram, generate_latest, multiprocess
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.domain.findings import Code
from app.jobs.job import now
from app.web.child import error_summary
from app.web.headers import header
from app.web.log import RequestLog
from app.web.middleware import route_path
from app.web.problems import INTERNAL_ERROR, INTERRUPTED, SERVICE_BUSY, problem

_REQUESTS = Counter("mrv_requests", "Requests answered", ["operation", "status"])
_SECONDS = Histogram(
    "mrv_request_seconds",
    "Time from a request's headers to the end of its answer",
    ["operation"],
    buckets=(0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 30, 120),
)
_VALID_REQUEST_ID = re.compile(rb"[A-Za-z0-9._-]{1,64}")
_NO_SNIFF = (b"x-content-type-options", b"nosniff")
_NO_STORE = (b"cache-control", b"no-store")
_SHUTDOWN_WAIT_SECONDS = 2


class RequestAborted(Exception):
    """Ends a request with no answer, or in the middle of one. `status` and `cause` are for the log."""

    def __init__(self, status: int, cause: str) -> None:
        self.status = status
        self.cause = cause


@cache
def _meters(operation: str, status: int) -> tuple[Counter, Histogram]:
    return _REQUESTS.labels(operation, status), _SECONDS.labels(operation)


def metrics() -> bytes:
    """With several workers, each writes its counts to a shared folder and any of them adds them up."""
    if "PROMETHEUS_MULTIPROC_DIR" not in os.environ:
        return generate_latest(REGISTRY)
    registry = CollectorRegistry()
    multiprocess.MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    return generate_latest(registry)


class LoggingMiddleware:
    """Gives each request an id, a log line and metrics, and turns an unexpected exception into a problem answer.

    A handler adds to the log line through `request.state.logged`. The line names the operation and never the URL,
    whose query may name a plant.
    """

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        self._in_flight = 0
        self._log = RequestLog()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, partial(self._send_when_logged, send))
        started = perf_counter()
        given = header(scope, b"x-request-id")
        request_id = given if given and _VALID_REQUEST_ID.fullmatch(given) else b"%024x" % getrandbits(96)
        logged: dict[str, object] = {}
        state = scope.setdefault("state", {})
        state["request_id"], state["logged"] = request_id.decode(), logged
        status = 0

        def send_with_id(message: Message) -> Awaitable[None]:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [*message["headers"], (b"x-request-id", request_id), _NO_SNIFF]
                if scope["method"] != "GET" or not header(message, b"cache-control"):
                    message["headers"].append(_NO_STORE)
            return send(message)

        self._in_flight += 1
        try:
            await self._app(scope, receive, send_with_id)
        except RequestAborted as aborted:
            status, logged["cut"] = aborted.status, aborted.cause
        except (Exception, asyncio.CancelledError) as error:
            failed, kind = _failure(error, logged)
            if status:
                status, logged["cut"] = failed, kind.code
            else:
                await problem(Request(scope), failed, [kind()])(scope, receive, send_with_id)
        finally:
            self._in_flight -= 1
            self._record(scope, status, perf_counter() - started)

    def _record(self, scope: Scope, status: int, seconds: float) -> None:
        operation = getattr(scope.get("route"), "operation_id", None) or "other"
        requests, durations = _meters(operation, status)
        requests.inc()
        durations.observe(seconds)
        state = scope["state"]
        if state["logged"] or route_path(scope).startswith("/v1/"):
            line = {
                "time": now(),
                "request_id": state["request_id"],
                "operation": operation,
                "status": status,
                "ms": round(10_000 * seconds) / 10,
                **state["logged"],
            }
            self._log.add(line, at_once=status != 200)

    async def _send_when_logged(self, send: Send, message: Message) -> None:
        """Delays the end of shutdown until the requests that the server cancelled have written their log lines."""
        if message["type"] == "lifespan.shutdown.complete":
            end = perf_counter() + _SHUTDOWN_WAIT_SECONDS
            while self._in_flight and perf_counter() < end:
                await asyncio.sleep(0.01)
            self._log.flush()
        await send(message)


def _failure(error: BaseException, logged: dict[str, object]) -> tuple[int, Code]:
    if isinstance(error, asyncio.CancelledError):
        logged["shutdown"] = True
        return 503, INTERRUPTED
    logged["exception"] = error_summary(error)
    return (503, SERVICE_BUSY) if isinstance(error, MemoryError) else (500, INTERNAL_ERROR)
