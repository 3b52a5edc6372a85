"""The arrays that the precoder's kernels work in. Kernels allocate nothing."""

from typing import Any, NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints


class Workspace(NamedTuple):
    """One pairing at one set of prices. UE k's arrays are indexed by position in its set, members[k, :sizes[k]]."""

    inner: Any  # the channel and the beams v, as `PlainArrays` or `WideArrays`. The mean of h_k v_k is √γ_k
    targets: Floats  # (K,) γ: SINRs are measured as multiples of these
    stop: Ints  # (1,) nonzero asks every kernel to return
    members: Ints  # (K, M)
    sizes: Ints  # (K,)
    ap_prices: Floats  # (M,) q
    ue_prices: Floats  # (K,) λ
    coupling: Floats  # (K, K) G_kj: the mean power of beam k that disturbs UE j
    beam_loads: Floats  # (K, M) V_km: the mean power of beam k on AP m
    beam_costs: Floats  # (K,) d_k = Σ_m q_m V_km
    target_ratios: Floats  # (K,) γ_k / (λ_k c_k), target over bound. With none below 1, the targets are too high
    powers: Floats  # (K,) p
    loads: Floats  # (M,) P_m = Σ_k p_k V_km
    damping: Floats  # (M,) η, the exponent of each AP's price update
    drift: Floats  # (M,) log P_m at the last such update
    # Scratch
    elimination: Floats  # (K, K) an LU factorisation
    excess: Floats  # (K,)
    iterate: Floats  # (K,)
    # Newton's method, over the a ≤ M APs that serve someone
    active: Ints  # (M,) those APs
    slots: Ints  # (M,) each AP's place among them
    sensitivity: Floats  # (K, M) Z
    hessian: Floats  # (M, M)
    slacks: Floats  # (M,) z
    step: Floats  # (M,) Δq
    unit_step: Floats  # (M,)
    last_ap_prices: Floats  # (M,)
    last_ue_prices: Floats  # (K,)
    # The prices of a solve's lowest bound
    proof_ap_prices: Floats  # (M,)
    proof_ue_prices: Floats  # (K,)


def workspace_around(inner: Any, aps: int, targets: Floats, stop: Ints) -> Workspace:
    """At uniform prices."""
    ues = len(targets)
    by_ap, by_ue = np.zeros((9, aps)), np.zeros((8, ues))
    by_ap[0], by_ue[0] = 1 / aps, 1 / ues
    return Workspace(
        inner=inner,
        targets=targets,
        stop=stop,
        members=np.zeros((ues, aps), np.int64),
        sizes=np.zeros(ues, np.int64),
        ap_prices=by_ap[0],
        ue_prices=by_ue[0],
        coupling=np.empty((ues, ues)),
        beam_loads=np.empty((ues, aps)),
        beam_costs=by_ue[1],
        target_ratios=by_ue[2],
        powers=by_ue[3],
        loads=by_ap[1],
        damping=by_ap[2],
        drift=by_ap[3],
        elimination=np.empty((ues, ues)),
        excess=by_ue[4],
        iterate=by_ue[5],
        active=np.empty(aps, np.int64),
        slots=np.empty(aps, np.int64),
        sensitivity=np.empty((ues, aps)),
        hessian=np.empty((aps, aps)),
        slacks=by_ap[4],
        step=by_ap[5],
        unit_step=by_ap[6],
        last_ap_prices=by_ap[7],
        last_ue_prices=by_ue[6],
        proof_ap_prices=by_ap[8],
        proof_ue_prices=by_ue[7],
    )
