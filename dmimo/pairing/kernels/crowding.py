"""The caps in PRICED. UEs ask for links as if there were none, and an overfull AP turns away those it helps least."""

import numpy as np

from ...compiler.decorators import kernel
from ...precoding.kernels.forms import update_prices
from ...precoding.kernels.vectors import fill
from ...precoding.kernels.workspace import Workspace
from .caps import bar_free_links, count_held_links, link_worth
from .listing import BARRED, FREE, Listing
from .shake import Walk, one_of, uniform

_MOST_GUESTS = 3


@kernel
def weigh_links(space: Workspace, listing: Listing, walk: Walk, has_surplus: bool) -> None:
    """Set the worth of each link that may have to go, with some chance in it."""
    update_prices(space)
    for ap in range(len(listing.counts)):
        fill(walk.worths[ap], np.inf)
    for ue in range(len(space.sizes)):
        for a in range(space.sizes[ue]):
            ap = space.members[ue, a]
            is_at_stake = listing.counts[ap] > listing.max_links[ap] or (has_surplus and not listing.is_on[ap])
            if is_at_stake and listing.rules[ue, ap] == FREE:
                walk.worths[ap, ue] = link_worth(space, ue, a) * (0.5 + uniform(walk))


@kernel
def least_useful_ap(listing: Listing, walk: Walk) -> int:
    weakest, least = -1, np.inf
    for ap in range(len(listing.counts)):
        worth = 0.0
        for ue in range(len(listing.rules)):
            worth += walk.worths[ap, ue] if walk.worths[ap, ue] < np.inf else 0.0
        if listing.counts[ap] and not listing.is_on[ap] and (worth < least or weakest < 0):
            weakest, least = ap, worth
    return weakest


@kernel
def turn_away(listing: Listing, walk: Walk, ap: int) -> None:
    worths = walk.worths[ap]
    for _ in range(listing.counts[ap] - listing.max_links[ap]):
        weakest = 0
        for ue in range(len(worths)):
            if worths[ue] < worths[weakest]:
                weakest = ue
        if worths[weakest] < np.inf:
            listing.rules[weakest, ap], worths[weakest] = BARRED, np.inf


@kernel
def give_up_barred(space: Workspace, listing: Listing, walk: Walk) -> bool:
    """A UE that is left with no AP that it hears takes its strongest free one. False if there is none."""
    for ue in range(len(space.sizes)):
        size, hears, strongest = 0, False, -1
        for a in range(space.sizes[ue]):
            ap = space.members[ue, size] = space.members[ue, a]
            if listing.rules[ue, ap] != BARRED:
                size, hears = size + 1, hears or listing.audible[ue, ap]
        for ap in range(0 if hears else len(listing.counts)):
            is_free = listing.rules[ue, ap] == FREE and listing.audible[ue, ap]
            if is_free and (strongest < 0 or walk.strengths[ap, ue] > walk.strengths[strongest, ue]):
                strongest = ap
        if strongest >= 0:
            space.members[ue, size] = strongest
        elif not hears:
            return False
        space.sizes[ue] = size + (strongest >= 0)
    return True


@kernel
def breaks_caps(space: Workspace, listing: Listing) -> bool:
    if not len(listing.counts):
        return False
    is_broken = count_held_links(space, listing) > 0
    for ap in range(len(listing.counts)):
        is_broken |= listing.counts[ap] > listing.max_links[ap]
    return is_broken


@kernel
def enforce_caps(space: Workspace, listing: Listing, walk: Walk) -> bool:
    """Bar, for this trial, the APs and links that are too many. False at a dead end."""
    surplus = count_held_links(space, listing)
    weigh_links(space, listing, walk, surplus > 0)
    for _ in range(surplus):
        ap = least_useful_ap(listing, walk)
        bar_free_links(listing, ap)
        listing.counts[ap] = 0
    for ap in range(len(listing.counts)):
        if surplus > 0 and not listing.counts[ap] and not listing.is_on[ap]:
            bar_free_links(listing, ap)
        turn_away(listing, walk, ap)
    return give_up_barred(space, listing, walk)


@kernel
def close_doors(space: Workspace, listing: Listing) -> None:
    """From now on a full AP takes nobody new."""
    count_held_links(space, listing)
    for ue in range(len(space.sizes)):
        for ap in range(len(listing.counts)):
            is_held = False
            for a in range(space.sizes[ue]):
                is_held |= space.members[ue, a] == ap
            if listing.counts[ap] >= listing.max_links[ap] and not is_held:
                listing.rules[ue, ap] = BARRED


@kernel
def invite_sites(space: Workspace, listing: Listing, walk: Walk) -> bool:
    """Where no further AP may be used: bar the idle ones, but for a few that a UE hears well, and perhaps another."""
    aps, ues = len(listing.counts), len(space.sizes)
    if count_held_links(space, listing) < 0 or listing.active_aps[0] == aps:
        return True
    leaving = one_of(walk, ues)
    leaving = space.members[leaving, one_of(walk, space.sizes[leaving])] if uniform(walk) < 0.5 else -1
    for _ in range(1 + one_of(walk, _MOST_GUESTS)):
        ue, guest, best = one_of(walk, ues), 0, -1.0
        for _ in range(2):  # of three UEs, the one that holds the network back most
            other = one_of(walk, ues)
            ue = other if space.ue_prices[other] > space.ue_prices[ue] else ue
        for ap in range(aps):
            appeal = walk.strengths[ap, ue] * uniform(walk) ** 3
            if not listing.counts[ap] and listing.rules[ue, ap] == FREE and appeal > best:
                guest, best = ap, appeal
        listing.counts[guest] += 1
    for ap in range(aps):
        if (not listing.counts[ap] or ap == leaving) and not listing.is_on[ap]:
            bar_free_links(listing, ap)
    return give_up_barred(space, listing, walk)
