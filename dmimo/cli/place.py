"""`dmimo place`."""

import argparse

from ..base.errors import InputError
from ..base.units import format_rate, rate_unit
from ..files.scenario_file import save
from ..network.geography import source_position
from ..network.scenario import Scenario
from ..planning import Layout, PlacementMap, place_aps, placement_map
from .ap_table import print_aps
from .console import StatusLine, cancel_on_interrupt, print_table
from .draw_flags import add_draw_flags, draw_options
from .json_output import print_json
from .network_flags import network_from
from .scenario_output import check_scenario_output
from .solver_flags import announce_compiling, budget_from


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_draw_flags(parser, "priced while that is quick, then clust-1", draws=16)
    parser.add_argument("--grid", type=int, default=17, metavar="N", help="spots along a side (default: %(default)s)")
    text = "place N new APs, judged by a pairing held through the draws; --time-limit is then for the whole search"
    parser.add_argument("--aps", type=int, metavar="N", help=f"{text} (default: map what one more AP gains)")
    parser.add_argument("--replace", action="store_true", help="with --aps: first remove the APs that are not built")
    parser.add_argument("-o", "--output", metavar="FILE", help="write the scenario with the new AP or APs")


def run(args: argparse.Namespace) -> None:
    scenario = network_from(args)
    check_scenario_output(args)
    if args.aps is not None:
        _place(scenario, args)
    elif args.replace or not scenario.aps:
        cause = "--replace needs a number of APs" if args.replace else "The scenario has no AP yet"
        raise InputError(f"{cause}. Say how many to place with --aps, such as --aps 6.")
    else:
        _map(scenario, args)


def _place(scenario: Scenario, args: argparse.Namespace) -> None:
    if args.algorithm is not None:
        raise InputError("--aps always chooses the links with PRICED's moves. Leave out --algorithm.")
    options = {name: getattr(args, name) for name in ("replace", "grid", "draws", "time_limit")}
    with cancel_on_interrupt() as cancel:
        with StatusLine() as status:

            def show(best: Layout, done: float) -> None:
                status.show(f"{done:.0%} done, {format_rate(best.rate_bps)} so far. Ctrl-C stops and keeps the best.")

            layout = place_aps(scenario, args.aps, args.budget, cancel=cancel, progress=show, **options)
        if layout is None:
            return
        new, origin = layout.scenario.aps[-args.aps :], scenario.origin
        if args.json:
            record = {name: getattr(layout, name) for name in ("rate_bps", "fresh_draws", "shortfall_db")}
            aps = [{"id": ap.id, "x_m": ap.x, "y_m": ap.y, **source_position(origin, ap.x, ap.y)} for ap in new]
            print_json({"budget": layout.scenario.budget, **record, "aps": aps})
        else:
            print(f"{layout}\n")
            print_aps(scenario, new)
        if args.output is not None:
            save(layout.scenario, args.output)


def _map(scenario: Scenario, args: argparse.Namespace) -> None:
    budget = budget_from(args, scenario)
    announce_compiling()
    with cancel_on_interrupt() as cancel:
        with StatusLine() as status:

            def show(_: PlacementMap | None, done: float) -> None:
                status.show(f"{done:.0%} done. Ctrl-C stops and keeps a coarser map.")

            found = placement_map(scenario, budget, grid=args.grid, cancel=cancel, progress=show, **draw_options(args))
        if found is None:
            return
        if args.json:
            print_json(_record(found, budget))
        else:
            _print_map(found)
        if args.output is not None:
            save(scenario.add_ap(*found.best), args.output)


def _print_map(found: PlacementMap) -> None:
    scale, unit = rate_unit(abs(found.gain_bps).max() / 10)  # the largest gain keeps two digits or more
    print(f"{found}\n\nGain in {unit}, by y (rows) and x (columns) in metres:")
    rows = [
        [f"{y:.0f}", *(str(round(gain / scale)) for gain in row)]
        for y, row in zip(found.y_m, found.gain_bps, strict=True)
    ]
    print_table([*reversed(rows), ["", *(f"{x:.0f}" for x in found.x_m)]], ">" * (len(found.x_m) + 1))


def _record(found: PlacementMap, budget: int) -> dict[str, object]:
    x, y = found.best
    best = {"x_m": x, "y_m": y, **source_position(found.origin, x, y)}
    return {
        "algorithm": found.algorithm,
        "budget": budget,
        "draws": found.draws,
        "base_bps": found.base_bps,
        "best": {**best, "gain_bps": found.best_gain_bps, "error_bps": found.best_error_bps},
        "x_m": found.x_m.tolist(),
        "y_m": found.y_m.tolist(),
        "gain_bps": found.gain_bps.tolist(),
    }
