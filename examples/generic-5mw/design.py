#!/usr/bin/env python3
"""Writes the blade, tower and aerofoil tables of the generic 5-MW turbine from the rules below.

Usage: design.py [FOLDER]. SI units throughout; angles are radians until they are printed.
"""
import sys
from math import acos, atan, cos, degrees, exp, pi, radians, sin, sqrt
from pathlib import Path

BLADES, TIP_RADIUS, HUB_RADIUS = 3, 63.0, 2.0
TIP_SPEED_RATIO, INDUCTION, DESIGN_ANGLE = 7.5, 0.3, radians(6)
ROOT_CHORD, MAX_CHORD, TIP_CHORD, MAX_TWIST, SHOULDER = 3.4, 5.0, 0.8, radians(14), 0.2
BLADE_LENGTH = TIP_RADIUS - HUB_RADIUS
TOWER_HEIGHT, TOWER_TOP_MASS = 87.5, 340e3
LIFT_SLOPE, ZERO_LIFT, STALL, STALL_WIDTH, MIN_DRAG, MOMENT = 6.3, radians(-3.5), radians(17), radians(2), 0.007, -0.08


def polar(alpha):
    """Lift, drag and moment: a thin aerofoil, blended into a flat plate by a logistic function of the incidence."""
    incidence = alpha - ZERO_LIFT
    stalled = 1 / (1 + exp((STALL - abs(incidence)) / STALL_WIDTH))
    attached = (LIFT_SLOPE * incidence, MIN_DRAG + 0.08 * incidence**2, MOMENT)
    plate = (1.1 * sin(2 * alpha) + 0.3 * sin(alpha) * cos(alpha) ** 8, 0.03 + 1.6 * sin(alpha) ** 2, -0.4 * sin(alpha))
    return [(1 - stalled) * a + stalled * p for a, p in zip(attached, plate)]


def planform(span):
    """Chord and twist at a fraction of the span: momentum theory for a uniform induction, with Prandtl's tip loss."""
    radius = HUB_RADIUS + max(span, SHOULDER) * BLADE_LENGTH
    speed_ratio = TIP_SPEED_RATIO * radius / TIP_RADIUS
    swirl = INDUCTION * (1 - INDUCTION) / speed_ratio**2
    inflow = atan((1 - INDUCTION) / (speed_ratio * (1 + swirl)))
    tip_loss = 2 / pi * acos(exp(-BLADES * (TIP_RADIUS - radius) / (2 * radius * sin(inflow))))
    loading = INDUCTION / (1 - INDUCTION) * tip_loss * sin(inflow) ** 2 / cos(inflow)
    chord = min(max(8 * pi * radius * loading / (BLADES * polar(DESIGN_ANGLE)[0]), TIP_CHORD), MAX_CHORD)
    if span < SHOULDER:
        chord = ROOT_CHORD + (chord - ROOT_CHORD) * sin(pi / 2 * span / SHOULDER) ** 2
    return chord, min(inflow - DESIGN_ANGLE, MAX_TWIST)


def blade_section(span):
    """Mass per length, and flapwise and edgewise stiffness, which fall smoothly from root to tip."""
    rest = 1 - span
    return 30 + 600 * rest**1.3, 1e7 + 1.6e10 * rest**4.2, 6e7 + 1.8e10 * rest**3


def tower_section(height):
    """Mass per length and stiffness of a steel tube whose diameter and wall taper linearly."""
    diameter, wall = 6.2 - 2.2 * height, 0.034 - 0.012 * height
    return 8300 * pi * diameter * wall, 210e9 * pi * diameter**3 * wall / 8


def solve(matrix, vector):
    """Gauss-Jordan elimination, for a positive definite matrix."""
    rows = [row + [value] for row, value in zip(matrix, vector)]
    for i in range(len(rows)):
        pivot = [value / rows[i][i] for value in rows[i]]
        rows = [pivot if j == i else [a - row[i] * b for a, b in zip(row, pivot)] for j, row in enumerate(rows)]
    return [row[-1] for row in rows]


