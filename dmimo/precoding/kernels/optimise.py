"""The dual precoder for one pairing: a barrier method on the prices, until the two bounds meet."""

import math

import numpy as np

from ...base.arrays import Bools, Complexes
from ...compiler.decorators import entry_kernel, kernel
from ...compiler.pinning import pinned
from .balance import balance_ue_prices, perron_root, update_beams, update_powers
from .forms import keep_precoder, keep_proof, prepare, proved_bound, store_precoder
from .newton import newton_direction
from .vectors import copy, dot, extremes, fill, normalise
from .workspace import Workspace

_MAX_NEWTON_STEPS = 80
_MAX_BALANCE_ROUNDS = 40
_MAX_BACKTRACKS = 12


@kernel
def find_active_aps(space: Workspace) -> int:
    """List the APs that serve someone. Idle ones get the price 0, and the others' prices move off the boundary."""
    aps, count, total = len(space.ap_prices), 0, 0.0
    fill(space.loads, 0.0)
    for ue in range(len(space.sizes)):
        for a in range(space.sizes[ue]):
            space.loads[space.members[ue, a]] = 1.0
    for m in range(aps):
        if space.loads[m]:
            space.active[count], space.slots[m] = m, count
            count += 1
            total += space.ap_prices[m]
    for m in range(aps):
        space.ap_prices[m] = (space.ap_prices[m] + 0.02 * total / count + 1e-12) * space.loads[m]
    normalise(space.ap_prices, 0.0)
    return count


@kernel
def settle_ue_prices(space: Workspace, tolerance: float, cutoff: float, upper: float) -> tuple[float, bool]:
    """Balance λ for the current q. Returns the improved upper bound, and whether the solve should go on."""
    for remaining in range(_MAX_BALANCE_ROUNDS, 0, -1):
        if not update_beams(space):
            return upper, False
        least, greatest = extremes(space.target_ratios)
        if 1 / least < upper:
            upper = 1 / least
            copy(space.ap_prices, space.proof_ap_prices)
            copy(space.ue_prices, space.proof_ue_prices)
            keep_proof(space)
        if upper <= cutoff or not 0 < least <= greatest < np.inf:
            return upper, False
        if greatest - least <= tolerance * least or remaining == 1:
            break
        spread = min(greatest / least - 1, 1.0)
        balance_ue_prices(space, max(0.1 * tolerance, 0.01 * spread * spread))
    return upper, True


@kernel
def step_slacks(space: Workspace, count: int, barrier: float, reach: float) -> float:
    """Move z by Δz = μ/q − z − (z/q)Δq at most `reach` of the way to 0. Returns the longest such step for q."""
    price_length = slack_length = 1.0
    for m in range(count):
        price, slack = space.ap_prices[space.active[m]], space.slacks[m]
        change = (barrier - slack * space.step[m]) / price - slack
        space.unit_step[m] = change
        if change < 0:
            slack_length = min(slack_length, -reach * slack / change)
        if space.step[m] < 0:
            price_length = min(price_length, -reach * price / space.step[m])
    for m in range(count):
        space.slacks[m] += slack_length * space.unit_step[m]
    return price_length


@kernel
def move_prices(space: Workspace, count: int, length: float) -> float:
    """q ← q + length·Δq from the last prices, with λ predicted to first order. Returns Σ log(q′/q)."""
    log_change = 0.0
    for m in range(count):
        ap = space.active[m]
        space.ap_prices[ap] = space.last_ap_prices[ap] + length * space.step[m]
        log_change += math.log(space.ap_prices[ap] / space.last_ap_prices[ap])
    normalise(space.ap_prices, 0.0)
    for k in range(len(space.ue_prices)):
        predicted = space.last_ue_prices[k] + length * dot(space.sensitivity[k, :count], space.step)
        space.ue_prices[k] = min(max(predicted, 0.03 * space.last_ue_prices[k]), 30 * space.last_ue_prices[k])
    normalise(space.ue_prices, 0.0)
    return log_change


