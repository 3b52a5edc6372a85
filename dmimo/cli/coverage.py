"""`dmimo coverage`."""

import argparse

import numpy as np

from ..base.arrays import Floats
from ..base.errors import InputError
from ..base.units import rate_unit
from ..network.scenario import Scenario
from ..planning.coverage import coverage_map
from ..planning.extra_user import GRID, ExtraUserMap, extra_user_map
from ..solving.solve import solve
from .console import StatusLine, cancel_on_interrupt, print_table
from .json_output import print_json
from .network_flags import add_network_flags, network_from
from .solver_flags import announce_compiling, budget_from

_MOST_COLUMNS = 24  # of the table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_network_flags(parser)
    add = parser.add_argument
    add("--extra-ue", action="store_true", help="map the common rate with one more UE, in place of the best AP's SNR")
    add("--budget", type=int, metavar="LINKS", help="with --extra-ue: the budget before it comes (default: the file's)")
    add("--grid", type=int, metavar="N", help=f"spots along the longer edge (default: 80, or {GRID} with --extra-ue)")
    add("--json", action="store_true", help="print every spot, as JSON")


def run(args: argparse.Namespace) -> None:
    scenario, grid = network_from(args), {} if args.grid is None else {"grid": args.grid}
    if args.extra_ue:
        return _map_rates(scenario, args, GRID if args.grid is None else args.grid)
    if args.budget is not None:
        raise InputError("The SNR does not depend on the budget. Leave out --budget, or add --extra-ue.")
    found = coverage_map(scenario, **grid)
    if args.json:
        return _print_fields(found)
    return _print_map(f"{found}\n\nSNR in dB", found.x_m, found.y_m, found.snr_db)


def _map_rates(scenario: Scenario, args: argparse.Namespace, grid: int) -> None:
    budget = budget_from(args, scenario)
    announce_compiling()
    with cancel_on_interrupt() as cancel:
        with StatusLine() as status:

            def show(_: ExtraUserMap | None, done: float) -> None:
                status.show(f"{done:.0%} done. Ctrl-C stops and keeps a coarser map.")

            solution = solve(scenario, budget, "priced", cancel=cancel)
            found = extra_user_map(scenario, solution, grid=grid, cancel=cancel, progress=show)
        if found is not None and args.json:
            _print_fields(found)
        elif found is not None:
            scale, unit = rate_unit(found.rate_bps.max() / 10)  # the highest rate keeps two digits or more
            _print_map(f"{found}\n\nCommon rate in {unit}", found.x_m, found.y_m, found.rate_bps / scale)


def _print_fields(found: object) -> None:
    print_json({name: np.asarray(value).tolist() for name, value in vars(found).items()})


def _print_map(heading: str, x: Floats, y: Floats, values: Floats) -> None:
    step = -(-max(values.shape) // _MOST_COLUMNS)
    thin = slice(min(step, *values.shape) // 2, None, step)
    rows = [[f"{at:.0f}", *(str(round(value)) for value in row[thin])] for at, row in zip(y, values, strict=True)][thin]
    print(f"{heading}, by y (rows) and x (columns) in metres:")
    print_table([*reversed(rows), ["", *(f"{at:.0f}" for at in x[thin])]], ">" * (len(x[thin]) + 1))
