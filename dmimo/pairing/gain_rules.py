"""The rules that cell-free papers compare with. Each lists links by their mean gains, and takes as many as fit."""

from dataclasses import replace

import numpy as np

from ..base.arrays import Bools, Floats
from ..formulation.problem import Problem
from ..formulation.solution import Solution
from .growing import grown
from .request import Request

_NO_PILOTS = "The channel does not say which UEs share a pilot, so each UE counts as having its own."


def dcc(problem: Problem, request: Request) -> Solution:
    """Björnson and Sanguinetti's dynamic cooperation clusters. Each AP serves its strongest UE on each pilot."""
    strengths = _allowed_strengths(problem)
    pilots = np.arange(problem.ues) if problem.pilots is None else problem.pilots
    wanted = np.zeros(strengths.shape, bool)
    for pilot in np.unique(pilots):
        sharing = np.flatnonzero(pilots == pilot)
        wanted[np.arange(problem.aps), sharing[strengths[:, sharing].argmax(axis=1)]] = True
    solution = _masters_then(problem, request, wanted, np.zeros(strengths.shape))
    is_guess = problem.pilots is None and problem.error is not None
    return replace(solution, note=solution.note or _NO_PILOTS) if is_guess else solution


def ap_centric(problem: Problem, request: Request) -> Solution:
    """Buzzi and D'Andrea's rule. In round U, each AP takes its U-th strongest UE."""
    rounds = np.argsort(-_allowed_strengths(problem), axis=1, kind="stable").argsort(axis=1)
    return _masters_then(problem, request, problem.rules.allowed, -rounds.astype(float))


def gain_share(problem: Problem, request: Request) -> Solution:
    """Ngo et al.'s rule. Each UE takes the fewest APs that hold a share δ of its summed gain, for the largest δ.

    A link joins once δ passes the share of the links before it. That is 1 less the share of itself and those after it.
    """
    rules, strengths = problem.rules, np.maximum(_allowed_strengths(problem), 0)
    gains = (strengths / np.maximum(strengths.max(axis=0), np.finfo(float).tiny)) ** 2
    last_first = np.argsort(np.where(rules.forced, np.inf, gains), axis=0, kind="stable")
    remaining = np.empty(gains.shape)
    np.put_along_axis(remaining, last_first, np.take_along_axis(gains, last_first, 0).cumsum(axis=0), 0)
    return _masters_then(problem, request, rules.allowed, remaining / np.maximum(gains.sum(axis=0), 1))


def _allowed_strengths(problem: Problem) -> Floats:
    return np.where(problem.rules.allowed, problem.strengths, -1)


def _masters_then(problem: Problem, request: Request, wanted: Bools, priority: Floats) -> Solution:
    """A UE's master is its strongest AP. A UE that starts with a forced link instead gets its master next."""
    masters = np.arange(problem.aps)[:, None] == np.where(problem.rules.audible, problem.strengths, -1).argmax(axis=0)
    first = problem.strongest_links(problem.rules.min_sizes)
    pairing = grown(problem.rules, first, wanted | masters, masters, priority, problem.strengths)
    return request.precode_rule(problem, pairing)
