"""The paper's second-order cones, in cvxpy. Both the conic precoder and the mixed-integer search build on them."""

import warnings
from typing import Any

import cvxpy as cp
import numpy as np
from scipy import sparse

from ..base.arrays import Bools, Complexes, Floats
from ..base.errors import InputError
from ..base.limits import MAX_CONIC_COEFFICIENTS
from ..formulation.problem import Problem
from .certificate import covariance_root


def count_coefficients(problem: Problem, links: Bools) -> int:
    """The complex coefficients of the SINR cones, with a precoder on these links."""
    entries = problem.antennas + (0 if problem.error is None else problem.antennas * problem.error.shape[2])
    return problem.draws * problem.ues * int(entries @ links.sum(axis=1))


class Cones:
    """SINR_k ≥ γ_k as ‖(1, all that disturbs UE k)‖ ≤ Re(mean h_k w_k)/√γ_k, with W in units of each AP's amplitude.

    W has entries only on the given links, and is scaled by 1/√D, so that a sum of squares is a mean over the draws.
    The targets are a parameter, so a problem built on these is compiled once for a whole bisection.
    """

    def __init__(self, problem: Problem, links: Bools) -> None:
        if not problem.is_plain and (size := count_coefficients(problem, links)) > MAX_CONIC_COEFFICIENTS:
            raise InputError(
                f"With these antennas and draws, the conic engine's program would have {size:,} coefficients, and its "
                f"limit is {MAX_CONIC_COEFFICIENTS:,}. Use the dual engine, or fewer draws."
            )
        self.problem = problem
        is_free = np.broadcast_to(np.repeat(links, problem.antennas, axis=0), problem.gains_by_draw.shape)
        self._draw, self._antenna, self._ue = np.nonzero(is_free)
        self._ap = np.repeat(np.arange(problem.aps), problem.antennas)[self._antenna]
        self._parts = cp.Variable(2 * len(self._ue))  # the real parts, and then the imaginary ones
        self._inverse_roots = cp.Parameter(problem.ues, nonneg=True)
        # Dividing each cone by √‖h_k‖ halves the range of its coefficients in dB, between the noise and the channel.
        scales = 1 / np.sqrt(np.linalg.norm(problem.amplitudes, axis=0))
        own = problem.gains_by_draw[self._draw, self._antenna, self._ue] * scales[self._ue] / np.sqrt(problem.draws)
        self._signal = cp.Variable(problem.ues)  # a variable of its own keeps the cones sparse
        rows = [scale * self._disturbances(ue) for ue, scale in enumerate(scales)]
        disturbance = cp.reshape(sparse.vstack(rows) @ self._parts, (problem.ues, -1), order="C")
        if problem.draws > 1:
            disturbance -= cp.diag(self._signal) @ self._own_places(disturbance.shape[1])
        sinr = cp.SOC(cp.multiply(self._inverse_roots, self._signal), cp.hstack([scales[:, None], disturbance]), axis=1)
        mean = _real_form(sparse.coo_array((own, (self._ue, np.arange(len(own)))), (problem.ues, len(own))))
        self.constraints = [sinr, mean @ self._parts == cp.hstack([self._signal, np.zeros(problem.ues)])]

    def power_limit(self, amplitude: Any) -> cp.SOC:
        return self._norms_at_most(amplitude * np.ones(self.problem.aps), self._ap)

    def link_limit(self, links: cp.Variable) -> cp.SOC:
        """No link's amplitude is above its entry of this (M, K) variable."""
        return self._norms_at_most(cp.vec(links, order="C"), self._ap * self.problem.ues + self._ue)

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
        precoder = np.zeros_like(self.problem.gains_by_draw)
        real, imag = np.asarray(self._parts.value).reshape(2, -1)
        precoder[self._draw, self._antenna, self._ue] = (real + 1j * imag) * np.sqrt(self.problem.draws)
        return precoder

    def _disturbances(self, ue: int) -> Any:
        """A row for h_k w_i in each draw and for each i, and then those of C_k^(1/2) w_i."""
        problem, entries = self.problem, np.arange(len(self._ue))
        heard = problem.gains_by_draw[self._draw, self._antenna, ue] * ((self._ue != ue) | (problem.draws > 1))
        places = self._draw * problem.ues + self._ue
        rows = [sparse.coo_array((heard, (places, entries)), (problem.draws * problem.ues, len(entries)))]
        if problem.error is not None:
            roots = sparse.block_diag([covariance_root(problem.error_at(ap)[ue]) for ap in range(problem.aps)])
            whole = sparse.kron(sparse.eye_array(problem.draws), sparse.kron(roots, sparse.eye_array(problem.ues)))
            free = np.ravel_multi_index((self._draw, self._antenna, self._ue), problem.gains_by_draw.shape)
            rows.append(whole.tocsr()[free][:, free])
        return _real_form(sparse.vstack(rows))

    def _own_places(self, width: int) -> Any:
        """Where the real parts of h_k w_k lie in UE k's row, so that their mean can be taken off."""
        draws, ues = self.problem.draws, self.problem.ues
        places = np.arange(draws * ues)
        return sparse.coo_array((np.full(len(places), draws**-0.5), (places % ues, places)), (ues, width))

    def _norms_at_most(self, limits: Any, groups: np.ndarray) -> cp.SOC:
        """One cone for each limit, over the entries of W in its group. Short groups are filled up with zeros."""
        groups = np.tile(groups, 2)
        order, counts = np.argsort(groups, kind="stable"), np.bincount(groups, minlength=limits.shape[0])
        places = groups[order] * counts.max() + np.arange(len(order)) - (np.cumsum(counts) - counts)[groups[order]]
        picks = sparse.coo_array((np.ones(len(order)), (places, order)), (len(counts) * counts.max(), len(order)))
        return cp.SOC(limits, cp.reshape(picks @ self._parts, (len(counts), -1), order="C"), axis=1)


def _real_form(matrix: Any) -> Any:
    """The real and then the imaginary parts of matrix · w, from those of w."""
    real_form = sparse.block_array([[matrix.real, -matrix.imag], [matrix.imag, matrix.real]], format="csr")
    real_form.eliminate_zeros()
    return real_form
