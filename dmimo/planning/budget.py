"""The smallest backhaul budget that gives a wanted rate."""

import math
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from ..base.stopping import Stop
from ..base.units import counted, format_rate
from ..channel.rates import RATE_MAPPINGS
from ..formulation.problem import Problem
from ..formulation.solution import Progress, Solution
from ..network.scenario import Scenario, checked_wanted_rate
from ..pairing import SCHEMES
from ..solving.solve import check_controls, precode, solve, started_clock
from .shared import OPT_SIZE, EitherEvent, chosen_scheme, common_rate, problem_of


@dataclass(frozen=True)
class BudgetPlan:
    """The answer of `smallest_budget`. It prints in plain words.

    Attributes:
        budget: The smallest budget that is known to be enough, or that of full sharing if none is.
        solution: A solution with at most that many links.
        algorithm: The scheme that was used.
        wanted_bps: The rate that was asked for.
        rate_bps: The common rate that `solution` gives.
        reachable: False if even full sharing falls short.
        proved: Whether it is proved that no smaller budget gives the wanted rate or, if that is not `reachable`, that
            no budget does. For OPT-perUE, the proof covers only per-UE budgets.
    """

    budget: int
    solution: Solution
    algorithm: str
    wanted_bps: float
    rate_bps: float
    reachable: bool
    proved: bool
    all_guaranteed: bool = field(default=False, repr=False)  # so no UE asks for the wanted rate
    past_mapping: bool = field(default=False, repr=False)  # no SINR gives some UE its rate

    def applied_to(self, scenario: Scenario) -> Scenario:
        """The scenario with this budget, and with the scheme and the rate that it was planned for."""
        return scenario.replace(budget=self.budget, algorithm=self.algorithm, wanted_bps=self.wanted_bps)

    def __str__(self) -> str:
        links, wanted, rate = counted(self.budget, "link"), format_rate(self.wanted_bps), format_rate(self.rate_bps)
        label = SCHEMES[self.algorithm].label
        if self.solution.shortfall_db > 0:
            shortfall = f"{self.solution.shortfall_db:.1f} dB of SINR"
            return f"Even full sharing ({links}) misses the guaranteed rates, by {shortfall}. Lower them, or add an AP."
        if self.past_mapping:
            cause = "a UE's rate would be past the top of the rate mapping"
            return f"Even full sharing ({links}) cannot give {wanted}: {cause}. Widen the bandwidth."
        if not self.reachable:
            return f"Even full sharing ({links}) cannot give {wanted}: it gives {rate}. Add an AP, or raise the power."
        if self.all_guaranteed:
            wanted = "every UE's guaranteed rate"
        enough = f"{links} {'is' if self.budget == 1 else 'are'} enough for {wanted}: {label} gives {rate}."
        if self.proved:
            return f"{enough} No smaller {'per-UE ' if SCHEMES[self.algorithm].per_ue else ''}budget can do it."
        return f"{enough} It is not proved that fewer cannot do it."


def smallest_budget(
    scenario: Scenario,
    rate_bps: float,
    algorithm: str | None = None,
    *,
    time_limit: float | None = None,
    engine: str = "dual",
    threads: int | None = None,
    cancel: threading.Event | None = None,
    progress: Callable[[int], None] | None = None,
) -> BudgetPlan:
    """Find the fewest links with which every UE gets a wanted rate.

    Args:
        scenario: The network.
        rate_bps: The rate that each UE needs, times its weight. A guaranteed UE needs its own rate instead.
        algorithm: A scheme's name. If left out, it is "opt" while M·K is at most 100, and "priced" beyond.
        time_limit: Seconds for the whole search, which then returns the smallest budget that it knows to be enough.
        engine, threads: As for `solve`.
        cancel: An event that stops the search as the time limit does.
        progress: Called with each budget that is tried.

    Returns:
        A plan with the `budget`, its `solution` and the `rate_bps` that it gives. `proved` says whether a smaller
        budget is ruled out. If even full sharing falls short, `reachable` is false and the plan is for full sharing.

    Raises:
        InputError: If an argument has the wrong type or is outside its range, or if `solve` refuses the scenario.

    Example:
        >>> import dmimo
        >>> plan = dmimo.smallest_budget(dmimo.Scenario.random(aps=4, ues=3, seed=1), 500e3)
        >>> print(plan)
        5 links are enough for 500 kbit/s: OPT gives 657 kbit/s. No smaller budget can do it.
    """
    problem = problem_of(scenario)
    wanted = checked_wanted_rate(rate_bps)
    algorithm = chosen_scheme(algorithm, problem, OPT_SIZE)
    check_controls(cancel, progress)
    stop = started_clock(problem, time_limit, cancel, engine)
    level = _needed_level(scenario, problem, wanted)
    all_guaranteed = all(ue.guaranteed_bps is not None for ue in scenario.ues)
    plan = partial(BudgetPlan, algorithm=algorithm, wanted_bps=wanted, all_guaranteed=all_guaranteed)

    full = precode(problem, problem.rules.allowed, engine=engine)
    if full.sinr < level:
        proved = full.upper_bound is not None and full.upper_bound < level
        rate = common_rate(scenario, full)
        past_mapping = math.isinf(level)
        return plan(
            problem.rules.max_budget, full, rate_bps=rate, reachable=False, proved=proved, past_mapping=past_mapping
        )

    step = problem.ues if SCHEMES[algorithm].per_ue else 1
    least = problem.rules.min_budget_per_ue if step > 1 else problem.rules.min_budget
    most = problem.rules.max_budget_per_ue if step > 1 else problem.rules.max_budget
    search = _Search(problem, level, step, least, most, full, stop, {"engine": engine, "threads": threads}, progress)
    if algorithm == "opt":
        search.bisect("priced" if engine == "dual" else "opt")  # leaves the slow proofs only a budget or two
        search.descend("opt")
    else:
        search.bisect(algorithm)
    if SCHEMES[algorithm].exact:
        search.polish(algorithm)
    rate = scenario.radio.rate_bps(search.solution.sinr)
    can_prove = SCHEMES[algorithm].exact or search.enough == problem.rules.min_budget
    proved = can_prove and search.refuted >= search.enough - step
    return plan(search.enough, search.solution, rate_bps=rate, reachable=True, proved=proved)


