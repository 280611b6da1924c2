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

# The bits of the program's leeway: what every turbine would obey now.
_YAW, _POWER_LIMIT, _PITCH_OFFSET, _RUNNING, _FOLLOW = 1, 2, 4, 8, 16

# A value that the program must judge, whatever its leeway.
_DOUBTFUL = 32


class Command:
    """For each setting a list by turbine, or None if it leaves them all alone."""

    def __init__(
        self, count: int, yaw: Setting[Yaw], power_limit: Setting[float], pitch_offset: Setting[float], running: Setting[bool],
    ) -> None:
        self._needs = 0
        yaws, follows = _each("yaw", yaw, count), None
        if yaws is not None and any(isinstance(value, str) for value in yaws):
            follows = [isinstance(value, str) and value == "wind" for value in yaws]
            yaws = [None if follow else value for follow, value in zip(follows, yaws, strict=True)]
            self._needs |= _FOLLOW
        flags = _each("running", running, count)
        self._needs |= 0 if flags is None else _RUNNING
        self.request: tuple[object, ...] = (
            "command", follows,
            self._numbers("yaw", yaws, _YAW, -360, 360),
            self._numbers("power_limit", _each("power_limit", power_limit, count), _POWER_LIMIT, 0, math.inf),
            self._numbers("pitch_offset", _each("pitch_offset", pitch_offset, count), _PITCH_OFFSET, -90, 90),
            None if flags is None else [_flag(value) for value in flags],
        )

    def is_within(self, leeway: int) -> bool:
        """Whether the program is sure to obey."""
        return self._needs & ~leeway == 0

    def _numbers(self, name: str, values: list[object] | None, bit: int, least: float, most: float) -> list[float | None] | None:
        if values is None:
            return None
        # Asking whether a value is a numbers.Real takes ten times as long as this.
        plain = [float(value) if type(value) is float or type(value) is int else _number(name, value) for value in values]
        for value in plain:
            if value is not None:
                self._needs |= bit if least <= value <= most else _DOUBTFUL
                if math.isnan(value):
                    raise ValueError(f"{name} holds NaN; give a number, or None to leave a turbine alone")
        return plain


def _each(name: str, setting: object, count: int) -> list[object] | None:
    if setting is None:
        return None
    if isinstance(setting, np.ndarray):
        setting = setting.tolist()
    if not isinstance(setting, list):
        if isinstance(setting, dict | set):
            raise TypeError(f"{name} is a {type(setting).__name__}; give a list in the turbines' order")
        if isinstance(setting, str | float | int) or not isinstance(setting, Iterable):
            return [setting] * count
    values = list(setting)
    if len(values) != count:
        raise ValueError(f"{name} has {len(values)} values for {count} turbines; give one for each, and None to leave one alone")
    return values


def _number(name: str, value: object) -> float | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        others = ' or "wind"' if name == "yaw" else ""
        raise TypeError(f"{name} holds {value!r}; give a number{others}, or None to leave a turbine alone")
    return float(value)


def _flag(value: object) -> bool | None:
    if value is None:
        return None
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"running holds {value!r}; give True, False, or None to leave a turbine alone")
    return bool(value)
