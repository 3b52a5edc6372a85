"""`dmimo import`."""

import argparse

from ..base.errors import InputError
from ..files.channels import read_channel
from ..files.importing import position_files
from ..files.matrix_files import source_at
from ..files.positions import Selection, parse_window, read_sites, scenario_from_sites
from ..files.positions.fitting import sites_on_plan
from ..files.positions.units import UNITS
from ..network.scenario import Scenario
from .console import say_notes
from .design_flags import add_design_flags, with_design_flags
from .network_flags import add_matrix_flags, matrix_options, refuse_matrix_flags
from .output_paths import check_output
from .radio_flags import radio_from, stated_settings
from .scenario_output import add_output_flag, write_scenario
from .site_flags import add_site_flags, site_files, with_site_flags


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--aps",
        metavar="FILE",
        help="positions as CSV, xlsx, GeoJSON, KML, .npz or .mat; with a type column, of both kinds",
    )
    add("--ues", metavar="FILE", help="positions of the UEs")
    add(
        "--channel", metavar="FILE", help="a channel or its gains as .npy, .npz, .mat or CSV, with or without positions"
    )
    add_output_flag(parser)
    add = parser.add_argument_group("positions").add_argument
    add("--columns", metavar="ROLE=COLUMN,...", help="by title or number, as in lat=8,lon=7,name=Site")
    add("--ue-columns", metavar="ROLE=COLUMN,...", help="those of the UEs' file, where they differ")
    add("--unit", choices=UNITS, help="of x and y (default: that in their titles, or else m)")
    add("--floor", metavar="NAME", help="keep the nodes of this floor")
    add("--merge", action="store_true", help="make one AP of those that share a place, as sectors and bands do")
    add("--window", metavar="W,S,E,N", help="keep the nodes within these edges, in the file's degrees or metres")
    add("--sample-aps", type=int, metavar="M", help="keep this many APs, at random")
    add("--sample-ues", type=int, metavar="K", help="keep this many UEs, at random")
    add("--seed", type=int, default=1, help="seeds the samples and the channel (default: %(default)s)")
    add("--side", type=float, help="side of the square in metres (default: fitted to the nodes)")
    add("--encoding", metavar="NAME", help="such as cp1250 (default: Unicode, or else Windows-1252)")
    add_matrix_flags(parser)
    add_site_flags(parser)
    add_design_flags(parser)


def run(args: argparse.Namespace) -> None:
    check_output(args.output, args.aps, args.ues, args.channel, *site_files(args))
    base = Scenario(seed=args.seed, radio=radio_from(args))
    window = None if args.window is None else parse_window(args.window)
    selection = Selection(window, args.sample_aps, args.sample_ues, args.floor, args.merge)
    has_positions = args.aps is not None or args.ues is not None
    if args.channel is None and not has_positions:
        raise InputError("There is nothing to import. Give --aps FILE, --ues FILE or --channel FILE.")
    if args.channel is None:
        refuse_matrix_flags(args, "Give it with --channel.")
    if args.channel is not None and not selection.keeps_all:
        raise InputError(
            "A window, a sample, a floor or a merge cannot cut a channel matrix. Leave it out, or cut the files first."
        )

    # A plan with a scale sets the area, and the positions are then metres on it.
    plan = with_site_flags(base, args) if has_positions and args.plan_width is not None else None
    scenario, notes = base, list[str]()
    if has_positions:
        files = position_files(args.aps, args.ues, args.columns, args.ue_columns)
        sites = read_sites(*files, args.encoding, selection.keeps_all, args.unit)
        imported = (
            sites_on_plan(sites, selection, plan) if plan else scenario_from_sites(sites, selection, base, args.side)
        )
        if imported is None:
            raise InputError(
                "With --plan-width, the positions must be metres from the plan's lower left corner, and lie within it. "
                "Check them and the width."
            )
        scenario, notes = imported.scenario, imported.notes
    if args.channel is not None:
        channel = read_channel(source_at(args.channel), matrix_options(args), base.radio, stated_settings(args))
        imported = channel.on(scenario) if has_positions else channel.network(base.seed)
        scenario, notes = imported.scenario, notes + imported.notes
        if not has_positions and (args.side is not None or args.encoding is not None):
            notes.append("--side and --encoding apply to positions from --aps and --ues, and there are none.")
    scenario = scenario if plan else with_site_flags(scenario, args)
    write_scenario(with_design_flags(scenario, args), args)
    say_notes(notes)
