"""The open nodes of a depth-first search. A node is a size range and link rules per UE, with prices to start from."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...base.arrays import Bools, Floats, Ints
from ...compiler.decorators import kernel
from ...precoding.kernels.vectors import copy
from ...precoding.kernels.workspace import Workspace
from .listing import BARRED, CHOSEN, FORCED, Listing


class Stack(NamedTuple):
    depth: Ints  # (1,)
    links: NDArray[np.int8]  # (capacity, K, M) the rule, plus CHOSEN
    sizes: Ints  # (capacity, 2, K) low and high
    prices: Floats  # (capacity, M + K) q and λ
    is_on: Bools  # (capacity, M), or no columns without caps

    @property
    def node_arrays(self) -> list[np.ndarray]:
        return [self.links, self.sizes, self.prices, self.is_on]


def new_stack(aps: int, ues: int, capacity: int, is_capped: bool) -> Stack:
    return Stack(
        depth=np.zeros(1, np.int64),
        links=np.empty((capacity, ues, aps), np.int8),
        sizes=np.empty((capacity, 2, ues), np.int64),
        prices=np.empty((capacity, aps + ues)),
        is_on=np.empty((capacity, aps * is_capped), bool),
    )


@kernel
def push_node(space: Workspace, listing: Listing, stack: Stack) -> None:
    top, aps = stack.depth[0], len(space.ap_prices)
    stack.depth[0] += 1
    for ue in range(len(space.sizes)):
        links = stack.links[top, ue]
        for ap in range(aps):
            links[ap] = listing.rules[ue, ap]
        for a in range(space.sizes[ue]):
            links[space.members[ue, a]] |= CHOSEN
        stack.sizes[top, 0, ue], stack.sizes[top, 1, ue] = listing.low[ue], listing.high[ue]
    copy(space.ap_prices, stack.prices[top])
    copy(space.ue_prices, stack.prices[top, aps:])
    copy(listing.is_on, stack.is_on[top])


@kernel
def pop_node(space: Workspace, listing: Listing, stack: Stack) -> None:
    stack.depth[0] -= 1
    top, aps = stack.depth[0], len(space.ap_prices)
    for ue in range(len(space.sizes)):
        size, links = 0, stack.links[top, ue]
        for ap in range(aps):
            listing.rules[ue, ap] = links[ap] & ~CHOSEN
            space.members[ue, size] = ap
            size += links[ap] >= CHOSEN
        space.sizes[ue] = size
        listing.low[ue], listing.high[ue] = stack.sizes[top, 0, ue], stack.sizes[top, 1, ue]
    copy(stack.prices[top, :aps], space.ap_prices)
    copy(stack.prices[top, aps:], space.ue_prices)
    copy(stack.is_on[top], listing.is_on)


@kernel
def branch_on_link(space: Workspace, listing: Listing, stack: Stack, ue: int, ap: int) -> None:
    size = space.sizes[ue]
    # An empty set makes the node choose again.
    listing.rules[ue, ap], space.sizes[ue] = BARRED, 0
    push_node(space, listing, stack)
    listing.rules[ue, ap], space.sizes[ue] = FORCED, size
    push_node(space, listing, stack)
