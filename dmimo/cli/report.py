"""`dmimo report`."""

import argparse

from ..base.units import parse_rate
from ..reporting.saving import DEFAULT_TITLE, save_report
from .console import StatusLine, say
from .network_flags import add_network_flags, network_from
from .output_paths import check_output
from .plan import add_trials_flag
from .solver_flags import add_budget_flag, add_scheme_flag, add_time_limit_flag


def add_arguments(parser: argparse.ArgumentParser) -> None:
    text = "the PDF to write (default: %(default)s)"
    parser.add_argument("-o", "--output", metavar="FILE", default="report.pdf", help=text)
    parser.add_argument("--rate", help="what every UE needs in bit/s, such as 50M (default: the file's)")
    add_budget_flag(parser)
    add_scheme_flag(parser, "the file's, or else opt up to 10×10, then priced")
    parser.add_argument("--title", default=DEFAULT_TITLE, metavar="TEXT", help="default: %(default)s")
    add_trials_flag(parser)
    add_time_limit_flag(parser, "each stage")
    add_network_flags(parser)


def run(args: argparse.Namespace) -> None:
    scenario = network_from(args)
    rate = None if args.rate is None else parse_rate(args.rate)
    given = {"budget": args.budget, "algorithm": args.algorithm, "wanted_bps": rate}
    scenario = scenario.replace(**{name: value for name, value in given.items() if value is not None})
    check_output(args.output, args.file)
    with StatusLine() as status:
        options = {"title": args.title, "trials": args.trials, "time_limit": args.time_limit}
        verdict = save_report(scenario, args.output, progress=status.show, **options)
    print(verdict)
    say(f"Wrote {args.output}.")
