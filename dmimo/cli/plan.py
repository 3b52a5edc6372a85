"""`dmimo plan`."""

import argparse

from ..base.errors import InputError
from ..base.units import parse_rate
from ..files.scenario_file import save
from ..planning import smallest_budget
from ..planning.shared import OPT_SIZE, chosen_scheme, problem_of
from .console import StatusLine, cancel_on_interrupt, say
from .json_output import print_json
from .network_flags import add_network_flags, network_from
from .results import print_pairing, solution_record
from .scenario_output import check_scenario_output
from .solver_flags import add_json_flag, add_scheme_flag, add_solver_flags, announce_compiling, solver_options

EXIT_OUT_OF_REACH = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--rate", help="what every UE needs in bit/s, such as 500k or 1.2M (default: the file's)")
    add_scheme_flag(parser, "opt up to 10×10, then priced")
    add_json_flag(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="write the scenario with the budget that was found")
    add_network_flags(parser)
    add_solver_flags(parser, "the whole search")


def run(args: argparse.Namespace) -> int:
    scenario, options = network_from(args), solver_options(args)
    rate = scenario.wanted_bps if args.rate is None else parse_rate(args.rate)
    if rate is None:
        raise InputError("The file has no wanted rate. Give one with --rate, such as --rate 500k.")
    check_scenario_output(args)
    algorithm = chosen_scheme(args.algorithm, problem_of(scenario), OPT_SIZE)
    announce_compiling(args.engine, [algorithm])
    with cancel_on_interrupt() as cancel:
        with StatusLine() as status:
            plan = smallest_budget(
                scenario,
                rate,
                algorithm,
                cancel=cancel,
                progress=lambda budget: status.show(f"Trying {budget} links. Ctrl-C stops and keeps the best."),
                **options,
            )
        if args.json:
            record = solution_record(scenario, plan.algorithm, plan.budget, plan.solution)
            print_json(record | {"reachable": plan.reachable, "proved": plan.proved})
            say(str(plan))
        else:
            print(plan)
            if plan.reachable:
                print()
                print_pairing(scenario, plan.solution)
        if plan.reachable and args.output is not None:
            save(plan.applied_to(scenario), args.output)
        elif args.output is not None:
            say(f"No budget is enough, so {args.output} was not written.")
    return 0 if plan.reachable else EXIT_OUT_OF_REACH