def modes(length, mass, stiffness, tip_mass=0.0):
    """The two lowest (frequency, shape) of a cantilever, by Rayleigh-Ritz on x^2 ... x^6 and inverse iteration."""
    powers, points = range(2, 7), [(i + 0.5) / 400 for i in range(400)]

    def mean(weight, power):
        return sum(weight(x) * x**power for x in points) / len(points)

    def dot(a, b):
        return sum(x * y for x, y in zip(a, b))

    def times(matrix, vector):
        return [dot(row, vector) for row in matrix]

    m = [[length * mean(mass, p + q) + tip_mass for q in powers] for p in powers]
    k = [[p * (p - 1) * q * (q - 1) * mean(stiffness, p + q - 4) / length**3 for q in powers] for p in powers]
    found = []
    for _ in range(2):
        shape = [1.0, 0.0, 0.0, 0.0, 0.0]
        for _ in range(60):
            shape = solve(k, times(m, shape))
            for _, lower in found:
                share = dot(shape, times(m, lower)) / dot(lower, times(m, lower))
                shape = [a - share * b for a, b in zip(shape, lower)]
            shape = [a / sum(shape) for a in shape]
        found.append((sqrt(dot(shape, times(k, shape)) / dot(shape, times(m, shape))) / (2 * pi), shape))
    return found


def line(value, keyword, meaning, mark="-"):
    return f"{value!s:<14} {keyword:<14} {mark} {meaning}"


def table(names, units, rows):
    return ["".join(f"{cell:>13}" for cell in row) for row in [names.split(), units.split(), *rows]]


def shape_lines(keyword, name, mode):
    frequency, shape = mode
    rounded = [round(a, 4) for a in shape[:-1]]
    rounded.append(1 - sum(rounded))  # the deflection at the end must be exactly 1
    return [line(f"{a:.4f}", f"{keyword}({p})", f"{name} ({frequency:.2f} Hz): factor of x^{p}") for p, a in enumerate(rounded, 2)]


def heading(kind):
    return [f"--- {kind} ---", "Generic 5-MW turbine; written by design.py"]


def blade_structure():
    spans = [i / 20 for i in range(21)]
    flap, edge = (modes(BLADE_LENGTH, lambda x: blade_section(x)[0], lambda x, i=i: blade_section(x)[i]) for i in (1, 2))
    rows = [[f"{x:.2f}", f"{degrees(planform(x)[1]):.3f}", *(f"{v:.4E}" for v in blade_section(x))] for x in spans]
    return [
        *heading("ElastoDyn blade"), "--- Stations and damping ---", line(len(spans), "NBlInpSt", "Rows of the table"),
        *(line(1, name, "Damping (per cent of critical)") for name in ("BldFlDmp(1)", "BldFlDmp(2)", "BldEdDmp(1)")),
        "--- Factors ---", *(line(1, name, "Unscaled") for name in ("FlStTunr(1)", "FlStTunr(2)", "AdjBlMs", "AdjFlSt", "AdjEdSt")),
        "--- Sections ---", *table("BlFract StrcTwst BMassDen FlpStff EdgStff", "(-) (deg) (kg/m) (Nm^2) (Nm^2)", rows),
        "--- Mode shapes, at rest ---", *shape_lines("BldFl1Sh", "First flap", flap[0]),
        *shape_lines("BldFl2Sh", "Second flap", flap[1]), *shape_lines("BldEdgSh", "First edge", edge[0])]


def blade_aerodynamics():
    spans = [i / 10 for i in range(4)] + [0.3 + 0.7 * sin(pi / 2 * i / 12.5) / sin(pi / 2 * 12 / 12.5) for i in range(1, 13)]
    rows = [[f"{x * BLADE_LENGTH:.3f}", 0, 0, 0, f"{degrees(planform(x)[1]):.3f}", f"{planform(x)[0]:.3f}", 1 if x < SHOULDER else 2]
            for x in spans]
    return [*heading("AeroDyn blade"), "--- Nodes ---", line(len(spans), "NumBlNds", "Rows of the table"),
            *table("BlSpn BlCrvAC BlSwpAC BlCrvAng BlTwist BlChord BlAFID", "(m) (m) (m) (deg) (deg) (m) (-)", rows)]


