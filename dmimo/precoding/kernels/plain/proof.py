"""The bound that a solve's prices prove, whatever rounding did to its beams."""

import math

from ....compiler.decorators import kernel
from ..vectors import EPSILON, copy, scaled, squared
from ..workspace import Workspace
from .beams import receive_beam


@kernel
def keep_proof(space: Workspace) -> None:
    for ue in range(len(space.sizes)):
        copy(space.inner.beams[ue, : space.sizes[ue]], space.inner.proof_beams[ue])


@kernel
def quality_bound(space: Workspace, ue: int) -> float:
    """For any u, c_k ≤ Σ_j |u_j|²/λ_j + Σ_m |h_kmᴴ − Σ_j h_jmᴴ u_j|²/q_m. The best beam makes it exact."""
    aps, beam, received = space.members[ue, : space.sizes[ue]], space.inner.beams[ue], space.inner.received
    copy(space.inner.proof_beams[ue, : len(aps)], beam)
    receive_beam(space, ue)
    signal, cost, leakage = received[ue], 0.0, 0.0
    received[ue] = 0
    for a in range(len(aps)):
        cost += space.proof_ap_prices[aps[a]] * squared(beam[a])
    for j in range(len(received)):
        leakage += space.proof_ue_prices[j] * squared(received[j])
    length = scaled(signal.conjugate(), 1 / (cost + leakage))  # it turns the beam into A_k⁻¹ h_kᴴ
    for j in range(len(received)):
        received[j] *= scaled(length, space.proof_ue_prices[j])
    received[ue] = -1
    quality, unit = leakage * squared(length), EPSILON * (len(received) + len(aps) + 4)
    for a in range(len(aps)):
        heard, residual, magnitude = space.inner.gain[aps[a]], 0j, 0.0
        for j in range(len(received)):
            term = heard[j].conjugate() * received[j]
            residual += term
            magnitude += abs(term.real) + abs(term.imag)
        residual_at_most = math.sqrt(squared(residual)) + unit * magnitude
        quality += residual_at_most * residual_at_most / space.proof_ap_prices[aps[a]]
    return quality * (1 + unit)


@kernel
def proved_bound(space: Workspace) -> float:
    """max_k λ_k c_k/γ_k at the kept prices, from above. NaN if the solve broke down."""
    bound = 0.0
    for ue in range(len(space.sizes)):
        reach = space.proof_ue_prices[ue] * quality_bound(space, ue) / space.targets[ue]
        if reach > bound or reach != reach:
            bound = reach
    return bound
