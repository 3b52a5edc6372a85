"""A plan that holds: the link budget that gives a wanted rate in 19 of 20 trials."""

import bisect
import math
import threading
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ..base.arrays import Bools
from ..base.limits import MIN_TRIALS
from ..base.stopping import Stop
from ..base.units import counted, format_rate
from ..formulation.problem import Problem
from ..network.scenario import Scenario, checked_wanted_rate
from ..pairing import SCHEMES
from ..solving.solve import check_controls, checked_threads, started_clock
from .remedies import Remedy
from .searching import budget_range, needed_level
from .shared import caps_prefix, common_rate, ends_in_full_sharing, problem_of, wanted_in_words
from .shortage import Shortage, find_shortage
from .trials import PROMISE, Method, Trial, allowed_misses, judged_problem

_ADVICE_SECONDS = 120.0


@dataclass(frozen=True)
class ReliablePlan:
    """The answer of `reliable_budget`. It prints in plain words.

    Attributes:
        budget: The smallest budget found that gives the rate in 19 of 20 trials, or the largest if none does.
        algorithm: The scheme that the plan is for.
        wanted_bps: The rate that was asked for.
        reachable: False if even the largest budget falls short too often, or if fewer than 20 trials were finished.
        trials: The number of trials that were finished.
        met: In how many of them the budget was enough.
        sure_bps: If the rate is out of reach, the rate that the largest budget does give in 19 of 20 trials.
        shortage: If the rate is out of reach, its `cause` and the `remedies` that the same trials have confirmed.
    """

    budget: int
    algorithm: str
    wanted_bps: float
    reachable: bool
    trials: int
    met: int
    sure_bps: float | None = None
    shortage: Shortage | None = None
    goal: str = field(default="", repr=False)  # the wanted rate, in words
    utmost: str = field(default="", repr=False)  # the largest budget, in words
    method: str = field(default="", repr=False)

    def applied_to(self, scenario: Scenario) -> Scenario:
        """The scenario with this budget, and with the scheme and the rate that it was planned for."""
        return scenario.replace(budget=self.budget, algorithm=self.algorithm, wanted_bps=self.wanted_bps)

    @property
    def verdict(self) -> str:
        if self.trials < MIN_TRIALS:
            return f"It was stopped after {counted(self.trials, 'trial')}, and a plan takes at least {MIN_TRIALS}."
        if self.reachable:
            links = f"{counted(self.budget, 'link')} {'reaches' if self.budget == 1 else 'reach'}"
            return f"{links} {self.goal} in {PROMISE} trials."
        sure = f" In {PROMISE} it gives {format_rate(self.sure_bps)}." if self.sure_bps else ""
        often = f"only {self.met}" if self.met else "none"
        return f"{self.utmost} reaches {self.goal} in {often} of {self.trials} trials.{sure}"

    @property
    def basis(self) -> str:
        return (f"That was enough in {self.met} of {self.trials} trials. " if self.reachable else "") + self.method

    def __str__(self) -> str:
        return " ".join(filter(None, [self.verdict, self.basis, str(self.shortage or "")]))


def reliable_budget(
    scenario: Scenario,
    rate_bps: float,
    algorithm: str | None = None,
    *,
    trials: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    cancel: threading.Event | None = None,
    progress: Callable[[ReliablePlan], None] | None = None,
) -> ReliablePlan:
    """Find the fewest links with which every UE gets a wanted rate in 19 of 20 trials.

    A trial keeps the nodes and the walls, draws new shadowing and fading, and chooses a pairing within the budget.
    A held pairing is then judged on fading that it was not chosen for. The scenario's own seed plays no part.

    Args:
        scenario: The network.
        rate_bps: The rate that each UE needs, times its weight. A guaranteed UE needs its own rate instead.
        algorithm: A scheme's name. If left out, it is "opt" for a small network, such as 7×7 in the paper's model, and
            "priced" beyond. Beyond that size a brief search stands in for both, so the budget errs on the safe side.
        trials: How many to run. If left out, 200 for a small network and 60 beyond.
        time_limit: Seconds for all the work. The plan then rests on the trials so far.
        threads: As for `solve`.
        cancel: An event that stops the work as the time limit does.
        progress: Called with the plan so far, after each trial and as remedies are found.

    Returns:
        A plan with the `budget`, which was enough in `met` of its `trials`. If no budget is enough that often,
        `reachable` is false, and `shortage` has the `cause` and the confirmed `remedies`.

    Raises:
        InputError: If the channel is measured, if an argument has the wrong type or is outside its range, or if
            `solve` refuses the scenario.

    Example:
        >>> import dmimo
        >>> plan = dmimo.reliable_budget(dmimo.Scenario.random(aps=4, ues=3, seed=1), 200e3, trials=40)
        >>> print(plan.verdict)
        4 links reach 200 kbit/s in 19 of 20 trials.
    """
    problem, wanted = problem_of(scenario), checked_wanted_rate(rate_bps)
    method = Method.of(scenario, algorithm, trials)
    check_controls(cancel, progress)
    threads, report = checked_threads(threads), progress or (lambda _: None)
    with started_clock(problem, time_limit, cancel, "dual") as stop:
        study = _Study(scenario, problem, wanted, method, stop, threads)
        with suppress(CancelledError):
            while not study.is_settled:
                study.run_next()
                report(study.plan)
        plan = study.plan
        if plan.sure_bps is None or stop.requested:
            return plan
        with Stop(min(stop.seconds_left, _ADVICE_SECONDS), cancel) as stop:
            shortage = study.shortage(stop, lambda so_far: report(replace(plan, shortage=so_far)))
        return replace(plan, shortage=shortage)


