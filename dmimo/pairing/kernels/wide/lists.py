"""The wide form's scratch for listing sets."""

from typing import NamedTuple

import numpy as np

from ....base.arrays import Floats, Ints


class WideLists(NamedTuple):
    """A set is built in `path`. Each depth of it has its own list of the APs that may still come."""

    path: Ints  # (M,)
    order: Ints  # (M + 1, M) those APs
    gains: Floats  # (M + 1, M) the most that each can add to the share λ_k m_k
    counts: Ints  # (M + 1,) how many there are
    places: Ints  # (M + 1,) the next one to try
    shares: Floats  # (M + 1,) the share to which their gains add
    is_settled: Ints  # (K,) whether a UE's listed bound needs no proof


def wide_lists(aps: int, ues: int) -> WideLists:
    return WideLists(
        path=np.zeros(aps, np.int64),
        order=np.zeros((aps + 1, aps), np.int64),
        gains=np.zeros((aps + 1, aps)),
        counts=np.zeros(aps + 1, np.int64),
        places=np.zeros(aps + 1, np.int64),
        shares=np.zeros(aps + 1),
        is_settled=np.zeros(ues, np.int64),
    )
