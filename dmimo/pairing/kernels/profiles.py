"""A UE's profile: for each size n, the best quality c_k that n links can give it at the present prices."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Complexes, Floats, Ints

# What is known of a link. CHOSEN is a flag on top, for the links of the set that a UE holds at the moment.
FREE, FORCED, BARRED, CHOSEN = 0, 1, 2, 4

# Up to this many APs, all 2^M subsets of a UE fit in a table.
MAX_TABLE_APS = 16
_TABLE_STATES = 2**14


class Profiles(NamedTuple):
    rules: NDArray[np.int8]  # (K, M) FREE, FORCED or BARRED
    low: Ints  # (K,) the range of sizes
    high: Ints  # (K,)
    bounds: Floats  # (K, M + 1) no set of n links has a higher c_k
    sets: Ints  # (K, M + 1, words) the best set found of each size, as bits
    # The Schur complement of A_k, one level for each AP taken so far
    candidates: Ints  # (M,) the APs that the columns stand for
    path: Ints  # (M + 1,) the column taken at each level
    pivot_rows: Complexes  # (levels, M)
    residuals: Complexes  # (levels, M) r
    variances: Floats  # (levels, M) R_ii
    qualities: Floats  # (levels,) c_k of the APs taken
    floors: Floats  # (M,) each column's price, below which no variance can fall
    gains: Floats  # (M,)
    table: Floats  # the same complements for all subsets at once; see table.py


def new_profiles(aps: int, ues: int, largest_set: int, with_table: bool) -> Profiles:
    levels = largest_set + 2
    batch = max(1, min(ues, _TABLE_STATES >> aps))
    return Profiles(
        rules=np.zeros((ues, aps), np.int8),
        low=np.zeros(ues, np.int64),
        high=np.zeros(ues, np.int64),
        bounds=np.zeros((ues, aps + 1)),
        sets=np.zeros((ues, aps + 1, -(-aps // 64)), np.int64),
        candidates=np.zeros(aps, np.int64),
        path=np.zeros(aps + 1, np.int64),
        pivot_rows=np.empty((levels, aps), complex),
        residuals=np.empty((levels, aps), complex),
        variances=np.empty((levels, aps)),
        qualities=np.empty(levels),
        floors=np.empty(aps),
        gains=np.empty(aps),
        table=np.zeros(8 * batch << aps if with_table and aps <= MAX_TABLE_APS else 0),
    )
