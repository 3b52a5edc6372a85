"""Several schemes and budgets on one network, with the work that they can share done once."""

import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TypedDict, Unpack

from ..base.arrays import Bools
from ..base.blas_threads import one_blas_thread
from ..base.errors import InputError
from ..base.stopping import Stop
from ..formulation.problem import Network, Problem
from ..formulation.solution import Progress, Solution
from ..pairing import SCHEMES, default_schemes, rivals_of
from ..pairing.registry import Algorithm
from ..pairing.request import SEARCH_TOLERANCE, PausedSearches, Request
from ..pairing.running import run_at_budgets, run_scheme
from ..pairing.scheme import Scheme
from ..pairing.sizes import Size
from .solve import checked_request


@dataclass(frozen=True)
class Outcome:
    algorithm: str
    budget: int
    solution: Solution | None
    error: str = ""  # why the scheme cannot run at this budget
    seconds: float = 0.0


class Options(TypedDict, total=False):
    """As in `solve`. The time limit holds for each solve, and `progress` is also told the scheme's name."""

    seed: int | None
    time_limit: float | None
    engine: str
    threads: int | None
    cancel: threading.Event | None
    progress: Callable[[str, Progress], None] | None
    start: Iterable[Solution]
    paused: PausedSearches
    optimum: Bools | None  # OPT's proved pairing, in a comparison at one budget


def prompt_schemes(size: Size) -> list[str]:
    """The schemes that run by default at this size."""
    return [scheme.name for scheme in default_schemes(size)]


def compare(
    network: Network, budget: int, algorithms: Iterable[Algorithm] | None = None, **options: Unpack[Options]
) -> Iterator[Outcome]:
    """The schemes at one budget, quickest first. The exact ones start from the others, so they are never behind."""
    return compare_budgets(network, [budget], algorithms, **options)


def compare_budgets(
    network: Network, budgets: Iterable[int], algorithms: Iterable[Algorithm] | None = None, **options: Unpack[Options]
) -> Iterator[Outcome]:
    """Scheme by scheme, quickest first, each at every budget. Bad input raises at once; a cancel ends it early."""
    problem = Problem.of(network)
    checked = list(dict.fromkeys(problem.rules.checked_budget(budget) for budget in budgets))
    schemes = default_schemes(Size.of(problem)) if algorithms is None else SCHEMES.resolve(algorithms)
    comparison = _Comparison(problem, options)
    return comparison.run(sorted(schemes, key=lambda scheme: scheme.effort), checked)


class _Comparison:
    def __init__(self, problem: Problem, options: Options) -> None:
        self.problem, self.options = problem, options
        self.request = checked_request(
            problem,
            options.get("seed"),
            options.get("time_limit"),
            SEARCH_TOLERANCE,
            options.get("engine", "dual"),
            options.get("threads"),
            options.get("cancel"),
            None,
            options.get("start", ()),
        )
        self.solved: dict[tuple[str, int], Solution] = {}

    def run(self, schemes: list[Scheme], budgets: list[int]) -> Iterator[Outcome]:
        for scheme in schemes if budgets else []:
            outcomes = (
                self._in_one_run(scheme, budgets)
                if scheme.run_at_budgets
                else map(partial(self._solve, scheme), budgets)
            )
            for outcome in outcomes:
                if outcome.solution is not None:
                    self.solved[scheme.name, outcome.budget] = outcome.solution
                yield outcome
                if self.request.stop.cancel is not None and self.request.stop.cancel.is_set():
                    return

    def _request(self, scheme: Scheme) -> Request:
        progress = self.options.get("progress")
        return replace(
            self.request,
            stop=Stop(self.options.get("time_limit"), self.options.get("cancel")),
            progress=partial(progress, scheme.name) if progress else None,
            paused=self.options.get("paused"),
            optimum=self.options.get("optimum"),
        )

    def _solve(self, scheme: Scheme, budget: int) -> Outcome:
        began, ues = time.perf_counter(), self.problem.ues
        request = self._request(scheme)
        if scheme.exact:
            fitting = [solution for (_, links), solution in self.solved.items() if links <= budget]
            rivals = rivals_of(scheme, Size.of(self.problem))
            untried = tuple(rival for rival in rivals if (rival.name, budget) not in self.solved)
            request = replace(request, start=(*request.start, *fitting), rivals=untried)
        for (name, links), solution in self.solved.items():
            if scheme.per_ue and name == scheme.name and links // ues == budget // ues and solution.status != "stopped":
                return Outcome(name, budget, solution)
        try:
            with request.stop, one_blas_thread(self.problem.gain.size):
                solution = run_scheme(scheme, self.problem, budget, request)
        except InputError as error:
            return Outcome(scheme.name, budget, None, str(error))
        return Outcome(scheme.name, budget, solution, seconds=time.perf_counter() - began)

    def _in_one_run(self, scheme: Scheme, budgets: Sequence[int]) -> Iterator[Outcome]:
        """Each outcome's time is that of the run up to its budget, which is what it would take alone."""
        request, waiting = self._request(scheme), list(budgets)
        seconds, began = 0.0, time.perf_counter()
        try:
            with request.stop, one_blas_thread(self.problem.gain.size):
                for budget, solution in run_at_budgets(scheme, self.problem, budgets, request):
                    seconds += time.perf_counter() - began
                    waiting.remove(budget)
                    yield Outcome(scheme.name, budget, solution, seconds=seconds)
                    began = time.perf_counter()
        except InputError as error:
            yield from (Outcome(scheme.name, budget, None, str(error)) for budget in waiting)
