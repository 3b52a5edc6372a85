"""A legal pairing from one ranking of all links."""

import numpy as np

from ..base.arrays import Bools
from ..formulation.rules import Rules


def grown(rules: Rules, first: Bools, wanted: Bools, *ranks: np.ndarray) -> Bools:
    """Add wanted links to a legal pairing until the budget is spent. One that would break a cap is passed over.

    The links go by the first of the (M, K) `ranks`, highest first, and each later one breaks ties.
    """
    aps, ues = np.nonzero(wanted & rules.allowed & ~first)
    order = np.lexsort([-rank[aps, ues].astype(float) for rank in reversed(ranks)])
    pairing, spare, caps = first.copy(), rules.most_links - int(first.sum()), rules.caps
    if caps is None:
        pairing[aps[order[:spare]], ues[order[:spare]]] = True
        return pairing
    room, is_on = caps.max_links - first.sum(axis=1), caps.in_use(first)
    for ap, ue in zip(aps[order].tolist(), ues[order].tolist(), strict=True):
        if spare and room[ap] and (is_on[ap] or is_on.sum() < caps.active_aps):
            pairing[ap, ue] = is_on[ap] = True
            room[ap] -= 1
            spare -= 1
    return pairing
