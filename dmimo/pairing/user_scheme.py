"""A user's function `choose(channel, budget)` as a scheme: it picks the links, and they get the best precoder."""

from dataclasses import dataclass

from ..base.errors import InputError
from ..formulation.problem import Problem
from ..formulation.solution import Solution
from .request import Request
from .scheme import Scheme
from .user_code import Code, reported_as

_COLOURS = ("#8888FF", "#446655", "#669955")


@dataclass(frozen=True)
class UserRun:
    name: str
    code: Code | None  # None for a scheme that a file names, and that is not loaded

    def __call__(self, problem: Problem, request: Request) -> Solution:
        if self.code is None:
            raise InputError(not_loaded(self.name))
        channel = problem.known._for_one_watt(problem.power)
        with reported_as(self.name):
            answer = self.code.function()(channel, problem.rules.budget)
        try:
            if answer is None:
                raise InputError("It returned None. Return an (M, K) pairing.")
            pairing = problem.rules.checked_pairing(answer)
        except InputError as error:
            raise InputError(f"{self.name} gave an answer that is not legal. {error}") from None
        return request.precode_rule(problem, pairing)


def user_scheme(name: str, code: Code | None, place: int = 0) -> Scheme:
    """It can be pickled for a worker. `place` counts the users' schemes before it, and picks its colour."""
    summary = not_loaded(name) if code is None else f"The links that {name} chooses, with the best precoder for them."
    return Scheme(name, name, summary, _COLOURS[place % len(_COLOURS)], UserRun(name, code), effort=3, on_request=True)


def is_users(scheme: Scheme) -> bool:
    return isinstance(scheme.run, UserRun)


def is_loaded(scheme: Scheme) -> bool:
    return not isinstance(scheme.run, UserRun) or scheme.run.code is not None


def source_digest(scheme: Scheme) -> str:
    """It changes with the code of a user's scheme. It is empty for the built-in ones, and for one not loaded."""
    if not isinstance(scheme.run, UserRun) or scheme.run.code is None:
        return ""
    with reported_as(f"Loading {scheme.name}"):
        return scheme.run.code.digest


def not_loaded(name: str) -> str:
    return f"The scheme {name} is not loaded. Name its function on the command line, as in mine.py:{name}."
