"""Reading a long CSV: how its time grows with the rows, and how it compares with another checkout's.

Set MRV_BENCH_BEFORE to the folder of a checkout with its own .venv to time that one too.
"""

import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.harness import show

ROUNDS = 5
YEARS = range(2010, 2031)
LINES = {
    "clinker_produced": (1_000_000, "t"),
    "clinker_sold": (80_000, "t"),
    "gypsum": (60_000, "t"),
    "pozzolana": (190_000, "t"),
    "grid_power": (125_000, "MWh"),
    "power_to_clinker": (68_000, "MWh"),
    "grid_factor": (190.5, "kg CO2/MWh"),
    "coal": (115_000, "t"),
    "petcoke": (8_500, "t"),
}
# The job of POST /v1/imports, from the body's bytes to the answer's.
TIMED = """
import sys, time
from app.domain.limits import Limits
from app.domain.provenance import Context
from app.factors.shipped import shipped_sets
from app.jobs.imports import Import

context = Context(shipped_sets()["pe-2025.1"], Limits(), "en", "2031-01-01T00:00:00Z")
body, job = open(sys.argv[1], "rb").read(), Import(**({"readings": False} if sys.argv[2:] else {}))
job.run(b"plant,year,8\\na,2023,1\\n", context)
started = time.process_time()
job.run(body, context).content
print(time.process_time() - started)
"""


def long_csv(plants: int) -> str:
    draw = random.Random(plants)

    def varied(size: float) -> float:
        return round(size * draw.uniform(0.6, 1.4), 1 if isinstance(size, float) else None)

    rows = (
        f"p{plant},c{plant // 5},PE,{year},{line},{varied(size)},{unit}\n"
        for plant in range(plants)
        for year in YEARS
        for line, (size, unit) in LINES.items()
    )
    return "plant,company,country,year,line,value,unit\n" + "".join(rows)


def seconds(path: Path, *, folder: Path | None = None, readings: bool = True) -> float:
    """The processor time of one run, in a process of its own."""
    python = folder / ".venv/bin/python" if folder else sys.executable
    command = [python, "-c", TIMED, path, *([] if readings else ["no readings"])]
    return float(subprocess.run(command, cwd=folder, check=True, capture_output=True).stdout)


def imports() -> None:
    other = os.environ.get("MRV_BENCH_BEFORE")
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small.csv"), Path(folder, "large.csv")
        small.write_text(long_csv(200))
        large.write_text(long_csv(2000))
        # In turns, so that a busy moment on the machine falls on all alike.
        rounds = [
            (
                seconds(small),
                seconds(large),
                seconds(large, readings=False),
                seconds(large, folder=Path(other)) if other else 0,
            )
            for _ in range(ROUNDS)
        ]
    few, many, bare, before = map(median, zip(*rounds, strict=True))
    show("Import: ten times the rows", many / few, f"{few:.2f} s and {many:.2f} s", at_most=12)
    show("Import of 2,000 plants, with readings over without", many / bare, f"{bare:.2f} s without")
    if other:
        show("Import of 2,000 plants, over the other checkout", many / before, f"{before:.2f} s there", at_most=0.5)
        show("The same with no readings", bare / before, "", at_most=0.5)
