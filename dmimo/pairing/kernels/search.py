"""Branch and bound for one question: does any pairing within the budget give every UE its target γ_k?

At any prices, max_k λ_k c_k/γ_k bounds the multiple of the targets that a pairing reaches, and c_k depends on UE k's
set alone. So a node is refuted when every UE's best set of its largest size has λ_k c_k ≤ γ_k.
"""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats
from ...compiler.decorators import entry_kernel, kernel
from ...compiler.pinning import pinned
from ...precoding.kernels.balance import (
    balance_ue_prices,
    nudge_prices,
    perron_root,
    reset_damping,
    update_beams,
    update_powers,
)
from ...precoding.kernels.forms import prepare
from ...precoding.kernels.optimise import optimise_prices, store_pairing
from ...precoding.kernels.vectors import add_multiple, copy, dot, normalise, total
from ...precoding.kernels.workspace import Workspace
from .capping import apply_caps, branch_on_caps
from .caps import count_choices
from .forms import highest_reach
from .listing import FREE, Listing, reach
from .stack import Stack, branch_on_link, pop_node, push_node

# A pairing this close to the targets counts as found, so that the rounding of prices cannot hide one.
_MARGIN = 1e-6
_PRICE_FLOOR = 1e-7
# Rounds of price updates before a node is split. Splitting sizes is cheap, and solving a pairing is not.
_SIZE_ROUNDS = 3
_PAIRING_ROUNDS = 6


class Notes(NamedTuple):
    waverings: Floats  # (K, M) how often each link came or went while this node was priced
    found: Bools  # (M, K) a pairing that the prices could not refute
    node_prices: Floats  # (M,)


def new_notes(aps: int, ues: int) -> Notes:
    return Notes(np.zeros((ues, aps)), np.zeros((aps, ues), bool), np.empty(aps))


@kernel
def adopt_set(space: Workspace, listing: Listing, notes: Notes, ue: int) -> None:
    """Give the UE its best set of the largest size. In a search, members are in ascending order."""
    words, members, held = listing.sets[ue, listing.high[ue]], space.members[ue], space.sizes[ue]
    a = 0
    for ap in range(len(space.ap_prices)):
        had = a < held and members[a] == ap
        a += had
        notes.waverings[ue, ap] += had ^ (words[ap >> 6] >> (ap & 63)) & 1
    a = 0
    for ap in range(len(space.ap_prices)):
        members[a] = ap
        a += (words[ap >> 6] >> (ap & 63)) & 1
    space.sizes[ue] = a


@kernel
def choose_sets(space: Workspace, listing: Listing, notes: Notes) -> bool:
    """Every UE takes its best set at the present prices. Returns whether that refutes the node."""
    highest = highest_reach(space, listing)
    if space.stop[0]:
        return False
    if highest > 1:
        for ue in range(len(space.sizes)):
            adopt_set(space, listing, notes, ue)
    return highest <= 1


@kernel
def refute_by_prices(space: Workspace, listing: Listing, notes: Notes, fits: bool) -> bool:
    """Look for prices that refute the node. Listing sets is dear, so it waits until the held sets have failed."""
    stale = False
    for ue in range(len(space.sizes)):
        stale = stale or space.sizes[ue] < listing.high[ue] or (fits and space.sizes[ue] > listing.high[ue])
    if stale and choose_sets(space, listing, notes):
        return True
    for ue in range(len(space.sizes)):
        for ap in range(len(space.ap_prices)):
            notes.waverings[ue, ap] = 0
    reset_damping(space)
    for remaining in range(_PAIRING_ROUNDS if fits else _SIZE_ROUNDS, 0, -1):
        if not update_beams(space):
            return False
        if balance_ue_prices(space, 0.005) >= 1:
            if choose_sets(space, listing, notes):
                return True
            if remaining > 1:
                continue
        if update_powers(space) >= 1 or remaining == 1:
            break
        nudge_prices(space, _PRICE_FLOOR)
    return False


@kernel
def shrink_to_budget(space: Workspace, listing: Listing, notes: Notes) -> bool:
    """No UE can have more than its least size and all the spare links. Returns whether that took links from any."""
    spare, shrunk = listing.budget[0] - total(listing.low), False
    for ue in range(len(space.sizes)):
        if listing.high[ue] > listing.low[ue] + spare:
            listing.high[ue] = listing.low[ue] + spare
            adopt_set(space, listing, notes, ue)
            shrunk = True
    return shrunk


