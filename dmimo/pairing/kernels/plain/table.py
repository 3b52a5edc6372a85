"""One UE's exact best sets, 64 subsets at a time, in vector instructions.

Each depth holds the lower triangle of [0 h_k; h_kᴴ A_k] after the APs taken so far are eliminated. Entry (0, 0) is
then −c_k. The eight lanes are the subsets of three APs, three more are decided in registers, and the rest depth first.
Each c_k carries its subset in its lowest bits, so that a plain maximum keeps both.
"""

import numpy as np

from ....base.arrays import Floats
from ....compiler.decorators import kernel
from ....compiler.lanes import LANES, Lanes, in_lanes, spread, tagged
from ....precoding.kernels.plain.covariances import covariance_entry
from ....precoding.kernels.plain.rounding import rounding_unit
from ....precoding.kernels.vectors import fill, squared
from ....precoding.kernels.workspace import Workspace
from ..listing import Listing

# Columns that are not searched depth first: three in the lanes and three in registers.
FIXED_COLUMNS = 6


@kernel
def load_matrix(space: Workspace, listing: Listing, ue: int, count: int) -> None:
    """Column a stands for candidates[count − a], so the forced APs come last and are eliminated first."""
    matrix = in_lanes(listing.inner.table[0])
    matrix[0], raised = spread(0.0), 1 + rounding_unit(space)
    for a in range(1, count + 1):
        ap, row = listing.candidates[count - a], matrix[a * (a + 1) :]
        listing.inner.floors[a] = space.ap_prices[ap]
        row[0], row[1] = spread(space.inner.gain[ap, ue].real), spread(-space.inner.gain[ap, ue].imag)
        row[2 * a] = spread(covariance_entry(space, ue, ap, ap).real * raised)
        for b in range(1, a):
            entry = covariance_entry(space, ue, ap, listing.candidates[count - b])
            row[2 * b], row[2 * b + 1] = spread(entry.real), spread(entry.imag)


@kernel
def eliminate_column(source: Lanes, target: Lanes, column: int, inverse: Lanes) -> None:
    """B′_ab = B_ab − conj(B_ca) B_cb · inverse, for a, b < c. Row a starts at a(a + 1): real, imaginary, real…"""
    pivots = source[column * (column + 1) :]
    for a in range(column):
        old, new = source[a * (a + 1) :], target[a * (a + 1) :]
        x, y = pivots[2 * a] * inverse, pivots[2 * a + 1] * inverse
        for b in range(a):
            u, v = pivots[2 * b], pivots[2 * b + 1]
            new[2 * b], new[2 * b + 1] = old[2 * b] - x * u - y * v, old[2 * b + 1] - x * v + y * u
        new[2 * a] = old[2 * a] - x * pivots[2 * a] - y * pivots[2 * a + 1]


@kernel
def inverse_pivot(matrix: Lanes, floors: Floats, column: int) -> Lanes:
    return 1.0 / max(matrix[column * (column + 3)], floors[column])


@kernel
def take_alone(matrix: Lanes, floors: Floats, column: int) -> Lanes:
    """c_k with this column as the last one taken."""
    x, y = matrix[column * (column + 1)], matrix[column * (column + 1) + 1]
    return (x * x + y * y) / max(matrix[column * (column + 3)], floors[column]) - matrix[0]


@kernel
def decide_two(matrix: Lanes, floors: Floats, bests: Lanes, mask: int, subset: int) -> None:
    """The four subsets of columns 1 and 2."""
    inverse = inverse_pivot(matrix, floors, 2)
    x, y, u, v = matrix[6] * inverse, matrix[7] * inverse, matrix[8], matrix[9]
    second = x * matrix[6] + y * matrix[7] - matrix[0]
    x, y = matrix[2] - u * x - v * y, matrix[3] - u * y + v * x
    both = second + (x * x + y * y) / max(matrix[4] - (u * u + v * v) * inverse, floors[1])
    either = max(tagged(take_alone(matrix, floors, 1), mask, subset | 1), tagged(second, mask, subset | 2))
    bests[0] = max(bests[0], tagged(0.0 - matrix[0], mask, subset))
    bests[1] = max(bests[1], either)
    bests[2] = max(bests[2], tagged(both, mask, subset | 3))


