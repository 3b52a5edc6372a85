"""One UE's best sets among any number of APs: exact for the sizes that can be listed, and bounded for the rest."""

import numpy as np

from ....compiler.decorators import kernel
from ....precoding.kernels.plain.covariances import build_covariance
from ....precoding.kernels.plain.rounding import load_interferers, reflect_rows, rounding_unit, squared_length
from ....precoding.kernels.vectors import copy, squared
from ....precoding.kernels.workspace import Workspace
from ..listing import Listing, count_subsets
from .schur import best_column, take_column

# The most subsets to list for one UE: if that reaches its largest size, and if it cannot.
MOST_SUBSETS = 6e6
_SUBSETS_OTHERWISE = 3e4


@kernel
def start_tree(space: Workspace, listing: Listing, ue: int, count: int) -> None:
    lists = listing.inner
    aps, raised = listing.candidates[:count], 1 + rounding_unit(space)
    if lists.reflects[0]:
        load_interferers(space, ue, aps, lists.reflected[0])
    else:
        build_covariance(space, ue, aps)
    for i in range(count):
        lists.residuals[0, i] = space.inner.gain[aps[i], ue].conjugate()
        lists.floors[i] = space.ap_prices[aps[i]]
        if lists.reflects[0]:
            lists.variances[0, i] = lists.floors[i] + squared_length(lists.reflected[0, i])
            continue
        lists.variances[0, i] = space.inner.factor[i, i].real * raised
        # The upper triangle makes each column of A_k a contiguous row.
        for j in range(i):
            space.inner.factor[j, i], space.inner.factor[i, j] = (
                space.inner.factor[i, j],
                space.inner.factor[i, j].conjugate(),
            )
    lists.qualities[0] = 0.0


@kernel
def descend(space: Workspace, listing: Listing, depth: int, column: int, start: int, stop: int) -> None:
    lists = listing.inner
    row, entries = lists.pivot_rows[depth, start:stop], space.inner.factor[column, start:stop]
    if lists.reflects[0]:
        rows = lists.reflected[depth]
        reflect_rows(rows[column], lists.floors[column], rows[start:], lists.reflected[depth + 1, start:], row)
    else:
        for i in range(len(row)):
            row[i] = entries[i]
    take_column(listing, depth, column, start, stop)
    for i in range(start, stop if lists.reflects[0] else start):
        if lists.variances[depth, i] < np.inf:
            lists.variances[depth + 1, i] = lists.floors[i] + squared_length(lists.reflected[depth + 1, i])


@kernel
def record_path(listing: Listing, ue: int, size: int, quality: float) -> None:
    listing.bounds[ue, size] = quality
    words = listing.sets[ue, size]
    for word in range(len(words)):
        words[word] = 0
    for depth in range(size):
        ap = listing.candidates[listing.inner.path[depth]]
        words[ap >> 6] |= 1 << (ap & 63)


@kernel
def grow_greedily(space: Workspace, listing: Listing, ue: int, forced: int, count: int, size: int) -> None:
    """Record a good set of each size up to `size`."""
    record_path(listing, ue, 0, 0.0)
    for depth in range(size):
        if space.stop[0]:
            return
        column = depth if depth < forced else best_column(listing, depth, 0, count)[0]
        descend(space, listing, depth, column, 0, count)
        listing.inner.variances[depth + 1, column] = np.inf
        record_path(listing, ue, depth + 1, listing.inner.qualities[depth + 1])


@kernel
def bound_sizes(listing: Listing, ue: int, forced: int, count: int, listed: int) -> None:
    """Bound the sizes above `listed`, after a greedy pass through all columns.

    No set beats all APs together. And R ⪰ diag(q) at every depth, so n more APs add at most the n largest |r_i|²/q_i.
    """
    lists = listing.inner
    gains, total = lists.gains[:count], lists.qualities[forced]
    for i in range(count):
        gains[i] = squared(lists.residuals[forced, i]) / lists.floors[i] if i >= forced else 0.0
    for size in range(forced + 1, listing.high[ue] + 1):
        largest = 0
        for i in range(count):
            if gains[i] > gains[largest]:
                largest = i
        total += gains[largest]
        gains[largest] = 0.0
        if size > listed:
            listing.bounds[ue, size] = min(total, lists.qualities[count])


@kernel
def list_subsets(space: Workspace, listing: Listing, ue: int, forced: int, count: int, size: int) -> None:
    """Go depth first through every set of up to `size` APs that holds the forced ones."""
    lists = listing.inner
    depth = start = forced
    while not space.stop[0]:
        column, gain = best_column(listing, depth, start, count)
        if lists.qualities[depth] + gain > listing.bounds[ue, depth + 1]:
            lists.path[depth] = column
            record_path(listing, ue, depth + 1, lists.qualities[depth] + gain)
        column = start if depth + 1 < size else count
        while column >= count - 1:
            if depth == forced:
                return
            depth -= 1
            column = lists.path[depth] + 1
        descend(space, listing, depth, column, column + 1, count)
        depth, start = depth + 1, column + 1


@kernel
def list_by_tree(space: Workspace, listing: Listing, ue: int, forced: int, count: int) -> None:
    """For the `count` candidates, of which the first `forced` are forced."""
    start_tree(space, listing, ue, count)
    listed = high = listing.high[ue]
    if listing.low[ue] == count or count_subsets(count - forced, high - forced) > MOST_SUBSETS:
        listed = forced
        while listed + 1 < high and count_subsets(count - forced, listed + 1 - forced) <= _SUBSETS_OTHERWISE:
            listed += 1
    grow_greedily(space, listing, ue, forced, count, count if listed < high else high)
    if listed < high and not space.stop[0]:
        bound_sizes(listing, ue, forced, count, listed)
    if listed > forced:
        list_subsets(space, listing, ue, forced, count, listed)


@kernel
def list_relaxed(space: Workspace, listing: Listing, ue: int, forced: int, count: int, listed: int) -> None:
    """Sizes above `listed` get all the APs, which bounds them. The others get a greedy set, to guide the branching."""
    start_tree(space, listing, ue, count)
    grow_greedily(space, listing, ue, forced, count, count)
    for size in range(listed + 1, listing.high[ue] + 1):
        listing.bounds[ue, size] = listing.bounds[ue, count]
        copy(listing.sets[ue, count], listing.sets[ue, size])
