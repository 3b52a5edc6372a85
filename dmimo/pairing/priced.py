"""PRICED: a local search over pairings that the precoder's prices guide. Its work is polynomial, and it is repeatable."""

import numpy as np

from ..precoding.kernels.workspace import new_workspace
from ..problem import Problem
from ..solution import Progress, Solution, as_heuristic
from .kernels.improve import TUNING, Walk, improve_pairing
from .kernels.profiles import new_profiles
from .kernels.reallocate import new_menus
from .ranking import link_rules, strongest_links
from .request import Request

_STAGES = 8
TRIALS = [80]


def priced(problem: Problem, budget: int, request: Request) -> Solution:
    aps, ues = problem.aps, problem.ues
    if budget >= problem.max_budget:
        return request.precode_rule(problem, problem.allowed)
    even = problem.min_sizes.max() <= budget // ues
    first = best = request.precode(
        problem, strongest_links(problem, problem.links_per_ue(budget) if even else problem.min_sizes)
    )
    space = new_workspace(problem.gain, np.empty(ues), request.stop.flag, aps)
    profiles, menus = new_profiles(aps, ues, aps, with_table=False), new_menus(aps, ues)
    profiles.rules[:] = link_rules(problem)
    prices = np.concatenate([space.prices, space.weights])
    walk = Walk(first.pairing.copy(), first.pairing.copy(), prices, np.ones(2), TUNING)
    stream = np.random.PCG64(0)
    for stage in range(_STAGES):
        if request.stop.requested:
            break
        request.report(Progress(fraction=stage / _STAGES))
        space.targets[:] = problem.demands.targets(best.sinr)
        walk.values[:] = 1
        walk.current[:] = walk.best[:] = best.pairing
        draws = (stream.random_raw((TRIALS[0] // _STAGES, ues + 4)) >> 11) / 2.0**53
        improve_pairing(space, profiles, menus, walk, draws, budget)
        if walk.values[0] > 1:
            best = max(best, request.precode(problem, walk.best), key=lambda solution: solution.sinr)
    return as_heuristic(best, stopped=request.stop.requested)
