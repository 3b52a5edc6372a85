"""`dmimo edit`."""

import argparse

from ..files.importing import import_background
from .network_flags import add_network_flags, network_from
from .scenario_output import add_output_flag, check_scenario_output, write_scenario


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_network_flags(parser)
    parser.add_argument("--budget", type=int, metavar="LINKS", help="the link budget to store")
    parser.add_argument("--seed", type=int, help="the seed of shadowing and fading")
    parser.add_argument("--side", type=float, help="side of the square in metres")
    parser.add_argument("--depth", type=float, help="extent along y in metres, which makes the square a rectangle")
    parser.add_argument("--background", metavar="FILE", help="a floor plan or map, whose longer edge spans the square")
    add_output_flag(parser)


def run(args: argparse.Namespace) -> None:
    check_scenario_output(args, args.background)
    changes = {name: getattr(args, name) for name in ("budget", "seed") if getattr(args, name) is not None}
    scenario = network_from(args).replace(**changes)
    if args.side is not None or args.depth is not None:
        scenario = scenario.resized(scenario.side if args.side is None else args.side, args.depth)
    if args.background is not None:
        scenario = import_background(scenario, args.background)
    write_scenario(scenario, args)
