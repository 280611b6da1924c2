"""What is asked of a model, and the sets of data against which its answers are scored."""
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean


@dataclass(frozen=True)
class Rotor:
    """A turbine's size (m), and its table of wind, power (kW) and thrust coefficient, or else a constant coefficient."""

    diameter: float
    hub_height: float
    curves: Path | float

    def table(self) -> str:
        """The table as CSV."""
        if isinstance(self.curves, Path):
            return self.curves.read_text(encoding="utf-8-sig")
        # Only the wake of such a disk is asked for, so any plausible power does.
        return "wind,power_kW,thrust\n" + "".join(f"{wind},{wind * self.diameter ** 2 / 100},{self.curves}\n" for wind in (0, 8, 30))


@dataclass(frozen=True)
class Flow:
    """One farm in one wind. The answer is each turbine's mean power or, if there are points, their mean speed over the free stream's."""

    rotor: Rotor
    wind: float
    intensity: float
    """The streamwise one. It is the shear's exponent too: in neutral air both are about 1/ln(z/z0)."""
    start: float
    averaged: float
    """The time (s) over which the answer is averaged, from `start` on."""
    seed: int = 1
    coarsening: float = 1
    direction: float = 270
    places: tuple[tuple[float, float], ...] = ((0, 0),)
    yaws: tuple[float, ...] = ()
    points: tuple[tuple[float, float], ...] = ()
    """At hub height, downwind and to the left of a lone turbine (m)."""


Answers = Mapping[Flow, Sequence[float]]
Model = Callable[[Iterable[Flow]], Answers]


@dataclass(frozen=True)
class DataSet:
    """Measurements, the flows that they need, and the errors of a model's answers to those."""

    name: str
    flows: Sequence[Flow]
    errors: Callable[[Answers], list[float]]
    aim: float | None = None
    """For a set that the constants are fitted to, the mean absolute error that weighs it against the others."""


def mean_absolute(errors: Iterable[float]) -> float:
    """The mean absolute error."""
    return fmean(map(abs, errors))


def read_columns(path: Path) -> list[list[float]]:
    """The rows of numbers of a data file."""
    return [[float(word) for word in line.split()] for line in path.read_text().splitlines() if line.strip() and line[0] != "#"]
