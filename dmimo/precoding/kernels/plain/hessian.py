"""The curvature of the dual function, from how each beam responds to each AP's price."""

import math

from ....base.arrays import Floats
from ....compiler.decorators import kernel
from ..blas import blas_add_gram, blas_product
from ..vectors import fill
from ..workspace import Workspace
from .beams import factor_covariance, receive_beam, whiten_channel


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
    """Column m is r_km = v_km e_m + Σ_{j≠k} Z_jm (h_j v_k) h_jᴴ, on UE k's set."""
    size, ues, coefficients = space.sizes[ue], len(space.sizes), space.inner.coefficients
    receive_beam(space, ue)
    space.inner.received[ue] = 0
    for a in range(size):
        heard = space.inner.gain[space.members[ue, a]]
        for j in range(ues):
            coefficient = space.inner.received[j] * heard[j].conjugate()
            coefficients[2 * a, j], coefficients[2 * a + 1, j] = coefficient.real, coefficient.imag
    blas_product(coefficients, space.sensitivity, rows, 2 * size, count)
    for a in range(size):
        slot = space.slots[space.members[ue, a]]
        rows[2 * a, slot] += space.inner.beams[ue, a].real
        rows[2 * a + 1, slot] += space.inner.beams[ue, a].imag


@kernel
def beam_responses(space: Workspace, ue: int, rows: Floats, count: int) -> None:
    """Column m is √(2 p_k) y_km, where y_km is L⁻¹ r_km less its part along L⁻¹ h_kᴴ."""
    size, lower, whitened = space.sizes[ue], space.inner.factor, space.inner.whitened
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
    for m in range(count):
        fill(space.hessian[m, :count], 0.0)
    used = 0
    for ue in range(len(space.sizes)):
        # A beam of one AP has no direction to change.
        if space.sizes[ue] > 1 and not space.stop[0]:
            if used + 2 * space.sizes[ue] + 2 > len(space.inner.responses):
                blas_add_gram(space.inner.responses, space.hessian, used, count)
                used = 0
            beam_responses(space, ue, space.inner.responses[used:], count)
            used += 2 * space.sizes[ue]
    blas_add_gram(space.inner.responses, space.hessian, used, count)
