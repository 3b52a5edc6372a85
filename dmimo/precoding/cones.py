"""The paper's second-order cones, in cvxpy. Both the conic precoder and the mixed-integer search build on them."""

import warnings
from typing import Any

import cvxpy as cp
import numpy as np

from ..base.arrays import Complexes, Floats
from ..formulation.problem import Problem


class Cones:
    """SINR_k ≥ γ_k as ‖(1, h_k w_i for i ≠ k)‖ ≤ Re(h_k w_k)/√γ_k, with W in units of each AP's full amplitude.

    The targets are a parameter, so a problem built on these is compiled once for a whole bisection.
    """

    def __init__(self, problem: Problem) -> None:
        self.real, self.imag = cp.Variable(problem.gain.shape), cp.Variable(problem.gain.shape)
        self._inverse_roots = cp.Parameter(problem.ues, nonneg=True)
        # Dividing each cone by √‖h_k‖ halves the range of its coefficients in dB, between the noise and the channel.
        self.scales = 1 / np.sqrt(np.linalg.norm(problem.gain, axis=0))
        channel = (problem.gain * self.scales).T
        received_real = channel.real @ self.real - channel.imag @ self.imag  # (K, K): h_k w_i
        received_imag = channel.real @ self.imag + channel.imag @ self.real
        own, others = np.eye(problem.ues), 1 - np.eye(problem.ues)
        self.disturbance = cp.hstack(
            [self.scales[:, None], cp.multiply(others, received_real), cp.multiply(others, received_imag)]
        )
        signal = cp.sum(cp.multiply(own, received_real), axis=1)
        self.sinr = cp.SOC(cp.multiply(self._inverse_roots, signal), self.disturbance, axis=1)
        self.constraints = [self.sinr, cp.sum(cp.multiply(own, received_imag), axis=1) == 0]

    def power_limit(self, amplitude: Any) -> cp.SOC:
        return cp.SOC(amplitude * np.ones(self.real.shape[0]), cp.hstack([self.real, self.imag]), axis=1)

    def solve(self, program: cp.Problem, targets: Floats, solver: str, **options: Any) -> str:
        """cvxpy's status. A solver's failure is a status of its own, never "infeasible"."""
        self._inverse_roots.value = 1 / np.sqrt(targets)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                program.solve(solver=solver, **options)
        except cp.SolverError:
            return cp.SOLVER_ERROR
        return str(program.status)

    def precoder(self) -> Complexes:
        return np.asarray(self.real.value) + 1j * np.asarray(self.imag.value)
