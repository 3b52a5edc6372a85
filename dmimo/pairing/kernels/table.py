"""Every UE's profile at once, from a table of all 2^M subsets that is built in vector instructions.

A state is one UE with a choice among the APs 0…i−1. It holds the Schur complement of the bordered matrix [A_k h_kᴴ]
on the other APs. Deciding AP i doubles the states: the old ones leave it out, and the new ones take it. Each matrix
entry is one long row over the states, the UE varying fastest, so every loop below is a plain pass over such rows.
"""

import numpy as np

from ...arrays import Floats
from ...compiler import kernel
from ...precoding.kernels.beams import build_covariance
from ...precoding.kernels.workspace import Workspace
from .profiles import BARRED, FORCED, Profiles


@kernel
def entry_start(aps: int, batch: int, column: int, row: int) -> int:
    """Where the real parts of entry (row, column) begin, for column ≤ row ≤ M. Row M is r; entry (M, M) is c_k.

    The entry has batch·2^column states, and as many imaginary parts after them.
    """
    before = ((aps + 3 - column) << column) - (aps + 3)
    return 2 * batch * (before + ((row - column) << column))


@kernel
def load_states(space: Workspace, profiles: Profiles, first: int, batch: int) -> None:
    table, aps = profiles.table, len(space.prices)
    for ap in range(aps):
        profiles.candidates[ap] = ap
    for lane in range(batch):
        ue = first + lane
        build_covariance(space, ue, profiles.candidates)
        for column in range(aps):
            for row in range(column, aps + 1):
                entry = space.factor[row, column] if row < aps else space.gain[column, ue]
                start = entry_start(aps, batch, column, row) + lane
                table[start], table[start + (batch << column)] = entry.real, entry.imag
        table[entry_start(aps, batch, aps, aps) + lane] = 0.0


@kernel
def update_entry(table: Floats, states: int, entry: int, stride: int, left: int, right: int, pivot: int) -> None:
    """R′[row, column] = R[row, column] − R[row, i] conj(R[column, i]) / R[i, i], into the new states."""
    real, imag = table[entry:], table[entry + stride :]
    new_real, new_imag = table[entry + states :], table[entry + stride + states :]
    a_real, a_imag, b_real, b_imag = table[left:], table[left + states :], table[right:], table[right + states :]
    inverse = table[pivot:]
    for s in range(states):
        x = real[s] - (a_real[s] * b_real[s] + a_imag[s] * b_imag[s]) * inverse[s]
        y = imag[s] - (a_imag[s] * b_real[s] - a_real[s] * b_imag[s]) * inverse[s]
        new_real[s], new_imag[s] = x, y


@kernel
def decide_ap(space: Workspace, profiles: Profiles, first: int, batch: int, ap: int) -> None:
    table, aps, states = profiles.table, len(space.prices), batch << ap
    pivot, price = entry_start(aps, batch, ap, ap), space.prices[ap]
    inverse, border = table[pivot:], entry_start(aps, batch, ap, aps)
    r_real, r_imag = table[border:], table[border + states :]
    qualities = table[entry_start(aps, batch, aps, aps) :]
    new_qualities = qualities[states:]
    for s in range(states):
        inverse[s] = 1 / max(inverse[s], price)
        new_qualities[s] = qualities[s] + (r_real[s] * r_real[s] + r_imag[s] * r_imag[s]) * inverse[s]
    for column in range(ap + 1, aps):
        right = entry_start(aps, batch, ap, column)
        for row in range(column, aps + 1):
            left = entry_start(aps, batch, ap, row)
            update_entry(table, states, entry_start(aps, batch, column, row), batch << column, left, right, pivot)
    for lane in range(batch):
        rule = profiles.rules[first + lane, ap]
        if rule in (FORCED, BARRED):
            illegal = qualities if rule == FORCED else new_qualities
            for s in range(lane, states, batch):
                illegal[s] = -np.inf


@kernel
def read_profiles(profiles: Profiles, aps: int, first: int, batch: int) -> None:
    qualities = profiles.table[entry_start(aps, batch, aps, aps) :]
    for lane in range(batch):
        for size in range(aps + 1):
            profiles.bounds[first + lane, size] = -1.0
    for subset in range(1 << aps):
        size, rest = 0, subset
        while rest:
            size, rest = size + 1, rest & (rest - 1)
        for lane in range(batch):
            quality = qualities[subset * batch + lane]
            if quality > profiles.bounds[first + lane, size]:
                profiles.bounds[first + lane, size], profiles.sets[first + lane, size, 0] = quality, subset


@kernel
def table_profiles(space: Workspace, profiles: Profiles) -> None:
    aps, ues = len(space.prices), len(space.sizes)
    most = len(profiles.table) >> (aps + 3)
    for first in range(0, ues, most):
        batch = min(most, ues - first)
        load_states(space, profiles, first, batch)
        for ap in range(aps):
            decide_ap(space, profiles, first, batch, ap)
        read_profiles(profiles, aps, first, batch)
