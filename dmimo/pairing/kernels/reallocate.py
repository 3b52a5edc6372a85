"""PRICED's move: at the present prices, give every UE a menu of sets, and spend the budget where it buys the most.

With the beams held, a set of quality c_k adds p_k γ_k/c_k to the root s that the pairing must keep low. These terms
are separate for each UE, so the best sizes for all UEs at once are a knapsack.
"""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Complexes, Floats, Ints
from ...compiler.decorators import kernel
from ...precoding.kernels.covariances import sum_covariance
from ...precoding.kernels.vectors import scaled, squared
from ...precoding.kernels.workspace import Workspace
from .listing import BARRED, FORCED, Listing
from .schur import best_column, take_column

# In one move a UE gains at most _REACH links, and loses at most _MENU − 1 − _REACH.
_REACH = 5
_MENU = 14


class Menus(NamedTuple):
    pool: Ints  # (K, M) a UE's set of n links is pool[k, :n]
    smallest: Ints  # (K,) the size of each UE's first option
    options: Ints  # (K,) how many it has, each one link larger
    costs: Floats  # (K, _MENU) p_k γ_k/c_k
    held_costs: Floats  # (K,) the same for the set that it holds
    urgency: Floats  # (K,) multiplies a UE's costs, to push the search elsewhere
    inverse: Complexes  # (M, M) A_k⁻¹ on the pool
    beam: Complexes  # (M,) A_k⁻¹ h_kᴴ
    totals: Floats  # (2, K·_MENU) the knapsack's least cost by links spent
    choices: np.ndarray  # (K, K·_MENU) int8


def new_menus(aps: int, ues: int) -> Menus:
    return Menus(
        pool=np.zeros((ues, aps), np.int64),
        smallest=np.zeros(ues, np.int64),
        options=np.zeros(ues, np.int64),
        costs=np.empty((ues, _MENU)),
        held_costs=np.empty(ues),
        urgency=np.ones(ues),
        inverse=np.empty((aps, aps), complex),
        beam=np.empty(aps, complex),
        totals=np.empty((2, ues * _MENU)),
        choices=np.empty((ues, ues * _MENU), np.int8),
    )


@kernel
def grow_pool(space: Workspace, listing: Listing, menus: Menus, ue: int) -> int:
    """The UE's own APs and up to _REACH more, each the best given those before. `factor` holds the A of all UEs."""
    aps, held, ue_price = len(space.ap_prices), space.sizes[ue], space.ue_prices[ue]
    own = listing.residuals[0]
    for ap in range(aps):
        own[ap] = space.gain[ap, ue].conjugate()
        variance = max(space.factor[ap, ap].real - ue_price * squared(own[ap]), space.ap_prices[ap])
        listing.variances[0, ap] = np.inf if listing.rules[ue, ap] == BARRED else variance
    listing.qualities[0] = 0.0
    for depth in range(min(held + _REACH, aps)):
        ap, gain = (space.members[ue, depth], 0.0) if depth < held else best_column(listing, depth, 0, aps)
        if gain < 0:
            return depth
        row, shared, factor = listing.pivot_rows[depth], space.factor[ap], scaled(own[ap].conjugate(), ue_price)
        for i in range(aps):
            row[i] = shared[i].conjugate() - own[i] * factor
        take_column(listing, depth, ap, 0, aps)
        listing.variances[depth + 1, ap] = np.inf
        menus.pool[ue, depth] = ap
    return min(held + _REACH, aps)


