"""`dmimo explain`."""

import argparse
import dataclasses

from ..base.units import counted
from ..pairing import SCHEMES
from ..planning import bottlenecks
from ..planning.shared import OPT_SIZE, chosen_scheme, problem_of
from ..solving.solve import solve
from .json_output import print_json
from .network_flags import add_network_flags, network_from
from .solver_flags import (
    add_budget_flag,
    add_json_flag,
    add_scheme_flag,
    add_solver_flags,
    announce_compiling,
    budget_from,
    solver_options,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_budget_flag(parser)
    add_scheme_flag(parser, "opt up to 10×10, then priced")
    add_json_flag(parser)
    add_network_flags(parser)
    add_solver_flags(parser, "finding the pairing")


def run(args: argparse.Namespace) -> None:
    scenario = network_from(args)
    problem, budget = problem_of(scenario), budget_from(args, scenario)
    algorithm = chosen_scheme(args.algorithm, problem, OPT_SIZE)
    announce_compiling(args.engine, [algorithm], problem)
    solution = solve(problem, budget, algorithm, **solver_options(args))
    answer = bottlenecks(scenario, solution)
    if args.json:
        print_json({"algorithm": algorithm, "budget": budget, "status": solution.status, **dataclasses.asdict(answer)})
    else:
        print(f"{SCHEMES[algorithm].label} with {counted(budget, 'link')} ({solution.status}).\n{answer}")
