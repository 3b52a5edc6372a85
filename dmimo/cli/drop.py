"""`dmimo drop`."""

import argparse

from ..network.scenario import Scenario
from .output_paths import check_output
from .radio_flags import add_radio_flags, radio_from, with_pairing_flags
from .scenario_output import add_output_flag, write_scenario
from .site_flags import add_site_flags, site_files, with_site_flags


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--aps", type=int, default=6, metavar="M", help="number of APs (default: %(default)s)")
    parser.add_argument("--ues", type=int, default=6, metavar="K", help="number of UEs (default: %(default)s)")
    parser.add_argument("--side", type=float, help="side of the square in metres (default: 1000)")
    parser.add_argument("--depth", type=float, help="extent along y in metres, which makes the square a rectangle")
    parser.add_argument("--seed", type=int, default=1, help="seeds positions and channel (default: %(default)s)")
    add_output_flag(parser)
    add_site_flags(parser)
    add_radio_flags(parser)


def run(args: argparse.Namespace) -> None:
    check_output(args.output, *site_files(args))
    side = 1000 if args.side is None else args.side
    scenario = Scenario.random(args.aps, args.ues, side, args.seed, radio_from(args), depth=args.depth)
    write_scenario(with_pairing_flags(with_site_flags(scenario, args), args), args)
