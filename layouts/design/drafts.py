"""What a map shows while a node moves, where solving every scheme would not fit in a frame.

A draft depends on the path of the drag. So no solve at rest starts from one, and no panel or export is given one.
"""

import math
import time
from collections.abc import Mapping
from dataclasses import dataclass

from dmimo.base.errors import InputError
from dmimo.base.stopping import Stop
from dmimo.formulation.problem import Problem
from dmimo.formulation.solution import Solution, as_heuristic, matched_solution
from dmimo.pairing import SCHEMES
from dmimo.pairing.sizes import Size
from dmimo.precoding import best_precoder
from dmimo.solving.comparison import compare
from dmimo.solving.following import follow

from ..runtime.jobs import Job
from ..runtime.readiness import solver_is_ready

# Work that took no longer than this is done again in each frame.
FRAME_SECONDS = 0.06
# The search for a better pairing gets the first time, and more on a larger network, up to the second.
_LEAST_SECONDS, _MOST_SECONDS, _SECONDS_PER_PAIR = 0.02, 0.06, 1e-5

SEARCHED, KEPT = "best found so far", "earlier links, new precoder"


@dataclass(frozen=True)
class Draft:
    scheme: str
    budget: int
    solution: Solution
    seconds: float = math.inf  # that the scheme took, if this is its own answer
    verdict: str = ""  # SEARCHED or KEPT, if it is not


Drafts = Mapping[bool, Draft]  # of the first map under False, and of the second under True


def first_draft(problem: Problem, scheme: str, budget: int) -> Draft | None:
    """What to start from if a node moves before the scheme has an answer. It is never shown."""
    try:
        asked = problem.within(budget, SCHEMES[scheme].per_ue)
        pairing = asked.strongest_links(asked.rules.even_sizes)
    except InputError:
        return None
    is_of_use = _searches(scheme) or not SCHEMES[scheme].effort
    return Draft(scheme, budget, matched_solution(problem, pairing)) if is_of_use else None


def solve_drafts(problem: Problem, earlier: Drafts, job: Job) -> None:
    for beside, last in earlier.items():
        if solver_is_ready(job.cancel, problem):
            draft = _own_answer(problem, last, job) or _stand_in(problem, last, job, share=1 / len(earlier))
            if draft and not job.cancel.is_set():
                job.publish({**job.value, beside: draft})


def _own_answer(problem: Problem, last: Draft, job: Job) -> Draft | None:
    """A scheme that was quick is run again, and an exact one then has its proof."""
    scheme = SCHEMES[last.scheme]
    if last.seconds > FRAME_SECONDS and scheme.effort:
        return None
    began, limit = time.thread_time(), 2 * FRAME_SECONDS if scheme.exact else None
    start = [last.solution]
    (outcome,) = compare(
        problem, last.budget, [last.scheme], time_limit=limit, threads=1, cancel=job.cancel, start=start
    )
    if outcome.solution is None or outcome.solution.status == "stopped":
        return None
    return Draft(last.scheme, last.budget, outcome.solution, time.thread_time() - began)


def _searches(scheme: str) -> bool:
    """A search in its place would flatter a rule, which seeks no optimum."""
    return SCHEMES[scheme].exact or scheme == "priced"


def _stand_in(problem: Problem, last: Draft, job: Job, share: float) -> Draft | None:
    scheme, size = SCHEMES[last.scheme], Size.of(problem)
    with Stop(cancel=job.cancel) as stop:
        if not _searches(last.scheme):
            if not scheme.effort or not problem.rules.admits(last.solution.pairing):
                return None
            kept = best_precoder(problem, last.solution.pairing, stop, near=last.solution)
            return Draft(last.scheme, last.budget, as_heuristic(kept), verdict=KEPT)
        seconds = share * min(_LEAST_SECONDS + _SECONDS_PER_PAIR * size.links * size.work, _MOST_SECONDS)
        found = follow(problem.within(last.budget, scheme.per_ue), last.solution, stop, seconds)
        return Draft(last.scheme, last.budget, found, verdict=SEARCHED)
