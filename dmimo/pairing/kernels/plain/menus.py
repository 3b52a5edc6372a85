"""PRICED's menus in the plain form, from Schur complements of the matrix that all UEs share."""

import numpy as np

from ....compiler.decorators import kernel
from ....precoding.kernels.plain.covariances import sum_covariance
from ....precoding.kernels.vectors import scaled, squared
from ....precoding.kernels.workspace import Workspace
from ..listing import BARRED, FORCED, Listing
from ..menus import MENU, REACH, Menus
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
def grow_pool(space: Workspace, listing: Listing, menus: Menus, ue: int) -> int:
    """The UE's own APs and up to REACH more, each the best given those before. `factor` holds the A of all UEs."""
    lists = listing.inner
    aps, held, ue_price = len(space.ap_prices), space.sizes[ue], space.ue_prices[ue]
    own = lists.residuals[0]
    for ap in range(aps):
        own[ap] = space.inner.gain[ap, ue].conjugate()
        variance = max(space.inner.factor[ap, ap].real - ue_price * squared(own[ap]), space.ap_prices[ap])
        lists.variances[0, ap] = np.inf if listing.rules[ue, ap] == BARRED else variance
    lists.qualities[0] = 0.0
    for depth in range(min(held + REACH, aps)):
        ap, gain = (space.members[ue, depth], 0.0) if depth < held else best_column(listing, depth, 0, aps)
        if gain < 0:
            return depth
        row, shared, factor = (
            lists.pivot_rows[depth],
            space.inner.factor[ap],
            scaled(own[ap].conjugate(), ue_price),
        )
        for i in range(aps):
            row[i] = shared[i].conjugate() - own[i] * factor
        take_column(listing, depth, ap, 0, aps)
        lists.variances[depth + 1, ap] = np.inf
        menus.pool[ue, depth] = ap
    return min(held + REACH, aps)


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
    largest = size = grow_pool(space, listing, menus, ue)
    invert_pool(listing, menus, ue, size)
    worth, quality = menus.urgency[ue] * space.powers[ue] * space.targets[ue], listing.inner.qualities[size]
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
