"""The flags of the commands that solve a scenario over many fading draws."""

import argparse
import dataclasses
from typing import Any

from ..files.channels import ChannelOptions
from .design_flags import add_design_flags
from .solver_flags import add_budget_flag, add_json_flag, add_scheme_flag, add_time_limit_flag


def add_draw_flags(parser: argparse.ArgumentParser, default_scheme: str, draws: int) -> None:
    parser.add_argument("file", metavar="FILE", help="a scenario, or an exported figure")
    parser.set_defaults(**dataclasses.asdict(ChannelOptions()))  # a matrix has no new draws, so it has no flags
    add_budget_flag(parser)
    add_scheme_flag(parser, default_scheme)
    parser.add_argument("--draws", type=int, default=draws, metavar="N", help="fading draws (default: %(default)s)")
    add_time_limit_flag(parser, "each solve")
    add_json_flag(parser)
    add_design_flags(parser)


def draw_options(args: argparse.Namespace) -> dict[str, Any]:
    """Keywords for `fading_study` and `placement_map`."""
    return {"algorithm": args.algorithm, "draws": args.draws, "time_limit": args.time_limit}
