"""Every UE's profile at the present prices, each by the cheapest way to list its subsets."""

from ...compiler import kernel
from ...precoding.kernels.covariances import update_covariances
from ...precoding.kernels.workspace import Workspace
from .profiles import FORCED, FREE, Profiles
from .table import FIXED_COLUMNS, single_profile, table_profile
from .walk import count_subsets, walk_profile

# One step of the table costs about as much as this many subsets of the walk.
_TABLE_STEP_COST = 8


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
def suits_table(free: int, most: int) -> bool:
    if free < FIXED_COLUMNS:
        return False
    return _TABLE_STEP_COST * count_subsets(free - FIXED_COLUMNS, most - 1) < count_subsets(free, most)


@kernel
def update_profiles(space: Workspace, profiles: Profiles) -> None:
    update_covariances(space)
    for ue in range(len(space.sizes)):
        if space.stop[0]:
            return
        forced, count = list_candidates(profiles, ue)
        most = profiles.high[ue] - forced
        if len(profiles.table) and most == 1 and not forced:
            single_profile(space, profiles, ue, count)
        elif len(profiles.table) and suits_table(count - forced, most):
            table_profile(space, profiles, ue, forced, count)
        else:
            walk_profile(space, profiles, ue, forced, count)
