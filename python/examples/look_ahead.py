"""A look-ahead controller: it tries a few yaw angles on the farm itself, goes back each time, and then takes the best.

It sees the wind that is to come, so it shows what a perfect forecast would be worth. Usage: python look_ahead.py [FOLDER]
"""

import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import clusterfarm

HORIZON = 240  # s: long enough for a wake that is steered now to have passed the second turbine
INTERVAL = 60  # s between decisions
CHOICES = (-20, -10, 0, 10, 20)  # deg


def run(farm: clusterfarm.Farm, seconds: float) -> list[float]:
    """Steps on, and returns the farm's power (kW) after each step."""
    powers: list[float] = []
    while len(powers) * farm.dt < seconds and not farm.done:
        farm.step()
        powers.append(farm.read("GenPwr").sum())
    return powers


def best_yaw(farm: clusterfarm.Farm) -> float:
    """The first turbine's yaw that gives the most energy over the horizon. The farm is left as it was."""
    now, energy = farm.snapshot(), {}
    for yaw in CHOICES:
        farm.command(yaw=[yaw, 0])
        energy[yaw] = sum(run(farm, HORIZON))
        farm.restore(now)
    return max(energy, key=energy.__getitem__)


folder = Path(sys.argv[1] if len(sys.argv) > 1 else "look-ahead")
pair = ["--rows", "1", "--columns", "2", "--spacing", "5", "--direction", "274", "--ti", "0.06"]
pair += ["--tmax", "1200", "--coarsen", "2", "--no-slices"]
subprocess.run([clusterfarm.find_program(), "init", folder, *pair, "--yaw-control", "--force"], check=True, stdout=subprocess.DEVNULL)

with clusterfarm.Farm(folder / "case.fstf") as farm:
    farm.command(yaw=0)
    start = farm.snapshot()
    aligned = run(farm, farm.end_time)
    farm.restore(start)

    controlled: list[float] = []
    yaws: list[float] = []
    while not farm.done:
        yaw = best_yaw(farm)
        farm.command(yaw=[yaw, 0])
        controlled += run(farm, INTERVAL)
        yaws += [yaw] * (len(controlled) - len(yaws))
    times = farm.dt * np.arange(1, len(aligned) + 1)

figure, (top, bottom) = plt.subplots(2, sharex=True, figsize=(10, 5), layout="constrained")
top.plot(times, aligned, label="aligned")
top.plot(times, controlled, label="looking ahead")
top.set(ylabel="The pair's power (kW)")
top.legend()
bottom.plot(times, yaws)
bottom.set(xlabel="Time (s)", ylabel="Yaw commanded (deg)")
figure.savefig(folder / "look-ahead.png")
print(f"Looking ahead changes the energy by {100 * (sum(controlled) / sum(aligned) - 1):+.1f} %. See {folder / 'look-ahead.png'}")
