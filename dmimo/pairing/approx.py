"""APPROX, the paper's greedy rule: from full sharing, remove the link with the largest RP/I and solve again."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..base.arrays import Floats
from ..base.errors import InputError
from ..base.stopping import Stop
from ..formulation.caps import Caps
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
    """With w_mk set to 0: RP = |h_k w_k|² over I = Σ_{i≠k} Σ_{j≠i} |h_i w_j|². With one UE, RP alone.

    Over several draws, RP is that of the mean of h_k w_k, and I is a mean.
    """
    channel = problem.channel.reshape(problem.draws, problem.ues, -1)
    precoder = solution.precoder.reshape(problem.draws, -1, problem.ues)
    received = channel @ precoder
    others = 1 - np.eye(problem.ues)
    powers = (np.abs(received) ** 2).mean(axis=0)
    untouched = ((others @ (powers * others)) * others).sum(axis=1)  # over i ≠ k and streams j ≠ k
    scores, firsts = np.full(solution.pairing.shape, np.nan), np.concatenate([[0], np.cumsum(problem.antennas)])
    block = max(1, _BLOCK_VALUES // (received.size * int(problem.antennas.max())))
    for first in range(0, problem.aps, block):
        if stop.flag[0]:
            break
        edges = firsts[first : first + block + 1]
        antennas = slice(edges[0], edges[-1])
        parts = channel.swapaxes(1, 2)[:, antennas, :, None] * precoder[:, antennas, None, :]
        parts = parts if len(edges) - 1 == parts.shape[1] else np.add.reduceat(parts, edges[:-1] - edges[0], axis=1)
        without = received[:, None] - parts  # [d, m, i, k]
        signal = np.abs(without.diagonal(axis1=2, axis2=3).mean(axis=0)) ** 2
        interference = untouched + ((np.abs(without) ** 2).mean(axis=0) * others).sum(axis=1)
        scores[first : first + block] = signal / np.maximum(interference, 1e-100) if problem.ues > 1 else signal
    return np.where(problem.rules.removable(solution.pairing), scores, np.nan)


def removal_steps(problem: Problem, request: Request | None = None) -> Iterator[Removal]:
    """One step for each number of links, from the most that the caps leave down to the fewest."""
    request = request or Request(Stop())
    solution = request.precode_rule(problem, problem.rules.allowed)
    solution = _within_caps(problem, problem.rules.caps, solution, request) if problem.rules.caps else solution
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


def _within_caps(problem: Problem, caps: Caps, solution: Solution, request: Request) -> Solution:
    """Switch off the APs whose links all score high, and then thin out the overfull ones.

    A removal is passed over if no legal pairing would be left among the other links.
    """
    rules = problem.rules
    legal = problem.strongest_links(rules.min_sizes)
    while not rules.admits(solution.pairing) and not request.stop.requested:
        pairing = solution.pairing
        scores = np.nan_to_num(removal_scores(problem, solution, request.stop), nan=-1.0)
        if caps.in_use(pairing).sum() > caps.active_aps:
            least = np.where(pairing, scores, np.inf).min(axis=1)
            aps = np.flatnonzero(pairing.any(axis=1) & ~caps.in_use(rules.forced))
            removals: list[Any] = list(aps[np.argsort(-least[aps], kind="stable")])
        elif (crowded := pairing & ~rules.forced & (pairing.sum(axis=1) > caps.max_links)[:, None]).any():
            removals = list(map(tuple, np.argwhere(crowded)[np.argsort(-scores[crowded], kind="stable")]))
        else:
            break
        for removal in removals:
            rest = pairing.copy()
            rest[removal] = False
            with contextlib.suppress(InputError):
                if (legal & ~rest).any():
                    among_rest = replace(rules, allowed=rest, audible=rules.audible & rest)
                    legal = among_rest.take_preferred(problem.strengths, rules.min_sizes)
                solution = request.precode_rule(problem, rest, solution)
                break
    return solution


def approx_at_budgets(problem: Problem, budgets: Sequence[int], request: Request) -> Iterator[tuple[int, Solution]]:
    """The answer at each budget, largest first, from one run."""
    waiting = sorted(budgets)
    removals = max(problem.rules.max_budget - waiting[0], 1)
    if not request.stop.requested:
        for done, step in enumerate(removal_steps(problem, request)):
            links = np.count_nonzero(step.solution.pairing)
            while waiting and links <= waiting[-1] and problem.within(waiting[-1]).rules.admits(step.solution.pairing):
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
