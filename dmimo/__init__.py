"""Optimal AP-UE pairing and precoding for distributed MIMO networks with limited backhaul."""

from . import figures
from .errors import InputError
from .experiments import Experiment, load_sweep, sweep
from .files.importing import import_background, import_channel, import_positions
from .files.scenario_file import load, save
from .graph import pairing_graph
from .link_quality import range_warnings, reference_snr_db
from .nodes import AccessPoint, User
from .planning import bottlenecks, fading_study, placement_map, smallest_budget
from .radio import Radio
from .scenario import Scenario
from .solution import Solution
from .solving import precode, solve
from .version import VERSION as __version__

__all__ = [
    "AccessPoint",
    "Experiment",
    "InputError",
    "Radio",
    "Scenario",
    "Solution",
    "User",
    "__version__",
    "bottlenecks",
    "fading_study",
    "figures",
    "import_background",
    "import_channel",
    "import_positions",
    "load",
    "load_sweep",
    "pairing_graph",
    "placement_map",
    "precode",
    "range_warnings",
    "reference_snr_db",
    "save",
    "smallest_budget",
    "solve",
    "sweep",
]
