"""A UE's menu: a set of each size near the one that it holds, with what that set costs the network."""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Bools, Floats, Ints

# A menu has at most this many sets, and the largest has at most REACH links more than the UE holds.
MENU, REACH = 14, 5
LARGEST_FIND = 8


class Menus(NamedTuple):
    pool: Ints  # (K, M) a UE's set of n links is pool[k, :n]
    smallest: Ints  # (K,) the size of each UE's first option
    options: Ints  # (K,) how many it has, each one link larger
    costs: Floats  # (K, MENU) p_k γ_k/c_k, largest set first
    explores: Bools  # (1,) whether to look for good sets that have little in common with the held one
    finds: Ints  # (K, LARGEST_FIND + 1, LARGEST_FIND) the best such set of each size
    find_costs: Floats  # (K, LARGEST_FIND + 1) their costs, or infinity
    held_costs: Floats  # (K,) the same for the set that it holds
    urgency: Floats  # (K,) multiplies a UE's costs, to push the search elsewhere
    totals: Floats  # (2, K·MENU) the knapsack's least cost by links spent
    choices: np.ndarray  # (K, K·MENU) int8


def new_menus(aps: int, ues: int) -> Menus:
    return Menus(
        pool=np.zeros((ues, aps), np.int64),
        smallest=np.zeros(ues, np.int64),
        options=np.zeros(ues, np.int64),
        costs=np.empty((ues, MENU)),
        explores=np.zeros(1, bool),
        finds=np.zeros((ues, LARGEST_FIND + 1, LARGEST_FIND), np.int64),
        find_costs=np.full((ues, LARGEST_FIND + 1), np.inf),
        held_costs=np.empty(ues),
        urgency=np.ones(ues),
        totals=np.empty((2, ues * MENU)),
        choices=np.empty((ues, ues * MENU), np.int8),
    )
