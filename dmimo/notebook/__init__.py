"""dmimo in a notebook: the dashboard in a cell, and scenarios and solutions as pictures and tables."""

from ..formulation.solution import Solution
from ..network.scenario import Scenario
from .display import scenario_html, solution_html
from .launch import dashboard

__all__ = ["dashboard"]

# Jupyter looks for this method. The two classes lie below the figures, so they cannot define it themselves.
Scenario._repr_html_ = scenario_html  # type: ignore[attr-defined]
Solution._repr_html_ = solution_html  # type: ignore[attr-defined]
