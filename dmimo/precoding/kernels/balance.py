"""The beams at given prices and, with them held, the UE prices λ that equalise the UEs and the powers that mirror λ."""

import math

import numpy as np

from ...base.arrays import Floats
from ...compiler.decorators import kernel
from .forms import update_beam, update_prices
from .vectors import add_multiple, copy, dot, extremes, fill, normalise
from .workspace import Workspace

_MAX_NODA_STEPS = 40


@kernel
def update_beams(space: Workspace) -> bool:
    """All beams, G, d and the target ratios at the current prices. False if a stop came first."""
    update_prices(space)
    for ue in range(len(space.sizes)):
        if space.stop[0]:
            return False
        update_beam(space, ue)
    return True


@kernel
def eliminate(matrix: Floats, vector: Floats, excess: Floats) -> None:
    """LU of the M-matrix Z with off-diagonal entries −matrix and Z·vector = excess ≥ 0, in place.

    Each pivot comes from that identity, so nothing is subtracted, and a nearly singular Z keeps all its digits
    (the method of Grassmann, Taksar and Heyman). The diagonal receives 1/pivot, and the rest the negated factors.
    """
    size = len(vector)
    for i in range(size):
        tail = matrix[i, i + 1 :]
        inverse = vector[i] / (excess[i] + dot(tail, vector[i + 1 :]))
        matrix[i, i] = inverse
        for j in range(i + 1, size):
            multiplier = matrix[j, i] * inverse
            matrix[j, i] = multiplier
            excess[j] += multiplier * excess[i]
            add_multiple(matrix[j, i + 1 :], multiplier, tail)


@kernel
def balance_ue_prices(space: Workspace, tolerance: float) -> float:
    """Move λ to the Perron vector of G + d·1ᵀ by Noda's iteration, and return a lower estimate of the root."""
    ue_prices, target_ratios, matrix, iterate = space.ue_prices, space.target_ratios, space.elimination, space.iterate
    size = len(ue_prices)
    least, greatest = extremes(target_ratios)
    for _ in range(_MAX_NODA_STEPS):
        if not greatest - least > tolerance * least or space.stop[0]:
            break
        shift = greatest + 1e-3 * tolerance * least + 1e-15 * greatest
        for k in range(size):
            space.excess[k] = (shift - target_ratios[k]) * ue_prices[k]
            cost = space.beam_costs[k]
            for j in range(size):
                matrix[k, j] = space.coupling[k, j] + cost
        eliminate(matrix, ue_prices, space.excess)
        for k in range(size):
            iterate[k] = ue_prices[k] + dot(matrix[k, :k], iterate)
        for back in range(size):
            k = size - 1 - back
            iterate[k] = (iterate[k] + dot(matrix[k, k + 1 :], iterate[k + 1 :])) * matrix[k, k]
        # A plain product repairs the UEs that are far too heavy, which Noda's step is slow to do.
        normalise(iterate, 0.0)
        for k in range(size):
            ue_prices[k] = dot(space.coupling[k], iterate) + space.beam_costs[k]
        normalise(ue_prices, 0.0)
        for k in range(size):
            target_ratios[k] = (dot(space.coupling[k], ue_prices) + space.beam_costs[k]) / ue_prices[k]
        least, greatest = extremes(target_ratios)
    return least


@kernel
def update_powers(space: Workspace) -> float:
    """Solve (diag(ratios) − Gᵀ) p = 1, and set the AP loads. Leaves the LU of diag(ratios) − G in `elimination`.

    These powers give UE k the SINR γ_k/ratio_k at Σ q_m P_m = 1. Scaled to fit the busiest AP they are feasible, and
    the least SINR/γ that they then give is returned: a lower bound.
    """
    matrix, powers, loads, size = space.elimination, space.powers, space.loads, len(space.powers)
    for k in range(size):
        copy(space.coupling[k], matrix[k])
    copy(space.beam_costs, space.excess)
    eliminate(matrix, space.ue_prices, space.excess)
    fill(powers, 1.0)
    for k in range(size):
        powers[k] *= matrix[k, k]
        add_multiple(powers[k + 1 :], powers[k], matrix[k, k + 1 :])
    for back in range(size):
        k = size - 1 - back
        add_multiple(powers[:k], powers[k], matrix[k])
    fill(loads, 0.0)
    for k in range(size):
        for a in range(space.sizes[k]):
            loads[space.members[k, a]] += powers[k] * space.beam_loads[k, a]
    # SINR_k/γ_k = p_k / (max P + interference_k), and interference_k = ratio_k p_k − 1.
    surplus = extremes(loads)[1] - 1
    for k in range(size):
        space.iterate[k] = space.target_ratios[k] + surplus / powers[k]
    return 1 / extremes(space.iterate)[1]


@kernel
def perron_root(space: Workspace) -> float:
    """The Perron root s, to second order in the imbalance: a Rayleigh quotient with the left vector p."""
    total = 0.0
    for k in range(len(space.powers)):
        total += space.powers[k] * space.ue_prices[k] * space.target_ratios[k]
    return total / dot(space.powers, space.ue_prices)


@kernel
def reset_damping(space: Workspace) -> None:
    fill(space.damping, 1.0)
    fill(space.drift, 0.0)


@kernel
def nudge_prices(space: Workspace, floor: float) -> None:
    """q_m ← q_m P_m^η: a cheap step towards the best prices. η shrinks for an AP whose load swings."""
    for m in range(len(space.ap_prices)):
        drift = min(max(np.log(space.loads[m]), -1.5), 1.5)
        if drift * space.drift[m] < 0:
            space.damping[m] *= 0.6
        space.drift[m] = drift
        space.ap_prices[m] *= math.exp(space.damping[m] * drift)
    normalise(space.ap_prices, floor)
