"""Turns the arguments of Farm.command into a request."""

import math
import numbers
from collections.abc import Iterable
from typing import Literal, TypeAlias, TypeVar

import numpy as np

T = TypeVar("T")

# One value for all turbines, or one for each. None leaves a turbine alone.
Setting: TypeAlias = Iterable[T | None] | T | None
Yaw = float | Literal["wind"]


def rows(
    count: int, yaw: Setting[Yaw], power_limit: Setting[float], pitch_offset: Setting[float], running: Setting[bool],
) -> list[tuple[bool, float | None, float | None, float | None, bool | None]]:
    """For each turbine: whether it is to follow the wind, and its four settings."""
    yaws = _each("yaw", yaw, count)
    follows = [isinstance(value, str) and value == "wind" for value in yaws]
    return list(zip(
        follows,
        [None if follow else _number("yaw", value, ' or "wind"') for follow, value in zip(follows, yaws, strict=True)],
        [_number("power_limit", value) for value in _each("power_limit", power_limit, count)],
        [_number("pitch_offset", value) for value in _each("pitch_offset", pitch_offset, count)],
        [_flag(value) for value in _each("running", running, count)],
        strict=True,
    ))


def _each(name: str, setting: object, count: int) -> list[object]:
    if isinstance(setting, np.ndarray):
        setting = setting.tolist()
    if isinstance(setting, dict | set):
        raise TypeError(f"{name} is a {type(setting).__name__}; give a list in the turbines' order")
    if isinstance(setting, str) or not isinstance(setting, Iterable):
        return [setting] * count
    values = list(setting)
    if len(values) != count:
        raise ValueError(f"{name} has {len(values)} values for {count} turbines; give one for each, and None to leave one alone")
    return values


def _number(name: str, value: object, others: str = "") -> float | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} holds {value!r}; give a number{others}, or None to leave a turbine alone")
    if math.isnan(value):
        raise ValueError(f"{name} holds NaN; give a number, or None to leave a turbine alone")
    return float(value)


def _flag(value: object) -> bool | None:
    if value is None:
        return None
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"running holds {value!r}; give True, False, or None to leave a turbine alone")
    return bool(value)
