"""The price bound in plain NumPy, apart from the kernels, so that the conic engine's proofs do not rest on them."""

import numpy as np
from scipy.linalg import block_diag

from ..base.arrays import Bools, Complexes, Floats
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


def certificate_work(problem: Problem, pairing: Bools) -> float:
    """About how many multiplications one round takes."""
    antennas = (problem.antennas @ pairing).astype(float)
    return problem.draws * float((antennas**2 * (antennas + problem.ues)).sum())


def _beam_row(problem: Problem, aps: Bools, ue: int, prices: Floats, ue_prices: Floats) -> tuple[Floats, float]:
    """Row k of G + d·1ᵀ, for the beam whose h_k v has the mean 1. And c_k, raised by all that rounding can hide."""
    channel = problem.gains_by_draw[:, np.repeat(aps, problem.antennas)].swapaxes(1, 2)  # (D, K, n)
    antenna_prices, errors = np.repeat(prices[aps], problem.antennas[aps]), _errors_on(problem, aps)
    noise = [np.tensordot(ue_prices, error, 1) for error in errors]
    roots = [np.diag(np.sqrt(antenna_prices)), *([block_diag(*map(covariance_root, noise))] if errors else [])]
    # A_k = RᴴR from a QR factorisation, which loses half the digits that forming A_k would.
    interferers = np.delete(channel * np.sqrt(ue_prices)[:, None], ue, axis=1)
    stacked = np.concatenate([interferers, *(np.broadcast_to(root, (len(channel), *root.shape)) for root in roots)], 1)
    upper = np.asarray(np.linalg.qr(stacked, mode="r"))
    # Reversed, Rᴴ is upper triangular too, and so is solved by substitution alone.
    whitened = np.linalg.solve(upper.conj().swapaxes(1, 2)[:, ::-1, ::-1], channel[:, ue, ::-1, None].conj())[:, ::-1]
    qualities = (np.abs(whitened) ** 2).sum(axis=(1, 2))
    missed = 1 / (1 + ue_prices[ue] * qualities)
    signal = (qualities * missed).mean()
    beams = np.linalg.solve(upper, whitened) * (missed / signal)[:, None, None]
    received = (channel @ beams)[..., 0]
    received[:, ue] -= received[:, ue].mean()
    row = (np.abs(received) ** 2).mean(axis=0) + antenna_prices @ (np.abs(beams[..., 0]) ** 2).mean(axis=0)
    for error, part in zip(errors, np.split(beams[..., 0], np.cumsum(problem.antennas[aps]), axis=1), strict=False):
        row += np.maximum(np.einsum("jab,ab->j", error, part.conj().T @ part).real, 0) / len(channel)
    unit = np.finfo(float).eps * upper.shape[1] * (stacked.shape[1] + 8)
    allowance = (1 + unit * (1 + float(np.linalg.norm(stacked, axis=(1, 2)).max()))) ** 2
    allowance += unit * sum(float(np.trace(block).real) for block in noise if len(block) > 1)
    return row, float(signal / missed.mean() * allowance)


def _errors_on(problem: Problem, aps: Bools) -> list[Complexes]:
    """Each of these APs' (K, N, N) covariances, or none without an error."""
    return [] if problem.error is None else [problem.error_at(ap) for ap in np.flatnonzero(aps).tolist()]


def covariance_root(covariance: Complexes) -> Complexes:
    """R with RᴴR = covariance."""
    values, vectors = np.linalg.eigh(covariance)
    return np.sqrt(np.maximum(values, 0))[:, None] * vectors.conj().T
