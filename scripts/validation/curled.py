"""The checks of the curled-wake paper: against the polar wake, the kidney shape, and a yaw sweep."""
import shutil
from math import ceil, cos, floor, pi, sin
from statistics import fmean

from cases import REPOSITORY, clusterfarm, edit, last_slice, means
from plots import BLUE, INK, ORANGE, Panel, save, shade_keys

DIAMETER, HUB, WIND = 126, 200, 8
MODELS = {"polar": (1, ORANGE), "curled": (2, BLUE)}
KEYS = [(name, colour) for name, (_, colour) in MODELS.items()]


def run(work, model, thrust, yaw, **settings):
    """Runs a copy of the example, and returns its folder."""
    folder = shutil.copytree(REPOSITORY / "examples" / "curled-wake", work / "curled-wake", dirs_exist_ok=True)
    rotor = folder / "upstream.dat"
    rotor.write_text(rotor.read_text().replace(" 0.75\n", f" {thrust}\n"))
    edit(rotor, NacYaw=yaw)
    edit(folder / "case.fstf", Mod_Wake=model, **settings)
    clusterfarm(folder / "case.fstf")
    return folder


def section(work, model, thrust, yaw):
    """The example's wake at 5 D: y and z from the hub in diameters, and u over the wind."""
    folder = run(work, model, thrust, yaw)
    ys, zs, speeds = last_slice(folder, "YZ")
    middle = slice((len(ys) - len(zs)) // 2, (len(ys) + len(zs)) // 2)
    return [y / DIAMETER for y in ys[middle]], [(z - HUB) / DIAMETER for z in zs], [[u / WIND for u in row[middle]] for row in speeds]


def aligned(_data, work, images):
    panels = []
    for thrust in (0.4, 0.7, 0.9):
        panel = Panel(f"Thrust coefficient {thrust}", "y/D", [-1, -0.5, 0, 0.5, 1], "u/U at 5 D", [0.2, 0.4, 0.6, 0.8, 1],
            limits=((-1, 1), (0.2, 1.05)))
        profiles = []
        for model, colour in MODELS.values():
            ys, zs, speeds = section(work, model, thrust, yaw=0)
            places, profile = zip(*((y, u) for y, u in zip(ys, speeds[zs.index(0)]) if abs(y) <= 1))
            profiles.append(profile)
            panel.line(places, profile, colour)
        print(f"Thrust coefficient {thrust}: mean relative difference {100 * fmean(abs(c - p) / p for p, c in zip(*profiles)):.1f} %")
        panels.append(panel)
    save(images / "curled-aligned.svg", panels, KEYS)


def kidney(_data, work, images):
    panels, levels, turn = [], [0.97, 0.92, 0.87, 0.82, 0.78, 0.74], [2 * pi * n / 48 for n in range(49)]
    for name, (model, _) in MODELS.items():
        ys, zs, speeds = section(work, model, thrust=0.75, yaw=30)
        deficits = [(y, 1 - u) for row in speeds for y, u in zip(ys, row)]
        print(f"At 30°, the {name} wake's centroid is at y = {sum(y * d for y, d in deficits) / sum(d for _, d in deficits):.2f} D")
        panel = Panel(f"{name.capitalize()} wake at 5 D", "y/D", [-1, 0, 1], "z/D", [-1, 0, 1], (300, 300),
            ((ys[0], ys[-1]), (zs[0], zs[-1])))
        panel.contours(ys, zs, speeds, levels)
        panels.append(panel.line([cos(pi / 6) * cos(a) / 2 for a in turn], [sin(a) / 2 for a in turn], INK, width=1))
    save(images / "curled-kidney.svg", panels, shade_keys(levels, " U"))


def yaw_sweep(_data, work, images):
    yaws, sweeps = range(-30, 31, 10), []
    for name, (model, _) in MODELS.items():
        powers = []
        for yaw in yaws:
            folder = run(work, model, 0.75, yaw, DT_Low=2)
            first, second = (means(folder / f"case.T{n}.out", start=230)["GenPwr"] / 1000 for n in (1, 2))
            powers.append((first, second, first + second))
        print(f"Yaw sweep, {name}:", *(f"{yaw}° {100 * (row[2] / powers[yaws.index(0)][2] - 1):+.1f} %" for yaw, row in zip(yaws, powers)))
        sweeps.append(zip(*powers))
    panels = []
    for title, polar, curled in zip(("Turbine 1", "Turbine 2", "Both"), *sweeps):
        ticks = [n / 5 for n in range(floor(5 * min(polar + curled)), ceil(5 * max(polar + curled)) + 1)]
        panels.append(Panel(title, "yaw of turbine 1 (deg)", yaws, "power (MW)", ticks).line(yaws, polar, ORANGE).line(yaws, curled, BLUE))
    save(images / "curled-sweep.svg", panels, KEYS)
