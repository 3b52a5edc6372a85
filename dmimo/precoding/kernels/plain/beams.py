"""Each UE's best beam at given prices: v_k ∝ A_k⁻¹ h_kᴴ, with A_k = diag(q) + Σ_{j≠k} λ_j h_jᴴ h_j on its set."""

import math

from ....base.arrays import Complexes
from ....compiler.decorators import kernel
from ..blas import WORTH_A_CALL, lapack_cholesky
from ..vectors import scaled, squared
from ..workspace import Workspace
from .covariances import build_covariance
from .rounding import load_interferers, reflect_rows, squared_length

# Above this trace, A_k is factored without being formed.
_DELICATE_TRACE = 1e9


@kernel
def factor_by_reflections(space: Workspace, ue: int) -> None:
    aps, lower, rows = space.members[ue, : space.sizes[ue]], space.inner.factor, space.inner.interferers
    load_interferers(space, ue, aps, rows)
    for a in range(len(aps)):
        price, later, entries = space.ap_prices[aps[a]], rows[a + 1 :], space.inner.whitened[a + 1 : len(aps)]
        reflect_rows(rows[a], price, later, later, entries)
        lower[a, a] = scale = 1 / math.sqrt(price + squared_length(rows[a]))
        for i in range(len(entries)):
            lower[a + 1 + i, a] = scaled(entries[i], scale)


@kernel
def factor_covariance(space: Workspace, ue: int) -> None:
    """A_k = L Lᴴ, in `factor`, whose diagonal holds 1/L_aa."""
    aps, lower = space.members[ue, : space.sizes[ue]], space.inner.factor
    size = len(aps)
    if space.inner.trace[0] > _DELICATE_TRACE:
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
    lower, whitened = space.inner.factor, space.inner.whitened
    quality = 0.0
    for a in range(space.sizes[ue]):
        entry = space.inner.gain[space.members[ue, a], ue].conjugate()
        for b in range(a):
            entry -= lower[a, b] * whitened[b]
        whitened[a] = scaled(entry, lower[a, a].real)
        quality += squared(whitened[a])
    return quality


@kernel
def receive_beam(space: Workspace, ue: int) -> None:
    """Set `received` to h_j v_k for every j."""
    received = space.inner.received
    for j in range(len(received)):
        received[j] = 0
    for a in range(space.sizes[ue]):
        row, amplitude = space.inner.gain[space.members[ue, a]], space.inner.beams[ue, a]
        for j in range(len(received)):
            received[j] += row[j] * amplitude


@kernel
def update_beam(space: Workspace, ue: int) -> None:
    scale = math.sqrt(space.targets[ue]) / held_quality(space, ue)
    lower, whitened, beam, size = space.inner.factor, space.inner.whitened, space.inner.beams[ue], space.sizes[ue]
    cost = 0.0
    for back in range(size):
        a = size - 1 - back
        entry = scaled(whitened[a], lower[a, a].real)
        for b in range(a):
            whitened[b] -= lower[a, b].conjugate() * entry
        beam[a] = scaled(entry, scale)
        space.beam_loads[ue, a] = load = squared(beam[a])
        cost += space.ap_prices[space.members[ue, a]] * load
    receive_beam(space, ue)
    # γ_k/c_k = v_kᴴ A_k v_k. As a sum of squares it keeps the digits that the factorisation loses at high SNR.
    coupling, received, ue_prices = space.coupling[ue], space.inner.received, space.ue_prices
    signal = squared(received[ue])
    received[ue] = 0
    disturbance = cost
    for j in range(len(coupling)):
        coupling[j] = squared(received[j])
        disturbance += ue_prices[j] * coupling[j]
    space.beam_costs[ue] = cost
    space.target_ratios[ue] = disturbance / ue_prices[ue] * (space.targets[ue] / signal)


@kernel
def held_quality(space: Workspace, ue: int) -> float:
    factor_covariance(space, ue)
    return whiten_channel(space, ue)


@kernel
def keep_precoder(space: Workspace) -> None:
    for ue in range(len(space.sizes)):
        amplitude = math.sqrt(space.powers[ue])
        for a in range(space.sizes[ue]):
            space.inner.best_precoder[ue, a] = scaled(space.inner.beams[ue, a], amplitude)


@kernel
def store_precoder(space: Workspace, precoder: Complexes) -> None:
    """Entries outside the pairing are left as they were."""
    for ue in range(len(space.sizes)):
        for a in range(space.sizes[ue]):
            precoder[0, space.members[ue, a], ue] = space.inner.best_precoder[ue, a]
