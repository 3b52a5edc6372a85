"""A_k = diag(q) + Σ_{j≠k} λ_j h_jᴴ h_j. With few APs, all K of them come from one pass over stored products."""

from ....base.arrays import Ints
from ....compiler.decorators import kernel
from ....compiler.lanes import LANES, in_lanes, spread
from ..blas import WORTH_A_CALL, blas_outer_gram
from ..vectors import dot, fill, scaled, squared
from ..workspace import Workspace
from .rounding import load_interferers


@kernel
def prepare_products(space: Workspace) -> None:
    """Each h_jᴴ h_j as a real M×M matrix: real parts on and below the diagonal, imaginary parts above."""
    aps = len(space.ap_prices)
    fill(space.inner.strengths, 0.0)
    for ap in range(aps):
        for ue in range(len(space.inner.strengths)):
            space.inner.strengths[ue] += squared(space.inner.gain[ap, ue])
    for ue in range(len(space.inner.products)):
        for a in range(aps):
            for b in range(a + 1):
                product = space.inner.gain[a, ue].conjugate() * space.inner.gain[b, ue]
                space.inner.products[ue, b * aps + a] = product.imag
                space.inner.products[ue, a * aps + b] = product.real


@kernel
def update_covariances(space: Workspace) -> None:
    """Sum the UEs before k and those after it. Taking UE k out of a total would cancel digits at high SNR."""
    ues, aps = len(space.inner.products), len(space.ap_prices)
    space.inner.trace[0] = dot(space.ue_prices, space.inner.strengths)
    for block in range(len(space.inner.products[0]) // LANES):
        before = after = spread(0.0)
        for k in range(ues):
            in_lanes(space.inner.covariances[k])[block] = before
            before = before + space.ue_prices[k] * in_lanes(space.inner.products[k])[block]
        for back in range(ues):
            k = ues - 1 - back
            sums = in_lanes(space.inner.covariances[k])
            sums[block] = sums[block] + after
            after = after + space.ue_prices[k] * in_lanes(space.inner.products[k])[block]
    for k in range(ues):
        for ap in range(aps):
            space.inner.covariances[k, ap * aps + ap] += space.ap_prices[ap]


@kernel
def covariance_entry(space: Workspace, ue: int, row: int, column: int) -> complex:
    """From the last `update_covariances`."""
    aps = len(space.ap_prices)
    low, high = min(row, column), max(row, column)
    sign = float((row > column) - (row < column))
    return complex(space.inner.covariances[ue, high * aps + low], sign * space.inner.covariances[ue, low * aps + high])


@kernel
def sum_covariance(space: Workspace, ue: int, aps: Ints) -> None:
    """The lower triangle of A_k on these APs, in `factor`, from the channel. A `ue` of -1 leaves no UE out."""
    gain, ue_prices, matrix, block = space.inner.gain, space.ue_prices, space.inner.factor, space.inner.interferers
    size, ues = len(aps), len(ue_prices)
    if size * size * ues > WORTH_A_CALL:
        load_interferers(space, ue, aps, block)
        blas_outer_gram(block, matrix, size)
    else:
        for a in range(size):
            for b in range(a + 1):
                matrix[a, b] = 0
        for j in range(ues):
            if j != ue:
                heard = space.inner.whitened
                for a in range(size):
                    heard[a] = gain[aps[a], j]
                    weighted = scaled(heard[a].conjugate(), ue_prices[j])
                    for b in range(a + 1):
                        matrix[a, b] += weighted * heard[b]
    for a in range(size):
        matrix[a, a] = matrix[a, a].real + space.ap_prices[aps[a]]


@kernel
def build_covariance(space: Workspace, ue: int, aps: Ints) -> None:
    """The lower triangle of A_k on these APs, in `factor`. `update_covariances` must have seen the present prices."""
    if not len(space.inner.products):
        sum_covariance(space, ue, aps)
        return
    for a in range(len(aps)):
        for b in range(a + 1):
            space.inner.factor[a, b] = covariance_entry(space, ue, aps[a], aps[b])
