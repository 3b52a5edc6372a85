"""The solves behind the design page. Each runs as a job, and publishes what it has as it goes."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from dmimo.base.arrays import Bools
from dmimo.base.stopping import Stop
from dmimo.figures.colours import HAND
from dmimo.figures.rate_data import curve_budgets
from dmimo.formulation.problem import Problem
from dmimo.formulation.solution import Progress, Solution
from dmimo.network.scenario import Scenario
from dmimo.pairing import SCHEMES
from dmimo.pairing.request import PausedSearches
from dmimo.pairing.sizes import Size
from dmimo.planning.fresh import fresh_rate
from dmimo.precoding import best_precoder
from dmimo.solving.comparison import Outcome, compare, compare_budgets, prompt_schemes

from ..runtime.jobs import Job
from ..runtime.priority import Courtesy, curve_turn
from ..runtime.readiness import solver_is_ready

SEARCH_SECONDS = 10.0
_CURVE_POINT_SECONDS = 1.0
_VERIFY_SECONDS = 120.0
# Up to this many links, a solve takes milliseconds, and the curve can have a point at every budget.
SMALL_NETWORK = 49
# Up to this many, OPT's proof often takes less time than the other schemes, so it is tried first if it is on the map.
# PRICED can then end as soon as it has found that pairing.
_PROOF_FIRST_NETWORK, _PROOF_FIRST_SECONDS = 100, 0.3


@dataclass(frozen=True)
class Results:
    """The schemes at one budget, as far as they have come."""

    solutions: Mapping[str, Solution] = field(default_factory=dict)
    errors: Mapping[str, str] = field(default_factory=dict)
    seconds: Mapping[str, float] = field(default_factory=dict)  # that each finished scheme took
    waiting: tuple[str, ...] = ()  # the first of them is running
    fraction: float | None = None  # of the running scheme's work
    paused: PausedSearches = field(default_factory=dict)  # for Keep searching. Only the running job touches it

    def with_solution(self, name: str, solution: Solution) -> "Results":
        return replace(self, solutions={**self.solutions, name: solution})

    def unfinished(self, names: Sequence[str]) -> list[str]:
        """Those that more time would help."""
        finished = {*self.errors, *(name for name, found in self.solutions.items() if found.status != "stopped")}
        return [name for name in names if name not in finished]


def is_small_problem(problem: Problem) -> bool:
    return problem.is_plain and problem.aps * problem.ues <= SMALL_NETWORK


def solve_schemes(
    problem: Problem, budget: int, names: Sequence[str], shown: str | None, seconds: float | None, job: Job
) -> None:
    """The prompt schemes run together, and then the others one by one. `seconds` limits each exact search."""
    prompt = [*prompt_schemes(Size.of(problem)), *(name for name in names if SCHEMES[name].effort == 0)]
    ordered = sorted(names, key=lambda name: (name not in prompt, SCHEMES[name].effort))
    groups = [[name for name in ordered if name in prompt], *([name] for name in ordered if name not in prompt)]
    pairs = problem.aps * problem.ues
    is_small = is_small_problem(problem)
    threads = 1 if is_small else job.threads
    # On one thread, other work on the server does not count.
    clock = time.thread_time if threads == 1 else time.perf_counter
    courtesy = Courtesy(job.cancel)

    def report(name: str, progress: Progress) -> None:
        results = job.value.with_solution(name, progress.best) if progress.best else job.value
        job.publish(replace(results, fraction=progress.fraction))
        courtesy.pause()

    def run(group: list[str], limit: float | None, paused: PausedSearches) -> None:
        if not group or not solver_is_ready(job.cancel, problem):
            return
        began, best = clock(), job.value.solutions.get("opt")
        for outcome in compare(
            problem,
            budget,
            group,
            time_limit=limit if any(SCHEMES[name].exact for name in group) else None,
            threads=threads,
            cancel=job.cancel,
            progress=report,
            start=list(job.value.solutions.values()),
            paused=paused,
            optimum=best.pairing if best and best.status == "optimal" else None,
        ):
            job.publish(_with_outcome(job.value, outcome, clock() - began))
            began = clock()

    if shown == "opt" and "opt" in groups[0] and seconds and pairs <= _PROOF_FIRST_NETWORK:
        job.publish(replace(job.value, waiting=("opt", *(name for name in ordered if name != "opt")), fraction=None))
        run(["opt"], min(seconds, _PROOF_FIRST_SECONDS), {})
    job.publish(replace(job.value, waiting=tuple(job.value.unfinished(ordered)), fraction=None))
    for group in groups:
        run(job.value.unfinished(group), seconds, job.value.paused)


def _with_outcome(results: Results, outcome: Outcome, seconds: float) -> Results:
    name, solution = outcome.algorithm, outcome.solution
    results = replace(results, waiting=tuple(other for other in results.waiting if other != name), fraction=None)
    if solution is None or solution.status != "stopped":
        results = replace(results, seconds={**results.seconds, name: seconds})
    if solution is None:
        return replace(results, errors={**results.errors, name: outcome.error})
    # What a rule holds when it is stopped halfway is not that rule's answer.
    is_answer = SCHEMES[name].exact or solution.status != "stopped"
    return results.with_solution(name, solution) if is_answer else results


def solve_hand(problem: Problem, pairing: Bools, job: Job) -> None:
    if solver_is_ready(job.cancel, problem):
        with Stop(cancel=job.cancel) as stop:
            job.publish(Results({HAND: best_precoder(problem, pairing, stop)}))


def verify(problem: Problem, pairing: Bools, job: Job) -> None:
    with Stop(_VERIFY_SECONDS, job.cancel) as stop:
        solution = best_precoder(problem, pairing, stop, engine="conic")
        job.publish(None if stop.requested else solution)


def solve_fresh(scenario: Scenario, solution: Solution, job: Job) -> None:
    with Stop(cancel=job.cancel) as stop:
        job.publish(fresh_rate(scenario, solution, stop))


def solve_curve(problem: Problem, most: int, names: Sequence[str], job: Job) -> None:
    """Multiples of K first. A small network then gets the budgets between them."""
    coarse = curve_budgets(problem.ues, problem.rules.min_budget, most)
    between = [budget for budget in range(problem.rules.min_budget, most) if budget not in coarse]
    seconds = _CURVE_POINT_SECONDS if any(SCHEMES[name].exact for name in names) else None
    passes = [(coarse, names)]
    if problem.aps * problem.ues <= SMALL_NETWORK:
        passes.append((between, [name for name in names if not SCHEMES[name].per_ue]))
    for budgets, schemes in passes:
        outcomes = compare_budgets(problem, budgets, schemes, time_limit=seconds, threads=1, cancel=job.cancel)
        while solver_is_ready(job.cancel, problem):
            with curve_turn(job.cancel) as is_wanted:
                outcome = next(outcomes, None) if is_wanted else None
            if outcome is None or job.cancel.is_set():
                break
            job.publish((*job.value, outcome))
