"""Growing a UE's set one AP at a time. Adding AP i raises c_k by |r_i|²/R_ii, with R and r the Schur complements."""

import math

import numpy as np

from ....compiler.decorators import kernel
from ....precoding.kernels.vectors import scaled, squared
from ..listing import Listing


@kernel
def take_column(listing: Listing, depth: int, column: int, start: int, stop: int) -> None:
    """Fill depth + 1 for the columns start…stop.

    pivot_rows[depth] must hold the entries [start…stop, column] of A_k or, after reflections, of its complement.
    """
    lists = listing.inner
    row = lists.pivot_rows[depth, start:stop]
    for earlier in range(0 if lists.reflects[0] else depth):
        above, factor = (
            lists.pivot_rows[earlier, start:stop],
            lists.pivot_rows[earlier, column].conjugate(),
        )
        for i in range(len(row)):
            row[i] -= above[i] * factor
    scale = 1 / math.sqrt(lists.variances[depth, column])
    whitened = scaled(lists.residuals[depth, column], scale)
    residuals, variances = lists.residuals[depth, start:stop], lists.variances[depth, start:stop]
    new_residuals, new_variances = (
        lists.residuals[depth + 1, start:stop],
        lists.variances[depth + 1, start:stop],
    )
    floors = lists.floors[start:stop]
    for i in range(len(row)):
        row[i] = scaled(row[i], scale)
        new_residuals[i] = residuals[i] - row[i] * whitened
        new_variances[i] = max(variances[i] - squared(row[i]), floors[i])
    lists.qualities[depth + 1] = lists.qualities[depth] + squared(whitened)
    lists.path[depth] = column


@kernel
def best_column(listing: Listing, depth: int, start: int, stop: int) -> tuple[int, float]:
    """The column that raises c_k most, and by how much. A column already taken has an infinite variance."""
    best, best_gain = start, -1.0
    residuals, variances = listing.inner.residuals[depth], listing.inner.variances[depth]
    for i in range(start, stop):
        power, variance = squared(residuals[i]), variances[i]
        if power > best_gain * variance and variance < np.inf:
            best, best_gain = i, power / variance
    return best, best_gain
