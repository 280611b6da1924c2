"""Answers flows with ClusterFarm, through its command line."""
import os
import shutil
from collections import defaultdict
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import mkdtemp

from cases import clusterfarm, edit, init, means
from flows import Answers, Flow

UPWIND = 2  # the diameters between the start of a new case's domain and its first turbine


@dataclass
class Program:
    """One physics. Flows that differ only in yaw share a case, and so their turbulence."""

    physics: str
    work: Path
    constants: Mapping[str, float] = field(default_factory=dict)
    """Those of the calibrated physics, by name without `Calibrated_`."""
    kept: dict[Flow, Path] | None = None
    """If given, the cases stay on disk, for runs with other constants."""

    def __call__(self, flows: Iterable[Flow]) -> Answers:
        """Runs the flows, a case on each core."""
        cases: dict[Flow, list[Flow]] = defaultdict(list)
        for flow in dict.fromkeys(flows):
            cases[replace(flow, yaws=(0,) * len(flow.yaws))].append(flow)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return {flow: answer for found in pool.map(self._run, cases, cases.values()) for flow, answer in found.items()}

    def _run(self, case: Flow, flows: list[Flow]) -> Answers:
        deck = (self.kept or {}).get(case) or self._write(case)
        lines = [line for line in deck.read_text().splitlines() if not any(f" Calibrated_{name} " in line for name in self.constants)]
        lines += [f"{value} Calibrated_{name} - set by the validation" for name, value in self.constants.items()]
        deck.write_text("\n".join(lines) + "\n")
        answers = {flow: self._answer(deck, flow) for flow in flows}
        if self.kept is None:
            shutil.rmtree(deck.parent.parent)
        else:
            self.kept[case] = deck
        return answers

    def _write(self, flow: Flow) -> Path:
        folder, rotor = Path(mkdtemp(dir=self.work)), flow.rotor
        (folder / "curves.csv").write_text(rotor.table())

        # Turbines that are to be yawed each get a yaw of their own here, and with it a file of their own.
        rows = [f"{x},{y}" + (f",{n / 1000}" if flow.yaws else "") for n, (x, y) in enumerate(flow.places, 1)]
        (folder / "layout.csv").write_text("\n".join(["x,y,yaw" if flow.yaws else "x,y", *rows]) + "\n")
        deck: Path = init(
            folder / "case", "--no-slices", physics=self.physics, layout=folder / "layout.csv", turbine=folder / "curves.csv",
            diameter=rotor.diameter, hub_height=rotor.hub_height, wind=flow.wind, direction=flow.direction, ti=flow.intensity,
            shear=flow.intensity, seed=flow.seed, coarsen=flow.coarsening, tmax=flow.start + flow.averaged)
        if flow.points:
            axes = zip(*((UPWIND * rotor.diameter + x, y, rotor.hub_height) for x, y in flow.points), strict=True)
            x, y, z = (", ".join(f"{value:.2f}" for value in axis) for axis in axes)
            channels = [f"W{n}VAmbX, W{n}VDisX" for n in range(1, len(flow.points) + 1)]
            edit(deck, channels, NWindVel=len(flow.points), WindVelX=x, WindVelY=y, WindVelZ=z)
        return deck

    @staticmethod
    def _answer(deck: Path, flow: Flow) -> list[float]:
        files = [line.split('"')[1] for line in deck.read_text().splitlines() if '"turbine/' in line]
        for file, yaw in zip(files, flow.yaws, strict=False):
            edit(deck.parent / file, NacYaw=yaw)
        clusterfarm(deck, "--threads", 1)
        if flow.points:
            mean = means(deck.with_suffix(".out"), flow.start)
            return [mean[f"W{n}VDisX"] / mean[f"W{n}VAmbX"] for n in range(1, len(flow.points) + 1)]
        return [means(deck.with_suffix(f".T{n}.out"), flow.start)["GenPwr"] for n in range(1, len(flow.places) + 1)]