@kernel
def decide_three(listing: Listing, depth: int, mask: int, subset: int) -> None:
    """The eight subsets of columns 1 to 3, after `depth` others."""
    lists = listing.inner
    matrix, following = in_lanes(lists.table[depth]), in_lanes(lists.table[depth + 1])
    floors, bests = lists.floors, in_lanes(lists.lane_bests)[depth:]
    eliminate_column(matrix, following, 3, inverse_pivot(matrix, floors, 3))
    decide_two(matrix, floors, bests, mask, subset)
    decide_two(following, floors, bests[1:], mask, subset | 4)


@kernel
def search_columns(space: Workspace, listing: Listing, top: int, fewest: int, most: int) -> None:
    """Every subset of columns 1…top that, with a lane's APs, can have from `fewest` to `most` members."""
    lists = listing.inner
    depth, subset, column, mask = 0, 0, top, (1 << top) - 1
    floors, bests = lists.floors, in_lanes(lists.lane_bests)
    decide_three(listing, depth, mask, subset)
    while not space.stop[0]:
        matrix, bit = in_lanes(lists.table[depth]), 1 << (column - 1)
        if column <= 3 or depth + column + 3 < fewest:
            if not depth:
                return
            depth -= 1
            column = lists.path[depth]
            subset ^= 1 << (column - 1)
        elif depth + 1 >= most:
            bests[depth + 1] = max(bests[depth + 1], tagged(take_alone(matrix, floors, column), mask, subset | bit))
        else:
            eliminate_column(matrix, in_lanes(lists.table[depth + 1]), column, inverse_pivot(matrix, floors, column))
            lists.path[depth] = column
            depth, subset = depth + 1, subset | bit
            if depth + FIXED_COLUMNS >= fewest:
                decide_three(listing, depth, mask, subset)
        column -= 1


@kernel
def record_best(listing: Listing, ue: int, forced: int, count: int, size: int) -> None:
    top, best, best_lane = count - forced - 3, -1.0, 0
    for lane in range(LANES):
        others = size - forced - (lane & 1) - (lane >> 1 & 1) - (lane >> 2)
        if 0 <= others <= top and listing.inner.lane_bests[others * LANES + lane] > best:
            best, best_lane = listing.inner.lane_bests[others * LANES + lane], lane
    mask = (1 << top) - 1
    columns = np.float64(best).view(np.int64) & mask | best_lane << top | -1 << (top + 3)
    word = 0
    for a in range(count):
        word |= (columns >> a & 1) << listing.candidates[count - 1 - a]
    # The tag's bits are all set here, so that they can only raise the bound.
    bound = np.int64(np.float64(best).view(np.int64) | mask).view(np.float64)
    listing.bounds[ue, size], listing.sets[ue, size, 0] = bound, word


@kernel
def list_by_table(space: Workspace, listing: Listing, ue: int, forced: int, count: int) -> None:
    """For the `count` candidates, of which the first `forced` are forced and at least FIXED_COLUMNS are free."""
    lists = listing.inner
    matrix, top = in_lanes(lists.table[0]), count - forced - 3
    load_matrix(space, listing, ue, count)
    for column in range(count, top, -1):
        taken = in_lanes(lists.lane_members)[min(column - top - 1, 3)]
        eliminate_column(matrix, matrix, column, taken * inverse_pivot(matrix, lists.floors, column))
    fill(lists.lane_bests, -1.0)
    low, high = max(listing.low[ue], forced), listing.high[ue]
    search_columns(space, listing, top, low - forced, high - forced)
    for size in range(low, high + 1):
        record_best(listing, ue, forced, count, size)


@kernel
def list_singles(space: Workspace, listing: Listing, ue: int, count: int) -> None:
    """For a UE that has one link, which is not forced: c_k = |h_km|²/A_mm."""
    listing.bounds[ue, 1] = -1.0
    for i in range(count):
        ap = listing.candidates[i]
        quality = squared(space.inner.gain[ap, ue]) / covariance_entry(space, ue, ap, ap).real
        if quality > listing.bounds[ue, 1]:
            listing.bounds[ue, 1], listing.sets[ue, 1, 0] = quality, 1 << ap
