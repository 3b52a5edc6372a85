"""The paper's precoder: bisection on the common SINR, with a second-order cone program at each step."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

import cvxpy as cp
import numpy as np

from ..base.arrays import Bools, Floats, read_only
from ..base.stopping import Stop
from ..formulation.problem import Problem
from ..formulation.solution import Solution, matched_solution, measured_solution, with_bound
from .certificate import reachable_multiple
from .cones import Cones

Verdict = Literal["feasible", "infeasible", "undecided"]

PAPER_RANGE = 1e4
PAPER_STEPS = 20
# A precoder this close to a step's target meets it, as far as an interior-point solver can tell.
_SOLVER_ACCURACY = 1e-7


@cache
def cone_solvers() -> tuple[str, ...]:
    """ECOS where it is installed. Clarabel comes with cvxpy."""
    return tuple(name for name in (cp.ECOS, cp.CLARABEL) if name in cp.installed_solvers())


class _PairingProgram:
    """The least peak amplitude at which a pairing meets given targets. They are feasible if it is at most 1."""

    def __init__(self, problem: Problem, pairing: Bools) -> None:
        self.problem, self.pairing = problem, pairing
        self.best = matched_solution(problem, pairing)
        self.prices: list[Floats] = []  # the duals of the power limits, from each step that gave them
        self._cones, self._peak = Cones(problem, pairing), cp.Variable()
        self._limit = self._cones.power_limit(self._peak)
        self._program = cp.Problem(cp.Minimize(self._peak), [*self._cones.constraints, self._limit])

    def decide(self, level: float, solver: str) -> Verdict:
        """Only a measured precoder makes a step feasible."""
        status = self._cones.solve(self._program, self.problem.demands.targets(level), solver)
        if status in (cp.OPTIMAL, cp.OPTIMAL_INACCURATE):
            solution = measured_solution(self.problem, self.pairing, self._cones.precoder())
            self.best = max(self.best, solution, key=lambda candidate: candidate.sinr)
            self.prices.append(np.abs(np.ravel(self._limit.dual_value[0])))
        if self.best.sinr >= level * (1 - _SOLVER_ACCURACY):
            return "feasible"
        if status == cp.INFEASIBLE or (status == cp.OPTIMAL and float(self._peak.value or 0) > 1):
            return "infeasible"
        return "undecided"


def conic_precoder(problem: Problem, pairing: Bools, tolerance: float, stop: Stop) -> Solution:
    """Bisects in dB, with no cap. Solvers misjudge steps near the boundary, so the bound comes from checked prices."""
    program = _PairingProgram(problem, pairing)
    solution = with_bound(problem, program.best, problem.ceiling(), tolerance)
    for solver in cone_solvers():
        low, high = program.best.sinr, solution.upper_bound or math.inf
        while high > low * (1 + tolerance / 4) and not stop.requested:
            level = math.sqrt(low * high)
            if program.decide(level, solver) == "feasible":
                low = level
            else:
                high = level
            low = max(low, program.best.sinr)
        solution = _certified(program, solution, tolerance)
        if solution.status == "optimal":
            break
    return solution


def _certified(program: _PairingProgram, earlier: Solution, tolerance: float) -> Solution:
    problem, best = program.problem, program.best
    bound, proof = earlier.upper_bound or math.inf, (earlier.ap_prices, earlier.ue_prices)
    ue_prices = np.full(problem.ues, 1 / problem.ues)
    for duals in program.prices[:-4:-1]:
        prices = (duals + 1e-12 * duals.sum()) / (duals.sum() * (1 + 1e-12 * len(duals)))
        for level in best.sinr * (1 + tolerance * np.logspace(-0.05, 6, 7)):
            if level >= bound or not np.isfinite(prices).all():
                break
            multiple, ue_prices = reachable_multiple(
                problem, program.pairing, problem.demands.targets(level), prices, ue_prices
            )
            proved = level * multiple if problem.demands.is_proportional else level if multiple <= 1 else math.inf
            if proved < bound:
                bound, proof = proved, (read_only(prices), read_only(ue_prices))
    best = replace(best, ap_prices=proof[0], ue_prices=proof[1])
    return with_bound(problem, best, bound, tolerance, "The conic solver did not reach the tolerance.")


@dataclass(frozen=True)
class Step:
    low: float  # the range before the step
    high: float
    target: float
    outcome: Verdict


def bisection_steps(problem: Problem, pairing: Bools) -> Iterator[Step]:
    """The paper's bisection: 20 halvings of [0, 10⁴]. An undecided step moves down, and proves nothing."""
    program = _PairingProgram(problem, pairing)
    low, high = 0.0, PAPER_RANGE
    for _ in range(PAPER_STEPS):
        target = (low + high) / 2
        outcome = program.decide(target, cone_solvers()[0])
        yield Step(low, high, target, outcome)
        low, high = (target, high) if outcome == "feasible" else (low, target)
