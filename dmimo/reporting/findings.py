"""All the solves behind a report."""

import math
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError
from dataclasses import dataclass, replace

from ..base.stopping import Stop
from ..base.units import counted
from ..figures.colours import HAND
from ..figures.recipe import Recipe
from ..formulation.problem import Problem
from ..formulation.solution import Solution
from ..network.constraints import Link
from ..network.scenario import Scenario
from ..pairing import SCHEMES
from ..planning import BudgetPlan, CoverageMap, ReliablePlan, coverage_map, reliable_budget, smallest_budget
from ..planning.fresh import FreshRate, fresh_rate
from ..planning.searching import needed_level
from ..planning.shared import OPT_SIZE, chosen_scheme, has_candidates, is_cancelled, is_drawn
from ..planning.spread import Spread, rate_spread
from ..planning.trials import Method
from ..solving.solve import checked_threads, solve, started_clock

_EXACT_SECONDS = 10.0  # the verdict rests on the trials, and not on a proof for the map's draw
_COVERAGE_GRID = 160


@dataclass(frozen=True)
class Controls:
    time_limit: float | None
    threads: int | None
    cancel: threading.Event | None
    doing: Callable[[str, float | None], object]  # a few words, and the share of that stage that is done


@dataclass(frozen=True)
class Findings:
    scenario: Scenario  # with the budget and the scheme
    built: Scenario  # without the candidate sites that were not chosen
    solution: Solution  # on its own draw
    hand_links: frozenset[Link] | None  # where the solution is of a hand-made pairing
    own_meets: bool  # whether that solution gives every UE its rate
    fresh: FreshRate | None
    method: str  # of the trials, in words
    spread: Spread | None  # None for an imported channel
    plan: ReliablePlan | BudgetPlan | None  # what it would take, where the design falls short
    coverage: CoverageMap | None

    @property
    def budget(self) -> int:
        return self.scenario.budget or 0

    @property
    def scheme(self) -> str:
        return HAND if self.hand_links is not None else str(self.scenario.algorithm)

    @property
    def recipe(self) -> Recipe:
        return Recipe(self.scenario, "map", ((self.scheme, self.budget),), hand_links=self.hand_links)


def find_out(
    scenario: Scenario,
    controls: Controls,
    trials: int | None = None,
    solution: Solution | None = None,
    hand_links: frozenset[Link] | None = None,
) -> Findings:
    """`solution` is the scenario's own, if that is known already. Raises `CancelledError` after a cancel."""
    problem, threads = Problem.of(scenario), checked_threads(controls.threads)
    algorithm = chosen_scheme(scenario.algorithm, problem, OPT_SIZE)
    method = Method.of(scenario, algorithm, trials) if is_drawn(scenario) else None
    budget, wanted, plan = scenario.budget, scenario.wanted_bps, None
    if budget is None and wanted is not None:
        plan = _plan(scenario, wanted, algorithm, method, controls)
        budget = plan.budget
    if budget is None:
        budget = max(2 * problem.ues, problem.rules.min_budget)
    budget = min(problem.rules.checked_budget(budget), problem.aps * problem.ues)
    scenario = scenario.replace(budget=budget, algorithm=algorithm)

    with started_clock(problem, controls.time_limit, controls.cancel, "dual") as stop:
        controls.doing("Choosing the links", None)
        seconds = min(stop.seconds_left, _EXACT_SECONDS if SCHEMES[algorithm].exact else math.inf)
        solution = solution or solve(
            problem, budget, algorithm, time_limit=seconds, threads=threads, cancel=stop.cancel
        )
    with Stop(cancel=controls.cancel) as stop:
        fresh = fresh_rate(scenario, solution, stop)
    built, spread = _as_built(scenario, solution), None
    if method is not None:
        method = Method.of(built, algorithm, method.trials)
        if hand_links is not None:
            method = replace(method, pairing=solution.pairing[[ap in built.aps for ap in scenario.aps]])
        spread = _spread(built, budget, method, threads, controls)
    own_meets = wanted is not None and solution.sinr >= needed_level(scenario, problem, wanted)
    falls_short = not own_meets if spread is None else spread.is_telling and not spread.holds
    if wanted is None or not falls_short:
        plan = None
    elif plan is None or built is not scenario:
        plan = _plan(built, wanted, algorithm, method, controls)
    if is_cancelled(controls.cancel):
        raise CancelledError
    # One draw of the shadowing would show weak spots that the real site has somewhere else.
    unshadowed = built.replace(radio=replace(built.radio, shadowing=False))
    coverage = coverage_map(unshadowed, grid=_COVERAGE_GRID) if scenario.measured is None else None
    described = method.described(built) if method else ""
    return Findings(scenario, built, solution, hand_links, own_meets, fresh, described, spread, plan, coverage)


def _as_built(scenario: Scenario, solution: Solution) -> Scenario:
    """Without the candidate sites that were not chosen. A trial may choose other links, but cannot build other APs."""
    if not has_candidates(scenario):
        return scenario
    in_use = [ap.built or bool(links.any()) for ap, links in zip(scenario.aps, solution.pairing, strict=True)]
    return scenario._keeping(in_use, [True] * len(scenario.ues)).replace(active_aps=None)


def _spread(scenario: Scenario, budget: int, method: Method, threads: int, controls: Controls) -> Spread:
    def show(done: int) -> None:
        controls.doing(f"Trial {done} of {method.trials}", done / method.trials)

    with Stop(controls.time_limit, controls.cancel) as stop:
        return rate_spread(scenario, budget, scenario.wanted_bps, method, stop, threads, show)


def _plan(
    scenario: Scenario, wanted_bps: float, algorithm: str, method: Method | None, controls: Controls
) -> ReliablePlan | BudgetPlan:
    def show(so_far: ReliablePlan) -> None:
        doing = "Trying remedies" if so_far.shortage else f"Finding a budget: {counted(so_far.trials, 'trial')} done"
        controls.doing(doing, None)

    limit, threads, cancel = controls.time_limit, controls.threads, controls.cancel
    if method is None:
        controls.doing("Finding a budget", None)
        return smallest_budget(scenario, wanted_bps, algorithm, time_limit=limit, threads=threads, cancel=cancel)
    return reliable_budget(
        scenario,
        wanted_bps,
        algorithm,
        trials=method.trials,
        time_limit=limit,
        threads=threads,
        cancel=cancel,
        progress=show,
    )
