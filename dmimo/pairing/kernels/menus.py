"""A UE's menu: a set of each size near the one that it holds, with what that set costs the network."""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Floats, Ints

# A menu has at most this many sets, and the largest has at most REACH links more than the UE holds.
MENU, REACH = 14, 5


class Menus(NamedTuple):
    pool: Ints  # (K, M) a UE's set of n links is pool[k, :n]
    smallest: Ints  # (K,) the size of each UE's first option
    options: Ints  # (K,) how many it has, each one link larger
    costs: Floats  # (K, MENU) p_k γ_k/c_k, largest set first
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
        held_costs=np.empty(ues),
        urgency=np.ones(ues),
        totals=np.empty((2, ues * MENU)),
        choices=np.empty((ues, ues * MENU), np.int8),
    )
