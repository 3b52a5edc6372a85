"""APPROX, the paper's greedy rule: from full sharing, remove the link with the largest RP/I and solve again."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..base.arrays import Floats
from ..base.stopping import Stop
from ..formulation.problem import Problem
from ..formulation.solution import Progress, Solution, as_heuristic
from .request import Request

# Scores this close count as tied, so that rounding does not decide.
_TIE = 1e-12
_BLOCK_VALUES = 2**19


@dataclass(frozen=True)
class Removal:
    solution: Solution  # before the removal
    scores: Floats  # (M, K) RP/I, NaN where the link is absent or must stay
    link: tuple[int, int] | None  # (m, k), or None when no link can go, or after a stop


def removal_scores(problem: Problem, solution: Solution, stop: Stop) -> Floats:
    """With w_mk set to 0: RP = |h_k w_k|² over I = Σ_{i≠k} Σ_{j≠i} |h_i w_j|². With one UE, RP alone."""
    channel, precoder = problem.channel, solution.precoder
    received = channel @ precoder
    others = 1 - np.eye(problem.ues)
    untouched = ((others @ (np.abs(received) ** 2 * others)) * others).sum(axis=1)  # over i ≠ k and streams j ≠ k
    scores = np.full(precoder.shape, np.nan)
    block = max(1, _BLOCK_VALUES // received.size)
    for first in range(0, problem.aps, block):
        if stop.flag[0]:
            break
        aps = slice(first, first + block)
        without = np.abs(received - channel.T[aps, :, None] * precoder[aps, None, :]) ** 2  # [m, i, k]
        signal, interference = without.diagonal(axis1=1, axis2=2), untouched + (without * others).sum(axis=1)
        scores[aps] = signal / np.maximum(interference, 1e-100) if problem.ues > 1 else signal
    return np.where(problem.rules.removable(solution.pairing), scores, np.nan)


def removal_steps(problem: Problem, request: Request | None = None) -> Iterator[Removal]:
    """One step for each number of links, from full sharing down to the fewest."""
    request = request or Request(Stop())
    solution = request.precode_rule(problem, problem.rules.allowed)
    while True:
        scores = removal_scores(problem, solution, request.stop)
        highest = np.fmax.reduce(scores, axis=None)
        if np.isnan(highest) or request.stop.flag[0]:
            yield Removal(solution, scores, None)
            return
        ap, ue = divmod(int((scores >= highest * (1 - _TIE)).argmax()), problem.ues)
        yield Removal(solution, scores, (ap, ue))
        pairing = solution.pairing.copy()
        pairing[ap, ue] = False
        solution = request.precode_rule(problem, pairing, solution)


def approx_at_budgets(problem: Problem, budgets: Sequence[int], request: Request) -> Iterator[tuple[int, Solution]]:
    """The answer at each budget, largest first, from one run."""
    waiting = sorted(budgets)
    removals = max(problem.rules.max_budget - waiting[0], 1)
    if not request.stop.requested:
        for done, step in enumerate(removal_steps(problem, request)):
            while waiting and problem.rules.max_budget - done <= waiting[-1]:
                yield waiting.pop(), step.solution
            if not waiting or request.stop.requested:
                break
            request.report(Progress(fraction=done / removals))
    for budget in reversed(waiting):
        yield budget, _unfinished(problem, budget, request)


def _unfinished(problem: Problem, budget: int, request: Request) -> Solution:
    """Until its last removal APPROX has too many links, so a stopped run has to give some other legal pairing."""
    with Stop(time_limit=0.05) as stop:
        solution = replace(request, stop=stop, engine="dual").precode(
            problem, problem.strongest_links(problem.rules.min_sizes)
        )
    note = f"APPROX was stopped before it was down to {budget} links. This is each UE's strongest AP instead."
    return as_heuristic(solution, stopped=True, note=note)


def approx(problem: Problem, request: Request) -> Solution:
    return next(approx_at_budgets(problem, [problem.rules.most_links], request))[1]
