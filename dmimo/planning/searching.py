"""Does some pairing within a budget reach a level? Ways to find out that take less than a whole solve."""

import math
from collections.abc import Iterator
from typing import Any

from ..base.arrays import Bools
from ..base.stopping import Stop
from ..channel.rates import RATE_MAPPINGS
from ..formulation.problem import Problem
from ..formulation.solution import Progress, Solution
from ..network.scenario import Scenario
from ..precoding import best_precoder
from ..solving.following import follow
from ..solving.solve import solve
from ..solving.warmup import group_for, warm_up
from .shared import EitherEvent

_TOLERANCE = 1e-3
_BRIEF_ROUNDS = 4
_LEAST_STEP = 1.01  # a round that raises the SINR by less is the last


def needed_level(scenario: Scenario, problem: Problem, wanted_bps: float) -> float:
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


def budget_range(problem: Problem, per_ue: bool) -> range:
    """The budgets at which a scheme can give different pairings."""
    rules = problem.rules
    if per_ue:
        return range(rules.min_budget_per_ue, rules.max_budget_per_ue + 1, problem.ues)
    return range(rules.min_budget, rules.max_budget + 1)


def refutes(solution: Solution, level: float) -> bool:
    return solution.upper_bound is not None and solution.upper_bound < level


def solve_until_decided(
    problem: Problem, budget: int, algorithm: str, level: float | None, stop: Stop, **options: Any
) -> Solution:
    """An exact scheme ends once it has reached the level or ruled it out. Without a level, it runs to its end."""
    decided = EitherEvent(stop.cancel)

    def watch(progress: Progress) -> None:
        if level and progress.best is not None and (progress.best.sinr >= level or refutes(progress.best, level)):
            decided.set()

    time_limit = max(stop.seconds_left, 1e-3)
    return solve(problem, budget, algorithm, time_limit=time_limit, cancel=decided, progress=watch, **options)


def brief_search(problem: Problem, budget: int, stop: Stop, first: Solution | None = None) -> Iterator[Solution]:
    """Ever better pairings: `first` or the strongest links, then a few rounds of PRICED's moves."""
    warm_up(group_for(problem))
    asked = problem.within(budget)
    rules = asked.rules
    if rules.admits_full_sharing:
        yield best_precoder(problem, rules.allowed, stop, _TOLERANCE)
        return
    best = first or best_precoder(problem, asked.strongest_links(rules.even_sizes), stop, _TOLERANCE)
    yield best
    for _ in range(_BRIEF_ROUNDS):
        if stop.requested:
            return
        last, best = best, follow(asked, best, stop)
        if best.sinr > last.sinr:
            yield best
        if best.sinr < _LEAST_STEP * last.sinr:
            return


def most_links(problem: Problem, stop: Stop, start: Bools | None = None) -> Solution:
    """Full sharing, or under caps the best that a brief search finds with no budget, from `start` if that is legal."""
    rules, first = problem.rules, None
    if start is not None and not rules.admits(rules.allowed) and rules.admits(start):
        warm_up(group_for(problem))
        first = best_precoder(problem, start, stop, _TOLERANCE)
    *_, best = brief_search(problem, rules.max_budget, stop, first)
    return best
