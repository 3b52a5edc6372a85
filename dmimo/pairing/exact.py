"""The exact search: the best pairing that the rules admit, with a proved bound whenever it is stopped.

A pass asks whether any pairing reaches one level, its aim. A pairing found raises the best; a pass that ends proves its
aim to be a bound. The last pass aims a tolerance above the best. Earlier ones aim higher, and cost far less.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..base.arrays import Bools
from ..base.stopping import Stop
from ..formulation.problem import Problem
from ..formulation.solution import Progress, Solution, with_bound
from ..precoding import best_precoder
from .frontier import Frontier, Workers
from .request import Request

# Each pass should cost this many times the last. The passes before the last then add about a third to its time.
_GROWTH = 4.0
_REPORT_SECONDS = 0.05
# With this many coefficients, the last digits of the bound from full sharing would take most of its time.
_LARGE_CHANNEL, _ROUGH_TOLERANCE = 100_000, 0.03


@dataclass
class _Pass:
    frontier: Frontier
    aim: float  # it only rises, so a node that was refuted stays refuted
    max_nodes: float


class ExactSearch:
    """All its state is here, so that after a stop it goes on from there, once it is given a new `request`."""

    def __init__(self, problem: Problem, first: Solution, request: Request) -> None:
        self.problem, self.request = problem, request
        self.best = first
        self.bound = problem.ceiling()
        self.nodes = 0
        self.note = ""
        self.on_change: Callable[[], None] = self._report
        self._margin = 0.9 * request.tolerance
        self._prices = np.concatenate([np.full(problem.aps, 1 / problem.aps), np.full(problem.ues, 1 / problem.ues)])
        self._proof: _Pass | None = None  # the last pass
        self._earlier: _Pass | None = None  # the one before it that is under way
        self._step: float | None = None  # from the bound down to the next aim, in log SINR
        self._last_nodes = 0
        self._reported = -math.inf

    @property
    def is_over(self) -> bool:
        return self.bound <= self._last_aim or self.request.stop.requested or bool(self.note)

    @property
    def _last_aim(self) -> float:
        return self.best.sinr * (1 + self._margin)

    def result(self) -> Solution:
        note = self.note or ("" if self.request.stop.requested else "Rounding kept the bounds from meeting.")
        return with_bound(self.problem, self.best, self.bound, self.request.tolerance, note)

    def offer(self, solution: Solution) -> None:
        if solution.sinr > self.best.sinr:
            self.best = solution
            self.on_change()

    def limit(self, bound: float) -> None:
        if bound < self.bound:
            self.bound = bound
            self.on_change()

    def bound_by_full_sharing(self, stop: Stop) -> None:
        """No pairing beats all links together, and their prices are a good start for the root."""
        problem, request = self.problem, replace(self.request, stop=stop)
        if problem.is_plain or problem.gain.size < _LARGE_CHANNEL:
            full = request.precode(problem, problem.rules.allowed)
        else:
            full = best_precoder(problem, problem.rules.allowed, stop, _ROUGH_TOLERANCE)
        if full.upper_bound is not None:
            self.limit(full.upper_bound)
        if full.ap_prices is not None and full.ue_prices is not None:
            self._prices = np.concatenate([0.99 * full.ap_prices + 0.01 / self.problem.aps, full.ue_prices])

    def prove(self, workers: Workers, max_nodes: float = math.inf) -> None:
        """Work on the last pass, from where it was left."""
        self._proof = self._proof or _Pass(self._root(), 0.0, max_nodes)
        self._proof.max_nodes = max_nodes
        self._run_pass(workers, self._proof)

    def close_gap(self, workers: Workers) -> None:
        """Passes at falling aims, each chosen from the last two to cost `_GROWTH` times more, and then the last."""
        while not self.is_over:
            gap = math.log(self.bound / self.best.sinr)
            step = self._step = 0.2 * gap if self._step is None else self._step
            if gap <= 1.5 * step or step < self._margin:
                self.prove(workers)
                return
            if self._earlier is None:
                frontier = self._root()
                patience = 8 * _GROWTH * max(self._last_nodes, frontier.round_nodes)
                self._earlier = _Pass(frontier, self.bound * math.exp(-step), patience)
            frontier = self._earlier.frontier
            if self._run_pass(workers, self._earlier):
                growth = frontier.nodes / max(self._last_nodes, frontier.round_nodes / _GROWTH)
                self._step = step * min(math.log(_GROWTH) / math.log(max(growth, 1.01)), 1.5)
                self._last_nodes = frontier.nodes
            elif self.is_over:
                return
            else:
                self._step, self._last_nodes = step / 2, 2 * max(self._last_nodes, frontier.round_nodes)
            self._earlier = None

    def _root(self) -> Frontier:
        return Frontier(self.problem, self._prices)

    def _run_pass(self, workers: Workers, current: _Pass) -> bool:
        """True if the pass ended."""
        frontier = current.frontier
        while not self.is_over and frontier.nodes < current.max_nodes:
            current.aim, before = max(current.aim, self._last_aim), frontier.nodes
            found = frontier.advance(workers, self.problem.demands.targets(current.aim))
            self.nodes += frontier.nodes - before
            if self.request.stop.requested:
                break
            if found:
                current.aim = self._take(found, current.aim)
            elif frontier.is_empty:
                self.limit(current.aim)
                return True
            if frontier.is_too_large:
                self.note = "The search reached its memory limit."
            if current.aim >= self.bound:
                return True
            self._report()
        return False

    def _take(self, found: list[Bools], aim: float) -> float:
        """Solve the pairings that reached the aim, and return the next aim."""
        before = self.best.sinr
        for pairing in filter(self.problem.rules.admits, found):
            self.offer(self.request.precode(self.problem, pairing))
        if self._last_aim <= aim * (1 + self._margin / 2) and not self.request.stop.requested:
            # A pairing too close to the aim to call: step past it. If that costs the tolerance, the status says so.
            if self.best.sinr == before and aim <= self._last_aim:
                self._margin *= 1.05 if self._margin < self.request.tolerance else 2
            elif aim > self._last_aim:
                aim *= 1 + max(self._margin, 1e-2)
        return max(aim, self._last_aim)

    def _report(self) -> None:
        if self.request.progress is not None and time.monotonic() - self._reported > _REPORT_SECONDS:
            self.request.report(Progress(best=with_bound(self.problem, self.best, self.bound, self.request.tolerance)))
            self._reported = time.monotonic()


def bound_history(problem: Problem, budget: int) -> list[tuple[int, float, float]]:
    """(nodes, best SINR, upper bound) at each change, in a search from each UE's strongest AP."""
    problem, request = problem.within(budget), Request(Stop())
    first = request.precode(problem, problem.strongest_links(problem.rules.min_sizes))
    search = ExactSearch(problem, first, request)
    search.bound_by_full_sharing(request.stop)
    history = [(0, first.sinr, search.bound)]
    search.on_change = lambda: history.append((search.nodes, search.best.sinr, max(search.bound, search.best.sinr)))
    with Workers(problem, 1, request.stop) as workers:
        search.close_gap(workers)
    return history
