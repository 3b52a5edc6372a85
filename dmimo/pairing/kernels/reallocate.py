"""PRICED's move: at the present prices, give every UE a menu of sets, and spend the budget where it buys the most.

With the beams held, a set of quality c_k adds p_k γ_k/c_k to the root s that the pairing must keep low. These terms
are separate for each UE, so the best sizes for all UEs at once are a knapsack.
"""

import numpy as np

from ...compiler.decorators import kernel
from ...precoding.kernels.vectors import copy, fill
from ...precoding.kernels.workspace import Workspace
from .forms import prepare_menus, write_menu
from .listing import Listing
from .menus import LARGEST_FIND, Menus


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
    ues = len(space.sizes)
    prepare_menus(space, listing)
    spare = most = 0
    for ue in range(ues):
        if space.stop[0]:
            return False
        fill(menus.find_costs[ue], np.inf)
        write_menu(space, listing, menus, ue)
        largest = menus.smallest[ue] + menus.options[ue] - 1
        for size in range(menus.smallest[ue], min(largest, LARGEST_FIND) + 1):
            menus.costs[ue, largest - size] = min(menus.costs[ue, largest - size], menus.find_costs[ue, size])
        for option in range(largest - listing.high[ue]):
            menus.costs[ue, option] = np.inf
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
            size = space.sizes[ue] = menus.smallest[ue] + option
            is_find = size <= LARGEST_FIND and menus.find_costs[ue, size] + inertia <= cost
            copy(menus.finds[ue, size, :size] if is_find else menus.pool[ue, :size], space.members[ue])
            changed = True
    return changed
