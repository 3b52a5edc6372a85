"""PRICED: a local search over pairings, guided by the precoder's prices. Its work is polynomial, and repeatable."""

import numpy as np

from ..formulation.problem import Problem
from ..formulation.solution import Progress, Solution, as_heuristic, measured_solution
from ..precoding.kernels.workspace import new_workspace
from .kernels.improve import improve_pairing
from .kernels.listing import link_rules, new_listing
from .kernels.reallocate import new_menus
from .kernels.shake import new_walk
from .request import Request

# Each stage goes back to the best pairing so far, and takes its targets from that pairing's level.
_STAGES = 8


def count_trials(aps: int, ues: int) -> int:
    """Four for each link, up to 320. Past 1,000 links a trial is dear, and the count falls to 80."""
    links = aps * ues
    return min(4 * links, 320, max(320_000 // links, 80))


def priced(problem: Problem, request: Request) -> Solution:
    aps, ues, budget = problem.aps, problem.ues, problem.rules.most_links
    if problem.rules.admits_full_sharing:
        return request.precode_rule(problem, problem.rules.allowed)
    first = best = request.precode(problem, problem.strongest_links(problem.rules.even_sizes))
    space = new_workspace(problem.gain, np.empty(ues), request.stop.flag, aps)
    listing, menus = new_listing(aps, ues, budget, exact=False), new_menus(aps, ues)
    listing.rules[:] = link_rules(problem.rules)
    walk = new_walk(best.pairing, problem.rules.audible, np.concatenate([space.ap_prices, space.ue_prices]))
    for stage in range(_STAGES):
        if request.stop.requested:
            break
        request.report(Progress(fraction=stage / _STAGES))
        space.targets[:] = problem.demands.targets(best.sinr)
        walk.values[:] = 1
        walk.current[:] = walk.best[:] = best.pairing
        improve_pairing(space, listing, menus, walk, -(-count_trials(aps, ues) // _STAGES))
        if walk.values[0] > 1:
            best = max(best, measured_solution(problem, walk.best, walk.precoder), key=lambda solution: solution.sinr)
    # The walk's own precoder is rough, and stands only if a stop cuts the exact one short.
    exact = first if best is first else request.precode(problem, best.pairing)
    return as_heuristic(exact if exact.status == "optimal" or exact.sinr > best.sinr else best, request.stop.requested)
