"""Each UE's best beam at given prices: v_k ∝ A_k⁻¹ h_kᴴ, with A_k = diag(q) + Σ_{j≠k} λ_j h_jᴴ h_j on its set."""

import math

from ...compiler.decorators import kernel
from .blas import WORTH_A_CALL, lapack_cholesky
from .covariances import build_covariance, update_covariances
from .rounding import load_interferers, reflect_rows, squared_length
from .vectors import scaled, squared
from .workspace import Workspace

# Above this trace, A_k is factored without being formed.
_DELICATE_TRACE = 1e9


@kernel
def factor_by_reflections(space: Workspace, ue: int) -> None:
    aps, lower, rows = space.members[ue, : space.sizes[ue]], space.factor, space.interferers
    load_interferers(space, ue, aps, rows)
    for a in range(len(aps)):
        price, later, entries = space.ap_prices[aps[a]], rows[a + 1 :], space.whitened[a + 1 : len(aps)]
        reflect_rows(rows[a], price, later, later, entries)
        lower[a, a] = scale = 1 / math.sqrt(price + squared_length(rows[a]))
        for i in range(len(entries)):
            lower[a + 1 + i, a] = scaled(entries[i], scale)


@kernel
def factor_covariance(space: Workspace, ue: int) -> None:
    """A_k = L Lᴴ, in `factor`, whose diagonal holds 1/L_aa."""
    aps, lower = space.members[ue, : space.sizes[ue]], space.factor
    size = len(aps)
    if space.trace[0] > _DELICATE_TRACE:
        factor_by_reflections(space, ue)
        return
    build_covariance(space, ue, aps)
    if size**3 > 4 * WORTH_A_CALL:
        lapack_cholesky(lower, size)
        sound = True
        for a in range(size):
            sound = sound and lower[a, a].real > math.sqrt(0.5 * space.ap_prices[aps[a]])
            lower[a, a] = 1 / lower[a, a].real
        if sound:
            return
        build_covariance(space, ue, aps)
    for a in range(size):
        pivot = lower[a, a].real
        for b in range(a):
            entry = lower[a, b]
            for c in range(b):
                entry -= lower[a, c] * lower[b, c].conjugate()
            lower[a, b] = scaled(entry, lower[b, b].real)
            pivot -= squared(lower[a, b])
        # A_k ⪰ diag(q), so only rounding can take a pivot below its price.
        lower[a, a] = 1 / math.sqrt(max(pivot, space.ap_prices[aps[a]]))


@kernel
def whiten_channel(space: Workspace, ue: int) -> float:
    """Set `whitened` to L⁻¹ h_kᴴ, and return its squared length c_k."""
    lower, whitened = space.factor, space.whitened
    quality = 0.0
    for a in range(space.sizes[ue]):
        entry = space.gain[space.members[ue, a], ue].conjugate()
        for b in range(a):
            entry -= lower[a, b] * whitened[b]
        whitened[a] = scaled(entry, lower[a, a].real)
        quality += squared(whitened[a])
    return quality


@kernel
def receive_beam(space: Workspace, ue: int) -> None:
    """Set `received` to h_j v_k for every j."""
    received = space.received
    for j in range(len(received)):
        received[j] = 0
    for a in range(space.sizes[ue]):
        row, amplitude = space.gain[space.members[ue, a]], space.beams[ue, a]
        for j in range(len(received)):
            received[j] += row[j] * amplitude


@kernel
def update_beam(space: Workspace, ue: int) -> None:
    factor_covariance(space, ue)
    scale = math.sqrt(space.targets[ue]) / whiten_channel(space, ue)
    lower, whitened, beam, size = space.factor, space.whitened, space.beams[ue], space.sizes[ue]
    cost = 0.0
    for back in range(size):
        a = size - 1 - back
        entry = scaled(whitened[a], lower[a, a].real)
        for b in range(a):
            whitened[b] -= lower[a, b].conjugate() * entry
        beam[a] = scaled(entry, scale)
        cost += space.ap_prices[space.members[ue, a]] * squared(beam[a])
    receive_beam(space, ue)
    # γ_k/c_k = v_kᴴ A_k v_k. As a sum of squares it keeps the digits that the factorisation loses at high SNR.
    coupling, received, ue_prices = space.coupling[ue], space.received, space.ue_prices
    signal = squared(received[ue])
    received[ue] = 0
    disturbance = cost
    for j in range(len(coupling)):
        coupling[j] = squared(received[j])
        disturbance += ue_prices[j] * coupling[j]
    space.beam_costs[ue] = cost
    space.target_ratios[ue] = disturbance / ue_prices[ue] * (space.targets[ue] / signal)


@kernel
def update_beams(space: Workspace) -> bool:
    """All beams, G, d and the target ratios at the current prices. False if a stop came first."""
    update_covariances(space)
    for ue in range(len(space.sizes)):
        if space.stop[0]:
            return False
        update_beam(space, ue)
    return True
