"""`dmimo place`."""

import argparse

from ..files.scenario_file import save
from ..geography import source_position
from ..planning import PlacementMap, placement_map
from .console import StatusLine, cancel_on_interrupt, print_json, print_table
from .network_flags import add_modelled_network_flags, network_from
from .scenario_output import check_scenario_output
from .solver_flags import (
    add_budget_flag,
    add_json_flag,
    add_scheme_flag,
    add_time_limit_flag,
    announce_compiling,
    budget_from,
    time_limit_from,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_budget_flag(parser)
    add_scheme_flag(parser, "priced up to 20×20, then clust-1")
    parser.add_argument("--grid", type=int, default=17, metavar="N", help="spots along a side (default: %(default)s)")
    parser.add_argument("--draws", type=int, default=16, metavar="N", help="fading draws (default: %(default)s)")
    add_time_limit_flag(parser, "each solve")
    add_json_flag(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="write the scenario with an AP at the best spot")
    add_modelled_network_flags(parser)


def run(args: argparse.Namespace) -> None:
    scenario = network_from(args)
    budget = budget_from(args, scenario)
    check_scenario_output(args)
    announce_compiling()
    with cancel_on_interrupt() as cancel:
        with StatusLine() as status:
            found = placement_map(
                scenario,
                budget,
                args.algorithm,
                grid=args.grid,
                draws=args.draws,
                time_limit=time_limit_from(args),
                cancel=cancel,
                progress=lambda _, done: status.show(f"{done:.0%} done. Ctrl-C stops and keeps a coarser map."),
            )
        if found is None:
            return
        if args.json:
            print_json(_record(found, budget))
        else:
            _print_map(found)
        if args.output is not None:
            save(scenario.add_ap(*found.best), args.output)


def _print_map(found: PlacementMap) -> None:
    print(f"{found}\n\nGain in kbit/s, by y (rows) and x (columns) in metres:")
    rows = [
        [f"{y:.0f}", *(str(round(gain / 1e3)) for gain in row)]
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