@kernel
def choose_split(space: Workspace, listing: Listing) -> tuple[int, int]:
    """The UE and size n whose two branches, "at most n" and "more than n", both make the most headway.

    The first raises the root s by about p_k γ_k (1/c_k(n) − 1/c_k(high)) / pᵀλ, and is refuted at s = 1. The second
    uses up spare links.
    """
    room = max(1 - perron_root(space), 0.1) * dot(space.powers, space.ue_prices)
    best_ue, best_size, best_score = -1, 0, -1.0
    for ue in range(len(space.sizes)):
        low, high, bounds = listing.low[ue], listing.high[ue], listing.bounds[ue]
        for size in range(low, high):
            rise = space.powers[ue] * space.targets[ue] * (1 / bounds[size] - 1 / bounds[high]) / room
            rise = max(rise, 1e-9)
            score = rise / (1 + rise) * (size + 1 - low)
            if score > best_score or best_ue < 0:
                best_ue, best_size, best_score = ue, size, score
    return best_ue, best_size


@kernel
def branch_on_sizes(space: Workspace, listing: Listing, notes: Notes, stack: Stack) -> None:
    """Split size ranges until the upper branch loses a link, since until then its prices and listing still hold."""
    while True:
        ue, size = choose_split(space, listing)
        high = listing.high[ue]
        listing.high[ue] = size
        adopt_set(space, listing, notes, ue)
        push_node(space, listing, stack)
        listing.low[ue], listing.high[ue] = size + 1, high
        adopt_set(space, listing, notes, ue)
        if shrink_to_budget(space, listing, notes) or stack.depth[0] + 2 >= len(stack.sizes):
            push_node(space, listing, stack)
            return


@kernel
def choose_link(space: Workspace, listing: Listing, notes: Notes) -> tuple[int, int]:
    """The free link over which a UE wavered most, or (−1, −1) if no UE that is above its target has a choice left."""
    best_ue, best_ap, best_score, is_open = -1, -1, -1.0, False
    for ue in range(len(space.sizes)):
        forced, allowed = count_choices(listing, ue)
        if forced < listing.high[ue] < allowed:
            above = reach(space, listing, ue) > 1
            is_open |= above
            for a in range(space.sizes[ue]):
                ap = space.members[ue, a]
                score = (notes.waverings[ue, ap] + 0.5 * above) * (space.powers[ue] * space.ue_prices[ue]) ** 0.25
                if listing.rules[ue, ap] == FREE and (score > best_score or best_ue < 0):
                    best_ue, best_ap, best_score = ue, ap, score
    return (best_ue, best_ap) if is_open else (-1, -1)


@kernel
def settle_pairing(space: Workspace, listing: Listing, notes: Notes, stack: Stack) -> bool:
    """The held sets fit the budget: solve them, and refute or split the node.

    True if they reach the targets, or if rounding hides whether they do. The node then stays open.
    """
    push_node(space, listing, stack)
    copy(space.ap_prices, notes.node_prices)
    store_pairing(space, notes.found)
    upper = optimise_prices(space, 0.1 * _MARGIN, 1 - _MARGIN, 1.0)[1]
    if not upper <= 1 - _MARGIN:
        return True
    copy(space.proof_ap_prices, space.ap_prices)
    copy(space.proof_ue_prices, space.ue_prices)
    normalise(space.ap_prices, _PRICE_FLOOR / len(space.ap_prices))
    if choose_sets(space, listing, notes):
        stack.depth[0] -= 1
        return False
    ue, ap = choose_link(space, listing, notes)
    if ue < 0 or space.stop[0]:
        return True
    stack.depth[0] -= 1
    add_multiple(space.ap_prices, 1.0, notes.node_prices)
    normalise(space.ap_prices, 0.0)
    branch_on_link(space, listing, stack, ue, ap)
    return False


@entry_kernel
def search_nodes(
    space_arrays: Workspace, listing_arrays: Listing, note_arrays: Notes, stack_arrays: Stack, quota: int
) -> tuple[int, bool]:
    """Work on the stack until it is empty or full, `quota` nodes are done, or a pairing is in `found`.

    Returns the nodes done and whether one was found. After a stop, the stack still holds all that is not refuted.
    """
    space, listing, notes, stack = (
        pinned(space_arrays),
        pinned(listing_arrays),
        pinned(note_arrays),
        pinned(stack_arrays),
    )
    prepare(space)
    nodes = 0
    while 0 < stack.depth[0] < len(stack.sizes) - 1 and nodes < quota and not space.stop[0]:
        nodes += 1
        pop_node(space, listing, stack)
        is_capped = len(listing.max_links) > 0
        if is_capped and not apply_caps(space, listing):
            continue
        fits = total(listing.high) <= listing.budget[0]
        if refute_by_prices(space, listing, notes, fits) or (not fits and choose_sets(space, listing, notes)):
            continue
        if space.stop[0]:
            stack.depth[0] += 1  # nothing has been written over the node
        elif is_capped and branch_on_caps(space, listing, stack, fits):
            continue
        elif not fits:
            branch_on_sizes(space, listing, notes, stack)
        elif settle_pairing(space, listing, notes, stack):
            return nodes, True
    return nodes, False
