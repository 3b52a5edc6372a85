"""The listing: for each UE and size n, the set of n links with the best quality c_k at the present prices."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Bools, Floats, Ints
from ...compiler.decorators import kernel
from ...precoding.kernels.workspace import Workspace

if TYPE_CHECKING:
    from ...formulation.rules import Rules

# What is known of a link. CHOSEN is a flag on top, for the links of the set that a UE holds at the moment.
FREE, FORCED, BARRED, CHOSEN = 0, 1, 2, 4


class Listing(NamedTuple):
    inner: Any  # scratch, as `PlainLists` or `WideLists`
    rules: NDArray[np.int8]  # (K, M) FREE, FORCED or BARRED
    audible: Bools  # (K, M)
    budget: Ints  # (2,) as far as the caps let this node use it, and as it was given
    low: Ints  # (K,) the range of sizes
    high: Ints  # (K,)
    bounds: Floats  # (K, M + 1) c_k by size. Where a node is refuted, no set of the largest size has more
    sets: Ints  # (K, M + 1, words) the best set found of each size, as bits
    allowance: Floats  # (1,) the factor by which rounding may have lowered the bounds
    candidates: Ints  # (M,) the APs that one UE may have
    # The caps. Without any, these have no entries
    max_links: Ints  # (M,)
    is_on: Bools  # (M,) the APs that count as in use, whatever links they get
    active_aps: Ints  # (1,)
    counts: Ints  # (M,) the links that each AP has in the held sets


class CappedListing(Listing):
    """Kernels that are given one of these have the code for the caps compiled in."""


def listing_around(inner: Any, rules: "Rules", can_cap: bool) -> Listing:
    aps, ues = rules.allowed.shape
    caps = rules.caps
    return (CappedListing if can_cap else Listing)(
        inner=inner,
        rules=np.array(link_rules(rules), np.int8, order="C"),
        audible=np.array(rules.audible.T, order="C"),
        budget=np.full(2, rules.most_links, np.int64),
        low=np.zeros(ues, np.int64),
        high=np.array(rules.max_sizes, np.int64),
        bounds=np.zeros((ues, aps + 1)),
        sets=np.zeros((ues, aps + 1, -(-aps // 64)), np.int64),
        allowance=np.ones(1),
        candidates=np.zeros(aps, np.int64),
        max_links=np.array(caps.max_links if caps else [], np.int64),
        is_on=np.array(caps.built | rules.forced.any(axis=1) if caps else [], bool),
        active_aps=np.array([caps.active_aps] if caps else [], np.int64),
        counts=np.zeros(aps if caps else 0, np.int64),
    )


def link_rules(rules: "Rules") -> Ints:
    """(K, M) FREE, FORCED or BARRED, as the kernels take them."""
    return np.where(rules.forced, FORCED, ~rules.allowed * BARRED).T


@kernel
def list_candidates(listing: Listing, ue: int) -> tuple[int, int]:
    """The UE's forced APs and then its free ones. Returns how many are forced, and how many there are."""
    forced = count = 0
    for rule in (FORCED, FREE):
        forced = count
        for ap in range(len(listing.candidates)):
            if listing.rules[ue, ap] == rule:
                listing.candidates[count] = ap
                count += 1
    return forced, count


@kernel
def count_subsets(items: int, most: int) -> float:
    total = term = 1.0
    for size in range(1, most + 1):
        term *= (items - size + 1) / size
        total += term
    return total


@kernel
def reach(space: Workspace, listing: Listing, ue: int) -> float:
    """λ_k c_k/γ_k for the UE's best set, from above. Infinite if it is not a number."""
    value = space.ue_prices[ue] * listing.bounds[ue, listing.high[ue]] / space.targets[ue] * listing.allowance[0]
    return value if value == value else np.inf
