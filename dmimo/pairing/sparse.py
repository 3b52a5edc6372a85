"""SPARSE: Dai and Yu's reweighted ℓ1 beamforming, for the least SINR.

From full sharing, each link's power p is charged μ/(its last p + τ), and the beams are found again. That is about μ for
a link that is in use, so the links that are worth less fade out. A charge alone stalls where links cancel
interference. So the target rate falls step by step, and μ rises as far as the freed power allows, until the links fit.
"""

import math

import numpy as np

from ..base.arrays import Bools, Floats
from ..formulation.problem import Problem
from ..formulation.rules import Rules
from ..formulation.solution import Progress, Solution, as_heuristic
from .growing import grown
from .penalised import PenalisedPrecoder
from .request import Request

_FADED = 1e-6  # τ, as a share of the UE's power. A link below it is dropped.
_FIRST_CHARGE, _MOST_CHARGE = 0.1, 100  # μ times the number of links, where the APs' whole power costs 1
_RATE_KEPT = 0.98  # by each step's target
_CAP_GROWTH = 1.1  # in each step, of the charge for a cap that is still broken
_UNPENALISED_STEPS = 5
_MOST_STEPS = 150


def sparse(problem: Problem, request: Request) -> Solution:
    rules = problem.rules
    if rules.admits_full_sharing:
        return request.precode_rule(problem, rules.allowed)
    lives = _lifetimes(problem, request)
    is_stopped = request.stop.requested
    pairing = grown(rules, rules.take_preferred(lives, rules.min_sizes), rules.allowed, lives, problem.strengths)
    solution = request.precode_rule(problem, pairing)
    return as_heuristic(solution, stopped=True) if is_stopped else solution


def _lifetimes(problem: Problem, request: Request) -> Floats:
    """(M, K) the steps that each link lasted, plus half its last share of its UE's power, which breaks ties."""
    rules, precoder = problem.rules, PenalisedPrecoder(problem, request.stop)
    alive, lives = rules.audible, problem.strengths / (2 * problem.strengths.max() or 1)
    count, penalties, aim = int(alive.sum()), np.zeros(alive.shape), math.inf
    charge, on_links, on_aps = _FIRST_CHARGE / count, np.ones((problem.aps, 1)), 0.0
    for step in range(1, _MOST_STEPS):
        if (powers := precoder.step(alive, penalties, aim)) is None:
            break
        shares = powers / powers.sum(axis=0)
        lives = np.where(alive, step + shares / 2, lives)
        if step < _UNPENALISED_STEPS:
            continue
        alive = alive & ((shares > _FADED) | rules.forced)
        is_crowded, has_too_many_aps = _broken_caps(rules, alive | rules.forced)
        if (alive | rules.forced).sum() <= rules.most_links and not is_crowded.any() and not has_too_many_aps:
            break
        request.report(Progress(fraction=min((count - alive.sum()) / max(count - rules.most_links, 1), 1)))
        aim = math.expm1(math.log1p(precoder.level if math.isinf(aim) else aim) * _RATE_KEPT)
        charge = min(charge / max(precoder.load, 0.5), _MOST_CHARGE / alive.sum())
        on_links[is_crowded] *= _CAP_GROWTH
        on_aps = max(on_aps * _CAP_GROWTH, 1) if has_too_many_aps else on_aps
        floors = _FADED * powers.sum(axis=0)
        penalties = charge * on_links * ~rules.forced / (powers + floors)
        if rules.caps:  # the same kind of charge on the whole power of an AP that may be switched off
            penalties += (charge * on_aps * ~rules.caps.in_use(rules.forced) / (powers + floors).sum(axis=1))[:, None]
    return lives


def _broken_caps(rules: Rules, links: Bools) -> tuple[Bools, bool]:
    """The APs that have too many links, and whether too many APs are in use."""
    if rules.caps is None:
        return np.zeros(len(links), bool), False
    return links.sum(axis=1) > rules.caps.max_links, rules.caps.in_use(links).sum() > rules.caps.active_aps
