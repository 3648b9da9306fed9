"""Long answers, clients that leave or do not read, and processes that are stopped.

A test holds a job still by stopping its process with a signal, and waits for states, never for seconds.
"""

import asyncio
import json
import os
import signal
import socket
import sys
from contextlib import ExitStack
from http.client import HTTPResponse, IncompleteRead
from itertools import count
from pathlib import Path
from threading import Event, Thread

import httpx
import pytest
import uvicorn

from app.jobs.indicators import BatchIndicators
from app.jobs.job import Answer, as_json
from app.main import create_app
from app.settings import Settings
from app.web.chunks import CHUNK_BYTES, CHUNKS_AHEAD, chunks_of
from tests.servers import Server, eventually, free_port
from tests.support import ROOT, example, ok, plant_year, refused

LOOP = "tests.web.loops:WithoutSubprocesses"
BATCH = "/v1/indicators/batch"
# Its answer is some 50 MB, far more than a pipe and a socket hold.
LONG = {"plant_years": [plant_year(plant=str(number)) for number in range(3000)]}

with_signals = pytest.mark.skipif(sys.platform != "linux", reason="the test stops and finds processes in Linux's way")


def post(port, route, body):
    """A connection that has sent its request and has read nothing."""
    content = json.dumps(body).encode()
    connection = socket.socket()
    connection.settimeout(90)
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 64_000)
    connection.connect(("127.0.0.1", port))
    connection.sendall(
        f"POST {route} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(content)}\r\n\r\n".encode() + content
    )
    return connection


def head_from(connection):
    response = HTTPResponse(connection)
    response.begin()
    return response


def problem_from(connection):
    with head_from(connection) as response:
        return response.status, json.load(response)["findings"][0]["code"], response.getheader("retry-after")


class Served:
    """The service on a thread of the test, so that its state can be watched."""

    def __init__(self, stack, app, log):
        self.port, self.workers, self.log, self._stack = free_port(), app.state.service.workers, log, stack
        server = uvicorn.Server(uvicorn.Config(app, port=self.port, loop=LOOP, log_config=None))
        thread = Thread(target=server.run)
        thread.start()
        stack.callback(thread.join)
        stack.callback(setattr, server, "should_exit", True)
        eventually(lambda: server.started)
        self.http = stack.enter_context(
            httpx.Client(base_url=f"http://127.0.0.1:{self.port}", timeout=90, trust_env=False)
        )

    def post(self, route, body):
        return self._stack.enter_context(post(self.port, route, body))

    def held(self):
        """A connection, and the process in which its job runs and cannot end."""
        process = self.workers.idle[-1]
        os.kill(process.pid, signal.SIGSTOP)
        connection = self.post("/v1/scenarios", example("scenario"))
        eventually(lambda: process in self.workers.busy)
        return connection, process

    def ended(self, requests=1):
        """The status of each request so far, and why it was cut."""
        eventually(lambda: len(self.log) >= requests)
        return [(line["status"], line.get("cut")) for line in self.log]

    def still_answers(self):
        assert not (self.workers.busy or self.workers.queue.admitted or self.workers.queue.slow)
        return ok(self.http.post("/v1/scenarios", json=example("scenario")))["end_year"] == 2030


@pytest.fixture
def serve(tmp_path, monkeypatch):
    log = []
    monkeypatch.setattr("app.web.log._write", lambda text: log.extend(map(json.loads, text.splitlines())))
    database = f"sqlite:///{tmp_path / 'factors.db'}"
    with ExitStack() as stack:
        yield lambda **given: Served(
            stack, create_app(Settings(database_url=database, max_heavy_running=1, **given)), log
        )


def test_a_list_is_drawn_only_as_far_as_it_is_sent():
    numbers = count()
    chunks = chunks_of(as_json({"items": ("x" * 997 for _ in numbers)}, long="items"))
    assert len(next(chunks).answer.content) == CHUNK_BYTES
    assert next(numbers) < (CHUNKS_AHEAD + 2) * CHUNK_BYTES / 1000


