"""The search for the positions of new APs: some choices from a grid, and then moves of one AP at a time.

Every layout is judged by a solve, on the same draws of the fading, with one pairing held through them.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ..base.arrays import Floats
from ..base.errors import InputError
from ..base.stopping import Stop
from ..formulation.problem import Problem
from ..formulation.solution import Solution
from ..network.nodes import AccessPoint, next_id
from ..network.scenario import Scenario
from ..precoding import best_precoder
from ..solving.following import follow
from ..solving.warmup import group_for, warm_up
from .spots import Spots

# The scenario's own set of draws is 0, and the fresh one is 1. Neither may have a say in the layout.
_DRAW = 2
_TOLERANCE = 1e-3
# Where the loss grows as distance⁴, an exponent of ½ adds up squared distances, and larger ones favour the worst UE.
_EXPONENTS = (0.5, 1.0, 0.25)
_STARTS = 12
# In cells of the grid. The rounds with the longer steps also try to move each AP to other spots altogether.
_STEPS = (2, 1, 1, 0.5, 0.5, 0.25, 0.25, 0.125)
_JUMPS = 3
_DIRECTIONS = 5
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def with_aps_at(scenario: Scenario, positions: Floats) -> Scenario:
    new = (AccessPoint(id, x, y) for id, (x, y) in enumerate(positions.tolist(), next_id(scenario.aps)))
    return scenario.replace(aps=(*scenario.aps, *new))


@dataclass(frozen=True, eq=False)
class Trial:
    positions: Floats  # (N, 2) of the new APs
    problem: Problem
    solution: Solution


@dataclass
class LayoutSearch:
    scenario: Scenario  # its `hold` is the number of draws to judge by
    count: int
    budget: int
    grid: int
    stop: Stop
    _best: Trial = field(init=False)

    def run(self) -> Iterator[tuple[Trial, float]]:
        """The best so far and the share of the work done, after each piece of it. There is one even after a stop."""
        spots, turns = Spots.of(self.scenario, self.count, self.grid), _STARTS + len(_STEPS) * self.count
        for turn, _ in enumerate(self._turns(spots), 1):
            yield self._best, turn / turns
            if self.stop.requested:
                return

    def _turns(self, spots: Spots) -> Iterator[None]:
        yield from self._starts(spots)
        for round_, step in enumerate(_STEPS):
            for ap in range(self.count):
                if step >= 1:
                    self._jump(ap, spots)
                self._nudge(ap, step, (round_ + 1) * _GOLDEN_ANGLE)
                yield
            self._offer(self._paired(self._best))

    def _starts(self, spots: Spots) -> Iterator[None]:
        random, seen, refusal = np.random.default_rng(self.scenario.seed), set(), None
        needs = np.array([ue.weight for ue in self.scenario.ues])
        for start in range(_STARTS):
            anywhere = random.choice(len(spots.positions), self.count, replace=False)
            choice = spots.settled(anywhere, needs, _EXPONENTS[start % len(_EXPONENTS)])
            if choice.tobytes() not in seen:
                seen.add(choice.tobytes())
                try:
                    self._offer(self._paired(self._trial(spots.positions[choice])))
                except InputError as error:
                    refusal = error
            if hasattr(self, "_best"):
                yield
        if refusal and not hasattr(self, "_best"):
            raise refusal

    def _jump(self, ap: int, spots: Spots) -> None:
        """Try the spots that most help the UEs with the highest prices."""
        best = self._best
        prices = best.solution.ue_prices
        if prices is None:
            return
        snrs = best.problem.amplitudes**2 * best.problem.rules.allowed
        others = np.delete(snrs, len(self.scenario.aps) + ap, axis=0).sum(axis=0)
        costs = spots.costs(ap, others, prices * snrs.sum(axis=0), 1.0)
        apart, spot = 1.5 * self._cell, best.positions[ap]
        for _ in range(_JUMPS):
            costs[(np.abs(spots.positions - spot) < apart).all(axis=1)] = np.inf
            spot = spots.positions[costs.argmin()]
            if trial := self._moved(ap, spot, None):
                self._offer(self._paired(trial))

    def _nudge(self, ap: int, step: float, angle: float) -> None:
        """Try a step in several directions with the links as they are, and let the best of these choose its links."""
        best, angles = self._best, angle + 2 * np.pi * np.arange(_DIRECTIONS) / _DIRECTIONS
        places = best.positions[ap] + step * self._cell * np.stack([np.cos(angles), np.sin(angles)], axis=1)
        trials = list(filter(None, (self._moved(ap, place, best.solution) for place in places)))
        if trials:
            self._offer(self._paired(max(trials, key=lambda trial: trial.solution.sinr)))

    @property
    def _cell(self) -> Floats:
        return np.array(self.scenario.extent) / self.grid

    def _moved(self, ap: int, place: Floats, near: Solution | None) -> Trial | None:
        """None after a stop, and where the move leaves no legal pairing, as when a UE then hears no AP."""
        positions = self._best.positions.copy()
        positions[ap] = np.clip(place.round(2), 0, self.scenario.extent)
        try:
            return None if self.stop.requested else self._trial(positions, near)
        except InputError:
            return None

    def _trial(self, positions: Floats, near: Solution | None = None) -> Trial:
        """With the links of `near` if they are still legal, and else with the strongest."""
        problem = Problem.of_draws(with_aps_at(self.scenario, positions), _DRAW).within(self.budget)
        warm_up(group_for(problem))
        near = near if near and problem.rules.admits(near.pairing) else None
        pairing = near.pairing if near else problem.strongest_links(problem.rules.even_sizes)
        return Trial(positions, problem, best_precoder(problem, pairing, self.stop, _TOLERANCE, near=near))

    def _paired(self, trial: Trial) -> Trial:
        return Trial(trial.positions, trial.problem, follow(trial.problem, trial.solution, self.stop))

    def _offer(self, trial: Trial) -> None:
        if not hasattr(self, "_best") or trial.solution.sinr > self._best.solution.sinr:
            self._best = trial
