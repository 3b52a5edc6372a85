"""PRICED: a local search over pairings, guided by the precoder's prices. Its work is polynomial, and repeatable."""

import numpy as np

from ..base.arrays import Floats
from ..compiler.lanes import LANES
from ..formulation.problem import Problem
from ..formulation.solution import Progress, Solution, as_heuristic, measured_solution
from ..precoding.forms import new_workspace
from .forms import new_listing
from .kernels.improve import improve_pairing
from .kernels.menus import new_menus
from .kernels.shake import new_walk
from .request import Request

# Each stage goes back to the best pairing so far, and takes its targets from that pairing's level.
_STAGES = 8
_MOVES = 8
_WIDE_WORK = 2e6


def count_trials(problem: Problem) -> int:
    """Four for each link, up to 320, and more where the best pairings lie far apart. Fewer where a trial is dear."""
    links = problem.aps * problem.ues
    is_rugged = problem.rules.caps or not problem.demands.is_equal or problem.aps >= 3 * problem.ues
    wanted = min(4 * links, 320) * (3 if is_rugged else 1)
    affordable = 320_000 // links if problem.is_plain else int(_WIDE_WORK / _wide_trial_cost(problem))
    return min(wanted, max(affordable, 80 if problem.is_plain else _STAGES))


def following_trials(problem: Problem) -> int:
    return 2


def _wide_trial_cost(problem: Problem) -> int:
    return problem.ues * problem.gains_by_draw[0].size * -(-problem.draws // LANES)


class LocalSearch:
    """Trials around the best pairing so far."""

    def __init__(self, problem: Problem, first: Solution, request: Request, seed: int = 0) -> None:
        self.problem, self.request, self.best = problem, request, first
        self._is_exact = True  # whether the best has its exact precoder
        self._space = new_workspace(problem, np.empty(problem.ues), request.stop.flag, problem.aps)
        self._listing, self._menus = new_listing(problem, exact=False), new_menus(problem.aps, problem.ues)
        self._walk = new_walk(self._listing, problem.strengths, problem.gains_by_draw.shape)
        self._walk.state[0] = seed
        if first.ap_prices is not None and first.ue_prices is not None:
            self._walk.prices[:] = np.concatenate([first.ap_prices, first.ue_prices])

    def run(self, trials: int, moves: int, shakes: bool) -> None:
        walk = self._walk
        self._space.targets[:] = self.problem.demands.targets(self.best.sinr)
        walk.values[:] = 1
        walk.current[:] = walk.best[:] = self.best.pairing
        improve_pairing(self._space, self._listing, self._menus, walk, trials, moves, shakes)
        if walk.values[0] > 1:
            rough = measured_solution(self.problem, walk.best, walk.precoder, self._walk_prices())
            if rough.sinr > self.best.sinr:
                self.best, self._is_exact = rough, False
            # A multiple of mixed targets says little of the level, since it also raises the guarantees.
            if not self.problem.demands.is_proportional:
                self.solve_best()

    def _walk_prices(self) -> tuple[Floats, Floats]:
        """Those of the walk's last pairing, which are near enough to start a solve of the best one from."""
        return self._walk.prices[: self.problem.aps].copy(), self._walk.prices[self.problem.aps :].copy()

    def solve_best(self) -> Solution:
        """The walk's own precoder is rough, and stands only if a stop cuts the exact one short."""
        if not self._is_exact:
            exact = self.request.precode(self.problem, self.best.pairing)
            if exact.status == "optimal" or exact.sinr > self.best.sinr:
                self.best, self._is_exact = exact, True
        return self.best


def descended(problem: Problem, first: Solution, request: Request) -> Solution:
    """The nearby pairing at which PRICED's moves come to rest."""
    search = LocalSearch(problem, first, request)
    search.run(2, _MOVES // 2, shakes=False)
    return search.solve_best()


def priced(problem: Problem, request: Request) -> Solution:
    if problem.rules.admits_full_sharing:
        return request.precode_rule(problem, problem.rules.allowed)
    search = LocalSearch(problem, request.precode(problem, problem.strongest_links(problem.rules.even_sizes)), request)
    search.run(1, _MOVES, shakes=False)
    for stage in range(_STAGES):
        if request.stop.requested or (request.optimum is not None and (search.best.pairing == request.optimum).all()):
            break
        request.report(Progress(fraction=stage / _STAGES))
        search.run(-(-count_trials(problem) // _STAGES), _MOVES, True)
    return as_heuristic(search.solve_best(), request.stop.requested)
