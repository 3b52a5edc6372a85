"""What the planning questions have in common."""

import threading

from ..errors import InputError, checked_choice, shown
from ..pairing import SCHEMES
from ..problem import Problem
from ..scenario import Scenario


def problem_of(scenario: Scenario) -> Problem:
    if not isinstance(scenario, Scenario):
        raise InputError(f"Planning needs a Scenario, not {shown(scenario)}. For a matrix, use Scenario.from_channel.")
    return Problem.of(scenario)


def problem_of_draw(scenario: Scenario, draw: int) -> Problem:
    return Problem.of(scenario.with_channel(scenario.channel(draw)))


def chosen_scheme(algorithm: str | None, problem: Problem, preferred: tuple[str, ...]) -> str:
    """The one asked for, or else the first of the preferred that is prompt at this size, or else CLUST-1."""
    if algorithm is not None:
        return checked_choice("The algorithm", algorithm, SCHEMES)
    return next((name for name in preferred if SCHEMES[name].is_prompt(problem.aps, problem.ues)), "clust-1")


def is_cancelled(cancel: threading.Event | None) -> bool:
    return cancel is not None and cancel.is_set()


def percent_gain(new: float, old: float) -> str:
    """As in "+12%"."""
    if old <= 0:
        return "from nothing" if new > 0 else "+0%"
    percent = 100 * (new / old - 1)
    return (f"{percent:+.0f}%" if abs(percent) >= 9.95 else f"{round(percent, 1) + 0.0:+.1f}%").replace("-", "−")
