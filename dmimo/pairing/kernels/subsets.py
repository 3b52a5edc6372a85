"""Every UE's profile at the present prices, each by the cheapest way to list its subsets."""

from ...compiler.decorators import kernel
from ...precoding.kernels.covariances import update_covariances
from ...precoding.kernels.vectors import total
from ...precoding.kernels.workspace import Workspace
from .profiles import FORCED, FREE, Profiles
from .table import FIXED_COLUMNS, single_profile, table_profile
from .walk import MOST_SUBSETS, count_subsets, relaxed_profile, walk_profile

# One step of the table costs about as much as this many subsets of the walk.
_TABLE_STEP_COST = 8
_CHEAP_SUBSETS = 4100


@kernel
def list_candidates(profiles: Profiles, ue: int) -> tuple[int, int]:
    """The UE's forced APs and then its free ones. Returns how many are forced, and how many there are."""
    forced = count = 0
    for rule in (FORCED, FREE):
        forced = count
        for ap in range(len(profiles.candidates)):
            if profiles.rules[ue, ap] == rule:
                profiles.candidates[count] = ap
                count += 1
    return forced, count


@kernel
def listing_cost(profiles: Profiles, free: int, most: int) -> tuple[float, bool]:
    """The work of listing all sets of up to `most` free APs, in subsets of the walk, and whether the table does it."""
    by_walk = count_subsets(free, most)
    if not len(profiles.table) or free < FIXED_COLUMNS:
        return by_walk, False
    by_table = _TABLE_STEP_COST * count_subsets(free - FIXED_COLUMNS, most - 1)
    return min(by_table, by_walk), by_table < by_walk


@kernel
def largest_listed(profiles: Profiles, forced: int, count: int, usual_size: int) -> int:
    """Listing pays up to the usual size, since the budget holds some UE to that, and beyond it where it is cheap."""
    size = forced + 1
    while size < count:
        cost = listing_cost(profiles, count - forced, size + 1 - forced)[0]
        if cost > (MOST_SUBSETS if size < usual_size else _CHEAP_SUBSETS):
            break
        size += 1
    return size


@kernel
def update_profiles(space: Workspace, profiles: Profiles) -> None:
    """While the sizes exceed the budget, a UE whose sets are too many to list stands with all its APs instead."""
    update_covariances(space)
    ues, is_open = len(space.sizes), total(profiles.high) > profiles.budget[0]
    for ue in range(ues):
        if space.stop[0]:
            return
        forced, count = list_candidates(profiles, ue)
        high = profiles.high[ue]
        if len(profiles.table) and high == 1 and not forced:
            single_profile(space, profiles, ue, count)
            continue
        cost, by_table = listing_cost(profiles, count - forced, high - forced)
        listed = high
        if is_open and cost > _CHEAP_SUBSETS:
            listed = largest_listed(profiles, forced, count, profiles.budget[0] // ues + 1)
        if listed < high:
            relaxed_profile(space, profiles, ue, forced, count, listed)
        elif by_table:
            table_profile(space, profiles, ue, forced, count)
        else:
            walk_profile(space, profiles, ue, forced, count)
