"""What would everyone get if one more UE stood here? The common rate at each spot of a grid."""

import itertools
import threading
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.blas_threads import one_blas_thread
from ..base.stopping import Stop
from ..base.units import counted, format_rate
from ..formulation.problem import Problem
from ..formulation.solution import Solution
from ..network.scenario import Scenario
from ..precoding import best_precoder
from ..solving.following import follow
from ..solving.warmup import group_for, warm_up
from .coverage import grid_of
from .shared import common_rate, is_cancelled

GRID = 24
_COARSEST_GRID = 3
_START_TOLERANCE = 1e-2
_SPOT_WORK = 10_000  # trials times values of the channel


@dataclass(frozen=True, eq=False)
class ExtraUserMap:
    x_m: Floats = field(repr=False)
    y_m: Floats = field(repr=False)
    rate_bps: Floats = field(repr=False)  # [j, i] with the new UE at (x_m[i], y_m[j])
    base_bps: float  # without it
    links: int  # with it
    draws: int
    wanted_bps: float | None

    def __str__(self) -> str:
        row, column = np.unravel_index(self.rate_bps.argmin(), self.rate_bps.shape)
        words = (
            f"With one more UE and {counted(self.links, 'link')}, the common rate goes from "
            f"{format_rate(self.base_bps)} to {format_rate(float(np.median(self.rate_bps)))} at the median spot, "
            f"and to {format_rate(self.rate_bps.min())} at the worst, "
            f"x = {self.x_m[column]:.0f} m, y = {self.y_m[row]:.0f} m."
        )
        if self.wanted_bps:
            reached = np.count_nonzero(self.rate_bps >= self.wanted_bps)
            words += f" {reached} of {self.rate_bps.size} spots reach {format_rate(self.wanted_bps)}."
        draws = "one fading draw" if self.draws == 1 else f"{self.draws} sampled draws"
        return f"{words} This is a quick search, for {draws}."


def extra_user_map(
    scenario: Scenario,
    solution: Solution,
    *,
    grid: int = GRID,
    cancel: threading.Event | None = None,
    progress: Callable[[ExtraUserMap | None, float], None] = lambda *_: None,
) -> ExtraUserMap | None:
    """The new UE brings as many links as the solution has for each UE. The map starts coarse and is refined.

    `progress` gets the newest whole map and the share of the work that is done. A cancel returns that map, if any.
    """
    x, y = grid_of(scenario, grid)
    own = int(solution.pairing.sum())
    budget = min(own + round(own / len(scenario.ues)), len(scenario.aps) * (len(scenario.ues) + 1))
    rates, newest = np.full((len(y), len(x)), np.nan), None
    with Stop(cancel=cancel) as stop:
        for stride in _strides(grid):
            rows, columns = _lines(len(y), stride), _lines(len(x), stride)
            for row, column in itertools.product(rows, columns):
                if np.isnan(rates[row, column]):
                    larger = scenario.add_ue(x[column], y[row])
                    rates[row, column] = _rate(larger, solution.pairing, budget, stop)
                    if is_cancelled(cancel):
                        return newest
                    progress(newest, float(np.isfinite(rates).mean()))
            facts = common_rate(scenario, solution), budget, scenario.hold, scenario.wanted_bps
            newest = ExtraUserMap(x[columns], y[rows], rates[np.ix_(rows, columns)], *facts)
            progress(newest, float(np.isfinite(rates).mean()))
    return newest


def _strides(grid: int) -> list[int]:
    return [2**halvings for halvings in range(max(grid // _COARSEST_GRID, 1).bit_length())][::-1]


def _lines(count: int, stride: int) -> list[int]:
    """Outwards from the middle one, so that each stage holds the one before."""
    return list(range(count // 2 % stride, count, stride))


def _rate(scenario: Scenario, others: Bools, budget: int, stop: Stop) -> float:
    """The others keep their links and the last UE takes its strongest. A short run of PRICED follows."""
    problem = Problem.of(scenario).within(budget)
    warm_up(group_for(problem))
    kept = np.pad(others, ((0, 0), (0, 1)))
    sizes = np.append(others.sum(axis=0), min(budget - others.sum(), problem.aps))
    pairing = problem.rules.take_preferred(problem.strengths / problem.strengths.max() + 2 * kept, sizes)
    trials = max(min(_SPOT_WORK // problem.gain.size, 4 * pairing.size), 2)
    with one_blas_thread(problem.gain.size):
        first = best_precoder(problem, pairing, stop, _START_TOLERANCE)
    return common_rate(scenario, follow(problem, first, stop, trials=trials))
