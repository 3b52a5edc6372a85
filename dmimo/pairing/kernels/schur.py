"""Growing a UE's set one AP at a time. Adding AP i raises c_k by |r_i|²/R_ii, with R and r the Schur complements."""

import math

import numpy as np

from ...compiler.decorators import kernel
from ...precoding.kernels.vectors import scaled, squared
from .profiles import Profiles


@kernel
def take_column(profiles: Profiles, level: int, column: int, start: int, stop: int) -> None:
    """Fill level + 1 for the columns start…stop. pivot_rows[level] must hold A_k's entries [start…stop, column]."""
    row = profiles.pivot_rows[level, start:stop]
    for earlier in range(level):
        above, factor = profiles.pivot_rows[earlier, start:stop], profiles.pivot_rows[earlier, column].conjugate()
        for i in range(len(row)):
            row[i] -= above[i] * factor
    scale = 1 / math.sqrt(profiles.variances[level, column])
    whitened = scaled(profiles.residuals[level, column], scale)
    residuals, variances = profiles.residuals[level, start:stop], profiles.variances[level, start:stop]
    new_residuals, new_variances = profiles.residuals[level + 1, start:stop], profiles.variances[level + 1, start:stop]
    floors = profiles.floors[start:stop]
    for i in range(len(row)):
        row[i] = scaled(row[i], scale)
        new_residuals[i] = residuals[i] - row[i] * whitened
        new_variances[i] = max(variances[i] - squared(row[i]), floors[i])
    profiles.qualities[level + 1] = profiles.qualities[level] + squared(whitened)
    profiles.path[level] = column


@kernel
def best_column(profiles: Profiles, level: int, start: int, stop: int) -> tuple[int, float]:
    """The column that raises c_k most, and by how much. A column already taken has an infinite variance."""
    best, best_gain = start, -1.0
    residuals, variances = profiles.residuals[level], profiles.variances[level]
    for i in range(start, stop):
        power, variance = squared(residuals[i]), variances[i]
        if power > best_gain * variance and variance < np.inf:
            best, best_gain = i, power / variance
    return best, best_gain
