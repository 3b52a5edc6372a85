"""The best precoder for one pairing, by uplink-downlink duality, with the prices that prove it."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..base.arrays import Bools
from ..base.stopping import Stop
from ..formulation.problem import Problem
from ..formulation.solution import Solution, matched_solution, measured_solution, with_bound
from .certificate import certificate_work, reachable_multiple
from .forms import passing_workspace
from .kernels.optimise import solve_pairing

_MAX_RECHECK_WORK = 3e9  # about a second for each round


def dual_precoder(problem: Problem, pairing: Bools, tolerance: float, stop: Stop, near: Solution | None) -> Solution:
    """`near` is a solution of a similar pairing, whose prices give a warm start."""
    if not problem.demands.is_proportional:
        return _LevelSearch(problem, pairing, tolerance, stop, near).run()
    # Half the tolerance is left for the rounding between the kernel's SINR and the measured one.
    solution, _, upper = _solve_at(
        problem, pairing, 1.0, tolerance / 2, stop, near, lambda lower: lower * (1 + tolerance)
    )
    return with_bound(problem, solution, upper if math.isfinite(upper) else problem.ceiling(), tolerance)


def _solve_at(
    problem: Problem,
    pairing: Bools,
    level: float,
    tolerance: float,
    stop: Stop,
    near: Solution | None,
    wanted_bound: Callable[[float], float],
) -> tuple[Solution, float, float]:
    """The precoder that reaches the largest multiple of this level's targets, that multiple, and a proved bound on it.

    `wanted_bound` says, from the multiple, how low a bound must be to be of use.
    """
    space = passing_workspace(problem, problem.demands.targets(level), stop.flag, int(pairing.sum(axis=0).max()))
    if near is not None and near.ap_prices is not None:
        space.ap_prices[:], space.ue_prices[:] = near.ap_prices, near.ue_prices
    precoder = np.zeros(problem.gains_by_draw.shape, complex)
    lower, estimate, upper = solve_pairing(space, np.array(pairing, order="C"), tolerance, precoder)
    if not math.isfinite(upper):
        return measured_solution(problem, pairing, precoder), lower, math.inf
    prices = space.proof_ap_prices.copy(), space.proof_ue_prices.copy()
    is_loose = upper > max(wanted_bound(lower), estimate * (1 + tolerance))
    if is_loose and not stop.requested and (problem.is_plain or certificate_work(problem, pairing) < _MAX_RECHECK_WORK):
        # Rounding in the beams has loosened the kernel's proof. A slower method loses half as many digits.
        rechecked, ue_prices = reachable_multiple(problem, pairing, space.targets, *prices)
        if rechecked < upper:
            upper, prices = rechecked, (prices[0], ue_prices)
    return measured_solution(problem, pairing, precoder, prices), lower, upper


def _one_if_unreached(multiple: float) -> float:
    """A bound of 1 refutes a level, and none can where the level is reached."""
    return 1.0 if multiple < 1 else math.inf


class _LevelSearch:
    """Targets that do not grow in proportion: find the level at which the reachable multiple of them is 1."""

    def __init__(self, problem: Problem, pairing: Bools, tolerance: float, stop: Stop, near: Solution | None) -> None:
        self.problem, self.pairing, self.tolerance, self.stop, self.near = problem, pairing, tolerance, stop, near
        self.best = matched_solution(problem, pairing)
        self.bound = problem.ceiling()
        self.proof: Solution | None = None

    def run(self) -> Solution:
        from scipy.optimize import brentq  # slow to import, and seldom needed

        low, high = math.log(self.best.sinr) - 0.01, math.log(self.bound) + 0.01
        if self._log_margin(high) < 0 < self._log_margin(low):
            root = brentq(self._log_margin, low, high, xtol=self.tolerance / 20, disp=False)
            # Close in from both sides. Wider steps serve when rounding hides which side a level is on.
            for offset in self.tolerance * np.array([0.3, 3, 100, 1e4]):
                if self.best.sinr < math.exp(root - offset):
                    self._log_margin(root - offset)
                if self.bound > math.exp(root + offset):
                    self._log_margin(root + offset)
        if self.proof is not None:
            self.best = replace(self.best, ap_prices=self.proof.ap_prices, ue_prices=self.proof.ue_prices)
        return with_bound(self.problem, self.best, self.bound, self.tolerance)

    def _log_margin(self, log_level: float) -> float:
        """log of the reachable multiple. 0 ends the root finder when there is no answer to give."""
        if self.stop.requested:
            return 0.0
        level = math.exp(log_level)
        solution, lower, upper = _solve_at(
            self.problem, self.pairing, level, self.tolerance / 1e4, self.stop, self.near, _one_if_unreached
        )
        self.near = solution
        if solution.sinr > self.best.sinr:
            self.best = solution
        if upper <= 1 and (level < self.bound or self.proof is None):
            self.bound, self.proof = min(level, self.bound), solution
        return math.log(lower) if 0 < lower < math.inf else 0.0
