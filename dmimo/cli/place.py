"""`dmimo place`."""

import argparse

from ..base.units import rate_unit
from ..files.scenario_file import save
from ..network.geography import source_position
from ..planning import PlacementMap, placement_map
from .console import StatusLine, cancel_on_interrupt, print_table
from .draw_flags import add_draw_flags, draw_options
from .json_output import print_json
from .network_flags import network_from
from .scenario_output import check_scenario_output
from .solver_flags import announce_compiling, budget_from


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_draw_flags(parser, "priced up to 20×20, then clust-1", draws=16)
    parser.add_argument("--grid", type=int, default=17, metavar="N", help="spots along a side (default: %(default)s)")
    parser.add_argument("-o", "--output", metavar="FILE", help="write the scenario with an AP at the best spot")


def run(args: argparse.Namespace) -> None:
    scenario = network_from(args)
    budget = budget_from(args, scenario)
    check_scenario_output(args)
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
