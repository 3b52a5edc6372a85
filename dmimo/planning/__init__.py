"""Questions about a design that many solves answer."""

from .bottlenecks import Bottlenecks, bottlenecks
from .budget import BudgetPlan, smallest_budget
from .coverage import CoverageMap, coverage_map
from .fading import FadingStudy, fading_study
from .layout import Layout, place_aps
from .placement import PlacementMap, placement_map
from .reliable import ReliablePlan, reliable_budget
from .sites import SitePlan, fewest_sites

__all__ = [
    "Bottlenecks",
    "BudgetPlan",
    "CoverageMap",
    "FadingStudy",
    "Layout",
    "PlacementMap",
    "ReliablePlan",
    "SitePlan",
    "bottlenecks",
    "coverage_map",
    "fading_study",
    "fewest_sites",
    "place_aps",
    "placement_map",
    "reliable_budget",
    "smallest_budget",
]
