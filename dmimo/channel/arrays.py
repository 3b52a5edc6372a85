"""An AP's antennas: a line along y, half a wavelength apart.

As a column, the scattered part of a link's channel has the covariance β·R. Our rows are the conjugates of such columns.
"""

import math
from functools import cache

import numpy as np

from ..base.arrays import Complexes, Floats, read_only

ANGULAR_SPREAD = math.radians(15)
# The series below falls as exp(−l²·spread²), which is under 1e-17 from here on.
_HARMONICS = np.arange(25)
# A long array's R is singular to rounding. This share of uncorrelated power gives it a Cholesky factor.
_UNCORRELATED = 1e-9


def steering(azimuths: Floats, elevations: Floats, antennas: int) -> Complexes:
    """(..., N): the row of a plane wave, which is 1 on the first antenna."""
    return np.exp(1j * np.pi * (np.sin(azimuths) * np.cos(elevations))[..., None] * np.arange(antennas))


def correlations(azimuths: Floats, elevations: Floats, antennas: int) -> Complexes:
    """(..., N, N): R_ab = E exp(jπ(b − a)·sin(φ + δ)·cos(θ + ε)), for independent Gaussians δ and ε of equal spread.

    The product is ½sin(φ + θ + δ + ε) + ½sin(φ − θ + δ − ε). Since δ + ε and δ − ε are independent too, the mean
    splits into two factors, each a short Fourier series. Quadrature would need hundreds of nodes for 64 antennas.
    """
    angles = np.stack([azimuths + elevations, azimuths - elevations])
    waves = np.exp(1j * angles[..., None] * _HARMONICS)
    even, odd = _series(antennas)
    factors = np.einsum("...l,nl->...n", waves.real, even) + 1j * np.einsum("...l,nl->...n", waves.imag, odd)
    first_row = (1 - _UNCORRELATED) * factors[0] * factors[1]
    first_row[..., 0] = 1
    by_lag = np.concatenate([first_row[..., :0:-1].conj(), first_row], axis=-1)
    return by_lag[..., np.arange(antennas) - np.arange(antennas)[:, None] + antennas - 1]


def correlated(rows: Complexes, correlation: Complexes) -> Complexes:
    """(..., D, N) rows of independent values, with the correlation (..., N, N).

    Unlike a root made of eigenvectors, the Cholesky factor changes smoothly with R. It is also triangular, so that
    adding antennas to an AP leaves the channel of the others as it was.
    """
    return rows @ np.linalg.cholesky(correlation).conj().swapaxes(-1, -2)


@cache
def _series(antennas: int) -> tuple[Floats, Floats]:
    """(N, L) weights of cos lψ and of j·sin lψ in E exp(j·(πn/2)·sin(ψ + η)), where η has twice the variance of δ."""
    turn = np.linspace(0, 2 * np.pi, 256, endpoint=False)
    # The Fourier coefficients of exp(jz·sin t) are the Bessel functions J_l(z), and J_−l = (−1)^l·J_l.
    bessel = np.fft.fft(np.exp(0.5j * np.pi * np.arange(antennas)[:, None] * np.sin(turn)), norm="forward").real
    weights = bessel[:, _HARMONICS] * np.exp(-((_HARMONICS * ANGULAR_SPREAD) ** 2)) * np.where(_HARMONICS, 2, 1)
    return read_only(weights * (_HARMONICS % 2 == 0)), read_only(weights * (_HARMONICS % 2))
