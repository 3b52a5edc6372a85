"""The plain form's part of a workspace."""

from typing import NamedTuple

import numpy as np

from ....base.arrays import Complexes, Floats
from ....compiler.lanes import LANES, aligned_zeros

# Up to this many APs, every UE's A_k is kept whole.
MAX_STORED_APS = 24


class PlainArrays(NamedTuple):
    gain: Complexes  # (M, K) channel with each AP's limit scaled to 1
    beams: Complexes  # (K, M) v, by position in the set
    products: Floats  # (K, M² rounded up) h_jᴴ h_j, or no rows where there are too many APs
    covariances: Floats  # A_k, in the same form
    strengths: Floats  # (K,) ‖h_j‖²
    trace: Floats  # (1,) T = Σ_j λ_j ‖h_j‖², which says how much rounding can matter
    # Scratch
    factor: Complexes  # (n, n) the Cholesky factor of one A_k
    interferers: Complexes  # (n, K) rows √λ_j conj(h_jm)
    whitened: Complexes  # (n,) L⁻¹ h_kᴴ
    received: Complexes  # (K,) h_j v_k
    coefficients: Floats  # (2n, K) real and imaginary rows
    responses: Floats  # (rows, M) real and imaginary rows of the y_km
    # The best of a solve
    best_precoder: Complexes  # (K, M) by position in the set
    proof_beams: Complexes  # (K, M) the beams at the proof's prices


def plain_arrays(gain: Complexes, largest_set: int) -> PlainArrays:
    """`largest_set` is n, the most APs that a UE will have."""
    aps, ues = gain.shape
    stored = (ues, -(-aps * aps // LANES) * LANES) if aps <= MAX_STORED_APS else (0, 0)
    products, covariances = aligned_zeros(2, *stored)
    return PlainArrays(
        gain=gain,
        beams=np.empty((ues, aps), complex),
        products=products,
        covariances=covariances,
        strengths=np.zeros(ues),
        trace=np.zeros(1),
        factor=np.empty((largest_set, largest_set), complex),
        interferers=np.empty((largest_set, ues), complex),
        whitened=np.empty(largest_set, complex),
        received=np.empty(ues, complex),
        coefficients=np.empty((2 * largest_set, ues)),
        responses=np.empty((2 * largest_set + 128, aps)),
        best_precoder=np.zeros((ues, aps), complex),
        proof_beams=np.empty((ues, aps), complex),
    )
