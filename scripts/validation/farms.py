"""Row power at Horns Rev 1 and Lillgrund, against measurements."""
import csv
from math import dist, isnan, nan
from statistics import NormalDist, fmean

from cases import clusterfarm, init, means, measurements
from plots import BLUE, INK, Panel, save

BIN, AVERAGED, COARSENING = 2.5, 600, 2  # half the width of a measured bin (deg), the period averaged (s), and the grid's factor
LILLGRUND_ROWS = {"B": ((207, 222), [15, 14, 13, 12, 11, 10, 9, 8]), "D": ((207, 222), [30, 29, 28, None, 27, 26, 25, 24]),
                  "6": ((105, 120), [3, 10, 18, 26, 33, 38, 43, 47]), "4": ((105, 120), [5, 12, 20, None, None, 40, 45])}


class Farm:
    """Runs each wind direction once, with a seed of its own."""

    def __init__(self, data, work, name, total_intensity, start, **options):
        intensity = total_intensity / 0.8
        self.work, self.start, self.powers = work / name, start, {}
        # In neutral air both the shear exponent and the streamwise intensity are about 1/ln(z/z0).
        self.options = dict(layout=data / f"{name}_layout.csv", turbine=data / f"{name}_curves.csv", ti=intensity, shear=intensity,
                            tmax=start + AVERAGED, coarsen=COARSENING, **options)
        with self.options["layout"].open() as file:
            self.places = {int(row["turbine"]): (float(row["easting_m"]), float(row["northing_m"])) for row in csv.DictReader(file)}

    def power(self, turbine, direction):
        if direction not in self.powers:
            clusterfarm(init(self.work, "--no-slices", direction=direction, seed=direction, **self.options))
            self.powers[direction] = {n: means(self.work / f"case.T{n}.out", self.start)["GenPwr"] for n in self.places}
        return self.powers[direction][turbine]

    def binned_power(self, turbine, centre, deviation, offsets):
        """The mean over the true directions of a measured bin, which is the bin blurred by a Gaussian error.

        An offset whose mirror image is not listed stands for both.
        """
        error = NormalDist(0, deviation)
        weights = [(error.cdf(offset + BIN) - error.cdf(offset - BIN)) * (1 if -offset in offsets else 2) for offset in offsets]
        return fmean([self.power(turbine, centre + offset) for offset in offsets], weights)


def compare(title, computed, measured):
    """A panel of power over the first turbine's, and the errors of the others."""
    computed, measured = ([value / row[0] for value in row] for row in (computed, measured))
    places = range(1, len(measured) + 1)
    panel = Panel(title, "place in the row", places, "power over the first's", [0, 0.2, 0.4, 0.6, 0.8, 1],
                  size=(400, 220) if len(places) > 8 else (170, 150), limits=((0.5, len(places) + 0.5), (0, 1.1)))
    errors = [a - b for a, b in zip(computed[1:], measured[1:]) if not isnan(a - b)]
    print(f"{title}: {summary(errors)}\n  computed", *(f"{v:.3f}" for v in computed), "\n  measured", *(f"{v:.3f}" for v in measured))
    return panel.line(places, computed, BLUE).dots(places, measured), errors


def summary(errors):
    return f"mean absolute error {fmean(map(abs, errors)):.3f}, mean error {fmean(errors):+.3f}"


def horns_rev(data, work, images):
    farm = Farm(data, work, "Hornsrev1", 0.056, start=840, diameter=80, hub_height=70, wind=8)
    columns = [range(8 * column + 2, 8 * column + 8) for column in range(10)]

    def deviation(turbine):  # grows with the distance from turbine 7, whose yaw gave the measured direction
        return 2.1 + 3.5e-4 * dist(farm.places[turbine], farm.places[7])

    computed = [fmean(farm.binned_power(n, 270, deviation(n), (-8, -4, 0)) for n in column) for column in columns]
    measured = [row[1] for row in measurements(data / "Hornsrev1_WFdata_wd270_InnerRowMean.dat")]
    panel, _ = compare("Horns Rev 1, inner rows, 270°", computed, measured)
    exact = [fmean(farm.power(n, 270) for n in column) for column in columns]
    compare("Horns Rev 1, exactly 270°", exact, measured)
    panel.line(range(1, 11), [power / exact[0] for power in exact], "#9db8c9", width=1)
    save(images / "horns-rev.svg", [panel], [("measured", INK), ("ClusterFarm", BLUE), ("at exactly 270°", "#9db8c9")])


def lillgrund(data, work, images):
    farm = Farm(data, work, "Lillgrund", 0.048, start=480, diameter=92.6, hub_height=65, wind=9)
    panels, errors = [], []
    for row, (directions, turbines) in LILLGRUND_ROWS.items():
        for direction in directions:
            computed = [farm.binned_power(n, direction, 3.3, (-6, 0, 6)) if n else nan for n in turbines]
            measured = [line[1] for line in measurements(data / f"Lillgrund_WFdata_wd{direction}_Row{row}.dat")]
            panel, row_errors = compare(f"Row {row}, {direction}°", computed, measured)
            panels.append(panel)
            errors += row_errors
    print("Lillgrund:", summary(errors))
    save(images / "lillgrund.svg", panels, [("measured", INK), ("ClusterFarm", BLUE)], columns=4)
