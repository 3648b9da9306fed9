"""Large bodies: the world's industry in one request, long answers, and what ten times the plants cost."""

import json
from functools import cache
from statistics import median
from typing import NamedTuple

from benchmarks import world
from benchmarks.harness import megabytes, post, serving, show, timed

RUNS = 3
WORLD = 3000
# Each route, its body, and the smaller number of plants. Each plant has 21 years.
TENFOLD = [
    ("aggregates", world.as_json, 300),
    ("indicators/batch", world.as_json, 100),
    ("scenarios", world.as_json, 100),
    ("imports", world.as_csv, 100),
]


class Aggregated(NamedTuple):
    seconds: float
    parsing: float
    peak: float
    size: float


@cache
def _aggregated(*, alike: bool) -> Aggregated:
    body = world.as_json(WORLD, alike=alike)
    parsing, answering = [], []
    with serving() as server:
        post(server, "/v1/aggregates", world.as_json(10))
        for _ in range(RUNS):
            parsing.append(timed(lambda: json.loads(body)))
            answering.append(post(server, "/v1/aggregates", body))
        return Aggregated(median(answering), median(parsing), megabytes(server, "VmHWM"), len(body) / 1e6)


def whole_world() -> None:
    seconds, parsing, peak, size = _aggregated(alike=False)
    show("63,000 varied: time / json.loads", seconds / parsing, f"{seconds:.2f} s / {parsing:.2f} s", at_most=3)
    show("63,000 varied: peak memory / body", peak / size, f"{peak:.0f} MB / {size:.1f} MB", at_most=8)


def alike_world() -> None:
    varied, (seconds, parsing, *_) = _aggregated(alike=False), _aggregated(alike=True)
    detail = f"{seconds:.2f} s / {parsing:.2f} s"
    show("63,000 alike: time / json.loads", seconds / parsing, detail, at_most=varied.seconds / varied.parsing)


@cache
def _cost(route: str, body: bytes, runs: int) -> tuple[float, float]:
    """The seconds that a request takes, and the megabytes that it adds to the idle service."""
    with serving() as server:
        post(server, "/v1/scenarios", world.as_json(1))
        idle = megabytes(server, "VmHWM")
        seconds = [post(server, f"/v1/{route}", body) for _ in range(runs)]
        return median(seconds), megabytes(server, "VmHWM") - idle


def _long_answer(route: str, at_most: float) -> None:
    seconds, added = _cost(route, world.as_json(1000), 1)
    show(f"1,000 plants, {route}: added MB", added, f"in {seconds:.2f} s", at_most=at_most)


def batch_memory() -> None:
    _long_answer("indicators/batch", 460)


def scenarios_memory() -> None:
    _long_answer("scenarios", 613)


def tenfold() -> None:
    for route, make, plants in TENFOLD:
        small_s, small_mb = _cost(route, make(plants), RUNS)
        large_s, large_mb = _cost(route, make(10 * plants), RUNS)
        name = f"{plants} to {10 * plants} plants, {route}"
        show(f"{name}: time", large_s / small_s, f"{large_s:.2f} s / {small_s:.2f} s", at_most=12)
        show(f"{name}: added memory", large_mb / small_mb, f"{large_mb:.0f} MB / {small_mb:.0f} MB", at_most=12)
