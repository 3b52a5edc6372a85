"""What every scheme is given besides the problem."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..base.arrays import Bools
from ..base.stopping import Stop
from ..formulation.problem import Problem
from ..formulation.solution import Progress, Solution, as_heuristic
from ..precoding import PRECODER_TOLERANCE, best_precoder
from .scheme import Scheme

SEARCH_TOLERANCE = 1e-4
# An exact search that is stopped stays here, by its problem's key, and goes on when that problem is asked again.
PausedSearches = dict[bytes, Any]


@dataclass(frozen=True)
class Request:
    stop: Stop
    seed: int = 0
    tolerance: float = SEARCH_TOLERANCE
    engine: str = "dual"
    threads: int = 1
    progress: Callable[[Progress], None] | None = None
    start: tuple[Solution, ...] = ()  # earlier solutions of the same network
    rivals: tuple[Scheme, ...] = ()  # an exact scheme runs these for more starts, quickest first
    paused: PausedSearches | None = None
    optimum: Bools | None = None  # a pairing that is proved best. A local search that comes upon it has no more to find

    def precode(self, problem: Problem, pairing: Bools, near: Solution | None = None) -> Solution:
        tolerance = min(PRECODER_TOLERANCE, self.tolerance / 10)
        return best_precoder(problem, pairing, self.stop, tolerance, self.engine, near)

    def precode_rule(self, problem: Problem, pairing: Bools, near: Solution | None = None) -> Solution:
        """The answer of a scheme that chose this pairing by a rule."""
        solution = self.precode(problem, pairing, near)
        return as_heuristic(solution, stopped=solution.status == "stopped" and self.stop.requested)

    def report(self, progress: Progress) -> None:
        if self.progress is not None:
            self.progress(progress)
