"""The rate that one budget gives in each trial."""

from collections.abc import Callable
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats
from ..base.limits import MIN_TRIALS
from ..base.stopping import Stop
from ..formulation.problem import Problem
from ..network.scenario import Scenario
from .searching import needed_level
from .shared import common_rate
from .trials import Method, Trial, allowed_misses


@dataclass(frozen=True, eq=False)
class Spread:
    rates_bps: Floats  # the common rate of each finished trial, and zero where a guarantee is missed
    met: int  # trials in which every UE had its rate

    @property
    def trials(self) -> int:
        return len(self.rates_bps)

    @property
    def is_telling(self) -> bool:
        return self.trials >= MIN_TRIALS

    @property
    def holds(self) -> bool:
        return self.is_telling and self.trials - self.met <= allowed_misses(self.trials)

    @property
    def sure_bps(self) -> float:
        """What 19 of 20 trials give at least."""
        return float(np.sort(self.rates_bps)[allowed_misses(self.trials)])


def rate_spread(
    scenario: Scenario,
    budget: int,
    wanted_bps: float | None,
    method: Method,
    stop: Stop,
    threads: int,
    progress: Callable[[int], None] = lambda _: None,
) -> Spread:
    """These are the trials of `reliable_budget`, so the two agree. After a stop it has those that were finished."""
    level = 0.0 if wanted_bps is None else needed_level(scenario, Problem.of(scenario), wanted_bps)

    def run(number: int) -> tuple[float, bool]:
        solution = Trial(scenario, number, method, stop).outcome(budget, level)
        return common_rate(scenario, solution), solution.sinr >= level

    outcomes: list[tuple[float, bool]] = []
    with ThreadPoolExecutor(threads) as pool, suppress(CancelledError):
        # A few at a time, so that the work waits for a `progress` function that pauses.
        for first in range(0, method.trials, 2 * threads):
            outcomes += list(pool.map(run, range(first, min(first + 2 * threads, method.trials))))
            progress(len(outcomes))
    return Spread(np.array([rate for rate, _ in outcomes]), sum(met for _, met in outcomes))
