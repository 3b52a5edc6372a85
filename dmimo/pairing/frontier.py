"""The open nodes of one proof, worked through on several threads with the same result on any number.

Nodes are dealt into a fixed number of stacks. In a round every stack does a fixed number of nodes at the same targets,
and stacks meet only between rounds. Threads only decide when a stack runs, so they cannot change what it finds.
"""

import queue
from concurrent.futures import ThreadPoolExecutor
from typing import Self

import numpy as np

from ..base.arrays import Bools, Floats
from ..base.stopping import Stop
from ..compiler.lanes import LANES
from ..formulation.problem import Problem
from ..precoding.forms import new_workspace
from ..precoding.kernels.wide.arrays import scratch_size
from ..precoding.kernels.workspace import Workspace
from .forms import new_listing
from .kernels.listing import Listing, link_rules
from .kernels.search import Notes, new_notes, search_nodes
from .kernels.stack import Stack, new_stack

_STACKS = 32
_FIRST_CAPACITY = 32
# A search has its threads' workspaces and at most two frontiers, which together stay well under 1 GB.
_WORKSPACE_BYTES = 300e6
_FRONTIER_BYTES = 150e6

_Scratch = tuple[Workspace, Listing, Notes]


class Workers:
    """Threads, and a set of scratch arrays for each. Both are made only when a search grows enough to need them."""

    def __init__(self, problem: Problem, threads: int, stop: Stop) -> None:
        self.problem, self.stop = problem, stop
        aps, ues = problem.aps, problem.ues
        scratch_bytes = 80 * aps * (aps + ues) + ues * aps * aps // 8 + 2**22
        scratch_bytes += 0 if problem.is_plain else scratch_size(problem.gains_by_draw.shape, aps)
        self.threads = max(1, min(threads, _STACKS, int(_WORKSPACE_BYTES // scratch_bytes)))
        self._idle: queue.SimpleQueue[_Scratch] = queue.SimpleQueue()
        self._pool: ThreadPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, *error: object) -> None:
        if kind is not None:
            self.stop.flag[0] = 1
        if self._pool is not None:
            self._pool.shutdown(cancel_futures=True)

    def run(self, stacks: list[Stack], targets: Floats, quota: int) -> list[tuple[int, Bools | None]]:
        """For each stack, the nodes done and the pairing found."""
        if self.threads == 1 or len(stacks) == 1:
            return [self._run_stack(stack, targets, quota) for stack in stacks]
        self._pool = self._pool or ThreadPoolExecutor(self.threads, "dmimo-search")
        return list(self._pool.map(lambda stack: self._run_stack(stack, targets, quota), stacks))

    def _run_stack(self, stack: Stack, targets: Floats, quota: int) -> tuple[int, Bools | None]:
        if self.stop.flag[0]:
            return 0, None
        try:
            space, listing, notes = self._idle.get_nowait()
        except queue.Empty:
            aps, ues = self.problem.aps, self.problem.ues
            space = new_workspace(self.problem, np.empty(ues), self.stop.flag, aps)
            listing, notes = new_listing(self.problem, exact=True), new_notes(aps, ues)
        space.targets[:] = targets
        nodes, found = search_nodes(space, listing, notes, stack, quota)
        pairing = notes.found.copy() if found else None
        self._idle.put((space, listing, notes))
        return nodes, pairing


class Frontier:
    def __init__(self, problem: Problem, prices: Floats) -> None:
        """The root: every legal pairing. `prices` is q followed by λ."""
        self.problem = problem
        self.nodes = 0
        root, caps = self._new_stack(), problem.rules.caps
        root.links[0] = link_rules(problem.rules)
        high = problem.rules.max_sizes
        # A link never hurts, but a cap may leave no room for it.
        low = high if high.sum() <= problem.rules.most_links and not caps else problem.rules.min_sizes
        root.is_on[0] = caps.built if caps else []
        root.sizes[0], root.prices[0], root.depth[0] = (low, high), prices, 1
        self._stacks = [root]
        # A quota is a count, not a time, to keep the result repeatable. This one is a few milliseconds of work.
        self.round_nodes = max(1, 1_000_000 // _node_cost(problem))
        self._max_stacks = max(1, min(_STACKS, int(_FRONTIER_BYTES / 16 // _size(root))))

    @property
    def is_empty(self) -> bool:
        return not any(stack.depth[0] for stack in self._stacks)

    @property
    def is_too_large(self) -> bool:
        return sum(map(_size, self._stacks)) > _FRONTIER_BYTES

    def advance(self, workers: Workers, targets: Floats) -> list[Bools]:
        """Do one round, and return the pairings that reached the targets."""
        self._stacks = [_with_room(stack) for stack in self._stacks]
        # Rounds start short and narrow, so that a small proof pays for neither threads nor waiting.
        self._deal(min(self._max_stacks, 1 + self.nodes // self.round_nodes))
        quota = min(max(self.round_nodes, self.nodes // (8 * _STACKS)), 6 * self.round_nodes)
        results = workers.run([stack for stack in self._stacks if stack.depth[0]], targets, quota)
        self.nodes += sum(nodes for nodes, _ in results)
        return [pairing for _, pairing in results if pairing is not None]

    def _new_stack(self) -> Stack:
        return new_stack(self.problem.aps, self.problem.ues, _FIRST_CAPACITY, self.problem.rules.caps is not None)

    def _deal(self, stacks: int) -> None:
        """Each idle stack takes the oldest node, which is likely the largest, of the deepest stack."""
        while len(self._stacks) < stacks:
            self._stacks.append(self._new_stack())
        depths = [int(stack.depth[0]) for stack in self._stacks]
        for index, idle in enumerate(self._stacks):
            depth = max(depths)
            if depths[index] == 0 and depth > 1:
                deepest = depths.index(depth)
                for source, target in zip(self._stacks[deepest].node_arrays, idle.node_arrays, strict=True):
                    target[0] = source[0]
                    source[: depth - 1] = source[1:depth]
                depths[deepest] = self._stacks[deepest].depth[0] = depth - 1
                depths[index] = idle.depth[0] = 1


def _node_cost(problem: Problem) -> int:
    if problem.is_plain:
        return problem.ues * (min(2**problem.aps, 2**16) // 2 + 6 * problem.aps**2)
    return 40 * problem.ues * problem.gains_by_draw[0].size * -(-problem.draws // LANES)


def _size(stack: Stack) -> int:
    return sum(array.nbytes for array in stack)


def _with_room(stack: Stack) -> Stack:
    if stack.depth[0] < len(stack.sizes) - _FIRST_CAPACITY // 4:
        return stack
    return Stack(stack.depth, *(np.concatenate([array, array[: len(array) // 2]]) for array in stack.node_arrays))
