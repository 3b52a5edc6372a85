"""The one way in which a scheme is run. No answer leaves here unchecked."""

from collections.abc import Iterator, Sequence

from ..base.errors import InputError
from ..formulation.problem import Problem
from ..formulation.solution import Solution, check_measurement
from .request import Request
from .scheme import Scheme


def run_scheme(scheme: Scheme, problem: Problem, budget: int, request: Request) -> Solution:
    """Raises `InputError` if the rules leave this scheme no pairing, or if its answer breaks one."""
    asked = problem.within(budget, scheme.per_ue)
    return _checked(scheme, asked, scheme.run(asked, request))


def run_at_budgets(
    scheme: Scheme, problem: Problem, budgets: Sequence[int], request: Request
) -> Iterator[tuple[int, Solution]]:
    """For a scheme that passes through every budget in one run."""
    assert scheme.run_at_budgets is not None
    for budget, answer in scheme.run_at_budgets(problem, budgets, request):
        yield budget, _checked(scheme, problem.within(budget, scheme.per_ue), answer)


def _checked(scheme: Scheme, problem: Problem, answer: Solution) -> Solution:
    try:
        problem.rules.checked_pairing(answer.pairing)
        check_measurement(problem, answer)
        if not scheme.exact and (answer.status == "optimal" or answer.upper_bound is not None):
            raise InputError("It claims a proof, which only an exact scheme can give.")
    except InputError as error:
        raise InputError(f"{scheme.label} gave an answer that is not legal. {error}") from None
    return answer
