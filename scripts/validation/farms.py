"""Row power at Horns Rev 1 and Lillgrund, against measurements."""
import csv
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import dist, isnan, nan
from pathlib import Path
from statistics import NormalDist, fmean

from flows import Answers, DataSet, Flow, Rotor, read_columns

BIN, AVERAGED = 2.5, 600  # half the width of a measured bin (deg), and the period averaged (s)
LILLGRUND_ROWS: dict[str, tuple[tuple[int, int], list[int | None]]] = {
    "B": ((207, 222), [15, 14, 13, 12, 11, 10, 9, 8]), "D": ((207, 222), [30, 29, 28, None, 27, 26, 25, 24]),
    "6": ((105, 120), [3, 10, 18, 26, 33, 38, 43, 47]), "4": ((105, 120), [5, 12, 20, None, None, 40, 45])}


@dataclass(frozen=True)
class Row:
    """The measured power along a row, in one bin of directions."""

    title: str
    flows: Mapping[int, Flow]
    """By their direction's offset from the bin's centre. One whose mirror image is not listed stands for both."""
    places: Sequence[Sequence[tuple[int, float]]]
    """For each place its turbines, from 1, each with the deviation of the true direction (deg). A gap has none."""
    powers: Sequence[float]

    def measured(self) -> list[float]:
        """The power at each place over the first's."""
        return [power / self.powers[0] for power in self.powers]

    def computed(self, answers: Answers) -> list[float]:
        """The same from a model."""
        powers = [fmean(self._binned(answers, *turbine) for turbine in place) if place else nan for place in self.places]
        return [power / powers[0] for power in powers]

    def errors(self, answers: Answers) -> list[float]:
        """The differences behind the first place."""
        return [a - b for a, b in zip(self.computed(answers)[1:], self.measured()[1:], strict=True) if not isnan(a - b)]

    def _binned(self, answers: Answers, turbine: int, deviation: float) -> float:
        """The mean over the true directions of a measured bin, which is the bin blurred by a Gaussian error."""
        error = NormalDist(0, deviation)
        weights = [(error.cdf(offset + BIN) - error.cdf(offset - BIN)) * (1 if -offset in self.flows else 2) for offset in self.flows]
        return fmean([answers[flow][turbine - 1] for flow in self.flows.values()], weights)


def rows_as_set(name: str, rows: Sequence[Row], aim: float | None = None) -> DataSet:
    """The errors of some rows."""
    flows = [flow for row in rows for flow in row.flows.values()]
    return DataSet(name, flows, lambda answers: [error for row in rows for error in row.errors(answers)], aim)


def _farm(data: Path, name: str, diameter: float, hub_height: float, wind: float, total_intensity: float, start: float) -> Flow:
    with (data / f"{name}_layout.csv").open() as file:
        places = tuple((float(row["easting_m"]), float(row["northing_m"])) for row in csv.DictReader(file))
    return Flow(Rotor(diameter, hub_height, data / f"{name}_curves.csv"), wind, total_intensity / 0.8, start, AVERAGED, places=places)


def _around(farm: Flow, centre: int, offsets: Sequence[int], coarsening: float, seed: int) -> dict[int, Flow]:
    """Each direction has a seed of its own."""
    return {n: replace(farm, direction=centre + n, seed=centre + n + 1000 * seed, coarsening=coarsening) for n in offsets}


def horns_rev(data: Path, coarsening: float = 2, seed: int = 0, offsets: Sequence[int] = (-8, -4, 0)) -> Row:
    """The mean of the inner six rows. The direction's error grows with the distance from turbine 7, whose yaw gave it."""
    farm = _farm(data, "Hornsrev1", 80, 70, 8, 0.056, start=840)
    places = [[(n, 2.1 + 3.5e-4 * dist(farm.places[n - 1], farm.places[6])) for n in range(8 * column + 2, 8 * column + 8)]
              for column in range(10)]
    powers = [line[1] for line in read_columns(data / "Hornsrev1_WFdata_wd270_InnerRowMean.dat")]
    return Row("Horns Rev 1, inner rows, 270°", _around(farm, 270, offsets, coarsening, seed), places, powers)


def lillgrund(data: Path, coarsening: float = 2, seed: int = 0) -> list[Row]:
    """Two rows with the wind from the south-west, and then two from the south-east, each along the row and 15° across it."""
    farm = _farm(data, "Lillgrund", 92.6, 65, 9, 0.048, start=480)
    return [
        Row(f"Row {row}, {direction}°", _around(farm, direction, (-6, 0, 6), coarsening, seed), [[(n, 3.3)] if n else [] for n in turbines],
            [line[1] for line in read_columns(data / f"Lillgrund_WFdata_wd{direction}_Row{row}.dat")])
        for row, (directions, turbines) in LILLGRUND_ROWS.items() for direction in directions]
