"""PRICED's search: disturb the pairing, let the prices pull it down to a new optimum, and keep the best."""

import numpy as np

from ...compiler.decorators import entry_kernel, kernel
from ...compiler.pinning import pinned
from ...precoding.kernels.balance import balance_ue_prices, nudge_prices, reset_damping, update_beams, update_powers
from ...precoding.kernels.forms import prepare, store_precoder
from ...precoding.kernels.optimise import load_pairing, optimise_prices, store_pairing
from ...precoding.kernels.vectors import copy, dot, fill, normalise, total
from ...precoding.kernels.workspace import Workspace
from .capping import breaks_caps, close_doors, enforce_caps, invite_sites
from .listing import Listing
from .menus import Menus
from .reallocate import reallocate
from .shake import Walk, is_legal, lift_bans, one_of, shake, uniform

_MOST_CLOSING_MOVES = 4
_MANY_APS = 3  # for each UE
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
def make_move(space: Workspace, listing: Listing, menus: Menus, walk: Walk, inertia: float, floor: float) -> int:
    """1 if the pairing changed, 0 if not, and −1 at a dead end. A change costs `inertia` times a UE's part in s."""
    part = dot(space.powers, space.ue_prices) / (len(space.sizes) * walk.values[1])
    changed = reallocate(space, listing, menus, inertia * part)
    if breaks_caps(space, listing):
        changed = True
        if not enforce_caps(space, listing, walk):
            return -1
    if changed:
        settle_prices(space, floor)
    return int(changed)


@kernel
def descend(space: Workspace, listing: Listing, menus: Menus, walk: Walk, floor: float, moves: int) -> bool:
    """Make moves until the pairing rests. False at a dead end."""
    urgent_moves, inertia = 1 + one_of(walk, 2), 10 ** (2 * uniform(walk) - 3.5)
    has_many_aps = len(space.ap_prices) >= _MANY_APS * len(space.sizes)
    exploring_move = one_of(walk, 4) if has_many_aps else -1
    for move in range(moves):
        menus.explores[0] = move == exploring_move < 2
        if move == urgent_moves:
            fill(menus.urgency, 1.0)
        inertia *= 2  # all UEs move at once, which can cycle
        outcome = make_move(space, listing, menus, walk, inertia, floor)
        if outcome < 0:
            return False
        if not outcome and move >= urgent_moves:
            break
    fill(menus.urgency, 1.0)
    menus.explores[0] = False
    for ue in range(len(space.sizes)):
        lift_bans(listing, walk, ue)
    for _ in range(_MOST_CLOSING_MOVES if len(listing.counts) else 1):
        if len(listing.counts):
            close_doors(space, listing)
        outcome = make_move(space, listing, menus, walk, inertia, floor)
        if outcome < 1:
            break
    return outcome >= 0


@kernel
def is_admitted(space: Workspace, listing: Listing) -> bool:
    admitted = total(space.sizes) <= listing.budget[0] and not breaks_caps(space, listing)
    for ue in range(len(space.sizes)):
        admitted &= is_legal(space, listing, ue)
    return admitted


@kernel
def run_trial(space: Workspace, listing: Listing, menus: Menus, walk: Walk, moves: int, shakes: bool) -> None:
    aps = len(space.ap_prices)
    # Without a floor on its price, an idle AP looks free. Most are idle where they outnumber the UEs.
    floor = 10 ** (2 * uniform(walk) - 2.5) / min(aps, len(space.sizes))
    load_pairing(space, walk.current)
    copy(walk.prices[:aps], space.ap_prices)
    copy(walk.prices[aps:], space.ue_prices)
    normalise(space.ap_prices, floor)
    is_alive = not (shakes and len(listing.counts)) or invite_sites(space, listing, walk)
    if is_alive and shakes:
        shake(space, listing, menus, walk)
    if is_alive:
        settle_prices(space, floor)
        is_alive = descend(space, listing, menus, walk, floor, moves)
    for ue in range(len(space.sizes)):
        lift_bans(listing, walk, ue)
        copy(walk.rules[ue], listing.rules[ue])
    if is_alive and is_admitted(space, listing) and is_new(space, walk):
        judge(space, walk, walk.values[1] * (1 - shakes * _MOST_LOSS * uniform(walk)))


@entry_kernel
def improve_pairing(
    space_arrays: Workspace,
    listing_arrays: Listing,
    menu_arrays: Menus,
    walk_arrays: Walk,
    trials: int,
    moves: int,
    shakes: bool,
) -> None:
    """A trial makes up to `moves` moves under its bans, and then one without them."""
    space, listing, menus = pinned(space_arrays), pinned(listing_arrays), pinned(menu_arrays)
    walk = pinned(walk_arrays)
    prepare(space)
    for _ in range(trials):
        if not space.stop[0]:
            run_trial(space, listing, menus, walk, moves, shakes)
