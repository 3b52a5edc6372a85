"""Optimal AP-UE pairing and precoding for distributed MIMO networks with limited backhaul."""

from .errors import InputError
from .files.scenario_file import load, save
from .graph import pairing_graph
from .nodes import AccessPoint, User
from .radio import Radio
from .scenario import Scenario
from .solution import Solution
from .solving import precode, solve
from .version import VERSION as __version__

__all__ = [
    "AccessPoint",
    "InputError",
    "Radio",
    "Scenario",
    "Solution",
    "User",
    "__version__",
    "load",
    "pairing_graph",
    "precode",
    "save",
    "solve",
]
