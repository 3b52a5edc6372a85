"""The curvature of the dual function, averaged over the draws.

A beam responds to each λ_j through (h_jᴴ h_j + C_j) v_k, and to the q_m of its own APs through v_k on that AP. Θ sums
the products of those responses under B⁻¹. Since λ follows q by the sensitivity Z, the Hessian is [Z; I]ᵀ Θ [Z; I].
"""

from ....compiler.complex_lanes import ComplexLanes, as_complex, real_part, real_product
from ....compiler.decorators import kernel
from ....compiler.lanes import in_lanes, lane_sum, spread, square_root
from ..blas import WORTH_A_CALL, blas_add_row_products
from ..vectors import add_multiple, fill
from ..workspace import Workspace
from .factors import load_set, project, solve_beam, substitute
from .whitening import whiten_vector


@kernel
def load_ap_responses(space: Workspace, ue: int, block: int, place: int, start: int) -> int:
    """The responses through the AP at this place in the set, whose antennas start at `start`. Returns their end."""
    inner, ap, ues = space.inner, space.members[ue, place], len(space.sizes)
    stop, errors = start + inner.channel.first[ap + 1] - inner.channel.first[ap], inner.channel.errors[ap]
    beam, is_full = inner.beams[ue, block, start:stop], len(errors[0]) > 1
    for j in range(ues):
        response = inner.responses[j, start:stop]
        for a in range(len(beam)):
            entry = as_complex(0.0)
            for b in range(0 if is_full else a, len(beam) if is_full else a + 1):
                entry += beam[b] * errors[j, a * is_full, b * is_full]
            response[a] = entry
        whiten_vector(inner.roots[ap], response)
    for other in range(space.sizes[ue]):
        for a in range(len(beam)):
            inner.responses[ues + other, start + a] = beam[a] if other == place else as_complex(0.0)
    whiten_vector(inner.roots[ap], inner.responses[ues + place, start:stop])
    return stop


@kernel
def load_responses(space: Workspace, ue: int, count: int, block: int) -> None:
    """Whitened, a row for each UE and each AP of the set. A last row holds x_k, along which a beam may not change."""
    inner, ues, start = space.inner, len(space.sizes), 0
    for place in range(space.sizes[ue]):
        start = load_ap_responses(space, ue, block, place, start)
    # The mean of z_k lies along x_k, and would only cancel later.
    mean = inner.root_prices[ue] * space.targets[ue] ** 0.5 / inner.scales[ue]
    inner.received[ue] -= mean * in_lanes(inner.channel.present)[block]
    for j in range(ues):
        heard = inner.received[j] * (1 / space.ue_prices[j])
        for a in range(count):
            inner.responses[j, a] += inner.rows[block, inner.antennas[a], j] * heard
    for a in range(count):
        inner.responses[ues + space.sizes[ue], a] = inner.rows[block, inner.antennas[a], ue]


@kernel
def add_products(space: Workspace, rows: int, start: int, stop: int, sign: float) -> None:
    """The lower triangle of products += sign · Re(R Rᴴ), for R = responses[:rows, start:stop], over the block."""
    responses, products = space.inner.responses, space.inner.products
    if 2 * rows * rows * (stop - start) > WORTH_A_CALL:
        blas_add_row_products(responses, products, rows, start, stop, sign)
        return
    for i in range(rows):
        for j in range(i + 1):
            summed = spread(0.0)
            for a in range(start, stop):
                summed += real_product(responses[i, a], responses[j, a])
            products[i, j] += sign * lane_sum(summed)


@kernel
def add_solved_products(space: Workspace, rows: int, start: int, size: int, sign: float) -> None:
    """The same for D^(−1/2) L⁻¹ times each row."""
    inner = space.inner
    for a in range(size):
        inner.solved[a] = as_complex(square_root(real_part(inner.factor[a, a])))
    for i in range(rows):
        row: ComplexLanes = inner.responses[i, start : start + size]
        substitute(inner.factor, row, 0)
        for a in range(size):
            row[a] *= real_part(inner.solved[a])
    add_products(space, rows, start, start + size, sign)


@kernel
def add_curvature(space: Workspace, ue: int) -> None:
    inner, aps, ues = space.inner, space.members[ue, : space.sizes[ue]], len(space.sizes)
    count, by_ues = load_set(space, aps)
    last, products = ues + len(aps), inner.products
    for i in range(last + 1):
        fill(products[i, : i + 1], 0.0)
    for block in range(len(inner.rows)):
        solve_beam(space, ue, aps, count, by_ues, block)
        load_responses(space, ue, count, block)
        if by_ues:  # (I + X Xᴴ)⁻¹ = I − X (I + XᴴX)⁻¹ Xᴴ
            for i in range(last + 1):
                project(space, block, inner.responses[i, :count], inner.responses[i, count:])
            add_products(space, last + 1, 0, count, 1.0)
        add_solved_products(space, last + 1, count * by_ues, ues if by_ues else count, -1.0 if by_ues else 1.0)
    weight = 2 * space.powers[ue] * inner.scales[ue] * inner.scales[ue] / inner.channel.draws[0]
    for i in range(last):
        row = i if i < ues else ues + space.slots[aps[i - ues]]
        for j in range(i + 1):
            column = j if j < ues else ues + space.slots[aps[j - ues]]
            entry = weight * (products[i, j] - products[last, i] * products[last, j] / products[last, last])
            inner.curvature[row, column] += entry
            inner.curvature[column, row] = inner.curvature[row, column]


@kernel
def build_hessian(space: Workspace, count: int) -> None:
    ues, theta, sensitivity = len(space.sizes), space.inner.curvature, space.sensitivity
    for i in range(ues + count):
        fill(theta[i, : ues + count], 0.0)
    for ue in range(ues):
        if not space.stop[0]:
            add_curvature(space, ue)
    # In place, the last columns become Θ [Z; I].
    for i in range(ues + count):
        for j in range(ues):
            add_multiple(theta[i, ues : ues + count], theta[i, j], sensitivity[j])
    for m in range(count):
        row = space.hessian[m, : m + 1]
        fill(row, 0.0)
        add_multiple(row, 1.0, theta[ues + m, ues:])
        for j in range(ues):
            add_multiple(row, sensitivity[j, m], theta[j, ues:])
