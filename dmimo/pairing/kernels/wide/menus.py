"""PRICED's menus in the wide form."""

from ....compiler.decorators import kernel
from ....precoding.kernels.wide.quality import set_value
from ....precoding.kernels.wide.whitening import keep_pairs, whiten
from ....precoding.kernels.workspace import Workspace
from ..listing import Listing, list_candidates
from ..menus import Menus
from .greedy import add_best, drop_weakest

_REACH = 3  # a menu has sets with up to this many links more, or fewer


@kernel
def prepare_menus(space: Workspace, listing: Listing) -> None:
    whiten(space)
    keep_pairs(space)


@kernel
def fill_pool(space: Workspace, listing: Listing, menus: Menus, ue: int) -> tuple[int, int]:
    """The UE's forced APs, the rest of its set, and its other free APs. Returns the number forced, and of all."""
    forced, count = list_candidates(listing, ue)
    pool, held = menus.pool[ue], forced
    for i in range(count):
        pool[i] = listing.candidates[i]
        for a in range(space.sizes[ue] if i >= forced else 0):
            if space.members[ue, a] == pool[i]:
                pool[held], pool[i] = pool[i], pool[held]
                held += 1
                break
    return forced, count


@kernel
def write_menu(space: Workspace, listing: Listing, menus: Menus, ue: int) -> None:
    """Growing first and then shrinking finds swaps, and sets whose links pay only together."""
    forced, count = fill_pool(space, listing, menus, ue)
    pool, costs, held = menus.pool[ue, :count], menus.costs[ue], space.sizes[ue]
    worth = menus.urgency[ue] * space.powers[ue] * space.targets[ue] * space.ue_prices[ue]
    value = set_value(space, ue, pool[:held])
    menus.held_costs[ue] = worth / value
    largest = size = min(held + _REACH, count)
    for grown in range(held, largest):
        value = add_best(space, listing.inner, ue, pool, grown)
    costs[0] = worth / value
    while size > max(forced, 1, held - _REACH):
        value = drop_weakest(space, listing.inner, ue, pool[:size], forced)
        size -= 1
        costs[largest - size] = worth / value
    menus.smallest[ue], menus.options[ue] = size, largest - size + 1
