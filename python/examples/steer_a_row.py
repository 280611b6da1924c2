"""Steers the wakes of a row of three flexible turbines, and shows what that gains in power and does to the blades' fatigue.

Usage: python steer_a_row.py [FOLDER]
"""

import csv
import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

import clusterfarm

SETTLED = 350  # s: the turbines have turned, and their wakes have crossed the row
YAWS = {"aligned": [0, 0, 0], "steered": [15, 15, 0]}

folder = Path(sys.argv[1] if len(sys.argv) > 1 else "steer-a-row")
case = folder / "case.fstf"
program = clusterfarm.find_program()

# Steering pays where wakes hit the next rotors off centre, so the wind is a few degrees off the row.
row = ["--rows", "1", "--columns", "3", "--spacing", "6", "--direction", "274", "--ti", "0.05"]
row += ["--tmax", "900", "--coarsen", "2", "--no-slices"]
subprocess.run([program, "init", folder, *row, "--yaw-control", "--force"], check=True, stdout=subprocess.DEVNULL)

figure, axes = plt.subplot_mosaic(
    [["aligned", "power"], ["steered", "fatigue"]], width_ratios=[2, 1], figsize=(12, 6), layout="constrained",
)
totals = {}
for place, (name, yaw) in enumerate(YAWS.items()):
    with clusterfarm.Farm(case) as farm:
        farm.command(yaw=yaw)
        farm.step(round(SETTLED / farm.dt))
        powers, speeds = [], []
        while not farm.done:
            farm.step()
            plane = farm.wind_plane(z=farm.hubs[0, 2])
            powers.append(farm.read("GenPwr"))
            speeds.append(plane.wind[..., 0])

    # The farm has left the usual files, in which the report counts the cycles of every load.
    subprocess.run([program, "report", case], check=True, stdout=subprocess.DEVNULL)
    with open(folder / "case.report.loads.csv", encoding="utf-8-sig") as table:
        fatigue = [float(line[-1]) for line in csv.reader(table) if line[1] == "RootMyb1"]

    power = np.mean(powers, axis=0)
    totals[name] = power.sum()
    print(f"{name}: {power.sum():.0f} kW from {power.round()}; the blades' equivalent flapwise load is {np.round(fatigue)} kN m")
    axes[name].pcolormesh(plane.columns, plane.rows, np.mean(speeds, axis=0), vmin=3, vmax=9)
    axes[name].set(title=f"Mean wind, {name}", xlabel="x (m)", ylabel="y (m)", aspect="equal")
    for panel, values in (("power", power), ("fatigue", fatigue)):
        axes[panel].bar(np.arange(1, 4) + 0.4 * place - 0.2, values, 0.4, label=name)

axes["power"].set(ylabel="Mean power (kW)", xticks=[1, 2, 3])
axes["fatigue"].set(ylabel="Equivalent flapwise load (kN m)", xlabel="Turbine", xticks=[1, 2, 3])
axes["power"].legend()
figure.savefig(folder / "steering.png")
print(f"Steering changes the row's power by {100 * (totals['steered'] / totals['aligned'] - 1):+.1f} %. See {folder / 'steering.png'}")
