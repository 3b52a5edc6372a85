"""Every UE's best sets at the present prices.

One set above its UE's target is enough to keep a node open. So the sets are first chosen greedily, and only when none
is above does a branch and bound over each UE's sets prove that there is none, or find one.
"""

import numpy as np

from ....base.arrays import Ints
from ....compiler.decorators import kernel
from ....precoding.kernels.vectors import copy, total
from ....precoding.kernels.wide.factors import rounding_unit
from ....precoding.kernels.wide.quality import allowance, set_value
from ....precoding.kernels.wide.whitening import keep_pairs, whiten
from ....precoding.kernels.workspace import Workspace
from ..listing import Listing, count_subsets, list_candidates, reach
from .greedy import add_best, bound_gains, bring_forward, share_of

# The most sets to try for one UE. After that, all its APs together have to bound it.
_MOST_STEPS = 20_000
_CHEAP_SUBSETS = 3000


@kernel
def record_set(space: Workspace, listing: Listing, ue: int, size: int, aps: Ints, value: float) -> None:
    listing.bounds[ue, size] = value / space.ue_prices[ue]
    words = listing.sets[ue, size]
    for word in range(len(words)):
        words[word] = 0
    for i in range(len(aps)):
        words[aps[i] >> 6] |= 1 << (aps[i] & 63)


@kernel
def can_hear(listing: Listing, ue: int, aps: Ints) -> bool:
    heard = False
    for i in range(len(aps)):
        heard |= listing.audible[ue, aps[i]]
    return heard


@kernel
def list_greedily(space: Workspace, listing: Listing, ue: int, is_open: bool) -> bool:
    """A good set of each size. False if the UE hears none of the APs that are left to it.

    While the sizes exceed the budget, those with too many sets get all the APs, which bounds them.
    """
    forced, count = list_candidates(listing, ue)
    path, high, held = listing.candidates[:count], listing.high[ue], space.members[ue, : space.sizes[ue]]
    if not can_hear(listing, ue, path if forced < high else path[:forced]):
        return False
    listed = high if high < count or listing.low[ue] < high else forced
    while is_open and listed > forced + 1 and count_subsets(count - forced, listed - forced) > _CHEAP_SUBSETS:
        listed -= 1
    if forced >= listing.low[ue] or forced == high:
        record_set(space, listing, ue, forced, path[:forced], set_value(space, ue, path[:forced]))
    for size in range(forced, listed):
        value = add_best(space, listing.inner, ue, path, size)
        record_set(space, listing, ue, size + 1, path[: size + 1], value)
    value = set_value(space, ue, path) if listed < high else 0.0
    for size in range(listed + 1, high + 1):
        record_set(space, listing, ue, size, path, value)
    is_settled = listing.inner.is_settled[ue] = listed < high or forced == high or high == count
    if len(held) == high and not is_settled:
        value = set_value(space, ue, held)
        if value > listing.bounds[ue, high] * space.ue_prices[ue]:
            record_set(space, listing, ue, high, held, value)
    return True


@kernel
def open_depth(space: Workspace, listing: Listing, ue: int, depth: int, others: Ints) -> None:
    """The path has `depth` APs, and these may follow. Sort them by what they can add."""
    lists = listing.inner
    order, gains = lists.order[depth, : len(others)], lists.gains[depth]
    copy(others, order)
    lists.shares[depth] = bound_gains(space, ue, lists.path[:depth], order, gains)
    lists.counts[depth], lists.places[depth] = len(others), 0
    for place in range(len(others)):
        bring_forward(order, gains, place)


@kernel
def is_hopeless(space: Workspace, listing: Listing, ue: int, depth: int, bar: float) -> bool:
    """Whether no way to fill up the path from the APs that are still to be tried passes the bar."""
    lists, missing = listing.inner, listing.high[ue] - depth
    place, count, share = lists.places[depth], lists.counts[depth], lists.shares[depth]
    if place + missing > count:
        return True
    for i in range(place, place + missing):
        share += lists.gains[depth, i]
    if share <= share_of(bar):
        return True
    if missing == 1 or not place:
        return False
    copy(lists.order[depth, place:count], lists.path[depth:])
    return set_value(space, ue, lists.path[: depth + count - place]) <= bar


@kernel
def search_sets(space: Workspace, listing: Listing, ue: int) -> None:
    """Find the best set of the largest size, if it is above the UE's target. Otherwise the listed one stays."""
    forced, count = list_candidates(listing, ue)
    lists, high, depth = listing.inner, listing.high[ue], forced
    bar, whole = space.targets[ue] / listing.allowance[0], set_value(space, ue, listing.candidates[:count])
    if whole <= bar:
        return
    copy(listing.candidates[:forced], lists.path)
    open_depth(space, listing, ue, depth, listing.candidates[forced:count])
    for _ in range(_MOST_STEPS):
        if space.stop[0]:
            break
        if is_hopeless(space, listing, ue, depth, bar):
            if depth == forced:
                return
            depth -= 1
            continue
        lists.path[depth] = lists.order[depth, lists.places[depth]]
        lists.places[depth] += 1
        if depth + 1 < high:
            open_depth(space, listing, ue, depth + 1, lists.order[depth, lists.places[depth] : lists.counts[depth]])
            depth += 1
            continue
        value = set_value(space, ue, lists.path[:high])
        if value > bar:
            bar = value
            record_set(space, listing, ue, high, lists.path[:high], value)
    listing.bounds[ue, high] = whole / space.ue_prices[ue]


@kernel
def highest_reach(space: Workspace, listing: Listing) -> float:
    ues, is_open = len(space.sizes), total(listing.high) > listing.budget[0]
    whiten(space)
    keep_pairs(space)
    listing.allowance[0] = allowance(space, rounding_unit(len(space.inner.factor), ues))
    highest = 0.0
    for ue in range(ues):
        if space.stop[0]:
            return np.inf
        if not list_greedily(space, listing, ue, is_open):
            return 0.0
        highest = max(highest, reach(space, listing, ue))
    for ue in range(ues if highest <= 1 else 0):
        if not listing.inner.is_settled[ue]:
            search_sets(space, listing, ue)
            highest = max(highest, reach(space, listing, ue))
    return highest
