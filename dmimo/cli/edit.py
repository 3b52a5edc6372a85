"""`dmimo edit`."""

import argparse

from .network_flags import add_network_flags, network_from
from .scenario_output import add_output_flag, check_scenario_output, write_scenario
from .site_flags import add_site_flags, site_files, with_site_flags


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_network_flags(parser)
    parser.add_argument("--budget", type=int, metavar="LINKS", help="the backhaul budget to store")
    parser.add_argument("--seed", type=int, help="the seed of shadowing and fading")
    parser.add_argument("--side", type=float, help="side of the square in metres")
    parser.add_argument("--depth", type=float, help="extent along y in metres, which makes the square a rectangle")
    add_output_flag(parser)
    add_site_flags(parser)


def run(args: argparse.Namespace) -> None:
    check_scenario_output(args, *site_files(args))
    changes = {name: getattr(args, name) for name in ("budget", "seed") if getattr(args, name) is not None}
    scenario = network_from(args).replace(**changes)
    if args.side is not None or args.depth is not None:
        scenario = scenario.resized(scenario.side if args.side is None else args.side, args.depth)
    write_scenario(with_site_flags(scenario, args), args)
