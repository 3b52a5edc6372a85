"""Steps towards the best precoder when each link's power has a price of its own, on top of its AP's.

It is the duality of docs/algorithms.md, with UE k's penalties added to the diagonal of its matrix:
B = diag(q + penalty) + Σ_j λ_j (h_jᴴ h_j + C_j). Only the links' powers are used, so nothing here is proved.
"""

import numpy as np

from ..base.arrays import Bools, Complexes, Floats
from ..base.stopping import Stop
from ..formulation.problem import Problem, link_powers

_LEAST_PRICE = 1e-7
_LOADING = 1e-13  # keeps a matrix of dependent UEs solvable at an extreme SNR


class PenalisedPrecoder:
    def __init__(self, problem: Problem, stop: Stop) -> None:
        self._problem, self._stop = problem, stop
        self._ap_prices = np.full(problem.aps, 1 / problem.aps)
        needs = 1 / (problem.amplitudes**2 * problem.rules.audible).sum(axis=0)
        self._ue_prices = needs / needs.sum()
        self.level = 1.0  # the highest that the last beams could reach
        self.load = 1.0  # Σ q·load of the last powers, where 1 is all that the APs have
        ends = np.cumsum(problem.antennas)
        spans = map(slice, ends - problem.antennas, ends) if problem.error is not None else ()
        self._errors = [(span, problem.error_at(ap)) for ap, span in enumerate(spans)]

    def step(self, links: Bools, penalties: Floats, aim: float) -> Floats | None:
        """New beams, powers and prices. It gives the (M, K) powers, or None after a stop or if rounding spoils them."""
        try:
            with np.errstate(all="ignore"):
                costs = self._ap_prices[:, None] + penalties
                beams = self._beams(links, costs)
                powers = None if beams is None else self._balance(beams, costs, aim)
        except np.linalg.LinAlgError:
            return None
        return powers if powers is not None and np.isfinite(powers).all() and powers.any(axis=0).all() else None

    def _beams(self, links: Bools, costs: Floats) -> Complexes | None:
        """(D, A, K) B⁻¹h_kᴴ = E⁻¹Hᴴ (I + Λ H E⁻¹ Hᴴ)⁻¹ e_k, where E is diagonal in the axes of each AP's Σ λ_j C_j."""
        problem, roots = self._problem, np.sqrt(self._ue_prices)
        columns, noise, axes = problem.gains_by_draw.conj() * roots, np.zeros(problem.antennas.sum()), []
        for span, error in self._errors:
            noise[span], vectors = np.linalg.eigh(np.tensordot(self._ue_prices, error, 1))
            columns[:, span] = vectors.conj().T @ columns[:, span]
            axes.append((span, vectors))
        diagonals = costs.repeat(problem.antennas, axis=0) + np.maximum(noise, 0)[:, None]
        beams, identity = np.zeros(columns.shape, complex), np.eye(problem.ues)
        for ue, used in enumerate(links.repeat(problem.antennas, axis=0).T):
            if self._stop.requested:
                return None
            own = columns[:, used]
            scaled = own / diagonals[used, ue, None]
            gram = own.conj().swapaxes(1, 2) @ scaled * (1 + _LOADING * identity) + identity
            beams[:, used, ue] = (scaled @ np.linalg.solve(gram, identity[None, :, ue, None]))[..., 0]
        for span, vectors in axes:
            beams[:, span] = vectors @ beams[:, span]
        return beams / np.einsum("dak,dak->k", problem.gains_by_draw, beams) * problem.draws

    def _balance(self, beams: Complexes, costs: Floats, aim: float) -> Floats:
        """The powers with which these beams reach the aim, or all that Σ q·load = 1 allows, and the next prices."""
        problem, identity = self._problem, np.eye(self._problem.ues)
        leaks = (np.abs(problem.gains_by_draw.swapaxes(1, 2) @ beams - identity) ** 2).mean(axis=0)  # [to, from]
        for span, error in self._errors:
            own = beams[:, span].transpose(2, 1, 0)
            products = own.conj() @ own.swapaxes(1, 2) / problem.draws
            leaks += np.abs(error.reshape(problem.ues, -1) @ products.reshape(problem.ues, -1).T)
        spread, targets = link_powers(beams, problem.antennas), problem.demands.targets(min(self.level, aim))
        values = np.linalg.eigvals(targets[:, None] * (leaks + self._ap_prices @ spread))
        self.level = problem.demands.level(targets / values.real.max())
        sinrs = problem.demands.targets(aim) if aim < self.level else targets / values.real.max()
        system = np.diag(1 / sinrs) - leaks
        powers = spread * np.abs(np.linalg.solve(system, np.ones(problem.ues)))
        self._ue_prices = np.abs(np.linalg.solve(system.T, (costs * spread).sum(axis=0)))
        self.load = float(self._ap_prices @ powers.sum(axis=1))
        raised = self._ap_prices * np.sqrt(powers.sum(axis=1))  # a load falls about as its price squared
        self._ap_prices = np.maximum(raised / raised.sum(), _LEAST_PRICE)
        return powers