def tower():
    heights = [i / 10 for i in range(11)]
    first, second = modes(TOWER_HEIGHT, lambda x: tower_section(x)[0], lambda x: tower_section(x)[1], TOWER_TOP_MASS)
    rows = [[f"{x:.1f}", *(f"{tower_section(x)[i]:.4E}" for i in (0, 1, 1))] for x in heights]
    factors = ("FAStTunr(1)", "FAStTunr(2)", "SSStTunr(1)", "SSStTunr(2)", "AdjTwMa", "AdjFASt", "AdjSSSt")
    return [
        *heading("ElastoDyn tower"), "--- Stations and damping ---", line(len(heights), "NTwInpSt", "Rows of the table"),
        *(line(1, f"Twr{way}Dmp({mode})", "Damping (per cent of critical)") for way in ("FA", "SS") for mode in (1, 2)),
        "--- Factors ---", *(line(1, name, "Unscaled") for name in factors),
        "--- Sections ---", *table("HtFract TMassDen TwFAStif TwSSStif", "(-) (kg/m) (Nm^2) (Nm^2)", rows),
        "--- Fore-aft mode shapes ---", *shape_lines("TwFAM1Sh", "First", first), *shape_lines("TwFAM2Sh", "Second", second),
        "--- Side-to-side mode shapes ---", *shape_lines("TwSSM1Sh", "First", first), *shape_lines("TwSSM2Sh", "Second", second)]


def aerofoil(name, angles, coefficients, unsteady):
    settings = [(1, "InterpOrd", "Linear interpolation"), (1, "NonDimArea", "Unused"), (0, "NumCoords", "No outline"),
                ('"unused"', "BL_file", "Unused"), (1, "NumTabs", "Tables"), (6, "Re", "Reynolds number (millions)"),
                (0, "UserProp", "Unused"), (bool(unsteady), "InclUAdata", "Whether dynamic-stall constants follow"),
                *unsteady, (len(angles), "NumAlf", "Rows of the table")]
    rows = [[angle, *(f"{round(c, 4) + 0.0:.4f}" for c in coefficients(radians(angle)))] for angle in angles]
    names, units, *body = table("Alpha Cl Cd Cm", "(deg) (-) (-) (-)", rows)
    return [f"! {name} of the generic 5-MW turbine; written by design.py", *(line(*setting, mark="!") for setting in settings),
            "!" + names[1:], "!" + units[1:], *body]


def stall_constants():
    """Separation is taken to set in one blending width before the middle of the blend."""
    onset = STALL - STALL_WIDTH
    return [(f"{value:.4g}", keyword, meaning) for value, keyword, meaning in [
        (degrees(ZERO_LIFT), "alpha0", "Zero lift (deg)"), (degrees(ZERO_LIFT + onset), "alpha1", "Positive stall (deg)"),
        (degrees(ZERO_LIFT - onset), "alpha2", "Negative stall (deg)"), (1, "eta_e", "Recovery factor"),
        (LIFT_SLOPE, "C_nalpha", "Slope of the normal force (1/rad)"), (LIFT_SLOPE * onset, "Cn1", "Critical normal force"),
        (-LIFT_SLOPE * onset, "Cn2", "The same, negative"), (MIN_DRAG, "Cd0", "Drag at zero lift"), (MOMENT, "Cm0", "Moment at zero lift")]]


def main(folder):
    angles = [*range(-180, -30, 10), *range(-30, 30), *range(30, 181, 10)]
    files = {
        "blade-structure.dat": blade_structure(), "blade-aerodynamics.dat": blade_aerodynamics(), "tower.dat": tower(),
        "cylinder.dat": aerofoil("Root cylinder", [-180, 0, 180], lambda alpha: (0, 0.6, 0), []),
        "aerofoil.dat": aerofoil("Aerofoil", angles, polar, stall_constants())}
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines) + "\n", encoding="ascii")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
