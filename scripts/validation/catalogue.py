"""The public data as sets, and which of them the constants are fitted to."""
from collections.abc import Iterator
from pathlib import Path

import farms
import les
import runs
from flows import DataSet

SOWFA_ROTOR = 126, 90


def public(data: Path, coarsening: float, seed: int) -> Iterator[DataSet]:
    """Those with an aim are fitted. Folders that are not there are left out."""
    yield farms.rows_as_set("Horns Rev 1", [farms.horns_rev(data, coarsening, seed)], aim=0.06)
    yield farms.rows_as_set("Horns Rev 1, from both sides", [farms.horns_rev(data, coarsening, seed, (-8, -4, 0, 4, 8))])
    yield farms.rows_as_set("Lillgrund", farms.lillgrund(data, coarsening, seed), aim=0.06)
    yield les.arcs_as_set("NREL 5-MW wake, LES", les.nrel_5mw(data, seed), aim=0.03)
    if (folder := data / "single-nordtank").is_dir():
        yield les.arcs_as_set("Nordtank wake, LES", les.listed(folder, "LES", seed, unit=40))
        yield les.arcs_as_set("Nordtank wake, lidar", les.listed(folder, "data", seed, unit=40, column=2))
    if (folder := data / "single-wieringermeer").is_dir():
        yield les.arcs_as_set("Wieringermeer wakes, LES", les.listed(folder, "LES", seed))
    if (folder := data / "sowfa-small").is_dir():
        table = runs.read_runs(folder, *SOWFA_ROTOR, coarsening, seed)
        for name, scored, aim in (("waked over free power", runs.unyawed, 0.04), ("gain from yaw", runs.gains, 0.025)):
            yield scored(f"SOWFA, {name}", table)
            yield scored(f"SOWFA at 8.4 m/s, {name}", [run for run in table if _is_fitted(run)], aim)
            yield scored(f"SOWFA's other runs, {name}", [run for run in table if not _is_fitted(run)])


def own(folder: Path, diameter: float, hub_height: float, coarsening: float, seed: int) -> Iterator[DataSet]:
    """A user's farm, all of which is fitted. The aims are those of the SOWFA runs."""
    table = runs.read_runs(folder, diameter, hub_height, coarsening, seed)
    yield runs.unyawed("Waked over free power", table, aim=0.04)
    yield runs.gains("Gain from yaw", table, aim=0.025)


def _is_fitted(run: runs.Run) -> bool:
    """The pairs in the two winds of 8.4 m/s, and the rows of three in the less turbulent one."""
    return round(run.flow.wind, 1) == 8.4 and len(run.powers) <= (3 if run.flow.intensity < 0.07 else 2)
