"""OPT and OPT-perUE: the exact search, started from the schemes that it bounds, so that it is never behind them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..base.errors import InputError
from ..formulation.problem import Problem
from ..formulation.solution import Solution, remeasured, with_bound
from .exact import ExactSearch
from .frontier import Workers
from .priced import descended
from .request import Request
from .running import run_scheme
from .scheme import Scheme

# Up to this many AP-UE pairs, a short first search often ends in a proof sooner than the rivals would answer.
_TINY, _TINY_NODES = 49, 1500
_SMALL, _SMALL_NODES = 100, 200
_SMALL_WIDE, _WIDE_NODES = 256, 1000  # antennas, draws and errors leave fewer pairings near the best
_SECOND_TRY_NODES, _AMPLE_SECONDS = 40_000, 3.0
_STAGE_SHARE = 0.7  # of the time that is left, so that the stages after it get some

_Stage = Callable[[ExactSearch, Workers], None]


def optimum(problem: Problem, request: Request) -> Solution:
    if problem.rules.admits_full_sharing:
        full = request.precode(problem, problem.rules.allowed)
        best = max([full, *_usable_starts(problem, request)], key=lambda solution: solution.sinr)
        return with_bound(problem, best, full.upper_bound or problem.ceiling(), request.tolerance, full.note)
    if request.engine == "conic":
        from .mixed_integer import bisect_pairings  # loads cvxpy

        return bisect_pairings(problem, _first_pairing(problem, request, _quick_rivals(request)), request)
    paused = request.paused.pop(problem.key, None) if request.paused else None
    search, stages = paused or _new_search(problem, request)
    search.request = request
    for start in _usable_starts(problem, request) if paused else ():
        search.offer(start)
    with Workers(problem, request.threads, request.stop) as workers:
        while stages and not search.is_over:
            stages[0](search, workers)
            if not request.stop.requested:
                del stages[0]
    solution = search.result()
    if request.paused is not None and solution.status == "stopped":
        request.paused[problem.key] = search, stages
    return solution


def _new_search(problem: Problem, request: Request) -> tuple[ExactSearch, list[_Stage]]:
    stages, starters = _stages(problem, request), _quick_rivals(request)
    is_small = problem.is_plain and not problem.rules.caps and problem.gain.size <= _SMALL
    if is_small and request.stop.seconds_left > _AMPLE_SECONDS:
        # Here even a quick rule costs a tenth of a proof, so all but one wait for the first stage.
        stages[1:1] = [partial(_offer, starter, ()) for starter in starters[1:]]
        del starters[1:]
    return ExactSearch(problem, _first_pairing(problem, request, starters), request), stages


def _quick_rivals(request: Request) -> list[Scheme]:
    return [rival for rival in request.rivals if not rival.effort]


def _stages(problem: Problem, request: Request) -> list[_Stage]:
    """Once a stage ends in a proof, the rivals and the looser bounds after it are needless."""
    size = problem.aps * problem.ues
    # A rival that may spread the links freely comes closest to the optimum.
    rivals = sorted((rival for rival in request.rivals if rival.effort), key=lambda rival: rival.per_ue)
    rivals[1:] = sorted(rivals[1:], key=lambda rival: rival.effort)
    offers: list[_Stage] = [partial(_offer, rival, tuple(filter(rival.bounds, request.rivals))) for rival in rivals]
    if size > (_SMALL if problem.is_plain else _SMALL_WIDE):
        return [*offers[:1], _bound_by_full_sharing, *offers[1:], ExactSearch.close_gap]
    nodes = _TINY_NODES if size <= _TINY else _SMALL_NODES if problem.is_plain else _WIDE_NODES
    first_try = partial(ExactSearch.prove, max_nodes=nodes)
    stages: list[_Stage] = [
        first_try,
        *offers[:1],
        _bound_by_full_sharing,
        _second_try,
        *offers[1:],
        ExactSearch.close_gap,
    ]
    return stages if problem.is_plain and not problem.rules.caps else [_descend, *stages]


def _descend(search: ExactSearch, _: Workers) -> None:
    """A few of PRICED's moves cost less than the pairings that the search would find on its way up."""
    search.offer(descended(search.problem, search.best, search.request))


def _second_try(search: ExactSearch, workers: Workers) -> None:
    if search.request.stop.seconds_left > _AMPLE_SECONDS:
        search.prove(workers, _SECOND_TRY_NODES)


def _bound_by_full_sharing(search: ExactSearch, _: Workers) -> None:
    with search.request.stop.share(_STAGE_SHARE) as stop:
        search.bound_by_full_sharing(stop)


def _offer(rival: Scheme, its_rivals: tuple[Scheme, ...], search: ExactSearch, _: Workers) -> None:
    with search.request.stop.share(_STAGE_SHARE) as stop:
        request = replace(
            search.request, stop=stop, progress=None, start=(search.best,), rivals=its_rivals, paused=None
        )
        for solution in _answer_of(rival, search.problem, request):
            search.offer(solution)


def _answer_of(rival: Scheme, problem: Problem, request: Request) -> list[Solution]:
    """Empty if forced links rule out a per-UE scheme, or if its answer is not legal."""
    assert problem.rules.budget is not None
    try:
        return [run_scheme(rival, problem, problem.rules.budget, request)]
    except InputError:
        return []


def _first_pairing(problem: Problem, request: Request, starters: list[Scheme]) -> Solution:
    """The best of these schemes' answers and of the solutions handed in."""
    candidates = _usable_starts(problem, request)
    for starter in starters:
        if not (candidates and request.stop.requested):
            candidates += _answer_of(starter, problem, request)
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
            return list(filter(None, [solved, remeasured(problem, start, prices)]))
    return []