def _needed_level(scenario: Scenario, problem: Problem, wanted_bps: float) -> float:
    """The least `Solution.sinr` at which every UE has its rate."""
    mapping = RATE_MAPPINGS[scenario.radio.rate_mapping]
    weights = {ue.weight for ue in scenario.ues if ue.guaranteed_bps is None}
    if not weights:
        return problem.demands.level(problem.demands.guaranteed)
    # A mapping with a floor or a cap can make the lightest or the heaviest UE the one that decides.
    exponent = max(
        math.log1p(scenario.radio.required_sinr(weight * wanted_bps) / mapping.sinr_loss) / weight for weight in weights
    )
    return mapping.sinr_loss * math.expm1(exponent) if exponent < 700 else math.inf


@dataclass
class _Search:
    """`solution` reaches the level with `enough` links, and no budget up to `refuted` does."""

    problem: Problem
    level: float
    step: int
    least: int
    enough: int
    solution: Solution
    stop: Stop
    options: dict[str, Any]
    progress: Callable[[int], None] | None

    def __post_init__(self) -> None:
        self.refuted = self.least - self.step

    def bisect(self, algorithm: str) -> None:
        """Small budgets solve fastest, so the range is probed from below by doubling before it is halved."""
        failed = self.refuted
        while self.enough - failed > self.step and not self.stop.requested:
            middle = failed + (self.enough - failed) // self.step // 2 * self.step
            budget = min(middle, max(2 * failed, self.least)) if failed >= self.least else self.least
            if not self._reaches(algorithm, budget):
                failed = budget

    def descend(self, algorithm: str) -> None:
        while self.enough - self.refuted > self.step and not self.stop.requested:
            if not self._reaches(algorithm, self.enough - self.step):
                return

    def polish(self, algorithm: str) -> None:
        """The optimum at the budget found, which until now only had to pass the level."""
        solution = self._solve(algorithm, self.enough, cancel=self.stop.cancel, start=[self.solution])
        if solution.sinr >= self.level:
            self.solution = solution

    def _reaches(self, algorithm: str, budget: int) -> bool:
        decided = EitherEvent(self.stop.cancel)

        def watch(progress: Progress) -> None:
            if progress.best is not None and (progress.best.sinr >= self.level or self._refutes(progress.best)):
                decided.set()

        solution = self._solve(algorithm, budget, cancel=decided, progress=watch)
        if solution.sinr >= self.level:
            self.enough, self.solution = budget, solution
        elif self._refutes(solution):
            self.refuted = max(self.refuted, budget)
        return solution.sinr >= self.level

    def _refutes(self, solution: Solution) -> bool:
        return solution.upper_bound is not None and solution.upper_bound < self.level

    def _solve(self, algorithm: str, budget: int, **options: Any) -> Solution:
        if self.progress is not None:
            self.progress(budget)
        time_limit = max(self.stop.seconds_left, 1e-3)
        return solve(self.problem, budget, algorithm, time_limit=time_limit, **self.options, **options)
