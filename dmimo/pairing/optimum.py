"""OPT and OPT-perUE: the exact search, started from the schemes that it bounds, so that it is never behind them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ..base.errors import InputError
from ..base.stopping import Stop
from ..formulation.problem import Problem
from ..formulation.solution import Solution, measured_solution, with_bound
from .exact import ExactSearch
from .frontier import Workers
from .request import Request
from .running import run_scheme
from .scheme import Scheme

# Up to this many AP-UE pairs, a short first search often ends in a proof sooner than the rivals would answer.
_TINY, _TINY_NODES = 49, 1500
_SMALL, _SMALL_NODES = 100, 200
_SECOND_TRY_NODES, _AMPLE_SECONDS = 40_000, 3.0


def optimum(problem: Problem, request: Request) -> Solution:
    if problem.rules.admits_full_sharing:
        full = request.precode(problem, problem.rules.allowed)
        best = max([full, *_usable_starts(problem, request)], key=lambda solution: solution.sinr)
        return with_bound(problem, best, full.upper_bound or problem.ceiling(), request.tolerance, full.note)
    if request.engine == "conic":
        from .mixed_integer import bisect_pairings  # loads cvxpy

        return bisect_pairings(problem, _first_pairing(problem, request), request)
    search = ExactSearch(problem, _first_pairing(problem, request), request)
    with Workers(problem, request.threads, request.stop) as workers:
        if problem.gain.size <= _SMALL:
            search.prove(workers, _TINY_NODES if problem.gain.size <= _TINY else _SMALL_NODES)
        # A rival that may spread the links freely comes closest to the optimum.
        rivals = sorted((rival for rival in request.rivals if rival.effort), key=lambda rival: rival.per_ue)
        for rival in rivals[:1]:
            _run_stage(search, partial(_offer, rival))
        _run_stage(search, ExactSearch.bound_by_full_sharing)
        # A proof makes the other rivals and the looser bounds needless, and work on it is never lost.
        if problem.gain.size <= _SMALL and request.stop.seconds_left > _AMPLE_SECONDS:
            search.prove(workers, _SECOND_TRY_NODES)
        for rival in sorted(rivals[1:], key=lambda rival: rival.effort):
            _run_stage(search, partial(_offer, rival))
        search.close_gap(workers)
    return search.result()


def _run_stage(search: ExactSearch, stage: Callable[[ExactSearch, Stop], None]) -> None:
    """A stage leaves some of the time to those after it."""
    if not search.is_over:
        with search.request.stop.share(0.7) as stop:
            stage(search, stop)


def _offer(rival: Scheme, search: ExactSearch, stop: Stop) -> None:
    its_rivals = tuple(filter(rival.bounds, search.request.rivals))
    request = replace(search.request, stop=stop, progress=None, start=(search.best,), rivals=its_rivals)
    for solution in _answer_of(rival, search.problem, request):
        search.offer(solution)


def _answer_of(rival: Scheme, problem: Problem, request: Request) -> list[Solution]:
    """None if forced links rule out a per-UE scheme, or if its answer is not legal."""
    assert problem.rules.budget is not None
    try:
        return [run_scheme(rival, problem, problem.rules.budget, request)]
    except InputError:
        return []


def _first_pairing(problem: Problem, request: Request) -> Solution:
    """The best of the quick rules and of the solutions handed in."""
    candidates = _usable_starts(problem, request)
    for rival in request.rivals:
        if not rival.effort and not (candidates and request.stop.requested):
            candidates += _answer_of(rival, problem, request)
    if not candidates:
        candidates.append(request.precode(problem, problem.strongest_links(problem.rules.min_sizes)))
    return max(candidates, key=lambda solution: solution.sinr)


def _usable_starts(problem: Problem, request: Request) -> list[Solution]:
    """The best start that fits, measured again: nothing is taken on trust from a caller's solution."""
    for start in sorted(request.start, key=lambda solution: -solution.sinr):
        if problem.rules.admits(start.pairing):
            # Solving again mends a start from another network or from a stopped solve, and gives the prices.
            solved = request.precode(problem, start.pairing)
            prices = (
                None if solved.ap_prices is None or solved.ue_prices is None else (solved.ap_prices, solved.ue_prices)
            )
            return [
                solved,
                measured_solution(problem, start.pairing, start.precoder / np.sqrt(problem.power)[:, None], prices),
            ]
    return []