@pytest.mark.parametrize("size", [0, 1, CHUNK_BYTES, CHUNK_BYTES + 1, 3 * CHUNK_BYTES])
def test_the_chunks_make_up_the_answer(size):
    content = os.urandom(size)
    chunks = list(chunks_of(Answer(iter([content[:7], b"", content[7:]]))))
    assert chunks[0].length == size
    assert b"".join(chunk.answer.content for chunk in chunks) == content
    assert [chunk.last for chunk in chunks] == [False] * ((size - 1) // CHUNK_BYTES) + [True]


@pytest.mark.parametrize("items", [600, 1500], ids=["in the server", "in a child"])
def test_a_long_answer_arrives_whole_and_a_refusal_has_its_status(serve, items):
    served, body = serve(), {"plant_years": LONG["plant_years"][:items]}
    assert (len(json.dumps(body)) < BatchIndicators.light_below) == (items == 600)
    response = served.http.post(BATCH, json=body)
    assert response.headers["transfer-encoding"] == "chunked"
    assert [result["plant"] for result in ok(response)["results"]] == list(map(str, range(items)))
    assert response.headers["x-calculation-id"] == response.json()["provenance"]["calculation_id"]
    rows = served.http.post(f"{BATCH}?format=csv", json=body).text.splitlines()
    assert [row.split(",")[0] for row in rows[1:]] == list(map(str, range(items)))
    assert refused(served.http.post(f"{BATCH}?lines=nothing", json=body)) == [("unknown_line", "?lines")]


def test_a_slow_client_gives_up_its_turn_until_there_is_no_room(serve):
    served = serve(max_heavy_waiting=0, max_heavy_sending=1, max_unread_seconds=600)
    first = head_from(served.post(BATCH, LONG))
    eventually(lambda: served.workers.queue.slow)
    ok(served.http.post("/v1/scenarios", json=example("scenario")))

    second = head_from(served.post(BATCH, LONG))
    busy = served.http.post("/v1/scenarios", json=example("scenario"))
    assert (refused(busy, 503), busy.headers["retry-after"]) == ([("service_busy", "")], "5")
    ok(served.http.post("/v1/indicators", json=example("plant")))
    assert len(served.workers.busy) == 2
    for response in (first, second):
        assert len(json.load(response)["results"]) == len(LONG["plant_years"])
    served.ended(5)
    assert served.still_answers()


def test_long_answers_to_small_bodies_are_bounded_too(serve):
    served, small = serve(max_light_sending=1, max_unread_seconds=600), {"plant_years": LONG["plant_years"][:700]}
    unread = head_from(served.post(BATCH, small))
    eventually(lambda: served.workers.queue.slow_light)
    assert problem_from(served.post(BATCH, small)) == (503, "service_busy", "5")
    ok(served.http.post(f"{BATCH}?lines=8", json={"plant_years": [plant_year()]}))
    assert len(json.load(unread)["results"]) == 700
    served.ended(3)
    ok(served.http.post(BATCH, json=small))


def test_a_turn_that_never_comes_is_a_503(serve):
    served = serve(max_seconds=0.5)
    served.workers.queue.turns = asyncio.Semaphore(0)
    assert problem_from(served.post("/v1/scenarios", example("scenario"))) == (503, "service_busy", "5")


def test_a_small_job_whose_client_left_is_never_run(serve, monkeypatch):
    begun, go = [], Event()

    def held(_, document, context):
        begun.append(document)
        go.wait(90)
        return Answer(b"{}")

    monkeypatch.setattr(BatchIndicators, "answer", held)
    served = serve()
    first = served.post(BATCH, "first")
    eventually(lambda: begun)
    served.post(BATCH, "abandoned").close()
    served.ended()
    go.set()
    assert head_from(first).status == served.http.post(BATCH, json="last").status_code == 200
    assert begun == ["first", "last"]


@pytest.mark.parametrize("limit", ["max_unread_seconds", "max_download_seconds"])
def test_a_client_that_does_not_read_is_dropped_and_can_tell(serve, limit):
    served = serve(**{"max_unread_seconds": 600, limit: 0.2})
    process = served.workers.idle[0]
    connection = served.post(BATCH, LONG)
    assert served.ended() == [(408, "not_read")]
    eventually(lambda: not process.is_alive)
    with head_from(connection) as response, pytest.raises(IncompleteRead):
        response.read()
    assert served.still_answers()


@with_signals
def test_a_client_that_leaves_cancels_its_work_waiting_or_running(serve):
    served = serve()
    running, process = served.held()
    waiting = served.post("/v1/scenarios", example("scenario"))
    eventually(lambda: len(served.workers.queue.admitted) == 2)
    waiting.close()
    assert served.ended() == [(499, "client_left")]
    assert process.is_alive
    running.close()
    assert served.ended(2) == [(499, "client_left")] * 2
    eventually(lambda: not process.is_alive)
    assert served.still_answers()


def test_a_client_that_leaves_in_the_middle_of_its_answer_cancels_the_rest(serve):
    served = serve()
    process = served.workers.idle[0]
    with served.post(BATCH, LONG) as connection:
        assert connection.recv(12) == b"HTTP/1.1 200"
    assert served.ended() == [(499, "client_left")]
    eventually(lambda: not process.is_alive)
    assert served.still_answers()


@with_signals
@pytest.mark.parametrize(
    ("name", "answer"), [("SIGKILL", (503, "interrupted", "5")), ("SIGSEGV", (500, "internal_error", None))]
)
def test_a_child_killed_from_outside_is_the_services_failure(serve, name, answer):
    served = serve(max_memory_bytes=10**12)
    connection, process = served.held()
    os.kill(process.pid, getattr(signal, name))
    if name != "SIGKILL":
        os.kill(process.pid, signal.SIGCONT)
    assert problem_from(connection) == answer
    assert served.still_answers()


@with_signals
def test_an_answer_whose_child_is_killed_does_not_look_whole(serve):
    served = serve()
    process = served.workers.idle[0]
    with head_from(served.post(BATCH, LONG)) as response:
        os.kill(process.pid, signal.SIGKILL)
        with pytest.raises(IncompleteRead):
            response.read()
    assert served.ended() == [(503, "interrupted")]


def test_no_room_for_a_process_is_a_503(serve, monkeypatch):
    def no_memory(*_, **__):
        raise OSError

    served = serve()
    served.workers.idle.pop().end()
    with monkeypatch.context() as patch:
        patch.setattr("app.web.processes.Popen", no_memory)
        assert problem_from(served.post("/v1/scenarios", example("scenario"))) == (503, "service_busy", "5")
    assert served.still_answers()


@with_signals
def test_a_request_cut_by_shutdown_is_logged(tmp_path):
    command = (sys.executable, "-m", "uvicorn", "app.main:create_app", "--factory", "--loop", LOOP)
    database = f"sqlite:///{tmp_path / 'factors.db'}"
    with Server("--timeout-graceful-shutdown", "1", command=command, cwd=ROOT, database_url=database) as server:
        pid = server.process.pid
        child = int(Path(f"/proc/{pid}/task/{pid}/children").read_text())
        with head_from(post(server.port, BATCH, LONG)):
            server.process.terminate()
            server.process.wait(60)
        lines = [json.loads(line) for line in server.log.splitlines() if line.startswith("{")]
        assert [(line["status"], line["cut"], line["shutdown"]) for line in lines] == [(503, "interrupted", True)]
        assert "Traceback" not in server.log
        eventually(lambda: not Path(f"/proc/{child}/exe").exists())


def test_a_large_body_goes_to_its_process_as_it_arrives_and_takes_no_turn_until_then(serve):
    served = serve()
    content = json.dumps(example("country")).encode().ljust(6_000_000)
    head = f"POST /v1/aggregates HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(content)}\r\n\r\n".encode()
    for finishes in (True, False):
        process = served.workers.idle[-1]
        with socket.create_connection(("127.0.0.1", served.port), 90) as connection:
            connection.sendall(head + content[:1000])
            eventually(lambda process=process: process in served.workers.busy)
            assert ok(served.http.post("/v1/scenarios", json=example("scenario")))["end_year"] == 2030
            if finishes:
                connection.sendall(content[1000:])
                with head_from(connection) as response:
                    assert json.load(response)["groups"][-1]["year"] == 2023
        eventually(lambda: not served.workers.busy)
    eventually(lambda: not process.is_alive)
    assert served.still_answers()
