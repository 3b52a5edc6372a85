"""Each UE's best beam at given prices, v_k ∝ B⁻¹ h_kᴴ in every draw, and what it does to the others on average."""

import math

from ....base.arrays import Complexes
from ....compiler.complex_lanes import as_complex, conj, imag_part, real_part, real_product
from ....compiler.decorators import kernel
from ....compiler.lanes import LANES, in_lanes, lane, lane_sum, spread
from ..vectors import dot, fill
from ..workspace import Workspace
from .factors import load_set, solve_beam
from .whitening import unwhiten_beam


@kernel
def add_error_powers(space: Workspace, ue: int, ap: int, start: int) -> float:
    """Add the sum of v_kᴴ C_j v_k on this AP to G_kj, and return that of ‖v_k‖². Its antennas start at `start`."""
    inner, coupling = space.inner, space.coupling[ue]
    beams, errors, load = inner.beams[ue], inner.channel.errors[ap], 0.0
    is_full = len(errors[0]) > 1
    for a in range(inner.channel.first[ap + 1] - inner.channel.first[ap]):
        for b in range(0 if is_full else a, a + 1):
            summed = as_complex(0.0)
            for block in range(len(beams)):
                summed += beams[block, start + a] * conj(beams[block, start + b])
            real, imag = lane_sum(real_part(summed)), lane_sum(imag_part(summed))
            load += real if a == b else 0.0
            twice = 1.0 if a == b else 2.0
            for j in range(len(coupling)):
                error = errors[j, a * is_full, b * is_full]
                coupling[j] += twice * (error.real * real + error.imag * imag)
    return load


@kernel
def sweep_draws(space: Workspace, ue: int) -> float:
    """Solve the beam in every draw. G_kj receives the sum of |h_j v − its mean for j = k|². Returns the mean of z_k."""
    inner, aps, ues = space.inner, space.members[ue, : space.sizes[ue]], len(space.sizes)
    own, sums, first = in_lanes(inner.own), in_lanes(inner.sums), inner.channel.first
    count, by_ues = load_set(space, aps)
    fill(inner.sums[: ues * LANES], 0.0)
    signal = spread(0.0)
    for block in range(len(own)):
        solve_beam(space, ue, aps, count, by_ues, block)
        own[block] = real_part(inner.received[ue])
        signal += own[block]
        inner.received[ue] -= own[block]
        for j in range(ues):
            sums[j] += real_product(inner.received[j], inner.received[j])
        start = 0
        for i in range(len(aps)):
            stop = start + first[aps[i] + 1] - first[aps[i]]
            unwhiten_beam(inner.roots[aps[i]], inner.beam[start:stop], inner.beams[ue, block, start:stop])
            start = stop
    mean = lane_sum(signal) / inner.channel.draws[0]
    for block in range(len(own)):
        deviation = own[block] - mean * in_lanes(inner.channel.present)[block]
        sums[ue] += deviation * deviation
    for j in range(ues):
        space.coupling[ue, j] = lane_sum(sums[j]) / space.ue_prices[j]
    return mean


@kernel
def update_beam(space: Workspace, ue: int) -> None:
    inner, coupling, loads = space.inner, space.coupling[ue], space.beam_loads[ue]
    inner.scales[ue] = math.sqrt(space.targets[ue]) * inner.root_prices[ue] / sweep_draws(space, ue)
    scale, start, cost = inner.scales[ue] * inner.scales[ue] / inner.channel.draws[0], 0, 0.0
    for i in range(space.sizes[ue]):
        ap = space.members[ue, i]
        loads[i] = scale * add_error_powers(space, ue, ap, start)
        cost += space.ap_prices[ap] * loads[i]
        start += inner.channel.first[ap + 1] - inner.channel.first[ap]
    for j in range(len(coupling)):
        coupling[j] *= scale
    space.beam_costs[ue] = cost
    space.target_ratios[ue] = (cost + dot(coupling, space.ue_prices)) / space.ue_prices[ue]


@kernel
def keep_precoder(space: Workspace) -> None:
    inner, first = space.inner, space.inner.channel.first
    for ue in range(len(space.sizes)):
        amplitude, count = math.sqrt(space.powers[ue]) * inner.scales[ue], 0
        for i in range(space.sizes[ue]):
            count += first[space.members[ue, i] + 1] - first[space.members[ue, i]]
        for block in range(len(inner.rows)):
            for a in range(count):
                inner.best_precoder[ue, block, a] = inner.beams[ue, block, a] * amplitude


@kernel
def store_precoder(space: Workspace, precoder: Complexes) -> None:
    """Entries outside the pairing are left as they were."""
    inner, first = space.inner, space.inner.channel.first
    for ue in range(len(space.sizes)):
        place = 0
        for i in range(space.sizes[ue]):
            for antenna in range(first[space.members[ue, i]], first[space.members[ue, i] + 1]):
                for draw in range(len(precoder)):
                    entry, index = inner.best_precoder[ue, draw // LANES, place], draw % LANES
                    precoder[draw, antenna, ue] = complex(lane(real_part(entry), index), lane(imag_part(entry), index))
                place += 1
