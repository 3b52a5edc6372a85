"""The price bound in plain NumPy, apart from the kernels, so that the conic engine's proofs do not rest on them."""

import numpy as np
from scipy.linalg import solve_triangular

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
        rows, qualities = zip(
            *(_beam_row(problem, pairing[:, k], k, prices, ue_prices) for k in range(problem.ues)), strict=True
        )
        if (bound := float((ue_prices * qualities / targets).max())) < best[0]:
            best = (bound, ue_prices)
        matrix = np.array(rows) * targets[:, None]
        ratios = ue_prices / (matrix @ ue_prices)
        if not ratios.max() > ratios.min() * (1 + 1e-9):
            break
        # Repeated squaring adds only positive numbers, so even the smallest price keeps its digits.
        matrix += np.eye(problem.ues) / ratios.max()
        for _ in range(50):
            matrix /= matrix.max()
            matrix = matrix @ matrix
        ue_prices = matrix.sum(axis=1) / matrix.sum()
    return best


def _beam_row(problem: Problem, aps: Bools, ue: int, prices: Floats, ue_prices: Floats) -> tuple[Floats, float]:
    """Row k of G + d·1ᵀ, for the beam v ∝ A_k⁻¹ h_kᴴ with h_k v = 1. And c_k, raised by all that rounding can hide."""
    channel, others = problem.gain[aps].T, np.arange(problem.ues) != ue
    # A_k = RᴴR from a QR factorisation, which loses half the digits that forming A_k would.
    stacked = np.vstack([channel[others] * np.sqrt(ue_prices[others])[:, None], np.diag(np.sqrt(prices[aps]))])
    upper = np.asarray(np.linalg.qr(stacked, mode="r"))
    whitened = solve_triangular(upper, channel[ue].conj(), trans="C", check_finite=False)
    quality = float(np.vdot(whitened, whitened).real)
    beam = solve_triangular(upper, whitened, check_finite=False) / quality
    unit = np.finfo(float).eps * len(upper) * (len(stacked) + 8)
    allowance = (1 + unit * (1 + float(np.linalg.norm(stacked)))) ** 2
    return np.abs(channel @ beam) ** 2 * others + prices[aps] @ np.abs(beam) ** 2, float(quality * allowance)
