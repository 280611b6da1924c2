"""Tables of every turbine's mean power in some winds and yaws: the simulations with SOWFA, or a farm of one's own."""
import csv
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import cos, radians, sin
from pathlib import Path
from statistics import fmean

from flows import Answers, DataSet, Flow, Rotor

COLUMNS = ("case", "wind", "intensity", "x_m", "y_m", "power_kW")
AVERAGED = 2000
SLOWEST, SETTLING = 0.7, 60  # a wake's speed over the wind's, and the time (s) allowed beyond its crossing


@dataclass(frozen=True)
class Run:
    """A flow, and the power of its turbines."""

    flow: Flow
    powers: Sequence[float]
    origin: str
    """What else sets runs apart, such as their precursor."""

    @property
    def setting(self) -> tuple[Flow, str]:
        """What runs share that differ only in yaw."""
        return replace(self.flow, yaws=()), self.origin


def read_runs(folder: Path, diameter: float, hub_height: float, coarsening: float = 2, seed: int = 0) -> list[Run]:
    """Reads runs.csv, with a row for each turbine of each case, and curves.csv. Columns direction, yaw_deg and precursor are optional."""
    path, cases = folder / "runs.csv", defaultdict(list)
    with path.open(encoding="utf-8-sig", newline="") as file:
        table = csv.DictReader(file)
        if missing := [name for name in COLUMNS if name not in (table.fieldnames or ())]:
            raise SystemExit(f"{path}:1: there is no column {missing[0]}; the table needs {', '.join(COLUMNS)}")
        for row in table:
            try:
                numbers = {name: float(row[name]) for name in (*COLUMNS[1:], "direction", "yaw_deg") if name in row}
            except (TypeError, ValueError):
                raise SystemExit(f"{path}:{table.line_num}: a number is missing or has a unit; give plain numbers") from None
            cases[row["case"], row.get("precursor", "")].append(numbers)

    runs, seeds = [], dict[Flow, int]()
    for (_, origin), rows in cases.items():
        flow = Flow(
            Rotor(diameter, hub_height, folder / "curves.csv"), rows[0]["wind"], rows[0]["intensity"], 0, AVERAGED, coarsening=coarsening,
            direction=rows[0].get("direction", 270), places=tuple((row["x_m"], row["y_m"]) for row in rows))
        along = [x for x, _ in _turned(flow)]
        flow = replace(
            flow, start=round((max(along) - min(along)) / (SLOWEST * flow.wind) + SETTLING),
            seed=seeds.setdefault(flow, len(seeds) + 1) + 1000 * seed, yaws=tuple(row.get("yaw_deg", 0) for row in rows))
        runs.append(Run(flow, [row["power_kW"] for row in rows], origin))
    return runs


def unyawed(name: str, runs: Sequence[Run], aim: float | None = None) -> DataSet:
    """The error of each waked turbine's power over the mean of the free ones, in the runs without yaw."""
    straight = [run for run in runs if not any(run.flow.yaws)]

    def errors(answers: Answers) -> list[float]:
        return [a - b for run in straight for a, b in zip(_shares(run.flow, answers[run.flow]), _shares(run.flow, run.powers), strict=True)]

    return DataSet(name, [run.flow for run in straight], errors, aim)


def gains(name: str, runs: Sequence[Run], aim: float | None = None) -> DataSet:
    """The error of the farm's power in each yawed run, over that of the same farm without yaw."""
    straight = {run.setting: run for run in runs if not any(run.flow.yaws)}
    pairs = [(run, straight[run.setting]) for run in runs if any(run.flow.yaws) and run.setting in straight]

    def errors(answers: Answers) -> list[float]:
        return [sum(answers[run.flow]) / sum(answers[base.flow]) - sum(run.powers) / sum(base.powers) for run, base in pairs]

    return DataSet(name, [run.flow for pair in pairs for run in pair], errors, aim)


def _turned(flow: Flow) -> list[tuple[float, float]]:
    """The turbines' places, downwind and to the left."""
    angle = radians(270 - flow.direction)
    return [(x * cos(angle) + y * sin(angle), y * cos(angle) - x * sin(angle)) for x, y in flow.places]


def _shares(flow: Flow, powers: Sequence[float]) -> list[float]:
    """A turbine is waked if it stands in a cone behind another, a diameter wide to each side at first and opening by 1 in 10."""
    places, diameter = _turned(flow), flow.rotor.diameter
    waked = [any(x - a > diameter and abs(y - b) < diameter + 0.1 * (x - a) for a, b in places) for x, y in places]
    free = fmean(power for power, is_waked in zip(powers, waked, strict=True) if not is_waked)
    return [power / free for power, is_waked in zip(powers, waked, strict=True) if is_waked]
