"""The mean wake of one 5-MW rotor, against large-eddy simulations."""
from math import cos, radians, sin
from statistics import fmean

from cases import clusterfarm, edit, init, means, measurements
from plots import BLUE, INK, Panel, save

DIAMETER, HUB, WIND, THRUST, START = 126, 90, 8, 0.79, 200
DISTANCES, ANGLES = {"2p5": 2.5, "5": 5, "7p5": 7.5}, range(-22, 23)


def wake(work, intensity):
    """The mean speed over the free stream's on each arc, from an hour behind a uniformly loaded disk."""
    curves = work / "disk.csv"
    curves.write_text(f"wind,power,thrust\n0,0,{THRUST}\n8,1800,{THRUST}\n30,5000,{THRUST}\n")
    deck = init(work / "les", "--no-slices", turbine=curves, diameter=DIAMETER, hub_height=HUB, rows=1, columns=1, wind=WIND,
                ti=intensity, shear=intensity, tmax=START + 3600, wake_length=10)
    points = [(DIAMETER * (2 + d * cos(radians(a))), DIAMETER * d * sin(radians(a)), HUB) for d in DISTANCES.values() for a in ANGLES]
    x, y, z = (", ".join(f"{value:.2f}" for value in axis) for axis in zip(*points))
    numbers = range(1, len(points) + 1)
    edit(deck, [f"W{n}VAmbX, W{n}VDisX" for n in numbers], NWindVel=len(points), WindVelX=x, WindVelY=y, WindVelZ=z)
    clusterfarm(deck)
    mean = means(deck.with_suffix(".out"), START)
    speeds = [mean[f"W{n}VDisX"] / mean[f"W{n}VAmbX"] for n in numbers]
    return [speeds[n:n + len(ANGLES)] for n in range(0, len(speeds), len(ANGLES))]


def single_wake(data, work, images):
    panels = []
    for name, total_intensity in (("low", 0.04), ("high", 0.128)):
        for (label, distance), computed in zip(DISTANCES.items(), wake(work, total_intensity / 0.8)):
            simulated = [row[1] for row in measurements(data / f"NREL-5MW_TI{name}_LES_{label}D.dat") if row[0] in ANGLES]
            inside = [abs(a - b) for angle, a, b in zip(ANGLES, computed, simulated) if distance * abs(sin(radians(angle))) <= 1]
            title = f"Total intensity {100 * total_intensity:g} %, {distance:g} D"
            print(f"{title}: least speed {min(computed):.2f}, LES {min(simulated):.2f}; mean absolute error within 1 D {fmean(inside):.3f}")
            panel = Panel(title, "angle on the arc (deg)", [-20, -10, 0, 10, 20], "speed over the free stream's", [0.4, 0.6, 0.8, 1],
                          limits=((-23, 23), (0.3, 1.1)))
            panels.append(panel.line(ANGLES, computed, BLUE).dots(ANGLES, simulated, radius=1.8))
    save(images / "les-wake.svg", panels, [("LES", INK), ("ClusterFarm", BLUE)])
