"""How PRICED leaves a local optimum: a random change to the sets or to the UEs' urgencies, and a link to do without."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Bools, Complexes, Floats, Ints
from ...compiler.decorators import kernel
from ...precoding.kernels.optimise import load_set, store_pairing
from ...precoding.kernels.workspace import Workspace
from .listing import BARRED, FORCED, FREE, Listing
from .menus import Menus

_MOST_BANS = 2


class Walk(NamedTuple):
    rules: NDArray[np.int8]  # (K, M) the listing's rules between trials
    strengths: Floats  # (M, K) by which links are ranked
    worths: Floats  # (M, K) of the links that a cap may remove
    best: Bools  # (M, K) the best pairing so far
    precoder: Complexes  # (D, A, K) its precoder
    current: Bools  # (M, K) the pairing that trials start from
    prices: Floats  # (M + K,) its q and λ
    unshaken: Bools  # (M, K) what a UE goes back to if a shake leaves it no legal set
    values: Floats  # (2,) the multiples of the targets that the best and the current one reach
    bans: Ints  # (_MOST_BANS, 2) the UE and AP of each link that this trial does without, or −1
    state: NDArray[np.uint64]  # (1,) of the random numbers


def new_walk(listing: Listing, strengths: Floats, precoder_shape: tuple[int, ...]) -> Walk:
    aps, ues = strengths.shape
    return Walk(
        rules=listing.rules.copy(),
        strengths=np.array(strengths, order="C"),
        worths=np.empty((aps, ues)),
        best=np.zeros((aps, ues), bool),
        precoder=np.zeros(precoder_shape, complex),
        current=np.zeros((aps, ues), bool),
        prices=np.concatenate([np.full(aps, 1 / aps), np.full(ues, 1 / ues)]),
        unshaken=np.zeros((aps, ues), bool),
        values=np.ones(2),
        bans=np.full((_MOST_BANS, 2), -1, np.int64),
        state=np.zeros(1, np.uint64),
    )


@kernel
def uniform(walk: Walk) -> float:
    """On [0, 1), from Knuth's 64-bit linear congruential generator."""
    walk.state[0] = walk.state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return (walk.state[0] >> np.uint64(11)) / 2.0**53


@kernel
def one_of(walk: Walk, count: int) -> int:
    return int(count * uniform(walk))


@kernel
def exchange_sets(space: Workspace, first: int, second: int) -> None:
    for a in range(max(space.sizes[first], space.sizes[second])):
        space.members[first, a], space.members[second, a] = space.members[second, a], space.members[first, a]
    space.sizes[first], space.sizes[second] = space.sizes[second], space.sizes[first]


@kernel
def choose_neighbour(space: Workspace, walk: Walk, ue: int) -> int:
    """Of three other UEs, the one whose gains are most like this one's."""
    ues, neighbour, closest = len(space.sizes), ue, -1.0
    for _ in range(3):
        other, shared, whole = (ue + 1 + one_of(walk, ues - 1)) % ues, 0.0, 1e-300
        for ap in range(len(space.ap_prices)):
            shared += walk.strengths[ap, ue] * walk.strengths[ap, other]
            whole += walk.strengths[ap, other] * walk.strengths[ap, other]
        if shared * shared / whole > closest:
            neighbour, closest = other, shared * shared / whole
    return neighbour


@kernel
def ban_link(space: Workspace, listing: Listing, walk: Walk, ban: int) -> None:
    """Take a link from a UE, and keep it away for this trial. A UE left with none gets another at random."""
    aps, ue = len(space.ap_prices), one_of(walk, len(space.sizes))
    place, last = one_of(walk, space.sizes[ue]), space.sizes[ue] - 1
    ap = space.members[ue, place]
    if listing.rules[ue, ap] == FREE:
        listing.rules[ue, ap], walk.bans[ban, 0], walk.bans[ban, 1] = BARRED, ue, ap
        space.members[ue, place] = space.members[ue, last] if last else (ap + 1 + one_of(walk, aps - 1)) % aps
        space.sizes[ue] = max(last, 1)


@kernel
def lift_bans(listing: Listing, walk: Walk, ue: int) -> None:
    for ban in range(len(walk.bans)):
        if walk.bans[ban, 0] == ue:
            listing.rules[ue, walk.bans[ban, 1]], walk.bans[ban, 0] = FREE, -1


@kernel
def is_legal(space: Workspace, listing: Listing, ue: int) -> bool:
    """Whether the UE's set has all its forced APs, none that is barred, and one that it hears."""
    missing, hears = 0, False
    for ap in range(len(space.ap_prices)):
        missing += listing.rules[ue, ap] == FORCED
    for a in range(space.sizes[ue]):
        ap = space.members[ue, a]
        if listing.rules[ue, ap] == BARRED:
            return False
        missing -= listing.rules[ue, ap] == FORCED
        hears |= listing.audible[ue, ap]
    return hears and not missing


@kernel
def shake(space: Workspace, listing: Listing, menus: Menus, walk: Walk) -> None:
    """Two UEs exchange sets, or all start anew from one AP each, or their urgencies vary. Then links are banned."""
    aps, ues, kind = len(space.ap_prices), len(space.sizes), uniform(walk)
    store_pairing(space, walk.unshaken)
    if kind < 0.4:
        ue = one_of(walk, ues)
        exchange_sets(space, ue, choose_neighbour(space, walk, ue))
    elif kind < 0.65:
        for ue in range(ues):
            space.sizes[ue], space.members[ue, 0] = 1, one_of(walk, aps)
    spread = 8 * uniform(walk) if 0.4 <= kind < 0.8 else 0.0
    for ue in range(ues):
        menus.urgency[ue] = math.exp(spread * (uniform(walk) - 0.5))
    for ban in range(1 + one_of(walk, _MOST_BANS)):
        ban_link(space, listing, walk, ban)
    for ue in range(ues):
        if not is_legal(space, listing, ue):
            lift_bans(listing, walk, ue)
            load_set(space, walk.unshaken, ue)
