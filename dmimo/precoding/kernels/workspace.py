"""The arrays that the precoder's kernels work in. Kernels allocate nothing."""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Complexes, Floats, Ints
from ...compiler.lanes import LANES, aligned_zeros

# Up to this many APs, every UE's A_k is kept whole.
MAX_STORED_APS = 24


class Workspace(NamedTuple):
    """One pairing at one set of prices. UE k's arrays are indexed by position in its set, members[k, :sizes[k]]."""

    gain: Complexes  # (M, K) channel with each AP's limit scaled to 1
    targets: Floats  # (K,) γ: SINRs are measured as multiples of these
    stop: Ints  # (1,) nonzero asks every kernel to return
    members: Ints  # (K, M)
    sizes: Ints  # (K,)
    ap_prices: Floats  # (M,) q
    ue_prices: Floats  # (K,) λ
    beams: Complexes  # (K, M) v, scaled so that h_k v_k = √γ_k
    coupling: Floats  # (K, K) G_kj = |h_j v_k|², with a zero diagonal
    beam_costs: Floats  # (K,) d_k = Σ_m q_m |v_km|²
    target_ratios: Floats  # (K,) γ_k / (λ_k c_k), target over bound. With none below 1, the targets are too high
    powers: Floats  # (K,) p
    loads: Floats  # (M,) P_m = Σ_k p_k |v_km|²
    damping: Floats  # (M,) η, the exponent of each AP's price update
    drift: Floats  # (M,) log P_m at the last such update
    products: Floats  # (K, M² rounded up) h_jᴴ h_j, or no rows where there are too many APs
    covariances: Floats  # A_k, in the same form
    strengths: Floats  # (K,) ‖h_j‖²
    trace: Floats  # (1,) T = Σ_j λ_j ‖h_j‖², which says how much rounding can matter
    # Scratch
    factor: Complexes  # (n, n) the Cholesky factor of one A_k
    interferers: Complexes  # (n, K) rows √λ_j conj(h_jm)
    whitened: Complexes  # (n,) L⁻¹ h_kᴴ
    received: Complexes  # (K,) h_j v_k
    elimination: Floats  # (K, K) an LU factorisation
    excess: Floats  # (K,)
    iterate: Floats  # (K,)
    # Newton's method, over the a ≤ M APs that serve someone
    active: Ints  # (M,) those APs
    slots: Ints  # (M,) each AP's place among them
    sensitivity: Floats  # (K, M) D
    coefficients: Floats  # (2n, K) real and imaginary rows
    responses: Floats  # (rows, M) real and imaginary rows of the y_km
    hessian: Floats  # (M, M)
    slacks: Floats  # (M,) z
    step: Floats  # (M,) Δq
    unit_step: Floats  # (M,)
    last_ap_prices: Floats  # (M,)
    last_ue_prices: Floats  # (K,)
    # The best of a solve
    best_precoder: Complexes  # (K, M) by position in the set
    proof_beams: Complexes  # (K, M) the beams at the prices below
    proof_ap_prices: Floats  # (M,)
    proof_ue_prices: Floats  # (K,)


def new_workspace(gain: Complexes, targets: Floats, stop: Ints, largest_set: int) -> Workspace:
    """A workspace at uniform prices. `largest_set` is n, the most APs that a UE will have."""
    aps, ues = gain.shape
    by_ap, by_ue = np.zeros((8, aps)), np.zeros((8, ues))
    by_ap[0], by_ue[0] = 1 / aps, 1 / ues
    stored = (ues, -(-aps * aps // LANES) * LANES) if aps <= MAX_STORED_APS else (0, 0)
    products, covariances = aligned_zeros(2, *stored)
    return Workspace(
        gain=gain,
        targets=targets,
        stop=stop,
        members=np.zeros((ues, aps), np.int64),
        sizes=np.zeros(ues, np.int64),
        ap_prices=by_ap[0],
        ue_prices=by_ue[0],
        beams=np.empty((ues, aps), complex),
        coupling=np.empty((ues, ues)),
        beam_costs=by_ue[1],
        target_ratios=by_ue[2],
        powers=by_ue[3],
        loads=by_ap[1],
        damping=by_ap[2],
        drift=by_ap[3],
        products=products,
        covariances=covariances,
        strengths=by_ue[7],
        trace=np.zeros(1),
        factor=np.empty((largest_set, largest_set), complex),
        interferers=np.empty((largest_set, ues), complex),
        whitened=np.empty(largest_set, complex),
        received=np.empty(ues, complex),
        elimination=np.empty((ues, ues)),
        excess=by_ue[4],
        iterate=by_ue[5],
        active=np.empty(aps, np.int64),
        slots=np.empty(aps, np.int64),
        sensitivity=np.empty((ues, aps)),
        coefficients=np.empty((2 * largest_set, ues)),
        responses=np.empty((2 * largest_set + 128, aps)),
        hessian=np.empty((aps, aps)),
        slacks=by_ap[4],
        step=by_ap[5],
        unit_step=by_ap[6],
        last_ap_prices=by_ap[7],
        last_ue_prices=by_ue[6],
        best_precoder=np.zeros((ues, aps), complex),
        proof_beams=np.empty((ues, aps), complex),
        proof_ap_prices=np.zeros(aps),
        proof_ue_prices=np.zeros(ues),
    )
