"""The smallest backhaul budget that gives a wanted rate."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from ..base.stopping import Stop
from ..base.units import counted, format_rate
from ..formulation.problem import Problem
from ..formulation.solution import Solution, as_heuristic
from ..network.scenario import Scenario, checked_wanted_rate
from ..pairing import SCHEMES
from ..solving.solve import check_controls, precode, started_clock
from .fresh import FreshRate, fresh_rate
from .searching import brief_search, budget_range, needed_level, refutes, solve_until_decided
from .shared import (
    OPT_SIZE,
    caps_prefix,
    chosen_scheme,
    common_rate,
    ends_in_full_sharing,
    problem_of,
    scope_of,
    wanted_in_words,
)
from .shortage import Shortage, find_shortage

_BRIEF = "brief"  # in place of a scheme's name
_ADVICE_SECONDS = 20.0


@dataclass(frozen=True)
class BudgetPlan:
    """The answer of `smallest_budget`. It prints in plain words.

    Attributes:
        budget: The smallest budget that is known to be enough, or the largest that can be used if none is.
        solution: A solution with at most that many links.
        algorithm: The scheme that was used.
        wanted_bps: The rate that was asked for.
        rate_bps: The common rate that `solution` gives.
        reachable: False if even full sharing falls short, or under caps if no pairing was found that is enough.
        proved: Whether it is proved that no smaller budget gives the wanted rate or, if that is not `reachable`, that
            no budget does. For OPT-perUE, the proof covers only per-UE budgets.
        shortage: If the rate is out of reach, its `cause` and the `remedies` that a solve has confirmed.
        fresh: For a held pairing, the `rate_bps` that it gives on fresh draws of the fading.
    """

    budget: int
    solution: Solution
    algorithm: str
    wanted_bps: float
    rate_bps: float
    reachable: bool
    proved: bool
    shortage: Shortage | None = None
    fresh: FreshRate | None = field(default=None, repr=False)
    goal: str = field(default="", repr=False)  # the wanted rate, in words
    scope: str = field(default="", repr=False)
    is_full: bool = field(default=True, repr=False)  # whether the largest budget means full sharing
    prefix: str = field(default="", repr=False)

    def applied_to(self, scenario: Scenario) -> Scenario:
        """The scenario with this budget, and with the scheme and the rate that it was planned for."""
        return scenario.replace(budget=self.budget, algorithm=self.algorithm, wanted_bps=self.wanted_bps)

    @property
    def verdict(self) -> str:
        links, rate = counted(self.budget, "link"), format_rate(self.rate_bps)
        scheme, shortfall = SCHEMES[self.algorithm], f"{self.solution.shortfall_db:.1f} dB of SINR"
        if self.reachable:
            enough = (
                f"{links} {'is' if self.budget == 1 else 'are'} enough for {self.goal}: {scheme.label} gives {rate}."
            )
            if self.proved:
                return f"{enough} No smaller {'per-UE ' if scheme.per_ue else ''}budget can do it."
            return f"{enough} It is not proved that fewer cannot do it."
        if not self.is_full:
            best = f"misses the guaranteed rates, by {shortfall}" if self.solution.shortfall_db else f"gives {rate}"
            none = f"{scheme.label} found no pairing that gives"
            if self.proved:
                none = "no pairing can give" if self.prefix else "No pairing can give"
            return f"{self.prefix}{none} {self.goal}: the best found {best}."
        if self.solution.shortfall_db:
            return f"Even full sharing ({links}) misses the guaranteed rates, by {shortfall}."
        return f"Even full sharing ({links}) cannot give {self.goal}: it gives {rate}."

    def __str__(self) -> str:
        parts = self.verdict, self.shortage, f"This is for {self.scope} only.", self.fresh
        return " ".join(str(part) for part in parts if part)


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
    """Find the fewest links with which every UE gets a wanted rate, on the scenario's own draw.

    Other shadowing and fading may take far more links, or fewer. `reliable_budget` plans for those.

    Args:
        scenario: The network.
        rate_bps: The rate that each UE needs, times its weight. A guaranteed UE needs its own rate instead.
        algorithm: A scheme's name. If left out, it is "opt" while M·K is at most 100, and "priced" beyond.
            With antennas, pilots or a held pairing, "priced" takes over sooner.
        time_limit: Seconds for the whole search, which then returns the smallest budget that it knows to be enough.
        engine, threads: As for `solve`.
        cancel: An event that stops the search as the time limit does.
        progress: Called with each budget that is tried.

    Returns:
        A plan with the `budget`, its `solution` and the `rate_bps` that it gives. `proved` says whether a smaller
        budget is ruled out. If even full sharing falls short, `reachable` is false, the plan is for full sharing,
        and `shortage` has the `cause` and the confirmed `remedies`.

    Raises:
        InputError: If an argument has the wrong type or is outside its range, or if `solve` refuses the scenario.

    Example:
        >>> import dmimo
        >>> plan = dmimo.smallest_budget(dmimo.Scenario.random(aps=4, ues=3, seed=1), 500e3)
        >>> print(plan.verdict)
        5 links are enough for 500 kbit/s: OPT gives 657 kbit/s. No smaller budget can do it.
    """
    problem = problem_of(scenario)
    wanted = checked_wanted_rate(rate_bps)
    algorithm = chosen_scheme(algorithm, problem, OPT_SIZE)
    check_controls(cancel, progress)
    with started_clock(problem, time_limit, cancel, engine) as stop:
        level, rules, scheme = needed_level(scenario, problem, wanted), problem.rules, SCHEMES[algorithm]
        budgets, is_full = budget_range(problem, scheme.per_ue), ends_in_full_sharing(problem, algorithm)
        search = _Search(problem, level, budgets, stop, {"engine": engine, "threads": threads}, progress)
        search.begin(algorithm, is_full)
        goal, scope, prefix = wanted_in_words(scenario, wanted), scope_of(scenario), caps_prefix(problem)
        plan = partial(
            BudgetPlan, algorithm=algorithm, wanted_bps=wanted, goal=goal, scope=scope, is_full=is_full, prefix=prefix
        )
        if search.solution.sinr < level:
            with Stop(min(stop.seconds_left, _ADVICE_SECONDS), cancel) as advising:
                shortage = find_shortage(scenario, wanted, search.solution.pairing, advising)
            rate, proved = common_rate(scenario, search.solution), search.refuted >= budgets[-1]
            proved &= is_full or not scheme.per_ue  # its bound says nothing of other pairings
            return plan(
                rules.max_budget, search.solution, rate_bps=rate, reachable=False, proved=proved, shortage=shortage
            )
        search.narrow(algorithm)
    fresh = fresh_rate(scenario, search.solution) if scenario.hold > 1 else None
    rate = scenario.radio.rate_bps(search.solution.sinr)
    can_prove = scheme.exact or search.enough == rules.min_budget
    proved = can_prove and search.refuted >= search.enough - budgets.step
    return plan(search.enough, search.solution, rate_bps=rate, reachable=True, proved=proved, fresh=fresh)


@dataclass
class _Search:
    """`solution` reaches the level with `enough` links, if any does, and no budget up to `refuted` does."""

    problem: Problem
    level: float
    budgets: range
    stop: Stop
    options: dict[str, Any]
    progress: Callable[[int], None] | None

    def begin(self, algorithm: str, is_full: bool) -> None:
        """With the largest budget. Full sharing bounds every pairing, even where the caps forbid it."""
        self.step, self.least, self.enough = self.budgets.step, self.budgets[0], self.budgets[-1]
        uncapped = replace(self.problem, rules=replace(self.problem.rules, caps=None))
        self.solution = precode(uncapped, uncapped.rules.allowed, engine=self.options["engine"])
        is_hopeless = refutes(self.solution, self.level)
        if not is_full:
            self.solution = self._solve(algorithm, self.enough, self.level)
            is_hopeless |= refutes(self.solution, self.level)
        self.refuted = self.enough if is_hopeless else self.least - self.step

    def narrow(self, algorithm: str) -> None:
        """A quicker search goes first, and leaves the slow one only a budget or two."""
        first = algorithm
        if algorithm in ("opt", "priced") and self.options["engine"] == "dual":
            first = "priced" if self.problem.is_plain else _BRIEF
        self._bisect(first)
        if algorithm in ("opt", "priced") and (algorithm == "opt" or first == _BRIEF):
            self._descend(algorithm)
        if SCHEMES[algorithm].exact or first == _BRIEF:
            self._polish(algorithm)

    def _bisect(self, algorithm: str) -> None:
        """Small budgets solve fastest, so the range is probed from below by doubling before it is halved."""
        failed = self.refuted
        while self.enough - failed > self.step and not self.stop.requested:
            middle = failed + (self.enough - failed) // self.step // 2 * self.step
            budget = min(middle, max(2 * failed, self.least)) if failed >= self.least else self.least
            if not self._reaches(algorithm, budget):
                failed = budget

    def _descend(self, algorithm: str) -> None:
        while self.enough - self.refuted > self.step and not self.stop.requested:
            if not self._reaches(algorithm, self.enough - self.step):
                return

    def _polish(self, algorithm: str) -> None:
        """The scheme's own answer at the budget found, which until now only had to pass the level."""
        solution = self._solve(algorithm, self.enough, None, start=[self.solution])
        if solution.sinr >= self.level:
            self.solution = solution

    def _reaches(self, algorithm: str, budget: int) -> bool:
        solution = self._solve(algorithm, budget, self.level)
        if solution.sinr >= self.level:
            self.enough, self.solution = budget, solution
        elif refutes(solution, self.level):
            self.refuted = max(self.refuted, budget)
        return solution.sinr >= self.level

    def _solve(self, algorithm: str, budget: int, level: float | None, **options: Any) -> Solution:
        if self.progress is not None:
            self.progress(budget)
        if algorithm != _BRIEF:
            return solve_until_decided(self.problem, budget, algorithm, level, self.stop, **self.options, **options)
        for solution in brief_search(self.problem, budget, self.stop):
            if solution.sinr >= self.level:
                break
        return as_heuristic(solution)
