"""`dmimo sites`."""

import argparse

from ..base.units import counted
from ..files.scenario_file import save
from ..planning import SitePlan, fewest_sites
from .ap_table import print_aps
from .console import StatusLine, cancel_on_interrupt, say
from .json_output import print_json
from .network_flags import add_network_flags, network_from
from .plan import EXIT_OUT_OF_REACH, wanted_rate
from .results import solution_record
from .scenario_output import check_scenario_output
from .solver_flags import add_json_flag, add_scheme_flag, add_time_limit_flag


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--rate", help="what every UE needs in bit/s, such as 500k or 1.2M (default: the file's)")
    parser.add_argument("--budget", type=int, metavar="LINKS", help="link budget (default: the file's, or no limit)")
    add_scheme_flag(parser, "opt for a small network, then priced")
    add_time_limit_flag(parser, "the whole search")
    parser.add_argument("--threads", type=int, metavar="N", help="default: all cores")
    add_json_flag(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="write the scenario with those sites marked as built")
    add_network_flags(parser)


def run(args: argparse.Namespace) -> int:
    scenario = network_from(args)
    rate = wanted_rate(args, scenario)
    check_scenario_output(args)
    options = {"time_limit": args.time_limit, "threads": args.threads}
    with cancel_on_interrupt() as cancel:
        with StatusLine() as status:

            def show(_: SitePlan | None, count: int) -> None:
                status.show(f"Trying {counted(count, 'site')}. Ctrl-C stops and keeps the best.")

            plan = fewest_sites(scenario, rate, args.budget, args.algorithm, cancel=cancel, progress=show, **options)
        if args.json:
            record = solution_record(scenario, plan.algorithm, plan.budget, plan.solution)
            if plan.fresh:
                record |= {"fresh_draws": plan.fresh.draws, "fresh_rate_bps": plan.fresh.rate_bps}
            print_json(record | {"sites": list(plan.sites), "reachable": plan.reachable, "proved": plan.proved})
            say(str(plan))
        else:
            print(plan)
            if plan.reachable:
                print()
                print_aps(scenario, [ap for ap in scenario.aps if ap.id in plan.sites])
        if plan.reachable and args.output is not None:
            save(plan.applied_to(scenario), args.output)
        elif args.output is not None:
            say(f"No sites were found that are enough, so {args.output} was not written.")
    return 0 if plan.reachable else EXIT_OUT_OF_REACH
