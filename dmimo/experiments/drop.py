"""Solving one drop: the unit of work that is handed to a worker, saved and resumed."""

import itertools
import threading
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ..base.arrays import Bools
from ..base.blas_threads import one_blas_thread
from ..base.errors import InputError
from ..base.stopping import Stop
from ..formulation.filling import NoPairingError
from ..formulation.solution import Solution
from ..network.scenario import Scenario
from ..planning.fresh import fresh_rate
from ..solving.comparison import compare_budgets
from ..solving.warmup import warm_up
from .experiment import Experiment
from .schemes import scheme_named


class Status(IntEnum):
    """A solution's status, and three more. In lower case, the names are those of results.csv."""

    PENDING = 0
    OPTIMAL = 1
    STOPPED = 2
    HEURISTIC = 3
    FAILED = 4
    INFEASIBLE = 5  # it is proved that the caps leave no pairing


# NaN stands for a number that there is none of. The cause is a place in a list of texts, whose first is empty.
SOLVE = np.dtype(
    [("status", "u1"), ("sinr", "f8"), ("upper_bound", "f8"), ("seconds", "f4"), ("cause", "u4"), ("fresh_bps", "f8")]
)
_LONGEST_CAUSE = 500


def is_solved(solves: np.ndarray) -> Bools:
    return (solves["status"] > Status.PENDING) & (solves["status"] < Status.FAILED)


class Task(NamedTuple):
    experiment: Experiment
    drop: int
    only: tuple[str, ...] = ()  # the schemes to run, if not all
    kept: str | None = None  # the scheme whose pairings come back

    @property
    def columns(self) -> list[int]:
        return [column for column, name in enumerate(self.experiment.algorithms) if not self.only or name in self.only]


@dataclass
class DropResult:
    drop: int
    solves: np.ndarray  # (points, schemes) of SOLVE. Those that were not asked for are pending.
    causes: list[str] = field(default_factory=lambda: [""])
    pairings: dict[int, Bools] | None = None  # by point, if they were asked for

    @classmethod
    def failed(cls, task: Task, cause: str) -> "DropResult":
        experiment = task.experiment
        result = cls(task.drop, np.zeros((len(experiment.points), len(experiment.algorithms)), SOLVE))
        result.mark((slice(None), task.columns), Status.FAILED, cause)
        result.pairings = {} if task.kept else None
        return result

    def mark(self, cells: tuple[object, object], status: Status, cause: str) -> None:
        if cause not in self.causes:
            self.causes.append(cause)
        self.solves[cells] = (status, np.nan, np.nan, np.nan, self.causes.index(cause), np.nan)  # type: ignore[index]

    def record(self, cell: tuple[int, int], solution: Solution, seconds: float, fresh_bps: float) -> None:
        bound = np.nan if solution.upper_bound is None else solution.upper_bound
        self.solves[cell] = (Status[solution.status.upper()], solution.sinr, bound, seconds, 0, fresh_bps)


class FreshRates:
    """Of the pairings for one network. A scheme that fits its pairing to the sampled draws does better on those."""

    def __init__(self, experiment: Experiment, scenario: Scenario, cancel: threading.Event | None) -> None:
        self._is_wanted, self._scenario, self._cancel = experiment.has_fresh_rates, scenario, cancel
        self._known: dict[bytes, float] = {}

    def rate_bps(self, solution: Solution) -> float:
        """NaN in a sweep that holds no pairing."""
        if not self._is_wanted:
            return np.nan
        if (key := solution.pairing.tobytes()) not in self._known:
            with Stop(cancel=self._cancel) as stop:
                found = fresh_rate(self._scenario, solution, stop)
            self._known[key] = np.nan if found is None else found.rate_bps
        return self._known[key]


def solve_drop(task: Task, cancel: threading.Event | None = None) -> DropResult:
    """It depends on the experiment and the drop's number alone. What a cancel cuts short must be thrown away."""
    experiment = task.experiment
    for group in experiment.kernel_groups:
        warm_up(group)  # outside the drop, whose fault a failure here would not be
    result = DropResult.failed(task, "")
    for _, numbered in itertools.groupby(enumerate(experiment.points), key=lambda pair: pair[1][:-1]):
        rows = {point.budget: row for row, point in numbered}
        network = slice(min(rows.values()), max(rows.values()) + 1)
        try:
            # More threads would oversubscribe the cores, and change the rounding.
            with one_blas_thread():
                scenario = experiment.scenario_at(task.drop, experiment.points[network.start])
                _solve_network(task, scenario, rows, result, cancel)
        except Exception as error:  # one drop's fault must not end a night's run
            status = Status.INFEASIBLE if isinstance(error, NoPairingError) else Status.FAILED
            solves = result.solves[network]
            unsolved, columns = np.nonzero((solves["status"] == Status.FAILED) & (solves["cause"] == 0))
            result.mark((network.start + unsolved, columns), status, described(error))
    return result


def _solve_network(
    task: Task, scenario: Scenario, rows: dict[int, int], result: DropResult, cancel: threading.Event | None
) -> None:
    names, seconds = task.experiment.algorithms, 0.0
    schemes = [scheme_named(names[column]) for column in task.columns]
    limit, fresh = task.experiment.time_limit, FreshRates(task.experiment, scenario, cancel)
    for outcome in compare_budgets(scenario, rows, schemes, time_limit=limit, threads=1, cancel=cancel):
        cell = rows[outcome.budget], names.index(outcome.algorithm)
        if outcome.solution is None:
            result.mark(cell, Status.FAILED, described(InputError(outcome.error)))
            continue
        seconds = outcome.seconds or seconds  # an answer reused from the budget before would take as long again
        result.record(cell, outcome.solution, seconds, fresh.rate_bps(outcome.solution))
        if result.pairings is not None and outcome.algorithm == task.kept:
            result.pairings[cell[0]] = outcome.solution.pairing


def described(error: BaseException) -> str:
    text = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
    return " ".join(text.replace("\0", "").split())[:_LONGEST_CAUSE]
