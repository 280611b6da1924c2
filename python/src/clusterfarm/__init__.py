"""Step, read, command and rewind a ClusterFarm wind farm."""

from ._farm import Farm, Snapshot, WindPlane
from ._link import FarmError, FarmWarning, find_program

__all__ = ["Farm", "FarmError", "FarmWarning", "Snapshot", "WindPlane", "find_program"]
