"""The paper's Algorithm 1: bisection on the common SINR, with a mixed-integer cone program at each step."""

import math

import cvxpy as cp
import numpy as np

from ..base.arrays import Bools
from ..formulation.problem import Problem
from ..formulation.solution import Progress, Solution, with_bound
from ..precoding import suits_conic_solvers
from ..precoding.cones import Cones
from .integer_solvers import integer_solvers, solver_keywords
from .request import Request

_PAPER_STEP_SECONDS = 900.0


class _PairingsProgram:
    """Is there a pairing α with |w_mk| ≤ α_mk whose precoder meets the targets?"""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.solvers = problem, integer_solvers()
        rules, links = problem.rules, cp.Variable((problem.aps, problem.ues), boolean=True)
        self._cones, self._links = Cones(problem, rules.allowed), links
        self._constraints = [
            *self._cones.constraints,
            self._cones.power_limit(1.0),
            self._cones.link_limit(links),
            cp.sum(links) <= rules.most_links,
            cp.sum(links, axis=0) <= rules.max_sizes,
            cp.sum(cp.multiply(rules.audible, links), axis=0) >= 1,
            links >= rules.forced,
            links <= rules.allowed,
        ]
        if rules.caps:
            is_on = cp.Variable(problem.aps, boolean=True)
            self._constraints += [
                cp.sum(links, axis=1) <= cp.multiply(rules.caps.max_links, is_on),
                cp.sum(is_on) <= rules.caps.active_aps,
                is_on >= rules.caps.built,
            ]

    def exclude(self, pairing: Bools) -> None:
        """Ask for at least one link outside this pairing from now on."""
        self._constraints.append(cp.sum(cp.multiply(~pairing, self._links)) >= 1)

    def decide(self, level: float, request: Request) -> Bools | bool | None:
        """A pairing, False if the solver proves that there is none, or None if it timed out or cannot tell."""
        program = cp.Problem(cp.Minimize(0), self._constraints)
        for solver in self.solvers:
            if request.stop.requested:
                break
            # One hard step must not use up the time that easier steps could.
            seconds = min(_PAPER_STEP_SECONDS, max(request.stop.seconds_left / 3, min(request.stop.seconds_left, 1.0)))
            try:
                status = self._cones.solve(
                    program, self.problem.demands.targets(level), **solver_keywords(solver, seconds)
                )
            except Exception:  # licence and size errors come in each vendor's own classes
                continue
            if status == cp.INFEASIBLE:
                return False if suits_conic_solvers(self.problem) else None
            if status in cp.settings.SOLUTION_PRESENT and self._links.value is not None:
                return np.asarray(self._links.value) > 0.5
        return None


def bisect_pairings(problem: Problem, best: Solution, request: Request) -> Solution:
    """The bound rests on the solver's word that a step is infeasible. An undecided step never lowers it."""
    program = _PairingsProgram(problem)
    bound = top = request.precode(problem, problem.rules.allowed).upper_bound or problem.ceiling()
    excluded_bound, undecided = 0.0, 0
    while top > best.sinr * (1 + request.tolerance) and not request.stop.requested:
        request.report(Progress(best=with_bound(problem, best, bound, request.tolerance)))
        level = math.sqrt(best.sinr * top)
        answer = program.decide(level, request)
        if answer is False:
            bound, top = max(level, excluded_bound), level
        elif isinstance(answer, np.ndarray) and problem.rules.admits(answer):
            solution = request.precode(problem, answer)
            best = max(best, solution, key=lambda candidate: candidate.sinr)
            if solution.sinr < level:
                # The solver's tolerances let it through. Its own bound stands in for it from here.
                program.exclude(answer)
                excluded_bound = max(excluded_bound, solution.upper_bound or bound)
        elif not request.stop.requested:
            top, undecided = level, undecided + 1
    note = f"{undecided} of the bisection's steps timed out or failed, and count as undecided." if undecided else ""
    return with_bound(problem, best, bound, request.tolerance, note)
