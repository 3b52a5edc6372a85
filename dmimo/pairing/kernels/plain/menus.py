"""PRICED's menus in the plain form, from Schur complements of the matrix that all UEs share."""

import numpy as np

from ....compiler.decorators import kernel
from ....precoding.kernels.plain.covariances import sum_covariance
from ....precoding.kernels.vectors import copy, scaled, squared
from ....precoding.kernels.workspace import Workspace
from ..listing import BARRED, FORCED, Listing, list_candidates
from ..menus import LARGEST_FIND, MENU, REACH, Menus
from .schur import best_column, take_column


@kernel
def prepare_menus(space: Workspace, listing: Listing) -> None:
    aps, shared = len(space.ap_prices), space.inner.factor
    for ap in range(aps):
        listing.candidates[ap], listing.inner.floors[ap] = ap, space.ap_prices[ap]
    sum_covariance(space, -1, listing.candidates)
    for a in range(aps):
        for b in range(a):
            shared[b, a] = shared[a, b].conjugate()


@kernel
def start_set(space: Workspace, listing: Listing, ue: int) -> None:
    """The empty set. `factor` holds the A of all UEs."""
    lists, own = listing.inner, listing.inner.residuals[0]
    for ap in range(len(space.ap_prices)):
        own[ap] = space.inner.gain[ap, ue].conjugate()
        variance = max(space.inner.factor[ap, ap].real - space.ue_prices[ue] * squared(own[ap]), space.ap_prices[ap])
        lists.variances[0, ap] = np.inf if listing.rules[ue, ap] == BARRED else variance
    lists.qualities[0] = 0.0


@kernel
def add_ap(space: Workspace, listing: Listing, ue: int, depth: int, ap: int) -> None:
    lists, own = listing.inner, listing.inner.residuals[0]
    row, shared, factor = (
        lists.pivot_rows[depth],
        space.inner.factor[ap],
        scaled(own[ap].conjugate(), space.ue_prices[ue]),
    )
    for i in range(len(space.ap_prices)):
        row[i] = shared[i].conjugate() - own[i] * factor
    take_column(listing, depth, ap, 0, len(space.ap_prices))
    lists.variances[depth + 1, ap] = np.inf


@kernel
def grow_pool(space: Workspace, listing: Listing, menus: Menus, ue: int) -> int:
    """The UE's own APs and up to REACH more, each the best given those before."""
    aps, held = len(space.ap_prices), space.sizes[ue]
    for depth in range(min(held + REACH, aps)):
        ap, gain = (space.members[ue, depth], 0.0) if depth < held else best_column(listing, depth, 0, aps)
        if gain < 0:
            return depth
        add_ap(space, listing, ue, depth, ap)
        menus.pool[ue, depth] = ap
    return min(held + REACH, aps)


@kernel
def complete_set(space: Workspace, listing: Listing, menus: Menus, ue: int, size: int, worth: float) -> None:
    """Add the best AP, again and again, up to one more than the UE holds, and note each set that is a new find."""
    lists, largest = listing.inner, min(space.sizes[ue] + 1, LARGEST_FIND)
    for depth in range(size, largest):
        ap, gain = best_column(listing, depth, 0, len(space.ap_prices))
        if gain <= 0:
            return
        cost, lists.path[depth] = worth / (lists.qualities[depth] + gain), ap
        if cost < menus.find_costs[ue, depth + 1]:
            menus.find_costs[ue, depth + 1] = cost
            copy(lists.path[: depth + 1], menus.finds[ue, depth + 1])
        if depth + 1 < largest:
            add_ap(space, listing, ue, depth, ap)


@kernel
def explore_sets(space: Workspace, listing: Listing, menus: Menus, ue: int, worth: float) -> None:
    """Among many APs, a few may happen to cancel at the other UEs. So complete a set from every AP."""
    forced, count = list_candidates(listing, ue)
    aps, room = listing.candidates, min(space.sizes[ue] + 1, LARGEST_FIND) - forced
    for depth in range(forced * (room > 1)):
        add_ap(space, listing, ue, depth, aps[depth])
    for first in range(forced, count * (room > 1)):
        add_ap(space, listing, ue, forced, aps[first])
        complete_set(space, listing, menus, ue, forced + 1, worth)


