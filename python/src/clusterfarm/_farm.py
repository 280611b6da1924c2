"""A farm that Python drives."""

import operator
import os
import shlex
import weakref
from collections.abc import Sequence
from dataclasses import dataclass
from types import TracebackType

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._commands import Command, Setting, Yaw
from ._link import FarmError, Link, find_program
from ._requests import Requests

_PROTOCOL = 2
_MOST_POINTS = 1_000_000

Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Snapshot:
    """A farm's whole state, which the program keeps for as long as this object lives."""

    time: float
    _number: int
    _link: Link


@dataclass(frozen=True)
class WindPlane:
    """The wind on a plane of the low-resolution grid, laid out for ``pcolormesh(columns, rows, wind[..., 0])``."""

    columns: Floats
    """The nodes' x (m), or their y on a plane across x."""
    rows: Floats
    """Their y on a level plane, and else their z."""
    wind: Floats
    """By row and column, the wind along x, y and z (m/s)."""


class Farm:
    """A running case. It rests at t = 0 until it is stepped, and leaves the usual output files when it is closed.

    A call that cannot be carried out raises ValueError or TypeError and changes nothing. FarmError means that the program has ended.
    """

    def __init__(
        self, case: str | os.PathLike[str], *, launcher: Sequence[str] | str = (), threads: int | None = None, options: Sequence[str] = (),
    ) -> None:
        """Starts the program on a .fstf file.

        launcher: what starts MPI ranks, such as ["mpiexec", "-n", "4"]. Rank 0 must run on this host.
        threads: the ranks to run as threads when there is no launcher; every core by default.
        options: more of the program's options, such as ["--restart"].
        """
        before = shlex.split(launcher) if isinstance(launcher, str) else [str(word) for word in launcher or ()]
        after = [] if threads is None else ["--threads", str(threads)]
        self._link = Link([*before, find_program(), os.path.abspath(case), *after, *options])
        self._requests = Requests(self._link)
        self._close = weakref.finalize(self, _close_in, os.getpid(), self._link)
        if (protocol := self._link.description[0]) != _PROTOCOL:
            self.close()
            raise FarmError(f"the program speaks protocol {protocol} and this package {_PROTOCOL}; install both from one release")
        _, step, self._last_level, axes, rotors = self._link.description
        self._axes = [origin + spacing * np.arange(count) for origin, spacing, count in np.frombuffer(axes).reshape(3, 3)]
        self.dt: float = step
        """The length of a step, DT_Low (s)."""
        self.hubs: Floats = np.frombuffer(rotors).reshape(-1, 4)[:, :3]
        """Each turbine's x and y, and the height of its hub (m)."""
        self.diameters: Floats = np.frombuffer(rotors).reshape(-1, 4)[:, 3]
        """Each rotor's diameter (m)."""

    @property
    def turbines(self) -> int:
        """The number of turbines."""
        return len(self.hubs)

    @property
    def time(self) -> float:
        """The present time (s)."""
        return self._link.level * self.dt

    @property
    def end_time(self) -> float:
        """The time of the last step, TMax or just before it (s)."""
        return float(self._last_level * self.dt)

    @property
    def done(self) -> bool:
        """Whether no step is left."""
        return bool(self._link.level >= self._last_level)

    def step(self, count: int = 1) -> None:
        """Advances by a number of steps."""
        if not 0 <= operator.index(count) < 2**31:
            raise ValueError(f"{count} steps cannot be taken; give from 0 to those that are left, or restore a snapshot to go back")
        self._requests.step(int(count))

    def command(
        self, *, yaw: Setting[Yaw] = None, power_limit: Setting[float] = None, pitch_offset: Setting[float] = None,
        running: Setting[bool] = None,
    ) -> None:
        """Commands the turbines from the next step on, until told otherwise. If one cannot obey, none is commanded.

        Each setting is one value for all turbines or a list with one for each, in which None leaves a turbine alone.
        yaw: the heading in degrees from +x, anticlockwise; "wind" to follow the wind again.
        power_limit: the most electrical power in kW; math.inf lifts the limit.
        pitch_offset: degrees towards feather, added to every blade's pitch.
        running: False stops a turbine, and True starts it.
        """
        self._requests.command(Command(self.turbines, yaw, power_limit, pitch_offset, running))

    def read(self, channel: str) -> Floats:
        """A channel of each turbine, whether the deck lists it or not; NaN for a turbine of a kind that lacks it.

        The name is a turbine's own, such as GenPwr, or the farm's without the turbine's number, such as RtVAmb or WkPosYD2.
        """
        return _floats(self._requests.read(_name(channel)))

    def read_farm(self, channel: str) -> float:
        """One channel of the farm's table, such as W1VDisX or RtVAmbT2, or of its shared moorings."""
        return float(_floats(self._requests.ask("read farm", _name(channel)))[0])

    def wind(self, points: ArrayLike, *, ambient: bool = False) -> Floats:
        """The wind along x, y and z (m/s) at points (m) whose last axis is x, y, z. With ambient, it is without the wakes."""
        places = np.asarray(points, dtype="<f8")
        if places.shape[-1:] != (3,) or places.size > 3 * _MOST_POINTS:
            raise ValueError(f"points has the shape {places.shape}; give x, y and z along its last axis, for at most {_MOST_POINTS} points")
        return _floats(self._requests.ask("wind", bool(ambient), places.tobytes())).reshape(places.shape)

    def wind_plane(self, *, x: float | None = None, y: float | None = None, z: float | None = None) -> WindPlane:
        """The wind, with the wakes, on the plane at one of x, y or z (m)."""
        given = [(axis, float(value)) for axis, value in enumerate((x, y, z)) if value is not None]
        if len(given) != 1:
            raise ValueError("give exactly one of x, y and z")
        columns, rows = (nodes.copy() for axis, nodes in enumerate(self._axes) if axis != given[0][0])
        return WindPlane(columns, rows, _floats(self._requests.ask("plane", *given[0])).reshape(len(rows), len(columns), 4)[..., :3])

    def snapshot(self) -> Snapshot:
        """Saves the whole state in the program's memory, commands included."""
        number = self._requests.ask("snapshot")
        saved = Snapshot(self.time, number, self._link)
        weakref.finalize(saved, self._requests.dropped.append, number)
        return saved

    def restore(self, snapshot: Snapshot) -> None:
        """Goes back or forward to a snapshot. The output files follow: they hold the history that leads to the last state."""
        if not isinstance(snapshot, Snapshot) or snapshot._link is not self._link:
            raise ValueError("that is no snapshot of this farm")
        self._requests.restore(snapshot._number)

    def close(self) -> None:
        """Ends the run at the present time, and waits until its files are complete."""
        self._close()

    def __enter__(self) -> "Farm":
        return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self.close()


def _close_in(owner: int, link: Link) -> None:
    """A forked child must not wait for its parent's program."""
    if os.getpid() == owner:
        link.close()


def _name(channel: object) -> str:
    if not isinstance(channel, str):
        raise TypeError(f"a channel is named by one string, not by {channel!r}")
    return channel


def _floats(values: bytes) -> Floats:
    return np.frombuffer(values, "<f4").astype(np.float64)
