"""Questions about a design that many solves answer."""

from .bottlenecks import Bottlenecks, bottlenecks
from .budget import BudgetPlan, smallest_budget
from .coverage import CoverageMap, coverage_map
from .fading import FadingStudy, fading_study
from .placement import PlacementMap, placement_map

__all__ = [
    "Bottlenecks",
    "BudgetPlan",
    "CoverageMap",
    "FadingStudy",
    "PlacementMap",
    "bottlenecks",
    "coverage_map",
    "fading_study",
    "placement_map",
    "smallest_budget",
]
