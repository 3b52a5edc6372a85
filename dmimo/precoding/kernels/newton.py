"""The Newton direction for the prices q, from the curvature of the dual function."""

import math

from ...base.arrays import Floats
from ...compiler.decorators import kernel
from .forms import build_hessian
from .vectors import add_multiple, dot, fill
from .workspace import Workspace


@kernel
def price_sensitivity(space: Workspace, count: int) -> None:
    """Z = (sI − G)⁻¹ V, the derivative of λ by q, from the LU that `update_powers` left."""
    matrix, rows, ues = space.elimination, space.sensitivity, len(space.sizes)
    for k in range(ues):
        row = rows[k, :count]
        fill(row, 0.0)
        for a in range(space.sizes[k]):
            row[space.slots[space.members[k, a]]] = space.beam_loads[k, a]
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
    price_sensitivity(space, count)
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