@kernel
def invert_pool(listing: Listing, menus: Menus, ue: int, size: int) -> None:
    """B = A_k⁻¹ and x = B h_kᴴ on the pool, from the Cholesky columns that `grow_pool` left."""
    pool, inverse, beam, column = menus.pool[ue], menus.inverse, menus.beam, listing.pivot_rows[size]
    for a in range(size):
        # Bordering: with u = A⁻¹a on the APs before, B grows by (u, −1)(u, −1)ᴴ/R_aa.
        variance = listing.variances[a, pool[a]]
        for back in range(a):
            b = a - 1 - back
            entry = listing.pivot_rows[b, pool[a]].conjugate()
            for c in range(b + 1, a):
                entry -= listing.pivot_rows[b, pool[c]].conjugate() * column[c]
            column[b] = scaled(entry, listing.gains[b])
        column[a], beam[a], listing.gains[a] = -1, 0, 1 / np.sqrt(variance)
        pull = scaled(listing.residuals[a, pool[a]], 1 / variance)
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
    pool, inverse, beam, last = menus.pool[ue], menus.inverse, menus.beam, size - 1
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
    worth, quality = menus.urgency[ue] * space.powers[ue] * space.targets[ue], listing.qualities[size]
    menus.held_costs[ue] = worth / listing.qualities[space.sizes[ue]]
    costs = menus.costs[ue]
    while True:
        costs[largest - size] = worth / quality
        if size == 1 or largest - size == _MENU - 1:
            break
        quality -= drop_weakest(listing, menus, ue, size)
        # This also ends the menu before a set that the UE cannot hear.
        if not quality > 1e-12 * listing.qualities[largest]:
            break
        size -= 1
    menus.smallest[ue], menus.options[ue] = min(size, space.sizes[ue]), largest - min(size, space.sizes[ue]) + 1
    for option in range(largest - size + 1, menus.options[ue]):
        costs[option] = np.inf


@kernel
def option_cost(space: Workspace, menus: Menus, ue: int, option: int, inertia: float) -> tuple[float, bool]:
    """The cost of the UE's option-th smallest size, and whether that means keeping the set that it holds."""
    cost = menus.costs[ue, menus.options[ue] - 1 - option] + inertia
    keeps = menus.smallest[ue] + option == space.sizes[ue] and not cost < menus.held_costs[ue] * (1 - 1e-6)
    return (menus.held_costs[ue] if keeps else cost), keeps


@kernel
def pack_sizes(space: Workspace, menus: Menus, spare: int, inertia: float) -> None:
    """choices[k, b] is UE k's option in the cheapest way for UEs 0…k to use at most b links above their smallest."""
    for links in range(spare + 1):
        menus.totals[0, links] = 0.0
    for ue in range(len(space.sizes)):
        before, after, choices = menus.totals[ue & 1], menus.totals[1 - (ue & 1)], menus.choices[ue]
        for links in range(spare + 1):
            after[links], choices[links] = np.inf, 0
        for option in range(min(menus.options[ue], spare + 1)):
            cost = option_cost(space, menus, ue, option, inertia)[0]
            totals, chosen = after[option:], choices[option:]
            for links in range(spare + 1 - option):
                better = before[links] + cost <= totals[links]
                totals[links] = before[links] + cost if better else totals[links]
                chosen[links] = option if better else chosen[links]


@kernel
def reallocate(space: Workspace, listing: Listing, menus: Menus, inertia: float) -> bool:
    """Make the best move towards the budget, and say whether it changed anything. Each change costs `inertia`."""
    aps, ues = len(space.ap_prices), len(space.sizes)
    for ap in range(aps):
        listing.candidates[ap], listing.floors[ap] = ap, space.ap_prices[ap]
    sum_covariance(space, -1, listing.candidates)
    for a in range(aps):
        for b in range(a):
            space.factor[b, a] = space.factor[a, b].conjugate()
    spare = most = 0
    for ue in range(ues):
        if space.stop[0]:
            return False
        write_menu(space, listing, menus, ue)
        spare, most = spare + menus.smallest[ue], most + menus.options[ue] - 1
    spare = min(max(listing.budget[0] - spare, 0), most)
    pack_sizes(space, menus, spare, inertia)
    changed = False
    for back in range(ues):
        ue = ues - 1 - back
        option = menus.choices[ue, spare]
        spare -= option
        cost, keeps = option_cost(space, menus, ue, option, inertia)
        if not keeps and cost < np.inf:
            space.sizes[ue], changed = menus.smallest[ue] + option, True
            for a in range(space.sizes[ue]):
                space.members[ue, a] = menus.pool[ue, a]
    return changed
