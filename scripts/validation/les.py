"""The mean wake of one rotor, against large-eddy simulations and a lidar."""
import csv
from collections.abc import Sequence
from dataclasses import dataclass
from math import cos, radians, sin
from pathlib import Path

from flows import Answers, DataSet, Flow, Rotor, mean_absolute, read_columns

START, AVERAGED, WIDEST = 200, 3600, 22  # the times (s), and the largest angle on an arc (deg)


@dataclass(frozen=True)
class Arc:
    """Speeds over the free stream's at hub height, at one distance (diameters) and rising angles (deg)."""

    title: str
    distance: float
    angles: Sequence[float]
    speeds: Sequence[float]
    flow: Flow
    first: int
    """The place of its first point among the flow's."""

    def computed(self, answers: Answers) -> Sequence[float]:
        """The same from a model."""
        return answers[self.flow][self.first:self.first + len(self.angles)]

    def errors(self, answers: Answers) -> list[float]:
        """The differences within a diameter of the axis."""
        return [a - b for angle, a, b in zip(self.angles, self.computed(answers), self.speeds, strict=True)
                if self.distance * abs(sin(radians(angle))) <= 1]


def arcs_as_set(name: str, arcs: Sequence[Arc], aim: float | None = None) -> DataSet:
    """The errors of some arcs, scaled so that each arc counts alike however many points it has."""
    def errors(answers: Answers) -> list[float]:
        each = [arc.errors(answers) for arc in arcs]
        return [error * sum(map(len, each)) / (len(each) * len(arc)) for arc in each for error in arc]

    return DataSet(name, [arc.flow for arc in arcs], errors, aim)


def describe(arc: Arc, answers: Answers) -> str:
    """A line on one arc."""
    return (f"{arc.title}: least speed {min(arc.computed(answers)):.2f}, reference {min(arc.speeds):.2f}; "
            f"mean absolute error within 1 D {mean_absolute(arc.errors(answers)):.3f}")


def _arcs(files: Sequence[Path], rotor: Rotor, wind: float, total_intensity: float, seed: int, unit: float, column: int = 1) -> list[Arc]:
    """Each file's name ends in its distance, in a unit (m), such as 2p5D."""
    tables = [(float(file.stem.rsplit("_", 1)[1][:-1].replace("p", ".")), [row for row in read_columns(file) if abs(row[0]) <= WIDEST])
              for file in files]
    tables.sort()
    points = tuple((unit * d * cos(radians(row[0])), unit * d * sin(radians(row[0]))) for d, rows in tables for row in rows)
    flow = Flow(rotor, wind, total_intensity / 0.8, START, AVERAGED, seed=1 + 1000 * seed, points=points)
    return [
        Arc(f"Total intensity {100 * total_intensity:g} %, {distance:g} D", distance, [row[0] for row in rows],
            [row[column] for row in rows], flow, sum(len(earlier) for _, earlier in tables[:n]))
        for n, (distance, rows) in enumerate(tables)]


def nrel_5mw(data: Path, seed: int = 0) -> list[Arc]:
    """A uniformly loaded disk of the NREL 5-MW turbine's size, in weak and in strong turbulence."""
    return [arc for name, intensity in (("low", 0.04), ("high", 0.128))
            for arc in _arcs(list(data.glob(f"NREL-5MW_TI{name}_LES_*D.dat")), Rotor(126, 90, 0.79), 8, intensity, seed, 126)]


def listed(folder: Path, kind: str, seed: int = 0, unit: float | None = None, column: int = 1) -> list[Arc]:
    """The arcs of a kind, such as LES, for each case in a folder's conditions.csv."""
    with (folder / "conditions.csv").open() as file:
        cases = list(csv.DictReader(file))
    return [arc for case in cases for arc in _arcs(
        list(folder.glob(f"{case['case']}_{kind}_*D.dat")),
        Rotor(float(case["diameter"]), float(case["hub_height"]), float(case["thrust_coefficient"])),
        float(case["wind"]), float(case["total_intensity"]), seed, unit or float(case["diameter"]), column)]
