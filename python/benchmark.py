"""Measures what driving a farm from Python costs, beside the farm's own step. Usage: python benchmark.py [LAUNCHER ...]"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

import clusterfarm

ROUNDS, STEPS = 100, 4

# The package learns a loop's pattern from this many steps, which are not timed.
LEAD_IN = 2


def milliseconds(work: Callable[[], object]) -> float:
    """How long some work takes."""
    started = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - started)


def measure(farm: clusterfarm.Farm) -> None:
    """Takes the same steps again and again, in turn with one request for all and with a command and a read around each."""

    def driven(steps: int) -> None:
        for _ in range(steps):
            farm.command(yaw=0)
            farm.step()
            farm.read("GenPwr")

    farm.command(yaw=0)
    farm.step(round(300 / farm.dt))
    saved = farm.snapshot()
    bare, extra, restores = [], [], []
    for _ in range(ROUNDS):
        farm.step(LEAD_IN)
        bare.append(milliseconds(lambda: farm.step(STEPS)) / STEPS)
        farm.restore(saved)
        driven(LEAD_IN)
        extra.append(milliseconds(lambda: driven(STEPS)) / STEPS - bare[-1])
        restores.append(milliseconds(lambda: farm.restore(saved)))
    print(f"A step of {farm.turbines} turbines takes {median(bare):.2f} ms.")
    print(f"With a command and a read from Python it takes {median(extra):.3f} ms more.")
    print(f"A restore takes {median(restores):.2f} ms, or {median(restores) / median(bare):.2f} steps.")


for size in ("1", "3"):
    with tempfile.TemporaryDirectory() as folder:
        array = ["--rows", size, "--columns", size, "--tmax", "420", "--coarsen", "2", "--no-slices", "--yaw-control"]
        subprocess.run([clusterfarm.find_program(), "init", folder, *array], check=True, stdout=subprocess.DEVNULL)
        with clusterfarm.Farm(Path(folder, "case.fstf"), launcher=sys.argv[1:], threads=1) as started:
            measure(started)
