"""A Gymnasium environment around a farm. It needs the extra ``clusterfarm[gym]``."""

import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray

from ._farm import Farm, Snapshot

Array = NDArray[np.float32]

_COMMANDS = ("yaw", "power_limit", "pitch_offset")


class FarmEnv(gymnasium.Env[Array, Array]):
    """Episodes of one case. A reset draws one of several start times in the case's wind, and restores the farm as it was then.

    An observation has a row for each channel and a column for each turbine. An action has a row for each command, with values from
    -1 to 1 that span that command's range. The farm itself is ``env.farm``.
    """

    def __init__(
        self, case: str | os.PathLike[str], reward: Callable[[Farm], float], *,
        observations: Sequence[str] = ("GenPwr", "NacYaw", "RtVAmb"), actions: Mapping[str, tuple[float, float]] | None = None,
        starts: Sequence[float] = (0.0,), duration: float | None = None, steps_per_action: int = 1, **farm_options: Any,
    ) -> None:
        """Starts the case, and runs it without commands to the last start.

        reward: the reward of the step that has just been taken, from the farm after it.
        actions: the range of each command that the agent gives, in Farm.command's units; by default yaw from -30 to 30 degrees.
        starts: the times (s) at which an episode can begin.
        duration: the length of an episode (s); by default it lasts until TMax.
        farm_options: for Farm, such as launcher or threads.
        """
        self._actions = dict(actions or {"yaw": (-30.0, 30.0)})
        if unknown := [name for name in self._actions if name not in _COMMANDS]:
            raise ValueError(f"{unknown[0]} is no command with a range; use {', '.join(_COMMANDS)}")
        if steps_per_action < 1 or len(starts) == 0 or (duration is not None and not duration > 0):
            raise ValueError("give at least one start, one step for each action, and a duration above zero")
        self._reward, self._channels, self._duration, self._steps = reward, list(observations), duration, steps_per_action
        self.farm = Farm(case, **farm_options)
        try:
            self._starts = [self._run_to(start) for start in sorted(starts)]
            shape = self._observe().shape
        except BaseException:
            self.farm.close()
            raise
        self._end = self.farm.end_time
        largest = np.finfo(np.float32).max
        self.observation_space = gymnasium.spaces.Box(-largest, largest, shape, np.float32)
        self.action_space = gymnasium.spaces.Box(-1.0, 1.0, (len(self._actions), self.farm.turbines), np.float32)

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Array, dict[str, Any]]:
        """Begins an episode. The same seed gives the same sequence of starts."""
        super().reset(seed=seed)
        self.farm.restore(self._starts[self.np_random.integers(len(self._starts))])
        self._end = self.farm.end_time if self._duration is None else min(self.farm.end_time, self.farm.time + self._duration)
        return self._observe(), {"time": self.farm.time}

    def step(self, action: Array) -> tuple[Array, float, bool, bool, dict[str, Any]]:
        """Commands the turbines and advances. An episode never terminates; it is truncated at its end."""
        shares = (np.clip(np.asarray(action, dtype=np.float64).reshape(len(self._actions), self.farm.turbines), -1, 1) + 1) / 2
        ranges = zip(self._actions.items(), shares, strict=True)
        self.farm.command(**{name: low + share * (high - low) for (name, (low, high)), share in ranges})
        self.farm.step(max(1, min(self._steps, self._steps_to(self._end))))
        return self._observe(), float(self._reward(self.farm)), False, self._steps_to(self._end) < 1, {"time": self.farm.time}

    def close(self) -> None:
        """Closes the farm, whose files then hold the last episode."""
        self.farm.close()

    def _steps_to(self, time: float) -> int:
        return round((time - self.farm.time) / self.farm.dt)

    def _run_to(self, start: float) -> Snapshot:
        if not 0 <= start <= self.farm.end_time - self.farm.dt:
            raise ValueError(f"an episode cannot start at {start} s; use 0 to {self.farm.end_time - self.farm.dt} s, or raise TMax")
        self.farm.step(self._steps_to(start))
        return self.farm.snapshot()

    def _observe(self) -> Array:
        return np.array([self.farm.read(channel) for channel in self._channels], dtype=np.float32)
