"""Every UE's best sets at the present prices, each by the cheapest way to list its subsets."""

from ...compiler.decorators import kernel
from ...precoding.kernels.vectors import total
from ...precoding.kernels.workspace import Workspace
from .listing import FORCED, FREE, Listing
from .table import FIXED_COLUMNS, list_by_table, list_singles
from .tree import MOST_SUBSETS, count_subsets, list_by_tree, list_relaxed

# One step of the table costs about as much as this many subsets of the tree.
_TABLE_STEP_COST = 8
_CHEAP_SUBSETS = 4100


@kernel
def list_candidates(listing: Listing, ue: int) -> tuple[int, int]:
    """The UE's forced APs and then its free ones. Returns how many are forced, and how many there are."""
    forced = count = 0
    for rule in (FORCED, FREE):
        forced = count
        for ap in range(len(listing.candidates)):
            if listing.rules[ue, ap] == rule:
                listing.candidates[count] = ap
                count += 1
    return forced, count


@kernel
def listing_cost(listing: Listing, free: int, most: int) -> tuple[float, bool]:
    """The work of listing all sets of up to `most` free APs, in subsets of the tree, and whether the table does it."""
    by_tree = count_subsets(free, most)
    if not len(listing.table) or free < FIXED_COLUMNS:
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
        if len(listing.table) and high == 1 and not forced:
            list_singles(space, listing, ue, count)
            continue
        cost, by_table = listing_cost(listing, count - forced, high - forced)
        listed = high
        if is_open and cost > _CHEAP_SUBSETS:
            listed = largest_listed(listing, forced, count, listing.budget[0] // ues + 1)
        if listed < high:
            list_relaxed(space, listing, ue, forced, count, listed)
        elif by_table and not listing.reflects[0]:
            list_by_table(space, listing, ue, forced, count)
        else:
            list_by_tree(space, listing, ue, forced, count)
