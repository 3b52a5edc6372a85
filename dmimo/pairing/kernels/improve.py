"""PRICED's search: disturb the pairing, let the prices pull it down to a new optimum, and keep the best."""

import numpy as np

from ...compiler.decorators import entry_kernel, kernel
from ...compiler.pinning import pinned
from ...precoding.kernels.balance import balance_ue_prices, nudge_prices, reset_damping, update_powers
from ...precoding.kernels.beams import update_beams
from ...precoding.kernels.covariances import prepare_products
from ...precoding.kernels.optimise import load_pairing, optimise_prices, store_pairing, store_precoder
from ...precoding.kernels.vectors import copy, dot, fill, normalise, total
from ...precoding.kernels.workspace import Workspace
from .listing import Listing
from .reallocate import Menus, reallocate
from .shake import Walk, lift_bans, one_of, shake, uniform

_MOST_MOVES = 8
# The walk may go on from a pairing that is this much worse than the current one.
_MOST_LOSS = 0.15


@kernel
def settle_prices(space: Workspace, floor: float) -> None:
    """Two cheap steps towards the held pairing's prices."""
    reset_damping(space)
    for _ in range(2):
        if update_beams(space):
            balance_ue_prices(space, 0.05)
            update_powers(space)
            nudge_prices(space, floor)


@kernel
def is_new(space: Workspace, walk: Walk) -> bool:
    """Whether the held pairing has a link that the current one lacks."""
    for ue in range(len(space.sizes)):
        for a in range(space.sizes[ue]):
            if not walk.current[space.members[ue, a], ue]:
                return True
    return False


@kernel
def judge(space: Workspace, walk: Walk, needed: float) -> None:
    """Solve the held pairing, and make it the current one if it reaches `needed`."""
    value = optimise_prices(space, 1e-3, needed, np.inf)[0]
    if value > needed:
        store_pairing(space, walk.current)
        copy(space.ap_prices, walk.prices)
        copy(space.ue_prices, walk.prices[len(space.ap_prices) :])
        walk.values[1] = value
    if value > walk.values[0]:
        store_pairing(space, walk.best)
        store_precoder(space, walk.precoder)
        walk.values[0] = value


@kernel
def run_trial(space: Workspace, listing: Listing, menus: Menus, walk: Walk) -> None:
    aps, ues = len(space.ap_prices), len(space.sizes)
    # Without a floor on its price, an idle AP looks free.
    floor = 10 ** (2 * uniform(walk) - 2.5) / aps
    load_pairing(space, walk.current)
    copy(walk.prices[:aps], space.ap_prices)
    copy(walk.prices[aps:], space.ue_prices)
    normalise(space.ap_prices, floor)
    shake(space, listing, menus, walk)
    settle_prices(space, floor)
    urgent_moves, inertia = 1 + one_of(walk, 2), 10 ** (2 * uniform(walk) - 3.5)
    for move in range(_MOST_MOVES):
        if move == urgent_moves:
            fill(menus.urgency, 1.0)
        # All UEs move at once, which can cycle. So a change costs a growing share of one UE's part in the root.
        inertia *= 2
        part = dot(space.powers, space.ue_prices) / (ues * walk.values[1])
        if reallocate(space, listing, menus, inertia * part):
            settle_prices(space, floor)
        elif move >= urgent_moves:
            break
    for ue in range(ues):
        lift_bans(listing, walk, ue)
    if reallocate(space, listing, menus, inertia * part):
        settle_prices(space, floor)
    if total(space.sizes) <= listing.budget[0] and is_new(space, walk):
        judge(space, walk, walk.values[1] * (1 - _MOST_LOSS * uniform(walk)))


@entry_kernel
def improve_pairing(
    space_arrays: Workspace, listing_arrays: Listing, menu_arrays: Menus, walk_arrays: Walk, trials: int
) -> None:
    space, listing, menus = pinned(space_arrays), pinned(listing_arrays), pinned(menu_arrays)
    walk = pinned(walk_arrays)
    prepare_products(space)
    for _ in range(trials):
        if not space.stop[0]:
            run_trial(space, listing, menus, walk)
