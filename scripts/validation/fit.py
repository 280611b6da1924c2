"""Fits constants of the calibrated physics to sets of data, with the program itself."""
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from flows import DataSet, mean_absolute
from program import Program

Errors = list[NDArray[np.float64]]
PROBE, STRIDE = 0.1, 0.2  # in a constant's logarithm: the step that finds the slopes, and the longest step of a round


def fit(sets: Sequence[DataSet], program: Program, start: Mapping[str, float], rounds: int) -> dict[str, float]:
    """
    Lowers the sum over the sets of (mean absolute error / aim)⁴, in which the worst set counts most.

    The turbulence is the same in every run, so the errors are smooth in the constants. A round runs all cases once for each constant,
    finds the best step in the errors' linear model, and keeps it if the program agrees that it is better.
    """
    def errors(constants: Mapping[str, float]) -> Errors:
        answers = replace(program, constants={**program.constants, **constants})(flow for data in sets for flow in data.flows)
        found = [np.array(data.errors(answers)) for data in sets]
        print(*(f"{name}={value:g}" for name, value in constants.items()), "gives", *(f"{mean_absolute(e):.4f}" for e in found), flush=True)
        return found

    def cost(found: Errors) -> float:
        return sum((mean_absolute(values) / (data.aim or 1)) ** 4 for data, values in zip(sets, found, strict=True))

    def best_step(here: Errors, probed: list[Errors]) -> NDArray[np.float64]:
        slopes = [(np.array(moved).T - base[:, None]) / PROBE for base, *moved in zip(here, *probed, strict=True)]
        return np.array(minimize(
            lambda step: cost([base + slope @ step for base, slope in zip(here, slopes, strict=True)]), np.zeros(len(probed)),
            method="Powell", bounds=[(-STRIDE, STRIDE)] * len(probed)).x)

    print("The errors of:", "; ".join(data.name for data in sets))
    best = dict(start)
    least = errors(best)
    for _ in range(rounds):
        step = best_step(least, [errors({**best, name: value * np.exp(PROBE)}) for name, value in best.items()])
        for share in (1, 0.5):
            trial = {name: float(f"{value * np.exp(share * change):.3g}") for (name, value), change in zip(best.items(), step, strict=True)}
            if cost(found := errors(trial)) < cost(least):
                best, least = trial, found
                break
        else:
            break
    return best
