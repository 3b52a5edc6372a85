"""The flags that steer a solve."""

import argparse
from typing import Any

from ..errors import InputError
from ..scenario import Scenario

DEFAULT_TIME_LIMIT_S = 60.0


def add_budget_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--budget", type=int, metavar="LINKS", help="link budget, b_tot (default: the file's)")


def budget_from(args: argparse.Namespace, scenario: Scenario) -> int:
    budget = scenario.budget if args.budget is None else args.budget
    if budget is None:
        aps, ues = len(scenario.aps), len(scenario.ues)
        raise InputError(f"The file has no link budget. Give one with --budget, from {ues} to {aps * ues}.")
    return budget


def add_solver_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("solver").add_argument
    limit = "seconds for each scheme, or inf; then it reports its best so far (default: %(default)g)"
    add("--time-limit", type=float, default=DEFAULT_TIME_LIMIT_S, metavar="S", help=limit)
    add("--engine", choices=("dual", "conic"), default="dual", help="conic is the paper's method, and far slower")
    add("--threads", type=int, metavar="N", help="default: all cores")


def solver_options(args: argparse.Namespace) -> dict[str, Any]:
    """Keywords for `solve` and `compare`."""
    time_limit = None if args.time_limit == float("inf") else args.time_limit
    return {"time_limit": time_limit, "engine": args.engine, "threads": args.threads}
