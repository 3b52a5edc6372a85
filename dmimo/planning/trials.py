"""Trials of a design: the same nodes and walls, under shadowing and fading that nobody can know beforehand."""

from collections.abc import Iterator
from concurrent.futures import CancelledError
from dataclasses import dataclass
from functools import cached_property

from ..base.arrays import Bools
from ..base.errors import InputError, checked_integer
from ..base.limits import MAX_TRIALS, MIN_TRIALS
from ..base.stopping import Stop
from ..formulation.problem import Problem
from ..formulation.solution import Solution
from ..network.scenario import Scenario
from ..pairing import SCHEMES
from ..pairing.sizes import Size
from ..precoding import best_precoder
from .fresh import fresh_draws
from .searching import brief_search, refutes, solve_until_decided
from .shared import has_candidates, is_drawn, random_parts

PROMISE = "19 of 20"
# The trials do not depend on the scenario's own seed, so neither does a plan.
_FIRST_SEED = 3_000_000_000
_QUICK_WORK = 50  # links × work, up to which hundreds of whole solves take seconds
_ROUGH, _FINE = 0.05, 1e-3


def allowed_misses(trials: int) -> int:
    """So that a new trial is met with a chance of 19 in 20.

    Among n + 1 alike trials, the new one is as likely to have any rank. So a budget that is enough for the k easiest
    of n is enough for it with a chance of at least k/(n + 1). Under 19 trials, not even k = n gives that.
    """
    return max((trials + 1) // 20 - 1, 0)


def judged_problem(scenario: Scenario) -> Problem:
    """A held pairing is judged on draws that it was not chosen for. One for an instant is judged on that instant."""
    return Problem.of_draws(scenario, 1, fresh_draws(scenario)) if scenario.hold > 1 else Problem.of(scenario)


@dataclass(frozen=True)
class Method:
    """How many trials there are, and how each gets its pairing."""

    trials: int
    algorithm: str
    is_brief: bool = False  # a brief search stands in for OPT or PRICED
    pairing: Bools | None = None  # kept in every trial

    @classmethod
    def of(cls, scenario: Scenario, algorithm: str | None, trials: int | None) -> "Method":
        if not is_drawn(scenario):
            raise InputError("An imported channel has no other draws to try. Trials need the model, or mean gains.")
        size = Size.of(scenario)
        is_quick = size.links * size.work <= _QUICK_WORK
        algorithm = SCHEMES.add([algorithm or ("opt" if is_quick else "priced")])[0]
        if trials is None:
            trials = 200 if is_quick else 60
        return cls(
            checked_integer("The number of trials", trials, MIN_TRIALS, MAX_TRIALS),
            algorithm,
            is_brief=algorithm in ("opt", "priced") and not is_quick,
        )

    def described(self, scenario: Scenario) -> str:
        first = f"Each trial has fresh {random_parts(scenario)}"
        if self.pairing is not None:
            return f"{first}, and the same pairing."
        chooser = "a brief search" if self.is_brief else SCHEMES[self.algorithm].label
        chosen = "the APs in use and the pairing" if has_candidates(scenario) else ""
        use = ". That is then held through other fading" if scenario.hold > 1 else ", for that instant alone"
        return f"{first}, and {chooser} chooses {chosen or 'the pairing'} anew{use}."


class Trial:
    """Its methods raise `CancelledError` after a stop, since an unfinished solve says nothing."""

    def __init__(self, scenario: Scenario, number: int, method: Method, stop: Stop, threads: int | None = 1) -> None:
        self.scenario = scenario.replace(seed=_FIRST_SEED + number)
        self._method, self._stop, self._threads = method, stop, threads

    def reaches(self, budget: int, level: float) -> bool:
        """A pairing that falls short on the draws that it was chosen for is not tried on others."""
        if self._needs_no_choice(budget):
            return self._checked(self._held(self._judge.rules.allowed, level)).sinr >= level
        judged = (self._judged(one, level) for one in self._pairings(budget, level) if one.sinr >= level)
        met = any(solution.sinr >= level for solution in judged)
        self._check_stop()
        return met

    def outcome(self, budget: int, level: float) -> Solution:
        """The last pairing found, as it is judged. If that misses the level, the earlier ones get their turn."""
        if self._method.pairing is not None:
            return self._checked(self._held(self._method.pairing))
        if self._needs_no_choice(budget):
            return self._checked(self._held(self._judge.rules.allowed))
        *earlier, last = self._pairings(budget, None)
        best = self._judged(last)
        while earlier and best.sinr < level <= earlier[-1].sinr:
            best = max(best, self._judged(earlier.pop()), key=lambda solution: solution.sinr)
        return self._checked(best)

    @cached_property
    def _own(self) -> Problem:
        return Problem.of(self.scenario)

    @cached_property
    def _judge(self) -> Problem:
        return judged_problem(self.scenario) if self.scenario.hold > 1 else self._own

    def _needs_no_choice(self, budget: int) -> bool:
        scheme = SCHEMES[self._method.algorithm]
        return not scheme.on_request and self._own.within(budget, scheme.per_ue).rules.admits_full_sharing

    def _pairings(self, budget: int, level: float | None) -> Iterator[Solution]:
        if self._method.is_brief:
            yield from brief_search(self._own, budget, self._stop)
        else:
            enough = level if self.scenario.hold == 1 else None  # a held pairing needs all the margin it can get
            algorithm = self._method.algorithm
            yield solve_until_decided(self._own, budget, algorithm, enough, self._stop, threads=self._threads)

    def _judged(self, chosen: Solution, level: float | None = None) -> Solution:
        return self._held(chosen.pairing, level, chosen) if self.scenario.hold > 1 else chosen

    def _held(self, pairing: Bools, level: float | None = None, near: Solution | None = None) -> Solution:
        """A rough precoder will do where it shows on which side of the level the pairing is."""
        if level is not None:
            near = best_precoder(self._judge, pairing, self._stop, _ROUGH, near=near)
            if near.sinr >= level or refutes(near, level):
                return near
        return best_precoder(self._judge, pairing, self._stop, _FINE, near=near)

    def _checked(self, solution: Solution) -> Solution:
        self._check_stop()
        return solution

    def _check_stop(self) -> None:
        if self._stop.requested:
            raise CancelledError