class _Failure(NamedTuple):
    """A trial that no budget meets, at its best."""

    sinr: float
    number: int
    rate_bps: float
    pairing: Bools


class _Study:
    """Only the hardest trials decide the plan. So a trial that is met at the budget so far takes one solve."""

    def __init__(
        self, scenario: Scenario, problem: Problem, wanted_bps: float, method: Method, stop: Stop, threads: int
    ) -> None:
        self.scenario, self.problem, self.wanted_bps = scenario, problem, wanted_bps
        self.method, self.stop, self.threads = method, stop, threads
        self.level = needed_level(scenario, problem, wanted_bps)
        self.budgets = budget_range(problem, SCHEMES[method.algorithm].per_ue)
        self.needs: list[float] = []  # sorted: a budget that is enough for each trial, the least one for the hardest
        self.failures: list[_Failure] = []  # the worst first

    @property
    def is_settled(self) -> bool:
        is_hopeless = len(self.failures) > allowed_misses(self.method.trials)
        return len(self.needs) >= (MIN_TRIALS if is_hopeless else self.method.trials)

    def run_next(self) -> None:
        number, budgets, misses = len(self.needs), self.budgets, allowed_misses(self.method.trials)
        trial = Trial(self.scenario, number, self.method, self.stop, self.threads)
        so_far = self.needs[-1 - misses] if number > misses else budgets[0]
        if so_far < budgets[-1] and trial.reaches(int(so_far), self.level):
            bisect.insort(self.needs, so_far)
        elif trial.reaches(budgets[-1], self.level):
            bisect.insort(
                self.needs, self._least(trial, range(int(min(so_far, budgets[-1])), budgets.stop, budgets.step))
            )
        else:
            best = trial.outcome(budgets[-1], self.level)
            bisect.insort(self.failures, _Failure(best.sinr, number, common_rate(self.scenario, best), best.pairing))
            self.needs.append(math.inf)

    def _least(self, trial: Trial, budgets: range) -> int:
        """The last budget is enough, and the first is not. Small budgets solve fastest, so the steps double."""
        failed, enough, step = 0, len(budgets) - 1, 1
        while enough - failed > 1:
            middle = min(failed + step, (failed + enough) // 2)
            if trial.reaches(budgets[middle], self.level):
                enough = middle
            else:
                failed, step = middle, 2 * step
        return budgets[enough]

    @property
    def plan(self) -> ReliablePlan:
        trials, most = len(self.needs), self.budgets[-1]
        misses, is_enough_trials = allowed_misses(trials), trials >= MIN_TRIALS
        needed = self.needs[-1 - misses] if is_enough_trials else math.inf
        budget = int(min(needed, most))
        is_full = ends_in_full_sharing(self.problem, self.method.algorithm)
        return ReliablePlan(
            budget,
            self.method.algorithm,
            self.wanted_bps,
            reachable=needed <= most,
            trials=trials,
            met=bisect.bisect_right(self.needs, budget),
            sure_bps=self.failures[misses].rate_bps if is_enough_trials and needed > most else None,
            goal=wanted_in_words(self.scenario, self.wanted_bps),
            utmost="Even full sharing"
            if is_full
            else f"{caps_prefix(self.problem)}even the largest budget".capitalize(),
            method=self.method.described(self.scenario),
        )

    def shortage(self, stop: Stop, progress: Callable[[Shortage], None]) -> Shortage | None:
        """The cause is that of the trial that sets the sure rate. A remedy must pass the test that the plan failed."""
        hardest = [failure.number for failure in self.failures]
        sets_rate = self.failures[allowed_misses(len(self.needs))]
        telling = Trial(self.scenario, sets_rate.number, self.method, stop).scenario
        order = list(dict.fromkeys([*hardest, *range(self.method.trials)]))

        def confirms(remedy: Remedy) -> bool:
            changed = remedy.applied_to(self.scenario)
            problem, method = Problem.of(changed), Method.of(changed, self.method.algorithm, self.method.trials)
            level = needed_level(changed, problem, self.wanted_bps)
            most, missed = budget_range(problem, SCHEMES[method.algorithm].per_ue)[-1], 0
            for number in tuple(order):
                if not Trial(changed, number, method, stop, self.threads).reaches(most, level):
                    order.insert(0, order.pop(order.index(number)))  # it is the likeliest to fail the next step too
                    if (missed := missed + 1) > allowed_misses(method.trials):
                        return False
            return True

        return find_shortage(telling, self.wanted_bps, sets_rate.pairing, stop, judged_problem, confirms, progress)
