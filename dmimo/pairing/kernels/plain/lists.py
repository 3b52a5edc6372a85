"""The plain form's scratch for listing sets."""

from typing import NamedTuple

import numpy as np

from ....base.arrays import Bools, Complexes, Floats, Ints
from ....compiler.lanes import LANES, aligned_zeros
from ....precoding.kernels.plain.arrays import MAX_STORED_APS

_MAX_REFLECTED = 2**21  # entries, of 16 bytes. Memory is taken only when they are used

# Rows 0 to 2 say which lanes take each of their three APs. All lanes take a forced AP.
_LANE_MEMBERS = aligned_zeros(4 * LANES)
_LANE_MEMBERS[:] = [(lane | 8) >> bit & 1 for bit in range(4) for lane in range(LANES)]


class PlainLists(NamedTuple):
    # The Schur complement of A_k, one depth for each AP taken so far. Its columns are the listing's candidates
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
    # For menus
    inverse: Complexes  # (M, M) A_k⁻¹ on the pool
    beam: Complexes  # (M,) A_k⁻¹ h_kᴴ


def plain_lists(aps: int, ues: int, exact: bool) -> PlainLists:
    """For the exact search, or else for menus."""
    depths = aps + 2
    columns = aps + 1 if exact and aps <= MAX_STORED_APS else 0
    has_room = exact and depths * aps * ues <= _MAX_REFLECTED
    return PlainLists(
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
        inverse=np.empty((0 if exact else aps, aps), complex),
        beam=np.empty(aps, complex),
    )
