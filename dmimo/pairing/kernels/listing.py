"""The listing: for each UE and size n, the set of n links with the best quality c_k at the present prices."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Bools, Complexes, Floats, Ints
from ...compiler.lanes import LANES, aligned_zeros
from ...precoding.kernels.workspace import MAX_STORED_APS

if TYPE_CHECKING:  # a change to anything else that is imported here compiles the kernels again
    from ...formulation.rules import Rules

# What is known of a link. CHOSEN is a flag on top, for the links of the set that a UE holds at the moment.
FREE, FORCED, BARRED, CHOSEN = 0, 1, 2, 4

_MAX_REFLECTED = 2**21  # entries, of 16 bytes. Memory is taken only when they are used

# Rows 0 to 2 say which lanes take each of their three APs. All lanes take a forced AP.
_LANE_MEMBERS = aligned_zeros(4 * LANES)
_LANE_MEMBERS[:] = [(lane | 8) >> bit & 1 for bit in range(4) for lane in range(LANES)]


class Listing(NamedTuple):
    rules: NDArray[np.int8]  # (K, M) FREE, FORCED or BARRED
    budget: Ints  # (1,)
    low: Ints  # (K,) the range of sizes
    high: Ints  # (K,)
    bounds: Floats  # (K, M + 1) c_k by size. No set of the largest size has more
    sets: Ints  # (K, M + 1, words) the best set found of each size, as bits
    # The Schur complement of A_k, one depth for each AP taken so far
    candidates: Ints  # (M,) the APs that the columns stand for
    path: Ints  # (M + 1,) the column taken at each depth
    pivot_rows: Complexes  # (depths, M)
    residuals: Complexes  # (depths, M) r
    variances: Floats  # (depths, M) R_ii
    qualities: Floats  # (depths,) c_k of the APs taken
    floors: Floats  # (M + 1,) each column's price, below which no variance can fall
    gains: Floats  # (M,)
    # Where forming A_k would lose too much: the rows whose product is the complement; see rounding.py
    reflected: Complexes  # (depths, M, K), or no depths if there is no room for them
    reflects: Bools  # (1,) whether they are in use
    # The same complements in vector form; see table.py
    table: Floats  # (depths, entries·2·LANES) each entry's real and imaginary parts
    lane_bests: Floats  # ((M + 1)·LANES,) the best c_k by the number of APs outside the lane's own
    lane_members: Floats  # (4·LANES,)


def new_listing(aps: int, ues: int, budget: int, exact: bool) -> Listing:
    depths = aps + 2
    columns = aps + 1 if exact and aps <= MAX_STORED_APS else 0
    has_room = exact and depths * aps * ues <= _MAX_REFLECTED
    return Listing(
        rules=np.zeros((ues, aps), np.int8),
        budget=np.full(1, budget, np.int64),
        low=np.zeros(ues, np.int64),
        high=np.zeros(ues, np.int64),
        bounds=np.zeros((ues, aps + 1)),
        sets=np.zeros((ues, aps + 1, -(-aps // 64)), np.int64),
        candidates=np.zeros(aps, np.int64),
        path=np.zeros(aps + 1, np.int64),
        pivot_rows=np.empty((depths, aps), complex),
        residuals=np.empty((depths, aps), complex),
        variances=np.empty((depths, aps)),
        qualities=np.empty(depths),
        floors=np.empty(aps + 1),
        gains=np.empty(aps),
        reflected=np.empty((depths if has_room else 0, aps, ues), complex),
        reflects=np.zeros(1, bool),
        table=aligned_zeros(columns, columns * (columns + 1) * LANES),
        lane_bests=aligned_zeros(columns * LANES),
        lane_members=_LANE_MEMBERS,
    )


def link_rules(rules: "Rules") -> Ints:
    """(K, M) FREE, FORCED or BARRED, as the kernels take them."""
    return np.where(rules.forced, FORCED, ~rules.allowed * BARRED).T