@kernel
def invert_pool(listing: Listing, menus: Menus, ue: int, size: int) -> None:
    """B = A_k⁻¹ and x = B h_kᴴ on the pool, from the Cholesky columns that `grow_pool` left."""
    lists = listing.inner
    pool, inverse, beam, column = (
        menus.pool[ue],
        lists.inverse,
        lists.beam,
        lists.pivot_rows[size],
    )
    for a in range(size):
        # Bordering: with u = A⁻¹a on the APs before, B grows by (u, −1)(u, −1)ᴴ/R_aa.
        variance = lists.variances[a, pool[a]]
        for back in range(a):
            b = a - 1 - back
            entry = lists.pivot_rows[b, pool[a]].conjugate()
            for c in range(b + 1, a):
                entry -= lists.pivot_rows[b, pool[c]].conjugate() * column[c]
            column[b] = scaled(entry, lists.gains[b])
        column[a], beam[a], lists.gains[a] = -1, 0, 1 / np.sqrt(variance)
        pull = scaled(lists.residuals[a, pool[a]], 1 / variance)
        for b in range(a + 1):
            inverse[a, b] = 0
        for b in range(a + 1):
            beam[b] -= column[b] * pull
            weighted = scaled(column[b], 1 / variance)
            for c in range(b + 1):
                inverse[b, c] += weighted * column[c].conjugate()
    for a in range(size):
        for b in range(a):
            inverse[b, a] = inverse[a, b].conjugate()


@kernel
def drop_weakest(listing: Listing, menus: Menus, ue: int, size: int) -> float:
    """Move the AP whose loss |x_i|²/B_ii is least to the end of the pool, and return it. NaN if all must stay."""
    pool, inverse, beam, last = menus.pool[ue], listing.inner.inverse, listing.inner.beam, size - 1
    weakest, least = -1, np.inf
    for a in range(size):
        loss = squared(beam[a]) / inverse[a, a].real
        if 0 <= loss < least and listing.rules[ue, pool[a]] != FORCED:
            weakest, least = a, loss
    if weakest < 0:
        return np.nan
    pool[weakest], pool[last] = pool[last], pool[weakest]
    beam[weakest], beam[last] = beam[last], beam[weakest]
    for a in range(size):
        inverse[weakest, a], inverse[last, a] = inverse[last, a], inverse[weakest, a]
    for a in range(size):
        inverse[a, weakest], inverse[a, last] = inverse[a, last], inverse[a, weakest]
    scale = 1 / inverse[last, last].real
    for a in range(last):
        factor = scaled(inverse[a, last], scale)
        beam[a] -= factor * beam[last]
        for b in range(last):
            inverse[a, b] -= factor * inverse[last, b]
    return least


@kernel
def write_menu(space: Workspace, listing: Listing, menus: Menus, ue: int) -> None:
    """Growing first and then shrinking finds swaps, and sets whose links pay only together."""
    worth = menus.urgency[ue] * space.powers[ue] * space.targets[ue]
    start_set(space, listing, ue)
    if menus.explores[0]:
        explore_sets(space, listing, menus, ue, worth)
    largest = size = grow_pool(space, listing, menus, ue)
    invert_pool(listing, menus, ue, size)
    quality = listing.inner.qualities[size]
    menus.held_costs[ue] = worth / listing.inner.qualities[space.sizes[ue]]
    costs = menus.costs[ue]
    while True:
        costs[largest - size] = worth / quality
        if size == 1 or largest - size == MENU - 1:
            break
        quality -= drop_weakest(listing, menus, ue, size)
        # This also ends the menu before a set that the UE cannot hear.
        if not quality > 1e-12 * listing.inner.qualities[largest]:
            break
        size -= 1
    menus.smallest[ue], menus.options[ue] = min(size, space.sizes[ue]), largest - min(size, space.sizes[ue]) + 1
    for option in range(largest - size + 1, menus.options[ue]):
        costs[option] = np.inf
