"""Answers flows with FLORIS and its default model, the Gauss-curl hybrid."""
from collections.abc import Iterable
from functools import cache

import numpy as np
from floris import FlorisModel
from floris.turbine_library import build_cosine_loss_turbine_dict

from flows import Answers, Flow, Rotor

AIR_DENSITY = 1.225


@cache
def _model(rotor: Rotor) -> FlorisModel:
    rows = [[float(word) for word in line.split(",")] for line in rotor.table().splitlines()[1:] if line.strip()]
    wind, power, thrust = (list(column) for column in zip(*rows, strict=True))
    turbine = build_cosine_loss_turbine_dict(
        {"wind_speed": wind, "power": power, "thrust_coefficient": thrust}, "curves", hub_height=rotor.hub_height,
        rotor_diameter=rotor.diameter, ref_air_density=AIR_DENSITY)
    model = FlorisModel("defaults")
    model.set(turbine_type=[turbine], reference_wind_height=rotor.hub_height, air_density=AIR_DENSITY)
    return model


def _answer(flow: Flow) -> list[float]:
    model = _model(flow.rotor)
    x, y = zip(*flow.places, strict=True)
    model.reset_operation()
    model.set(
        layout_x=x, layout_y=y, wind_speeds=[flow.wind], wind_directions=[flow.direction], turbulence_intensities=[flow.intensity],
        wind_shear=flow.intensity, yaw_angles=np.array([flow.yaws or [0] * len(x)], dtype=float))
    if flow.points:
        behind, aside = np.array(flow.points).T
        return [speed / flow.wind for speed in model.sample_flow_at_points(behind, aside, np.full(len(behind), flow.rotor.hub_height))[0]]
    model.run()
    return list(model.get_turbine_powers()[0] / 1000)


def floris(flows: Iterable[Flow]) -> Answers:
    """Runs the flows."""
    return {flow: _answer(flow) for flow in dict.fromkeys(flows)}
