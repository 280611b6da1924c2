"""Makes a farm of four flexible turbines follow a demand for power, although their wakes and the wind keep changing what each can give.

Usage: python follow_a_demand.py [FOLDER]
"""

import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import clusterfarm

SETTLED = 150  # s
GAIN = 0.3  # The share of the farm's shortfall that each step adds to the limit


def demand(time: float) -> float:
    """The power that the grid asks for (kW)."""
    return 8000 + 1500 * float(np.sin(2 * np.pi * time / 300)) - 2000 * (time > 400)


folder = Path(sys.argv[1] if len(sys.argv) > 1 else "follow-a-demand")
array = ["--wind", "10", "--tmax", "600", "--coarsen", "2", "--no-slices"]
subprocess.run([clusterfarm.find_program(), "init", folder, *array, "--force"], check=True, stdout=subprocess.DEVNULL)

times, powers = [], []
with clusterfarm.Farm(folder / "case.fstf") as farm:
    # All turbines get one limit. When a waked one cannot reach it, it rises until the others make up the difference.
    limit = demand(0) / farm.turbines
    while not farm.done:
        wanted = demand(farm.time + farm.dt)
        shortfall = demand(farm.time) - farm.read("GenPwr").sum()
        limit = float(np.clip(limit + (wanted - demand(farm.time) + GAIN * shortfall) / farm.turbines, 0, 5000))
        farm.command(power_limit=limit)
        farm.step()
        times.append(farm.time)
        powers.append(farm.read("GenPwr"))

demands = np.array([demand(time) for time in times])
errors = (np.sum(powers, axis=1) / demands - 1)[np.array(times) > SETTLED]
figure, axes = plt.subplots(figsize=(10, 4), layout="constrained")
axes.stackplot(times, np.transpose(powers), labels=[f"turbine {number}" for number in range(1, 5)])
axes.plot(times, demands, "k", label="demand")
axes.set(xlabel="Time (s)", ylabel="Power (kW)")
axes.legend(loc="lower left", ncols=5)
figure.savefig(folder / "demand.png")
print(f"The farm follows the demand to {100 * np.sqrt(np.mean(errors**2)):.1f} % RMS. See {folder / 'demand.png'}")