@kernel
def choose_barrier(space: Workspace, count: int, tolerance: float, first: bool) -> float:
    """μ, a tenth of the present gap, or less near the end. The first step also starts the slacks z."""
    busiest, complementarity = extremes(space.loads)[1], 0.0
    overload = max(busiest - 1, tolerance)
    for m in range(count):
        if first:
            space.slacks[m] = busiest - space.loads[space.active[m]] + 0.1 * overload
        complementarity += space.ap_prices[space.active[m]] * space.slacks[m]
    gap = min(complementarity, overload)
    return max(min(max(2 * overload, 0.003), 0.1) * gap, 0.02 * tolerance) / count


@kernel
def optimise_prices(space: Workspace, tolerance: float, cutoff: float, enough: float) -> tuple[float, float]:
    """Bounds (lower, upper) on the best min_k SINR_k/γ_k of the pairing, starting from the workspace's prices.

    Returns when they meet, when upper ≤ cutoff or when lower ≥ enough. The precoder that reaches the lower bound is
    in `best_precoder`. The upper one takes no account of rounding: `proved_bound` does, from the prices kept for it.
    """
    count = find_active_aps(space)
    lower, upper = 0.0, np.inf
    root = scale = barrier = slope = length = log_change = 0.0
    steps = backtracks = 0
    while steps < _MAX_NEWTON_STEPS:
        # λ need only be as exact as q is. Errors in λ reach the merit squared.
        gap = 1 - lower / upper
        upper, going = settle_ue_prices(space, max(0.3 * tolerance, 0.01 * gap * gap), cutoff, upper)
        if not going:
            break
        achieved = update_powers(space)
        if achieved > lower:
            lower = achieved
            keep_precoder(space)
        if upper <= lower * (1 + tolerance) or lower >= enough:
            break
        rise = (perron_root(space) - root) * scale + barrier * log_change
        if steps and backtracks < _MAX_BACKTRACKS and rise < 1e-4 * length * slope - 1e-13 * root * scale:
            length *= 0.4
            backtracks += 1
        else:
            root, scale = perron_root(space), dot(space.powers, space.ue_prices)
            barrier = choose_barrier(space, count, tolerance, steps == 0)
            slope = newton_direction(space, count, barrier)
            length = step_slacks(space, count, barrier, 1 - min(max(1 - lower / upper, 0.001), 0.03))
            copy(space.ap_prices, space.last_ap_prices)
            copy(space.ue_prices, space.last_ue_prices)
            steps, backtracks = steps + 1, 0
        log_change = move_prices(space, count, length)
    return lower, upper


@kernel
def load_set(space: Workspace, pairing: Bools, ue: int) -> None:
    size = 0
    for ap in range(len(space.ap_prices)):
        if pairing[ap, ue]:
            space.members[ue, size] = ap
            size += 1
    space.sizes[ue] = size


@kernel
def load_pairing(space: Workspace, pairing: Bools) -> None:
    for ue in range(len(space.sizes)):
        load_set(space, pairing, ue)


@kernel
def store_pairing(space: Workspace, pairing: Bools) -> None:
    for ue in range(len(space.sizes)):
        for ap in range(len(space.ap_prices)):
            pairing[ap, ue] = False
        for a in range(space.sizes[ue]):
            pairing[space.members[ue, a], ue] = True


@entry_kernel
def solve_pairing(
    arrays: Workspace, pairing: Bools, tolerance: float, precoder: Complexes
) -> tuple[float, float, float]:
    """`optimise_prices` for an (M, K) pairing: its two estimates, and then the upper bound that is proved.

    The precoder is written to the (D, A, K) array, if there is one.
    """
    space = pinned(arrays)
    prepare(space)
    load_pairing(space, pairing)
    lower, upper = optimise_prices(space, tolerance, 0.0, np.inf)
    if lower > 0:
        store_precoder(space, precoder)
    return lower, upper, proved_bound(space) if upper < np.inf else np.inf
