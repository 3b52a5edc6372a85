"""Solving one drop: the unit of work that is handed to a worker, saved and resumed."""

import itertools
import threading
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ..base.blas_threads import one_blas_thread
from ..base.errors import InputError
from ..network.scenario import Scenario
from ..solving.comparison import compare_budgets
from ..solving.warmup import warm_up
from .experiment import Experiment


class Status(IntEnum):
    """A solution's status, and two more. In lower case, the names are those of results.csv."""

    PENDING = 0
    OPTIMAL = 1
    STOPPED = 2
    HEURISTIC = 3
    FAILED = 4


# NaN stands for a number that there is none of.
SOLVE = np.dtype([("status", "u1"), ("sinr", "f8"), ("upper_bound", "f8"), ("seconds", "f4")])


@dataclass
class DropResult:
    drop: int
    solves: np.ndarray  # (points, schemes) of SOLVE
    error: str = ""  # why the first failed solve failed

    @classmethod
    def failed(cls, experiment: Experiment, drop: int, error: str) -> "DropResult":
        solves = np.empty((len(experiment.points), len(experiment.algorithms)), SOLVE)
        solves[...] = (Status.FAILED, np.nan, np.nan, np.nan)
        return cls(drop, solves, error)


def solve_drop(experiment: Experiment, drop: int, cancel: threading.Event | None = None) -> DropResult:
    """It depends on the experiment and the drop's number alone. What a cancel cuts short must be thrown away."""
    warm_up()  # so that no solve is charged for the time
    result, first = DropResult.failed(experiment, drop, ""), 0
    for _, group in itertools.groupby(experiment.points, key=lambda point: point[:-1]):
        points = list(group)
        rows = {point.budget: first + offset for offset, point in enumerate(points)}
        first += len(points)
        try:
            # More threads would oversubscribe the cores, and change the rounding.
            with one_blas_thread():
                _solve_network(experiment, experiment.scenario_at(drop, points[0]), rows, result, cancel)
        except Exception as error:  # one drop's fault must not end a night's run
            result.error = result.error or described(error)
    return result


def _solve_network(
    experiment: Experiment, scenario: Scenario, rows: dict[int, int], result: DropResult, cancel: threading.Event | None
) -> None:
    options = {"time_limit": experiment.time_limit, "threads": 1, "cancel": cancel}
    seconds = 0.0
    for outcome in compare_budgets(scenario, rows, experiment.algorithms, **options):  # type: ignore[arg-type]
        if (solution := outcome.solution) is None:
            result.error = result.error or outcome.error
            continue
        seconds = outcome.seconds or seconds  # an answer reused from the budget before would take as long again
        bound = np.nan if solution.upper_bound is None else solution.upper_bound
        cell = rows[outcome.budget], experiment.algorithms.index(outcome.algorithm)
        result.solves[cell] = (Status[solution.status.upper()], solution.sinr, bound, seconds)


def described(error: BaseException) -> str:
    text = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return " ".join(text.split())[:300]
