"""The Newton direction for the prices q, from the curvature of the dual function."""

import math

from ...base.arrays import Floats
from ...compiler.decorators import kernel
from .beams import factor_covariance, receive_beam, whiten_channel
from .blas import blas_add_gram, blas_product
from .vectors import add_multiple, dot, fill, squared
from .workspace import Workspace


@kernel
def price_sensitivity(space: Workspace, count: int) -> None:
    """D = (sI − G)⁻¹ V, the derivative of λ by q, from the LU that `update_powers` left."""
    matrix, rows, ues = space.elimination, space.sensitivity, len(space.sizes)
    for k in range(ues):
        row = rows[k, :count]
        fill(row, 0.0)
        for a in range(space.sizes[k]):
            row[space.slots[space.members[k, a]]] = squared(space.beams[k, a])
        for j in range(k):
            add_multiple(row, matrix[k, j], rows[j])
    for back in range(ues):
        k = ues - 1 - back
        row = rows[k, :count]
        for j in range(k + 1, ues):
            add_multiple(row, matrix[k, j], rows[j])
        for m in range(count):
            row[m] *= matrix[k, k]


@kernel
def add_complex_row(rows: Floats, target: int, factor: complex, source: int, count: int) -> None:
    """Row `target` += factor · row `source`, where complex row a is held as the real rows 2a and 2a + 1."""
    real, imag, from_real, from_imag = rows[2 * target], rows[2 * target + 1], rows[2 * source], rows[2 * source + 1]
    for m in range(count):
        x, y = from_real[m], from_imag[m]
        real[m] += factor.real * x - factor.imag * y
        imag[m] += factor.real * y + factor.imag * x


@kernel
def beam_residuals(space: Workspace, ue: int, rows: Floats, count: int) -> None:
    """Column m is r_km = v_km e_m + Σ_{j≠k} D_jm (h_j v_k) h_jᴴ, on UE k's set."""
    size, ues, coefficients = space.sizes[ue], len(space.sizes), space.coefficients
    receive_beam(space, ue)
    space.received[ue] = 0
    for a in range(size):
        heard = space.gain[space.members[ue, a]]
        for j in range(ues):
            coefficient = space.received[j] * heard[j].conjugate()
            coefficients[2 * a, j], coefficients[2 * a + 1, j] = coefficient.real, coefficient.imag
    blas_product(coefficients, space.sensitivity, rows, 2 * size, count)
    for a in range(size):
        slot = space.slots[space.members[ue, a]]
        rows[2 * a, slot] += space.beams[ue, a].real
        rows[2 * a + 1, slot] += space.beams[ue, a].imag


@kernel
def beam_responses(space: Workspace, ue: int, rows: Floats, count: int) -> None:
    """Column m is √(2 p_k) y_km, where y_km is L⁻¹ r_km less its part along L⁻¹ h_kᴴ."""
    size, lower, whitened = space.sizes[ue], space.factor, space.whitened
    beam_residuals(space, ue, rows, count)
    factor_covariance(space, ue)
    inverse_quality = 1 / whiten_channel(space, ue)
    # The row after the last gathers the part to take out.
    fill(rows[2 * size], 0.0)
    fill(rows[2 * size + 1], 0.0)
    for a in range(size):
        for b in range(a):
            add_complex_row(rows, a, -lower[a, b], b, count)
        for m in range(count):
            rows[2 * a, m] *= lower[a, a].real
            rows[2 * a + 1, m] *= lower[a, a].real
        add_complex_row(rows, size, whitened[a].conjugate() * inverse_quality, a, count)
    scale = math.sqrt(2 * space.powers[ue])
    for a in range(size):
        add_complex_row(rows, a, -whitened[a], size, count)
        for m in range(count):
            rows[2 * a, m] *= scale
            rows[2 * a + 1, m] *= scale


@kernel
def build_hessian(space: Workspace, count: int) -> None:
    """The lower triangle of N = 2 Σ_k p_k Re(Y_kᴴ Y_k). Several UEs' rows go into one product."""
    price_sensitivity(space, count)
    for m in range(count):
        fill(space.hessian[m, :count], 0.0)
    used = 0
    for ue in range(len(space.sizes)):
        # A beam of one AP has no direction to change.
        if space.sizes[ue] > 1 and not space.stop[0]:
            if used + 2 * space.sizes[ue] + 2 > len(space.responses):
                blas_add_gram(space.responses, space.hessian, used, count)
                used = 0
            beam_responses(space, ue, space.responses[used:], count)
            used += 2 * space.sizes[ue]
    blas_add_gram(space.responses, space.hessian, used, count)


@kernel
def solve_factored(lower: Floats, values: Floats) -> None:
    """values ← (L Lᵀ)⁻¹ values. The diagonal of `lower` holds 1/L_mm."""
    for m in range(len(values)):
        values[m] = (values[m] - dot(lower[m, :m], values)) * lower[m, m]
    for back in range(len(values)):
        m = len(values) - 1 - back
        values[m] *= lower[m, m]
        add_multiple(values[:m], -values[m], lower[m])


@kernel
def newton_direction(space: Workspace, count: int, barrier: float) -> float:
    """Solve (N + diag(z/q)) Δq = P + μ/q − ν·1 with ΣΔq = 0, and return the merit's slope along Δq."""
    build_hessian(space, count)
    lower, step, unit_step = space.hessian, space.step[:count], space.unit_step[:count]
    for m in range(count):
        if space.stop[0]:
            return 0.0
        price = space.ap_prices[space.active[m]]
        for n in range(m):
            lower[m, n] = (lower[m, n] - dot(lower[m, :n], lower[n])) * lower[n, n]
        curvature = max(lower[m, m] - dot(lower[m, :m], lower[m]), 1e-14 * lower[m, m])
        lower[m, m] = 1 / math.sqrt(curvature + space.slacks[m] / price)
        # Taking 1 off the gradient changes only ν, and leaves less to cancel.
        step[m], unit_step[m] = space.loads[space.active[m]] - 1 + barrier / price, 1.0
    solve_factored(lower, step)
    solve_factored(lower, unit_step)
    step_sum = unit_sum = slope = 0.0
    for m in range(count):
        step_sum += step[m]
        unit_sum += unit_step[m]
    add_multiple(step, -step_sum / unit_sum, unit_step)
    for m in range(count):
        slope += step[m] * (space.loads[space.active[m]] - 1 + barrier / space.ap_prices[space.active[m]])
    return slope
