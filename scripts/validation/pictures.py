"""Prints and draws the rows and the wake of docs/validation.md, with both physics."""
from collections.abc import Sequence
from pathlib import Path

import farms
import les
from flows import Answers, Flow, mean_absolute
from plots import BLUE, INK, ORANGE, Panel, save
from program import Program

COLOURS = {"fastfarm": BLUE, "calibrated": ORANGE}


def horns_rev(data: Path, work: Path, images: Path) -> None:
    """One panel."""
    save(images / "horns-rev.svg", _rows([farms.horns_rev(data)], work), [("measured", INK), *COLOURS.items()])


def lillgrund(data: Path, work: Path, images: Path) -> None:
    """A panel for each row and direction."""
    save(images / "lillgrund.svg", _rows(farms.lillgrund(data), work), [("measured", INK), *COLOURS.items()], columns=4)


def single_wake(data: Path, work: Path, images: Path) -> None:
    """A panel for each intensity and distance."""
    arcs, panels = les.nrel_5mw(data), []
    answers = _answers([arc.flow for arc in arcs], work)
    for arc in arcs:
        panel = Panel(arc.title, "angle on the arc (deg)", [-20, -10, 0, 10, 20], "speed over the free stream's", [0.4, 0.6, 0.8, 1],
                      limits=((-23, 23), (0.3, 1.1)))
        for physics, found in answers.items():
            print(f"{physics}: {les.describe(arc, found)}")
            panel.line(arc.angles, arc.computed(found), COLOURS[physics])
        panels.append(panel.dots(arc.angles, arc.speeds, radius=1.8))
    save(images / "les-wake.svg", panels, [("LES", INK), *COLOURS.items()])


def _answers(flows: Sequence[Flow], work: Path) -> dict[str, Answers]:
    return {physics: Program(physics, work)(flows) for physics in COLOURS}


def _rows(rows: Sequence[farms.Row], work: Path) -> list[Panel]:
    answers, panels = _answers([flow for row in rows for flow in row.flows.values()], work), []
    for row in rows:
        places = range(1, len(row.powers) + 1)
        panel = Panel(row.title, "place in the row", places, "power over the first's", [0, 0.2, 0.4, 0.6, 0.8, 1],
                      size=(400, 220) if len(places) > 8 else (170, 150), limits=((0.5, len(places) + 0.5), (0, 1.1)))
        print(f"{row.title}\n  {'measured':10}", *(f"{value:.3f}" for value in row.measured()))
        for physics, found in answers.items():
            print(f"  {physics:10}", *(f"{v:.3f}" for v in row.computed(found)), f"error {mean_absolute(row.errors(found)):.3f}")
            panel.line(places, row.computed(found), COLOURS[physics])
        panels.append(panel.dots(places, row.measured()))
    return panels
