"""Why no budget gives a wanted rate, and what would. All that is said here comes from a solve."""

import math
from collections.abc import Callable, Iterable
from concurrent.futures import CancelledError
from dataclasses import dataclass, replace

import numpy as np

from ..base.arrays import Bools
from ..base.errors import InputError
from ..base.stopping import Stop
from ..base.units import format_rate
from ..formulation.problem import Problem
from ..formulation.solution import Solution
from ..network.scenario import Scenario
from . import remedies
from .remedies import Remedy
from .searching import most_links, needed_level
from .shared import common_rate, with_more_power

_FAR_MORE_POWER = 100
# Where noise is the limit, that power raises the SINR as many times. Under this, something else has taken over.
_SATURATED = 10


@dataclass(frozen=True)
class Shortage:
    """Why a rate is out of reach. It prints in plain words.

    Attributes:
        cause: "interference", "power", "estimation", "caps", "mapping" where no SINR gives the rate, or "scheme" where
            another pairing does.
        reason: A sentence that names the cause, with the figure that shows it.
        remedies: Changes of which each alone reaches the rate. Each has a `kind`, a `label` and `applied_to(scenario)`.
        in_vain: The largest changes of the other kinds that were tried, none of which reaches it.
        is_whole: False if the search for remedies was cut short.
    """

    cause: str
    reason: str
    remedies: tuple[Remedy, ...] = ()
    in_vain: tuple[Remedy, ...] = ()
    is_whole: bool = False

    @property
    def advice(self) -> str:
        sentences = []
        if self.remedies:
            sentences.append(f"Solves confirm that it is reached with {_either(self.remedies)}.")
        if self.in_vain:
            sentences.append(f"It was not reached with {_either(self.in_vain)}.")
        return " ".join(sentences)

    def __str__(self) -> str:
        cut = "" if self.is_whole else "The search for remedies was cut short."
        return " ".join(filter(None, [self.reason, self.advice, cut]))


def find_shortage(
    scenario: Scenario,
    wanted_bps: float,
    best: Bools,
    stop: Stop,
    problem_of: Callable[[Scenario], Problem] = Problem.of,
    confirms: Callable[[Remedy], bool] = lambda _: True,
    progress: Callable[[Shortage], None] = lambda _: None,
) -> Shortage | None:
    """For a scenario in which no budget is enough, and the `best` pairing found. None after an early stop.

    A remedy has to reach the rate on `problem_of` the changed scenario, and then to pass `confirms`.
    """
    probe, found = _Probe(scenario, wanted_bps, best, stop, problem_of), None
    try:
        found = Shortage(*probe.cause())
        ladders = remedies.ladders(scenario, found.cause, lambda changed: probe.solved(changed).solution)
        for ladder in [remedies.powers(), *ladders] if probe.power_may_do else ladders:
            progress(found)
            tried, works = _climb(ladder, lambda step: probe.reaches(step) and confirms(step))
            if stop.requested:
                return found
            if tried and works:
                found = replace(found, remedies=(*found.remedies, tried))
            elif tried:
                found = replace(found, in_vain=(*found.in_vain, tried))
    except CancelledError:
        return found
    return replace(found, is_whole=True)


def _climb(ladder: Iterable[Remedy], works: Callable[[Remedy], bool]) -> tuple[Remedy | None, bool]:
    """The first step that works, or else the last that could be tried."""
    tried = None
    try:
        for step in ladder:
            if works(step):
                return step, True
            tried = step
    except InputError:  # the next step is past a limit
        pass
    return tried, False


def _either(changes: tuple[Remedy, ...]) -> str:
    return ", or with ".join(change.label for change in changes)


@dataclass(frozen=True)
class _Outcome:
    solution: Solution
    margin: float  # its SINR over the one that is needed
    result: str  # what follows "it"


@dataclass
class _Probe:
    """Solves changed networks with as many links as they may have."""

    scenario: Scenario
    wanted_bps: float
    best: Bools
    stop: Stop
    problem_of: Callable[[Scenario], Problem]

    def __post_init__(self) -> None:
        self._last: tuple[Scenario, _Outcome] | None = None
        self.power_may_do = False

    def cause(self) -> tuple[str, str]:
        scenario, problem = self.scenario, self.problem_of(self.scenario)
        if math.isinf(needed_level(scenario, problem, self.wanted_bps)):
            return "mapping", "A UE's rate would be past the top of the rate mapping, at any SINR."
        if (now := self.solved(scenario)).margin >= 1:
            return "scheme", f"The cause is the choice of links: with another pairing it {now.result}."
        if problem.rules.caps and (free := self.solved(remedies.without_caps(scenario))).margin >= 1:
            return "caps", f"The cause is the caps: without them it {free.result}."
        louder = self._measured(scenario, _far_louder(problem))
        if louder.margin >= 1:
            self.power_may_do = True
            return "power", f"The cause is power: with a hundred times as much it {louder.result}."
        sure, ideal, given = now, louder, "a hundred times the power"
        if problem.error is not None:
            knowing = scenario.replace(radio=replace(scenario.radio, pilots=None))
            known = replace(self.problem_of(knowing), error=None, derived={})  # an imported error has no pilots
            sure, ideal = self._measured(knowing, known), self._measured(knowing, _far_louder(known))
            given += " and a perfectly known channel"
        if ideal.margin < min(1, _SATURATED * sure.margin):
            return "interference", f"The cause is interference: even with {given} it {ideal.result}."
        # With both relieved the rate comes nearer. Power is to blame only while more of it still pays in full.
        if problem.error is None or louder.margin >= _SATURATED * now.margin:
            return "power", f"The cause is power, and a hundred times as much is still too little: it {louder.result}."
        return "estimation", (
            f"The cause is the estimation of the channel: with a hundred times the power it {louder.result}, and "
            + (
                f"with a perfectly known channel it {sure.result}."
                if sure.margin >= 1
                else f"with a perfectly known channel too it {ideal.result}."
            )
        )

    def reaches(self, remedy: Remedy) -> bool:
        return self.solved(remedy.applied_to(self.scenario)).margin >= 1

    def solved(self, changed: Scenario) -> _Outcome:
        if self._last is None or self._last[0] != changed:
            self._last = changed, self._measured(changed, self.problem_of(changed))
        return self._last[1]

    def _measured(self, changed: Scenario, problem: Problem) -> _Outcome:
        solution = most_links(problem, self.stop, self.best)
        if self.stop.requested:
            raise CancelledError
        result = f"gives {format_rate(common_rate(changed, solution))}"
        if solution.shortfall_db:
            result = f"misses the guaranteed rates by {solution.shortfall_db:.1f} dB"
        return _Outcome(solution, solution.sinr / needed_level(changed, problem, self.wanted_bps), result)


def _far_louder(problem: Problem) -> Problem:
    return with_more_power(problem, np.full(problem.aps, float(_FAR_MORE_POWER)))
