"""The wide form's part of a workspace. A block is eight draws, and n counts the antennas of a set."""

from typing import NamedTuple

import numpy as np

from ....base.arrays import Bools, Complexes, Floats, Ints
from ....compiler.complex_lanes import ComplexLanes, complex_lane_zeros
from ....compiler.lanes import LANES, aligned_zeros

# A set with more antennas than this, and than there are UEs, is always factored over the UEs.
MOST_FACTORED_ANTENNAS = 256
_MOST_KEPT_ENTRIES = 2**20  # of 128 bytes


class WideChannel(NamedTuple):
    """What stays the same for all prices, pairings and threads. Each AP's limit is scaled to 1."""

    rows: ComplexLanes  # (blocks, A, K) conj(h_ja), and 0 past the last draw
    present: Floats  # (blocks·LANES,) 1 for a draw, and 0 past the last
    draws: Ints  # (1,) D
    first: Ints  # (M + 1,) AP m has the antennas first[m]…first[m + 1]
    errors: Complexes  # (M, K, N, N) C, or (M, K, 1, 1) where each C is a multiple of I


class WideArrays(NamedTuple):
    channel: WideChannel
    # At the present prices; see whitening.py
    roots: Complexes  # (M, N, N) L_m, or (M, 1, 1). The diagonal holds 1/L_aa
    rows: ComplexLanes  # (blocks, A, K) X
    root_prices: Floats  # (K,) √λ
    ap_traces: Floats  # (M,) the largest ‖X on AP m‖² of any draw
    trace: Floats  # (1,) T, which says how much rounding can matter
    grams: ComplexLanes  # (blocks, M, K(K + 1)/2) each AP's XᴴX, or no blocks where there is no room
    has_gram: Bools  # (M,)
    pairs: ComplexLanes  # (blocks, A, A) X Xᴴ, or no blocks where there is no room
    keeps_pairs: Bools  # (1,)
    has_pair: Bools  # (M, M), or no rows where there is no room
    # One set; see factors.py
    antennas: Ints  # (n,)
    factor: ComplexLanes  # (size, size) L of L D Lᴴ, with 1/D on the diagonal
    beam: ComplexLanes  # (n,) ṽ
    received: ComplexLanes  # (K,) z = Xᴴṽ
    solved: ComplexLanes  # (size,)
    unit: Floats  # (1,) the largest rounding unit δ that the trace must allow for
    # The beams
    beams: ComplexLanes  # (K, blocks, n) v, before it is scaled
    scales: Floats  # (K,)
    own: Floats  # (blocks·LANES,) z_k
    sums: Floats  # (max(M, K)·LANES,)
    best_precoder: ComplexLanes  # (K, blocks, n)
    # The Hessian; see hessian.py
    responses: ComplexLanes  # (K + largest set + 1, n + size)
    products: Floats  # (K + largest set + 1, the same)
    curvature: Floats  # (K + M, K + M) Θ


def wide_channel(gain: Complexes, antennas: Ints, errors: Complexes) -> WideChannel:
    """`gain` is (D, A, K), and `errors` is (K, M, N, N) or (K, M, 1, 1)."""
    draws, blocks = len(gain), -(-len(gain) // LANES)
    rows, present = complex_lane_zeros(blocks, *gain.shape[1:]), aligned_zeros(blocks * LANES)
    present[:draws] = 1
    for block in range(blocks):
        part = gain[block * LANES : (block + 1) * LANES].transpose(1, 2, 0)
        rows["real"][block, ..., : part.shape[2]], rows["imag"][block, ..., : part.shape[2]] = part.real, -part.imag
    first = np.concatenate([[0], np.cumsum(antennas)])
    return WideChannel(rows, present, np.array([draws]), first, np.array(errors.swapaxes(0, 1), complex, order="C"))


def scratch_size(shape: tuple[int, ...], aps: int) -> int:
    """About the bytes of a search's arrays, for a channel of this (D, A, K)."""
    draws, total, ues = shape
    blocks = -(-draws // LANES)
    kept = [blocks * total * total, blocks * aps * ues * (ues + 1) // 2]
    return 16 * LANES * (3 * blocks * total * ues + sum(size for size in kept if size <= _MOST_KEPT_ENTRIES))


def wide_arrays(channel: WideChannel, largest_set: int) -> WideArrays:
    """`largest_set` is the most APs that a UE will have."""
    blocks, total, ues = channel.rows.shape
    aps, triangle = len(channel.first) - 1, ues * (ues + 1) // 2
    antennas = int(np.sort(np.diff(channel.first))[-largest_set:].sum())
    size = max(min(antennas, MOST_FACTORED_ANTENNAS), min(antennas, ues))
    keeps_grams = antennas > ues and blocks * aps * triangle <= _MOST_KEPT_ENTRIES
    keeps_pairs = largest_set == aps and blocks * total * total <= _MOST_KEPT_ENTRIES
    columns = ues + largest_set + 1
    return WideArrays(
        channel=channel,
        roots=np.empty((aps, *channel.errors.shape[2:]), complex),
        rows=complex_lane_zeros(blocks, total, ues),
        root_prices=np.empty(ues),
        ap_traces=np.zeros(aps),
        trace=np.zeros(1),
        grams=complex_lane_zeros(blocks * keeps_grams, aps, triangle),
        has_gram=np.zeros(aps, bool),
        pairs=complex_lane_zeros(blocks * keeps_pairs, total, total),
        keeps_pairs=np.zeros(1, bool),
        has_pair=np.zeros((aps * keeps_pairs, aps), bool),
        antennas=np.zeros(antennas, np.int64),
        factor=complex_lane_zeros(size, size),
        beam=complex_lane_zeros(antennas),
        received=complex_lane_zeros(ues),
        solved=complex_lane_zeros(size),
        unit=np.zeros(1),
        beams=complex_lane_zeros(ues, blocks, antennas),
        scales=np.empty(ues),
        own=aligned_zeros(blocks * LANES),
        sums=aligned_zeros(max(aps, ues) * LANES),
        best_precoder=complex_lane_zeros(ues, blocks, antennas),
        responses=complex_lane_zeros(columns, antennas + size),
        products=np.empty((columns, columns)),
        curvature=np.empty((ues + aps, ues + aps)),
    )
