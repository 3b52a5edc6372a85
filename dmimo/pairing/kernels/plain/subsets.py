"""Every UE's best sets at the present prices, each by the cheapest way to list its subsets."""

import math

import numpy as np

from ....compiler.decorators import kernel
from ....precoding.kernels.plain.covariances import update_covariances
from ....precoding.kernels.plain.rounding import rounding_unit
from ....precoding.kernels.vectors import total
from ....precoding.kernels.workspace import Workspace
from ..listing import Listing, count_subsets, list_candidates, reach
from .table import FIXED_COLUMNS, list_by_table, list_singles
from .tree import MOST_SUBSETS, list_by_tree, list_relaxed

# One step of the table costs about as much as this many subsets of the tree.
_TABLE_STEP_COST = 8
_CHEAP_SUBSETS = 4100
# A quality below this is 0, apart from the table's tag: the UE hears none of the APs that are left to it.
_DEAF = 1e-200
# Past this allowance, sets that were listed from a formed A_k are not even a good guess.
_ROUGH = 1.02


@kernel
def listing_cost(listing: Listing, free: int, most: int) -> tuple[float, bool]:
    """The work of listing all sets of up to `most` free APs, in subsets of the tree, and whether the table does it."""
    by_tree = count_subsets(free, most)
    if not len(listing.inner.table) or free < FIXED_COLUMNS:
        return by_tree, False
    by_table = _TABLE_STEP_COST * count_subsets(free - FIXED_COLUMNS, most - 1)
    return min(by_table, by_tree), by_table < by_tree


@kernel
def largest_listed(listing: Listing, forced: int, count: int, usual_size: int) -> int:
    """Listing pays up to the usual size, since the budget holds some UE to that, and beyond it where it is cheap."""
    size = forced + 1
    while size < count:
        cost = listing_cost(listing, count - forced, size + 1 - forced)[0]
        if cost > (MOST_SUBSETS if size < usual_size else _CHEAP_SUBSETS):
            break
        size += 1
    return size


@kernel
def list_best_sets(space: Workspace, listing: Listing) -> None:
    """While the sizes exceed the budget, a UE whose sets are too many to list is bounded by all its APs together."""
    ues, is_open = len(space.sizes), total(listing.high) > listing.budget[0]
    for ue in range(ues):
        if space.stop[0]:
            return
        forced, count = list_candidates(listing, ue)
        high = listing.high[ue]
        if len(listing.inner.table) and high == 1 and not forced:
            list_singles(space, listing, ue, count)
            continue
        cost, by_table = listing_cost(listing, count - forced, high - forced)
        listed = high
        if is_open and cost > _CHEAP_SUBSETS:
            listed = largest_listed(listing, forced, count, listing.budget[0] // ues + 1)
        if listed < high:
            list_relaxed(space, listing, ue, forced, count, listed)
        elif by_table and not listing.inner.reflects[0]:
            list_by_table(space, listing, ue, forced, count)
        else:
            list_by_tree(space, listing, ue, forced, count)


@kernel
def listed_reach(space: Workspace, listing: Listing, reflects: bool) -> float:
    unit, trace = rounding_unit(space), space.inner.trace[0]
    for ap in range(len(space.ap_prices)):
        trace += space.ap_prices[ap]  # so that prices which broke down refute nothing
    listing.inner.reflects[0] = reflects
    listing.allowance[0] = (1 + unit * math.sqrt(trace)) ** 2 if reflects else 1 + 2 * unit * trace
    list_best_sets(space, listing)
    highest = 0.0
    for ue in range(len(space.sizes)):
        if listing.bounds[ue, listing.high[ue]] < _DEAF and trace < np.inf:
            return 0.0
        highest = max(highest, reach(space, listing, ue))
    return highest


@kernel
def highest_reach(space: Workspace, listing: Listing) -> float:
    update_covariances(space)
    can_reflect = len(listing.inner.reflected) > 0
    reflects = can_reflect and 1 + 2 * rounding_unit(space) * space.inner.trace[0] > _ROUGH
    highest = listed_reach(space, listing, reflects)
    if can_reflect and not reflects and 1 < highest <= listing.allowance[0]:  # too close to call
        highest = listed_reach(space, listing, True)
    return highest
