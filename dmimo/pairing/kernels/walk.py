"""One UE's profile among any number of APs: exact for the sizes whose subsets can be listed, bounded for the rest."""

import numpy as np

from ...compiler.decorators import kernel
from ...precoding.kernels.covariances import build_covariance
from ...precoding.kernels.vectors import copy, squared
from ...precoding.kernels.workspace import Workspace
from .profiles import Profiles
from .schur import best_column, take_column

# The most subsets to list for one UE: if that reaches its largest size, and if it cannot.
MOST_SUBSETS = 6e6
_SUBSETS_OTHERWISE = 3e4


@kernel
def count_subsets(items: int, most: int) -> float:
    total = term = 1.0
    for size in range(1, most + 1):
        term *= (items - size + 1) / size
        total += term
    return total


@kernel
def start_walk(space: Workspace, profiles: Profiles, ue: int, count: int) -> None:
    build_covariance(space, ue, profiles.candidates[:count])
    for i in range(count):
        profiles.residuals[0, i] = space.gain[profiles.candidates[i], ue].conjugate()
        profiles.variances[0, i] = space.factor[i, i].real
        profiles.floors[i] = space.prices[profiles.candidates[i]]
        # The upper triangle makes each column of A_k a contiguous row.
        for j in range(i):
            space.factor[j, i], space.factor[i, j] = space.factor[i, j], space.factor[i, j].conjugate()
    profiles.qualities[0] = 0.0


@kernel
def descend(space: Workspace, profiles: Profiles, level: int, column: int, start: int, stop: int) -> None:
    row, entries = profiles.pivot_rows[level, start:stop], space.factor[column, start:stop]
    for i in range(len(row)):
        row[i] = entries[i]
    take_column(profiles, level, column, start, stop)


@kernel
def record_path(profiles: Profiles, ue: int, size: int, quality: float) -> None:
    profiles.bounds[ue, size] = quality
    words = profiles.sets[ue, size]
    for word in range(len(words)):
        words[word] = 0
    for level in range(size):
        ap = profiles.candidates[profiles.path[level]]
        words[ap >> 6] |= 1 << (ap & 63)


@kernel
def grow_greedily(space: Workspace, profiles: Profiles, ue: int, forced: int, count: int, size: int) -> None:
    """Record a good set of each size up to `size`."""
    record_path(profiles, ue, 0, 0.0)
    for level in range(size):
        if space.stop[0]:
            return
        column = level if level < forced else best_column(profiles, level, 0, count)[0]
        descend(space, profiles, level, column, 0, count)
        profiles.variances[level + 1, column] = np.inf
        record_path(profiles, ue, level + 1, profiles.qualities[level + 1])


@kernel
def bound_sizes(profiles: Profiles, ue: int, forced: int, count: int, listed: int) -> None:
    """Bound the sizes above `listed`, after a greedy pass through all columns.

    No set beats all APs together. And R ⪰ diag(q) at every level, so n more APs add at most the n largest |r_i|²/q_i.
    """
    gains, total = profiles.gains[:count], profiles.qualities[forced]
    for i in range(count):
        gains[i] = squared(profiles.residuals[forced, i]) / profiles.floors[i] if i >= forced else 0.0
    for size in range(forced + 1, profiles.high[ue] + 1):
        largest = 0
        for i in range(count):
            if gains[i] > gains[largest]:
                largest = i
        total += gains[largest]
        gains[largest] = 0.0
        if size > listed:
            profiles.bounds[ue, size] = min(total, profiles.qualities[count])


@kernel
def list_subsets(space: Workspace, profiles: Profiles, ue: int, forced: int, count: int, size: int) -> None:
    """Walk depth first through every set of up to `size` APs that holds the forced ones."""
    level = start = forced
    while not space.stop[0]:
        column, gain = best_column(profiles, level, start, count)
        if profiles.qualities[level] + gain > profiles.bounds[ue, level + 1]:
            profiles.path[level] = column
            record_path(profiles, ue, level + 1, profiles.qualities[level] + gain)
        column = start if level + 1 < size else count
        while column >= count - 1:
            if level == forced:
                return
            level -= 1
            column = profiles.path[level] + 1
        descend(space, profiles, level, column, column + 1, count)
        level, start = level + 1, column + 1


@kernel
def walk_profile(space: Workspace, profiles: Profiles, ue: int, forced: int, count: int) -> None:
    """For the `count` candidates, of which the first `forced` are forced."""
    start_walk(space, profiles, ue, count)
    listed = high = profiles.high[ue]
    if profiles.low[ue] == count or count_subsets(count - forced, high - forced) > MOST_SUBSETS:
        listed = forced
        while listed + 1 < high and count_subsets(count - forced, listed + 1 - forced) <= _SUBSETS_OTHERWISE:
            listed += 1
    grow_greedily(space, profiles, ue, forced, count, count if listed < high else high)
    if listed < high and not space.stop[0]:
        bound_sizes(profiles, ue, forced, count, listed)
    if listed > forced:
        list_subsets(space, profiles, ue, forced, count, listed)


@kernel
def relaxed_profile(space: Workspace, profiles: Profiles, ue: int, forced: int, count: int, listed: int) -> None:
    """Sizes above `listed` get all the APs, which bounds them. The others get a greedy set, to guide the branching."""
    start_walk(space, profiles, ue, count)
    grow_greedily(space, profiles, ue, forced, count, count)
    for size in range(listed + 1, profiles.high[ue] + 1):
        profiles.bounds[ue, size] = profiles.bounds[ue, count]
        copy(profiles.sets[ue, count], profiles.sets[ue, size])
