"""PRICED's search: disturb the pairing, let the prices pull it down to a new optimum, and keep the best."""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats
from ...compiler import entry_kernel, kernel
from ...compiler.pinning import pinned
from ...precoding.kernels.balance import balance_weights, nudge_prices, reset_damping, update_powers
from ...precoding.kernels.beams import update_beams
from ...precoding.kernels.optimise import load_pairing, optimise_prices, store_pairing
from ...precoding.kernels.vectors import copy, dot, fill, normalise
from ...precoding.kernels.workspace import Workspace
from .profiles import Profiles
from .reallocate import Menus, reallocate

TUNING = np.zeros(16)
TUNING[:8] = 6, 2, 0.02, 0.03, 1.5, 0.3, 0.01, 0.0


class Walk(NamedTuple):
    best: Bools  # (M, K) the best pairing so far
    current: Bools  # (M, K) the pairing that trials start from
    prices: Floats  # (M + K,) its q and λ
    values: Floats  # (2,) the multiples of the targets that the best and the current one reach
    tuning: Floats


@kernel
def settle_prices(space: Workspace, rounds: int, floor: float) -> float:
    """A few cheap steps towards the pairing's prices. Returns an estimate from above of what it reaches."""
    estimate = np.inf
    reset_damping(space)
    for _ in range(rounds):
        if not update_beams(space):
            break
        estimate = min(estimate, 1 / balance_weights(space, 0.05))
        update_powers(space)
        nudge_prices(space, floor)
    return estimate


@kernel
def disturb(space: Workspace, menus: Menus, walk: Walk, draws: Floats, budget: int) -> int:
    """Set the urgencies for a trial's first moves, and return their budget. `draws` are uniform on [0, 1)."""
    ues, kind = len(space.sizes), int(4 * draws[0])
    fill(menus.urgency, 1.0)
    if kind == 0:
        menus.urgency[int(ues * draws[1])] = 1e-3
    elif kind == 1:
        menus.urgency[int(ues * draws[1])] = 1e3
    elif kind == 2:
        for ue in range(ues):
            menus.urgency[ue] = math.exp(walk.tuning[4] * 4 * draws[1] * (draws[3 + ue] - 0.5))
    else:
        return budget + int((draws[1] - 0.4) * 2 * walk.tuning[5] * budget + (1 if draws[1] > 0.4 else -1))
    return budget


@kernel
def judge(space: Workspace, walk: Walk, budget: int, slack: float) -> bool:
    """Solve the held pairing if it might be worth keeping. Returns whether it became the current one."""
    links, same = 0, True
    for ue in range(len(space.sizes)):
        links += space.sizes[ue]
        for a in range(space.sizes[ue]):
            same = same and walk.current[space.members[ue, a], ue]
    needed = walk.values[1] * slack
    if links > budget or (same and walk.values[1] > 0):
        return False
    value = optimise_prices(space, 1e-3, needed, np.inf)[0]
    if not value > needed:
        return False
    store_pairing(space, walk.current)
    copy(space.prices, walk.prices)
    copy(space.weights, walk.prices[len(space.prices) :])
    walk.values[1] = value
    if value > walk.values[0]:
        store_pairing(space, walk.best)
        walk.values[0] = value
    return True


@entry_kernel
def improve_pairing(
    space_arrays: Workspace, profile_arrays: Profiles, menu_arrays: Menus, walk_arrays: Walk, draws: Floats, budget: int
) -> None:
    """One trial for each row of `draws`, (trials, K + 4)."""
    space, profiles, menus, walk = (
        pinned(space_arrays),
        pinned(profile_arrays),
        pinned(menu_arrays),
        pinned(walk_arrays),
    )
    aps, ues = len(space.prices), len(space.sizes)
    for trial in range(len(draws)):
        if space.stop[0]:
            return
        # Without a floor on its price, an idle AP looks free.
        floor = walk.tuning[2] * 10 ** (2 * draws[trial, 2] - 1) / aps
        load_pairing(space, walk.current)
        copy(walk.prices[:aps], space.prices)
        copy(walk.prices[aps:], space.weights)
        normalise(space.prices, floor)
        settle_prices(space, 1, floor)
        first_budget = disturb(space, menus, walk, draws[trial], budget)
        for move in range(int(walk.tuning[0])):
            disturbed = move < walk.tuning[1]
            if not disturbed:
                fill(menus.urgency, 1.0)
            inertia = walk.tuning[6] * move * dot(space.powers, space.weights) / (ues * max(walk.values[1], 1e-3))
            if reallocate(space, profiles, menus, first_budget if disturbed else budget, inertia):
                settle_prices(space, 2, floor)
            elif not disturbed:
                break
        judge(space, walk, budget, 1 - walk.tuning[3] * draws[trial, ues + 3])
