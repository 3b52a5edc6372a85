"""The caps in a search: what they imply for a node, and where to split one whose sets break them."""

from ...compiler.decorators import kernel
from ...precoding.kernels.forms import held_quality, update_prices
from ...precoding.kernels.vectors import total
from ...precoding.kernels.workspace import Workspace
from .listing import BARRED, FORCED, FREE, Listing
from .stack import Stack, branch_on_link, push_node

_MADE_UP = 0.1


@kernel
def count_links(listing: Listing, ap: int) -> tuple[int, int]:
    """The AP's forced links, and its allowed ones."""
    forced = allowed = 0
    for ue in range(len(listing.rules)):
        forced += listing.rules[ue, ap] == FORCED
        allowed += listing.rules[ue, ap] != BARRED
    return forced, allowed


@kernel
def count_choices(listing: Listing, ue: int) -> tuple[int, int]:
    """The UE's forced links, and its allowed ones."""
    forced = allowed = 0
    for ap in range(len(listing.candidates)):
        forced += listing.rules[ue, ap] == FORCED
        allowed += listing.rules[ue, ap] != BARRED
    return forced, allowed


@kernel
def bar_free_links(listing: Listing, ap: int) -> None:
    for ue in range(len(listing.rules)):
        if listing.rules[ue, ap] == FREE:
            listing.rules[ue, ap] = BARRED


@kernel
def close_full_aps(listing: Listing) -> int:
    """Bar the links for which there is no room. Returns the most links that the APs can carry, or −1 if overfull."""
    spare_aps, carried = listing.active_aps[0], 0
    for ap in range(len(listing.is_on)):
        forced, allowed = count_links(listing, ap)
        if forced > listing.max_links[ap]:
            return -1
        if forced == listing.max_links[ap]:
            bar_free_links(listing, ap)
        listing.is_on[ap] |= forced > 0
        listing.counts[ap] = min(allowed, listing.max_links[ap])
        spare_aps -= listing.is_on[ap]
    undecided = largest = 0
    for ap in range(len(listing.is_on)):
        if listing.is_on[ap]:
            carried += listing.counts[ap]
        elif not spare_aps:
            bar_free_links(listing, ap)
        else:
            undecided, largest = undecided + listing.counts[ap], max(largest, listing.counts[ap])
    return carried + min(undecided, spare_aps * largest) if spare_aps >= 0 else -1


@kernel
def apply_caps(space: Workspace, listing: Listing) -> bool:
    """Narrow the node's links, sizes and budget to what the caps leave. False if they leave no pairing."""
    listing.budget[0] = min(listing.budget[1], close_full_aps(listing))
    for ue in range(len(space.sizes)):
        forced, allowed = count_choices(listing, ue)
        listing.low[ue] = max(listing.low[ue], forced)
        listing.high[ue] = min(listing.high[ue], allowed, listing.active_aps[0])
        for a in range(space.sizes[ue]):
            if listing.rules[ue, space.members[ue, a]] == BARRED:
                space.sizes[ue] = 0  # an empty set makes the node choose again
    spare, is_possible = listing.budget[0] - total(listing.low), True
    for ue in range(len(space.sizes)):
        listing.high[ue] = min(listing.high[ue], listing.low[ue] + spare)
        is_possible &= listing.low[ue] <= listing.high[ue]
    return is_possible


@kernel
def count_held_links(space: Workspace, listing: Listing) -> int:
    """Set `counts`, and return how many more APs are in use than may be."""
    for ap in range(len(listing.counts)):
        listing.counts[ap] = 0
    for ue in range(len(space.sizes)):
        for a in range(space.sizes[ue]):
            listing.counts[space.members[ue, a]] += 1
    in_use = 0
    for ap in range(len(listing.counts)):
        in_use += listing.is_on[ap] or listing.counts[ap] > 0
    return in_use - listing.active_aps[0]


@kernel
def choose_site(space: Workspace, listing: Listing) -> int:
    """Of the APs that are not yet decided on, one that is dear and that many held sets use."""
    best, highest = -1, -1.0
    for ap in range(len(listing.counts)):
        score = space.ap_prices[ap] * listing.counts[ap]
        if listing.counts[ap] and not listing.is_on[ap] and (best < 0 or score > highest):
            best, highest = ap, score
    return best


@kernel
def choose_crowded_link(space: Workspace, listing: Listing) -> tuple[int, int]:
    """The free link of an overfull AP that matters most, or (−1, −1) if no AP is overfull."""
    best_ue, best_ap, best_score = -1, -1, -1.0
    for ue in range(len(space.sizes)):
        for a in range(space.sizes[ue]):
            ap = space.members[ue, a]
            if listing.counts[ap] > listing.max_links[ap] and listing.rules[ue, ap] == FREE:
                score = link_worth(space, ue, a)
                if score > best_score or best_ue < 0:
                    best_ue, best_ap, best_score = ue, ap, score
    return best_ue, best_ap


@kernel
def link_worth(space: Workspace, ue: int, place: int) -> float:
    """About how much the root rises if the UE loses the link at this place of its set, after `update_prices`.

    Another AP is taken to make up for a little of the loss, so that a UE's only link has a finite worth.
    """
    members, last = space.members[ue], space.sizes[ue] - 1
    whole = held_quality(space, ue)
    members[place], members[last] = members[last], members[place]
    space.sizes[ue] = last
    rest = held_quality(space, ue) if last else 0.0
    space.sizes[ue] = last + 1
    members[place], members[last] = members[last], members[place]
    return space.powers[ue] * space.targets[ue] * (1 / (rest + _MADE_UP * whole) - 1 / ((1 + _MADE_UP) * whole))


@kernel
def branch_on_caps(space: Workspace, listing: Listing, stack: Stack, fits: bool) -> bool:
    """Split the node where the held sets break a cap. False if they break none."""
    if count_held_links(space, listing) > 0:
        ap = choose_site(space, listing)
        listing.is_on[ap] = True
        push_node(space, listing, stack)
        listing.is_on[ap] = False
        bar_free_links(listing, ap)
        push_node(space, listing, stack)
        return True
    if not fits:
        return False
    update_prices(space)
    ue, ap = choose_crowded_link(space, listing)
    if ue >= 0:
        branch_on_link(space, listing, stack, ue, ap)
    return ue >= 0
