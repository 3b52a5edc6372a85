"""Optimal AP-UE pairing and precoding for distributed MIMO networks with limited backhaul."""

from . import figures
from .base.errors import InputError
from .base.version import VERSION as __version__
from .channel.known import Channel
from .channel.radio import Radio
from .experiments import Experiment, load_sweep, score_sweep, sweep
from .files.importing import import_background, import_channel, import_positions
from .files.scenario_file import load, save
from .files.walls import import_walls
from .formulation.graph import pairing_graph
from .formulation.solution import Solution
from .network.link_quality import range_warnings, reference_snr_db
from .network.nodes import AccessPoint, User
from .network.scenario import Scenario
from .notebook import dashboard
from .planning import (
    bottlenecks,
    coverage_map,
    fading_study,
    fewest_sites,
    place_aps,
    placement_map,
    reliable_budget,
    smallest_budget,
)
from .reporting import save_report
from .solving.scoring import score
from .solving.solve import precode, solve

__all__ = [
    "AccessPoint",
    "Channel",
    "Experiment",
    "InputError",
    "Radio",
    "Scenario",
    "Solution",
    "User",
    "__version__",
    "bottlenecks",
    "coverage_map",
    "dashboard",
    "fading_study",
    "fewest_sites",
    "figures",
    "import_background",
    "import_channel",
    "import_positions",
    "import_walls",
    "load",
    "load_sweep",
    "pairing_graph",
    "place_aps",
    "placement_map",
    "precode",
    "range_warnings",
    "reference_snr_db",
    "reliable_budget",
    "save",
    "save_report",
    "score",
    "score_sweep",
    "smallest_budget",
    "solve",
    "sweep",
]
