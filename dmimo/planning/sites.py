"""The fewest of the candidate sites that give a wanted rate."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..base.errors import InputError
from ..base.stopping import Stop
from ..base.units import counted, format_rate
from ..formulation.caps import Caps
from ..formulation.filling import NoPairingError
from ..formulation.problem import Problem
from ..formulation.solution import Solution, as_heuristic
from ..network.scenario import Scenario, checked_scenario, checked_wanted_rate
from ..pairing import SCHEMES
from ..precoding import best_precoder
from ..solving.solve import check_controls, started_clock
from .fresh import FreshRate, fresh_rate
from .searching import brief_search, needed_level, refutes, solve_until_decided
from .shared import OPT_SIZE, chosen_scheme, common_rate, scope_of, wanted_in_words

_BRIEF = ""  # in place of a scheme's name: a few of PRICED's moves


@dataclass(frozen=True)
class SitePlan:
    """The answer of `fewest_sites`. It prints in plain words.

    Attributes:
        sites: The ids of the APs to use, with those that are built.
        solution: A solution that uses only those APs. Its arrays have a row for every candidate.
        budget: The link budget that the answer holds for.
        algorithm: The scheme that was used.
        wanted_bps: The rate that was asked for.
        rate_bps: The common rate that `solution` gives.
        reachable: False if no choice of sites was found that is enough. `solution` is then the best that was found.
        proved: Whether it is proved that no fewer sites give the wanted rate or, if that is not `reachable`, that no
            sites do. The proof is for this budget, and for the scenario's own draws of the fading.
        fresh: The `rate_bps` that the pairing gives when it is held through fresh draws. None where there are none.
    """

    sites: tuple[int, ...]
    solution: Solution
    budget: int
    algorithm: str
    wanted_bps: float
    rate_bps: float
    reachable: bool
    proved: bool
    scenario: Scenario = field(repr=False)
    fresh: FreshRate | None = field(default=None, repr=False)

    def applied_to(self, scenario: Scenario) -> Scenario:
        """The scenario with these sites marked as built and no others in use, and with the budget, scheme and rate."""
        return scenario.replace(
            aps=tuple(replace(ap, built=ap.id in self.sites) for ap in scenario.aps),
            active_aps=len(self.sites),
            budget=self.budget,
            algorithm=self.algorithm,
            wanted_bps=self.wanted_bps,
        )

    @property
    def names(self) -> list[str]:
        return [ap.label for ap in self.scenario.aps if ap.id in self.sites]

    def __str__(self) -> str:
        scenario, scheme = self.scenario, SCHEMES[self.algorithm]
        links = counted(self.budget, "link")
        if scheme.per_ue:
            links = f"{counted(self.budget // len(scenario.ues), 'link')} for each UE"
        goal = f"{wanted_in_words(scenario, self.wanted_bps)} with at most {links}"
        gives = f"gives {format_rate(self.rate_bps)}"
        if self.solution.shortfall_db:
            gives = f"misses the guaranteed rates by {self.solution.shortfall_db:.1f} dB"
        count, built = len(self.sites), sum(ap.built for ap in scenario.aps)
        if self.reachable:
            sites = f"{count} of {counted(len(scenario.aps), 'site')}{f', counting the {built} built,' * bool(built)}"
            verdict = f"{sites} {'is' if count == 1 else 'are'} enough for {goal}: {scheme.label} {gives}."
            proof = "No fewer can do it." if self.proved else "It is not proved that fewer cannot do it."
        else:
            none = "No choice of sites can give" if self.proved else "No sites were found that give"
            verdict = f"{none} {goal}: the best found {gives}."
            proof = "" if self.proved else "It is not proved that there are none."
        parts = verdict, proof, f"This is for {scope_of(scenario)} only.", self.fresh
        return " ".join(str(part) for part in parts if part)


def fewest_sites(
    scenario: Scenario,
    rate_bps: float,
    budget: int | None = None,
    algorithm: str | None = None,
    *,
    time_limit: float | None = None,
    threads: int | None = None,
    cancel: threading.Event | None = None,
    progress: Callable[[SitePlan | None, int], None] | None = None,
) -> SitePlan:
    """Find the fewest of a scenario's APs with which every UE gets a wanted rate.

    Args:
        scenario: The network, whose APs are the candidate sites. Built ones always count. Its `active_aps` is ignored.
        rate_bps: The rate that each UE needs, times its weight. A guaranteed UE needs its own rate instead.
        budget: The link budget. The scenario's own if left out, or else as many links as the caps allow.
        algorithm: A scheme's name. If left out, it is "opt" for a small network, and "priced" beyond.
        time_limit: Seconds for the whole search, which then returns the fewest sites that it knows to be enough.
        threads: As for `solve`.
        cancel: An event that stops the search as the time limit does.
        progress: Called with the best plan so far, or None while none is enough, and the number of sites to be tried.

    Returns:
        A plan with the ids of the `sites`, their `solution` and the `rate_bps` that it gives. `proved` says whether
        fewer are ruled out. If no sites were found that are enough, `reachable` is false.

    Raises:
        InputError: If an argument has the wrong type or is outside its range, or if `solve` refuses the scenario.

    Example:
        >>> import dmimo
        >>> plan = dmimo.fewest_sites(dmimo.Scenario.random(aps=8, ues=3, seed=1), 700e3, budget=6)
        >>> plan.sites, plan.proved
        ((1, 6, 8), True)
    """
    scenario = checked_scenario(scenario).replace(active_aps=None)
    problem, wanted = Problem.of(scenario), checked_wanted_rate(rate_bps)
    if budget is None:
        budget = scenario.budget or problem.aps * problem.ues
    budget = min(problem.rules.checked_budget(budget), problem.aps * problem.ues)
    algorithm = chosen_scheme(algorithm, problem, OPT_SIZE)
    problem.within(budget, SCHEMES[algorithm].per_ue)
    check_controls(cancel, progress)
    stop = started_clock(problem, time_limit, cancel, "dual")
    with stop:
        search = _Search(scenario, problem, wanted, budget, algorithm, stop, threads, progress)
        search.narrow()
        if SCHEMES[algorithm].exact:
            search.descend()
    plan = search.plan()
    with Stop(None, cancel) as stop:
        return replace(plan, fresh=fresh_rate(scenario, plan.solution, stop)) if plan.reachable else plan


@dataclass
class _Search:
    """`best` reaches the level with `enough` sites, if that is no more than there are. None up to `refuted` does."""

    scenario: Scenario
    problem: Problem
    wanted_bps: float
    budget: int
    algorithm: str
    stop: Stop
    threads: int | None
    progress: Callable[[SitePlan | None, int], None] | None

    def __post_init__(self) -> None:
        problem = self.problem
        self.level = needed_level(self.scenario, problem, self.wanted_bps)
        self.built = np.array([ap.built for ap in self.scenario.aps])
        self.enough = problem.aps + 1
        self.refuted = max(int((self.built | problem.rules.forced.any(axis=1)).sum()), 1) - 1
        # No UE does better than alone, with its strongest sites at full power and in phase.
        alone = np.sort(problem.amplitudes * problem.rules.allowed, axis=0)[::-1].cumsum(axis=0) ** 2
        self.refuted = max(self.refuted, sum(problem.demands.level(sinrs) * (1 + 1e-9) < self.level for sinrs in alone))
        # A quick scheme leaves the slow proofs only a count or two.
        scheme = SCHEMES[self.algorithm]
        self.quick = ("clust-1" if scheme.per_ue else "priced") if scheme.exact else self.algorithm
        self.first = _BRIEF if self.quick == "priced" else self.quick
        self.best = self._solve(self.first, problem, problem.aps, None)
        self._take(self.best)
        if not self._is_reached and refutes(best_precoder(problem, problem.rules.allowed, self.stop), self.level):
            self.refuted = problem.aps

    def plan(self) -> SitePlan:
        in_use = self.built | self.best.pairing.any(axis=1)
        return SitePlan(
            sites=tuple(ap.id for ap, is_used in zip(self.scenario.aps, in_use, strict=True) if is_used),
            solution=self.best,
            budget=self.budget,
            algorithm=self.algorithm,
            wanted_bps=self.wanted_bps,
            rate_bps=common_rate(self.scenario, self.best),
            reachable=self._is_reached,
            proved=self.refuted >= self.enough - 1,
            scenario=self.scenario,
        )

    def narrow(self) -> None:
        """By bisection. If that was by brief searches, PRICED goes on from there, in steps that double."""
        if self._is_reached:
            self._bisect(self.first, self.refuted)
        if self.first == self.quick:
            return
        step = 1
        while (count := max(self.enough - step, self.refuted + 1)) < self.enough and self._reaches(self.quick, count):
            step *= 2
        self._bisect(self.quick, count)

    def _bisect(self, algorithm: str, failed: int) -> None:
        while self.enough - failed > 1 and not self.stop.requested:
            if not self._reaches(algorithm, middle := (failed + self.enough) // 2):
                failed = middle

    def descend(self) -> None:
        """A site fewer each time, by the exact scheme. Then the optimum: so far the level only had to be passed."""
        while self.enough - self.refuted > 1 and self._reaches(self.algorithm, self.enough - 1):
            pass
        if self._is_reached and not self.stop.requested:
            self._take(self._solve(self.algorithm, self._capped(self.enough), self.enough, None, start=[self.best]))

    @property
    def _is_reached(self) -> bool:
        return self.enough <= self.problem.aps

    def _reaches(self, algorithm: str, count: int) -> bool:
        if self.stop.requested:
            return False
        problem = self._capped(count)
        try:
            problem.strongest_links(problem.rules.min_sizes)
        except InputError as error:
            if isinstance(error, NoPairingError):  # otherwise none was found in time, which proves nothing
                self.refuted = max(self.refuted, count)
            return False
        solution = self._solve(algorithm, problem, count, self.level)
        if refutes(solution, self.level):
            self.refuted = max(self.refuted, count)
        self._take(solution)
        return solution.sinr >= self.level

    def _take(self, solution: Solution) -> None:
        count = int((self.built | solution.pairing.any(axis=1)).sum())
        if solution.sinr >= self.level and (count, -solution.sinr) <= (self.enough, -self.best.sinr):
            self.enough, self.best = count, solution
        elif not self._is_reached and solution.sinr > self.best.sinr:
            self.best = solution

    def _capped(self, count: int) -> Problem:
        caps = Caps.of(self.scenario.link_caps, count, self.built, self.problem.ues)
        return replace(self.problem, rules=replace(self.problem.rules, caps=caps))

    def _solve(self, algorithm: str, problem: Problem, count: int, level: float | None, **options: Any) -> Solution:
        if self.progress is not None:
            self.progress(self.plan() if self._is_reached else None, count)
        if algorithm == _BRIEF:
            for best in brief_search(problem, self.budget, self.stop):
                if level and best.sinr >= level:
                    break
            return as_heuristic(best)  # its own bound is for one pairing only
        return solve_until_decided(problem, self.budget, algorithm, level, self.stop, threads=self.threads, **options)
