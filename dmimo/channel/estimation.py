"""Pilots, and the MMSE estimates that the APs make from them."""

import numpy as np

from ..base.arrays import Complexes, Floats, Ints


def assigned_pilots(gains: Floats, count: int) -> Ints:
    """(K,) from the (K, M) linear gains.

    The first UEs get a pilot each. Each later one takes the pilot that is weakest so far at its strongest AP.
    """
    pilots = np.arange(len(gains))
    heard = gains[:count].copy()
    for ue in range(count, len(gains)):
        pilots[ue] = heard[:, gains[ue].argmax()].argmin()
        heard[pilots[ue]] += gains[ue]
    return pilots


def mmse_estimates(
    rows: Complexes, covariances: Complexes, pilots: Ints, noise: Complexes, energy: float
) -> tuple[Complexes, Complexes]:
    """The estimates of the zero-mean `rows`, (K, M, D, N), and the covariances of their errors, (K, M, N, N).

    `noise` has unit variance, with a pilot on its first axis. `energy` is a pilot's power times its length, p·τp.
    """
    received = noise / np.sqrt(energy)
    disturbance = np.empty_like(covariances)  # of all that is received on a UE's pilot and is not its own channel
    for pilot in range(len(noise)):
        sharing = np.flatnonzero(pilots == pilot)
        received[pilot] += rows[sharing].sum(axis=0)
        disturbance[sharing] = _sums_of_the_others(covariances[sharing])
    identity = np.eye(rows.shape[-1])
    disturbance += identity / energy
    weights = np.linalg.solve(covariances + disturbance, covariances)
    # R − R·Ψ⁻¹·R cancels on a strong link. As the sum of what is missed and what is let in, it stays positive.
    missed = identity - weights
    error = _adjoint(missed) @ covariances @ missed + _adjoint(weights) @ disturbance @ weights
    return received[pilots] @ weights, (error + _adjoint(error)) / 2


def _sums_of_the_others(terms: Complexes) -> Complexes:
    """Along the first axis. Taking each term off the total would lose the weak ones beside a strong one."""
    sums = np.zeros_like(terms)
    sums[1:] += terms[:-1].cumsum(axis=0)
    sums[:-1] += terms[:0:-1].cumsum(axis=0)[::-1]
    return sums


def _adjoint(matrices: np.ndarray) -> Complexes:
    return matrices.conj().swapaxes(-1, -2)
