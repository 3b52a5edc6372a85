"""Good sets, by adding or dropping one AP at a time.

For any z, the share λ_k m_k of a set is at most the mean of ‖z‖² + Σ_m ‖X_m (e_k − z)‖² over its APs. With z from the
beam of one set, that bounds every other set at once. So only the APs that may matter are tried in full.
"""

import numpy as np

from ....base.arrays import Floats, Ints
from ....compiler.complex_lanes import ComplexLanes, as_complex, real_product
from ....compiler.decorators import kernel
from ....compiler.lanes import LANES, Lanes, in_lanes, lane_sum, spread
from ....precoding.kernels.vectors import fill
from ....precoding.kernels.wide.factors import combine, load_set, rounding_unit, solve_beam
from ....precoding.kernels.wide.quality import set_value
from ....precoding.kernels.workspace import Workspace
from .lists import WideLists

_MOST_TRIES = 4


@kernel
def residual_power(space: Workspace, block: int, ap: int, missed: ComplexLanes) -> Lanes:
    power = spread(0.0)
    for antenna in range(space.inner.channel.first[ap], space.inner.channel.first[ap + 1]):
        residual = combine(space.inner.rows[block, antenna], missed)
        power += real_product(residual, residual)
    return power


@kernel
def bound_gains(space: Workspace, ue: int, aps: Ints, others: Ints, gains: Floats) -> float:
    """Set each other AP's term of the bound at the set's beam, and return the bound for the set itself."""
    inner, missed, sums = space.inner, space.inner.received, in_lanes(space.inner.sums)
    count, by_ues = load_set(space, aps)
    fill(inner.sums[: len(others) * LANES], 0.0)
    share = spread(0.0)
    for block in range(len(inner.rows)):
        if count:
            solve_beam(space, ue, aps, count, by_ues, block)
        for j in range(len(missed)):
            missed[j] = missed[j] if count else as_complex(0.0)
            share += real_product(missed[j], missed[j])
        missed[ue] -= in_lanes(inner.channel.present)[block]
        for i in range(len(aps)):
            share += residual_power(space, block, aps[i], missed)
        for i in range(len(others)):
            sums[i] += residual_power(space, block, others[i], missed)
    scale = (1 + rounding_unit(1, count + len(missed) + len(inner.rows))) / inner.channel.draws[0]
    for i in range(len(others)):
        gains[i] = lane_sum(sums[i]) * scale
    return lane_sum(share) * scale


@kernel
def share_of(value: float) -> float:
    """λ_k m_k, from λ_k c_k."""
    return value / (1 + value)


@kernel
def bring_forward(aps: Ints, gains: Floats, place: int) -> None:
    """Move the AP with the largest gain from this place on, to this place."""
    best = place
    for i in range(place + 1, len(aps)):
        if gains[i] > gains[best]:
            best = i
    aps[place], aps[best] = aps[best], aps[place]
    gains[place], gains[best] = gains[best], gains[place]


@kernel
def add_best(space: Workspace, lists: WideLists, ue: int, path: Ints, size: int) -> float:
    """Of the APs after the first `size` of the path, move a good one to follow them. Returns λ_k c_k with it."""
    others, gains = path[size:], lists.gains[0]
    share = bound_gains(space, ue, path[:size], others, gains)
    best, best_value = 0, -1.0
    for place in range(min(_MOST_TRIES, len(others))):
        bring_forward(others, gains, place)
        if place and (share + gains[place] <= share_of(best_value) if size else gains[place] <= best_value):
            break
        others[0], others[place] = others[place], others[0]
        value = set_value(space, ue, path[: size + 1])
        others[0], others[place] = others[place], others[0]
        if value > best_value:
            best, best_value = place, value
    others[0], others[best] = others[best], others[0]
    return best_value


@kernel
def drop_weakest(space: Workspace, lists: WideLists, ue: int, path: Ints, kept: int) -> float:
    """Move an AP that the set hardly needs to its end, and return λ_k c_k without it. The first `kept` stay."""
    others, gains = path[kept:], lists.gains[0]
    share, last = bound_gains(space, ue, path, others, gains), len(others) - 1
    for i in range(len(others)):
        gains[i] = -gains[i]
    tries = min(_MOST_TRIES, len(others))
    for place in range(tries):
        bring_forward(others, gains, place)
    best, best_value = 0, -np.inf
    for place in range(tries):
        if place and share + gains[place] <= share_of(best_value):
            break
        others[last], others[place] = others[place], others[last]
        value = set_value(space, ue, path[: len(path) - 1])
        others[last], others[place] = others[place], others[last]
        if value > best_value:
            best, best_value = place, value
    others[last], others[best] = others[best], others[last]
    return best_value
