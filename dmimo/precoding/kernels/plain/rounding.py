"""What rounding can do to c_k, and how to keep it small. docs/algorithms.md derives the factors.

Forming A_k costs digits in proportion to the trace T = Σ_j λ_j ‖h_j‖², which is large where strong UEs are nearly
parallel. Reflecting the rows √λ_j h_j instead costs them in proportion to √T.
"""

import math

from ....base.arrays import Complexes, Ints
from ....compiler.decorators import kernel
from ..vectors import EPSILON, scaled, squared
from ..workspace import Workspace


@kernel
def rounding_unit(space: Workspace) -> float:
    """δ: forming and factoring any A_k errs by no more than δ·diag(A_k)."""
    aps = len(space.ap_prices)
    return EPSILON * aps * (len(space.ue_prices) + aps + 8)


@kernel
def load_interferers(space: Workspace, ue: int, aps: Ints, rows: Complexes) -> None:
    """Row a is √λ_j conj(h_jm) over the UEs j, for m = aps[a]. So A_k = diag(q) + rows·rowsᴴ."""
    for j in range(len(space.ue_prices)):
        space.iterate[j] = 0.0 if j == ue else math.sqrt(space.ue_prices[j])
    for a in range(len(aps)):
        heard = space.inner.gain[aps[a]]
        for j in range(len(heard)):
            rows[a, j] = scaled(heard[j].conjugate(), space.iterate[j])


@kernel
def squared_length(row: Complexes) -> float:
    result = 0.0
    for j in range(len(row)):
        result += squared(row[j])
    return result


@kernel
def reflect_rows(pivot_row: Complexes, price: float, rows: Complexes, reflected: Complexes, entries: Complexes) -> None:
    """Eliminate one AP by Householder's reflection, so that its Schur complement is diag(q) + reflected·reflectedᴴ.

    `entries` receives the AP's column of the matrix before the step, and its length says how many rows there are.
    """
    pivot = price + squared_length(pivot_row)
    strength = 1 / (pivot + math.sqrt(pivot * price))
    for i in range(len(entries)):
        row, entry = rows[i], 0j
        for j in range(len(row)):
            entry += row[j] * pivot_row[j].conjugate()
        entries[i], share = entry, scaled(entry, strength)
        for j in range(len(row)):
            reflected[i, j] = row[j] - share * pivot_row[j]
