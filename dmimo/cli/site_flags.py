"""The flags that give a scenario its floor plan and its walls."""

import argparse

from ..base.errors import InputError, shown
from ..files.disk import read_bytes
from ..files.walls import with_walls_from
from ..network.scenario import Scenario
from ..network.walls import DEFAULT_MATERIAL, MATERIALS, typed_make
from .console import say_notes


def add_site_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("floor plan and walls").add_argument
    add("--background", metavar="FILE", help="a floor plan or map as PDF, SVG or a picture")
    add("--plan-width", type=float, metavar="M", help="its width without blank margins, to which the area is fitted")
    add("--plan-page", type=int, metavar="N", help="the page of a PDF (default: 1)")
    add("--wall-file", metavar="FILE", help="add the lines and outlines of a GeoJSON file as walls")
    add("--wall", action="append", default=[], metavar="X1,Y1,X2,Y2[,OF]", help="add a wall, of a material or dB")
    add("--wall-material", choices=MATERIALS, help=f"of the new walls that name none (default: {DEFAULT_MATERIAL})")
    add("--remove-walls", action="store_true", help="first remove the walls that the scenario has")


def site_files(args: argparse.Namespace) -> tuple[str | None, str | None]:
    return args.background, args.wall_file


def with_site_flags(scenario: Scenario, args: argparse.Namespace) -> Scenario:
    if args.background is None and (args.plan_width, args.plan_page) != (None, None):
        raise InputError("--plan-width and --plan-page describe a floor plan. Give it with --background.")
    if args.wall_material is not None and args.wall_file is None and not args.wall:
        raise InputError("--wall-material is for new walls. Give them with --wall or --wall-file.")
    if args.plan_width is not None and any(vars(args).get(flag) is not None for flag in ("side", "depth")):
        raise InputError("--plan-width sets the size of the area. Leave out --side and --depth.")
    if args.remove_walls:
        scenario = scenario.replace(walls=())
    if args.background is not None:
        from ..files.background import read_plan, with_plan  # Pillow is slow to import

        plan = read_plan(read_bytes(args.background), 1 if args.plan_page is None else args.plan_page)
        scenario = with_plan(scenario, plan, args.plan_width)
        say_notes(plan.notes)
        if plan.pages > 1 and args.plan_page is None:
            say_notes([f"Took the first of the PDF's {plan.pages} pages. --plan-page chooses another."])
    material = args.wall_material or DEFAULT_MATERIAL
    if args.wall_file is not None:
        imported = with_walls_from(scenario, read_bytes(args.wall_file), material)
        scenario = imported.scenario
        say_notes(imported.notes)
    for text in args.wall:
        scenario = _with_wall(scenario, text, material)
    return scenario


def _with_wall(scenario: Scenario, text: str, material: str) -> Scenario:
    parts = text.split(",", 4)
    try:
        x1, y1, x2, y2 = map(float, parts[:4])
    except ValueError:
        raise InputError(
            f"A wall is written X1,Y1,X2,Y2 in metres, as in 20,0,20,25 or 20,0,20,25,concrete, not {shown(text)}."
        ) from None
    return scenario.add_wall(x1, y1, x2, y2, **typed_make(parts[4] if parts[4:] else material))
