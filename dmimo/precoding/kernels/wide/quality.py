"""A set's quality c_k = m_k/(1 − λ_k m_k), and the bound that prices prove with it."""

import numpy as np

from ....base.arrays import Ints
from ....compiler.decorators import kernel
from ....compiler.lanes import lane_sum, spread
from ..vectors import copy
from ..workspace import Workspace
from .factors import factor_set, load_set, rounding_unit, solve_forward
from .whitening import whiten


@kernel
def set_value(space: Workspace, ue: int, aps: Ints) -> float:
    """λ_k c_k. Rounding lowers it by no more than `allowance` says, given the unit that this leaves in `unit`."""
    inner, ues = space.inner, len(space.ue_prices)
    count, by_ues = load_set(space, aps)
    unit = rounding_unit(ues, count) if by_ues else rounding_unit(count, ues)
    summed = spread(0.0)
    for block in range(len(inner.rows)):
        factor_set(space, aps, count, by_ues, block, 1 + unit)
        summed += solve_forward(space, ue, count, by_ues, block)
    mean, slack = lane_sum(summed) / inner.channel.draws[0], unit + rounding_unit(1, len(inner.rows))
    if by_ues:  # here the raised diagonal can only raise the value, so it needs no allowance
        return 1 / (mean * (1 - slack)) - 1 if mean > 0 else np.inf
    inner.unit[0], mean = max(inner.unit[0], unit), mean * (1 + slack)
    return mean / (1 - mean) if mean < 1 else np.inf


@kernel
def allowance(space: Workspace, unit: float) -> float:
    """The factor by which rounding may have lowered a value. The whitening has a rounding unit of its own."""
    whitening = rounding_unit(len(space.inner.roots[0]), len(space.ue_prices))
    return 1 + 2 * (unit + whitening) * space.inner.trace[0]


@kernel
def held_quality(space: Workspace, ue: int) -> float:
    return set_value(space, ue, space.members[ue, : space.sizes[ue]]) / space.ue_prices[ue]


@kernel
def keep_proof(space: Workspace) -> None:
    """The prices are all that it takes."""


@kernel
def proved_bound(space: Workspace) -> float:
    """max_k λ_k c_k/γ_k at the kept prices, from above. NaN if the solve broke down."""
    copy(space.proof_ap_prices, space.ap_prices)
    copy(space.proof_ue_prices, space.ue_prices)
    whiten(space)
    space.inner.unit[0] = bound = 0.0
    for ue in range(len(space.sizes)):
        bound = max(bound, set_value(space, ue, space.members[ue, : space.sizes[ue]]) / space.targets[ue])
    return bound * allowance(space, space.inner.unit[0])
