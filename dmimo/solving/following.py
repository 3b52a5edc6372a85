"""A quick answer after a small change, such as one frame of a drag."""

import time

from ..base.blas_threads import one_blas_thread
from ..base.stopping import Stop
from ..formulation.problem import Problem
from ..formulation.solution import Solution, as_heuristic, check_measurement
from ..pairing.request import Request
from ..precoding import best_precoder
from .warmup import group_for, warm_up

_TOLERANCE = 1e-3


def follow(problem: Problem, last: Solution, stop: Stop, seconds: float = 0, trials: int = 0) -> Solution:
    """A few of PRICED's moves, from the last pairing and prices. The problem's rules hold the budget.

    It proves nothing, and depends on `last`. If that pairing is no longer legal, the strongest links take its place.
    The moves go on until `seconds` have passed.
    """
    from ..pairing.priced import LocalSearch, following_trials  # loads Numba

    warm_up(group_for(problem))
    rules, deadline = problem.rules, time.perf_counter() + seconds
    is_usable = rules.admits(last.pairing)
    pairing = last.pairing if is_usable else problem.strongest_links(rules.even_sizes)
    with one_blas_thread(problem.gain.size):
        first = best_precoder(problem, pairing, stop, _TOLERANCE, near=last if is_usable else None)
        search = LocalSearch(problem, first, Request(stop), seed=int.from_bytes(problem.key[:4]))
        if not rules.admits_full_sharing:
            search.run(1, 1, shakes=False)
            search.run(trials or following_trials(problem), 3, shakes=True)
            while time.perf_counter() < deadline and not stop.requested:
                search.run(following_trials(problem), 4, shakes=True)
    rules.checked_pairing(search.best.pairing)
    check_measurement(problem, search.best)
    return as_heuristic(search.best, stop.requested)
