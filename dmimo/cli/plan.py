"""`dmimo plan`."""

import argparse
import threading

from ..base.errors import InputError
from ..base.units import counted, parse_rate
from ..files.scenario_file import save
from ..network.scenario import Scenario
from ..planning import BudgetPlan, ReliablePlan, reliable_budget, smallest_budget
from ..planning.shared import OPT_SIZE, chosen_scheme, is_drawn, problem_of
from ..planning.shortage import Shortage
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
    text = "plan for 19 of 20 trials of fresh fading and shadowing, and not for the file's own draw"
    parser.add_argument("--reliable", action="store_true", help=text)
    add_trials_flag(parser, ", which implies --reliable")
    add_json_flag(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="write the scenario with the budget that was found")
    add_network_flags(parser)
    add_solver_flags(parser, "the whole search")


def add_trials_flag(parser: argparse.ArgumentParser, remark: str = "") -> None:
    text = f"the number of trials{remark} (default: 200 for a small network, and else 60)"
    parser.add_argument("--trials", type=int, metavar="N", help=text)


def wanted_rate(args: argparse.Namespace, scenario: Scenario) -> float:
    rate = scenario.wanted_bps if args.rate is None else parse_rate(args.rate)
    if rate is None:
        raise InputError("The file has no wanted rate. Give one with --rate, such as --rate 500k.")
    return rate


def run(args: argparse.Namespace) -> int:
    scenario = network_from(args)
    rate = wanted_rate(args, scenario)
    check_scenario_output(args)
    with cancel_on_interrupt() as cancel:
        planner = _plan_for_trials if args.reliable or args.trials is not None else _plan_for_own_draw
        plan = planner(scenario, rate, args, cancel)
        if plan.reachable and args.output is not None:
            save(plan.applied_to(scenario), args.output)
        elif args.output is not None:
            say(f"No budget is known to be enough, so {args.output} was not written.")
    return 0 if plan.reachable else EXIT_OUT_OF_REACH


def _plan_for_own_draw(
    scenario: Scenario, rate: float, args: argparse.Namespace, cancel: threading.Event
) -> BudgetPlan:
    problem = problem_of(scenario)
    algorithm = chosen_scheme(args.algorithm, problem, OPT_SIZE)
    announce_compiling(args.engine, [algorithm], problem)
    with StatusLine() as status:
        plan = smallest_budget(
            scenario,
            rate,
            algorithm,
            cancel=cancel,
            progress=lambda budget: status.show(f"Trying {budget} links. Ctrl-C stops and keeps the best."),
            **solver_options(args),
        )
    if args.json:
        record = solution_record(scenario, plan.algorithm, plan.budget, plan.solution)
        if plan.fresh:
            record |= {"fresh_draws": plan.fresh.draws, "fresh_rate_bps": plan.fresh.rate_bps}
        print_json(record | {"reachable": plan.reachable, "proved": plan.proved} | _shortage_record(plan.shortage))
        say(str(plan))
    else:
        _print_words(str(plan), plan.shortage)
        if plan.reachable:
            print()
            print_pairing(scenario, plan.solution)
    if plan.reachable and is_drawn(scenario):
        say("For a budget that holds on other draws too, add --reliable.")
    return plan


def _plan_for_trials(
    scenario: Scenario, rate: float, args: argparse.Namespace, cancel: threading.Event
) -> ReliablePlan:
    if args.engine != "dual":
        raise InputError(
            "The trials of --reliable take hundreds of solves, so they use the dual engine. Drop --engine."
        )
    with StatusLine() as status:

        def show(so_far: ReliablePlan) -> None:
            doing = "Trying remedies" if so_far.shortage else f"{counted(so_far.trials, 'trial')} done"
            status.show(f"{doing}. Ctrl-C stops and keeps what is known.")

        options = {"trials": args.trials, "time_limit": args.time_limit, "threads": args.threads}
        plan = reliable_budget(scenario, rate, args.algorithm, cancel=cancel, progress=show, **options)
    if args.json:
        names = "algorithm", "budget", "wanted_bps", "reachable", "trials", "met", "sure_bps"
        print_json({name: getattr(plan, name) for name in names} | _shortage_record(plan.shortage))
        say(str(plan))
    else:
        _print_words("\n".join(str(part) for part in (plan.verdict, plan.basis, plan.shortage) if part), plan.shortage)
    return plan


def _print_words(words: str, shortage: Shortage | None) -> None:
    print(words)
    for remedy in shortage.remedies if shortage else ():
        if remedy.spots:
            print(remedy.places)


def _shortage_record(shortage: Shortage | None) -> dict[str, object]:
    if shortage is None:
        return {}
    remedies = [{"kind": one.kind, "label": one.label, "spots": one.spots} for one in shortage.remedies]
    return {"cause": shortage.cause, "remedies": remedies}
