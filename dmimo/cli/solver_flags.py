"""The flags that steer a solve."""

import argparse
from collections.abc import Collection
from typing import Any

from ..base.errors import InputError
from ..formulation.problem import Problem
from ..network.scenario import Scenario
from ..pairing import RIVALS, SCHEMES, STANDARD
from ..pairing.registry import Algorithm
from ..pairing.user_code import code_at
from ..precoding import ENGINES
from ..solving.warmup import group_for, is_compiled, warm_up

DEFAULT_TIME_LIMIT_S = 60.0
_GROUPS = {"all": STANDARD, "rivals": RIVALS}


def add_budget_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--budget", type=int, metavar="LINKS", help="backhaul budget, b_tot (default: the file's)")


def budget_from(args: argparse.Namespace, scenario: Scenario) -> int:
    """Checked against the network, so that a slip is reported before anything is compiled."""
    problem = Problem.of(scenario)
    budget = scenario.budget if args.budget is None else args.budget
    if budget is None:
        span = f"from {problem.rules.min_budget} to {problem.rules.max_budget}"
        raise InputError(f"The file has no backhaul budget. Give one with --budget, {span}.")
    return problem.rules.checked_budget(budget)


def add_scheme_flag(parser: argparse.ArgumentParser, default: str) -> None:
    text = f"{', '.join(SCHEMES.built_in)}, or your own as FILE.py:FUNCTION (default: {default})"
    parser.add_argument("--algorithm", type=_added_scheme, metavar="NAME", help=text)


def add_schemes_flag(parser: argparse.ArgumentParser, default: str = "all that answer promptly at this size") -> None:
    groups = "; ".join(f"{', '.join(names)}, or {group} for these" for group, names in _GROUPS.items() if names)
    text = f"{groups}; or your own as FILE.py:FUNCTION; may repeat (default: {default})"
    parser.add_argument("--algorithm", action="append", metavar="NAME", help=text)


def schemes_from(args: argparse.Namespace) -> list[str] | None:
    """In the order typed. None if the flag was not given."""
    if args.algorithm is None:
        return None
    return added_schemes(args.algorithm)


def added_schemes(words: list[str]) -> list[str]:
    """The names of what was typed, with users' functions loaded."""
    return SCHEMES.add([_algorithm(word) for typed in words for word in _GROUPS.get(typed.lower(), [typed])])


def _algorithm(word: str) -> Algorithm:
    """The command line is the one place where a text may load code."""
    if ":" in word or word.endswith(".py"):
        return code_at(word)
    return word.lower() if word.lower() in SCHEMES.built_in else word


def _added_scheme(word: str) -> str:
    try:
        return SCHEMES.add(_algorithm(word))[0]
    except InputError as error:  # argparse would hide the message of a ValueError
        raise argparse.ArgumentTypeError(str(error)) from None


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON")


def add_time_limit_flag(parser: argparse.ArgumentParser, scope: str) -> None:
    text = f"seconds for {scope}, or inf; then the best so far counts (default: %(default)g)"
    parser.add_argument("--time-limit", type=float, default=DEFAULT_TIME_LIMIT_S, metavar="S", help=text)


def add_solver_flags(parser: argparse.ArgumentParser, scope: str = "each scheme") -> None:
    add_time_limit_flag(parser, scope)
    text = "conic is the paper's method, and far slower (default: %(default)s)"
    parser.add_argument("--engine", choices=ENGINES, default="dual", help=text)
    parser.add_argument("--threads", type=int, metavar="N", help="default: all cores")


def solver_options(args: argparse.Namespace) -> dict[str, Any]:
    """Keywords for `solve` and `compare`."""
    return {"time_limit": args.time_limit, "engine": args.engine, "threads": args.threads}


def announce_compiling(
    engine: str = "dual", algorithms: Collection[str] = STANDARD, problem: Problem | None = None
) -> None:
    """Compile now, so that it does not count against a time limit. The paper's exact method needs no kernels."""
    if engine == "conic" and all(SCHEMES[name].exact for name in algorithms):
        return
    if not is_compiled(group := "solver" if problem is None else group_for(problem)):
        warm_up(group)
