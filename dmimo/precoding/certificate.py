"""The price bound in plain NumPy, apart from the kernels, so that the conic engine's proofs do not rest on them."""

import numpy as np

from ..base.arrays import Bools, Floats
from ..formulation.problem import Problem


def reachable_multiple(
    problem: Problem, pairing: Bools, targets: Floats, prices: Floats, ue_prices: Floats
) -> tuple[float, Floats]:
    """An upper bound max_k λ_k c_k/γ_k on the multiple of the targets that the pairing reaches, and its UE prices λ.

    `prices` is any q > 0 that sums to 1. Each round moves λ from `ue_prices` towards the Perron vector of G + d·1ᵀ.
    """
    best = (np.inf, ue_prices)
    for _ in range(30):
        matrix = np.array([_beam_row(problem, pairing[:, k], k, prices, ue_prices) for k in range(problem.ues)])
        matrix *= targets[:, None]
        ratios = ue_prices / (matrix @ ue_prices)
        if ratios.max() < best[0]:
            best = (float(ratios.max()), ue_prices)
        if not ratios.max() > ratios.min() * (1 + 1e-9):
            break
        # Repeated squaring adds only positive numbers, so even the smallest price keeps its digits.
        matrix += np.eye(problem.ues) / ratios.max()
        for _ in range(50):
            matrix /= matrix.max()
            matrix = matrix @ matrix
        ue_prices = matrix.sum(axis=1) / matrix.sum()
    return best


def _beam_row(problem: Problem, aps: Bools, ue: int, prices: Floats, ue_prices: Floats) -> Floats:
    """Row k of G + d·1ᵀ, for the beam v ∝ A_k⁻¹ h_kᴴ with h_k v = 1. Its product with λ is 1/c_k."""
    channel, others = problem.gain[aps].T, np.arange(problem.ues) != ue
    # A_k = RᴴR from a QR factorisation, which loses half the digits that forming A_k would.
    stacked = np.vstack([channel[others] * np.sqrt(ue_prices[others])[:, None], np.diag(np.sqrt(prices[aps]))])
    upper = np.asarray(np.linalg.qr(stacked, mode="r"))
    beam = np.linalg.solve(upper, np.linalg.solve(upper.conj().T, channel[ue].conj()))
    beam /= channel[ue] @ beam
    return np.abs(channel @ beam) ** 2 * others + prices[aps] @ np.abs(beam) ** 2
