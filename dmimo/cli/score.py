"""`dmimo score`."""

import argparse
import math
import os
from collections.abc import Callable
from functools import partial

from ..base.arrays import Bools
from ..base.errors import InputError
from ..base.units import counted, format_db, format_rate
from ..figures.rate_data import verdict
from ..files.pairings import read_pairing, read_pairings
from ..formulation.problem import Problem
from ..formulation.solution import Progress
from ..network.scenario import Scenario
from ..solving.scoring import Score, score
from .console import StatusLine, cancel_on_interrupt, print_table, say_notes
from .json_output import print_json
from .network_flags import add_network_flags, network_from
from .results import solution_record
from .scenario_output import describe
from .score_sweep import SWEEP_FLAGS, add_sweep_flags, score_folder
from .solver_flags import add_json_flag, add_solver_flags, announce_compiling, solver_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "pairing", "A matrix of 0 and 1 with a row per AP, or a table of links."
    ).add_argument
    add("--pairing", action="append", required=True, metavar="FILE", help="as .mat, .npy, .npz, .xlsx or CSV")
    add("--pairing-variable", metavar="NAME", help="its name in a .npz or .mat file, or its sheet")
    add("--pairing-transpose", action="store_true", help="it has a row per UE")
    add_json_flag(parser)
    add_sweep_flags(parser)
    add_network_flags(parser)
    add_solver_flags(parser, "the search for the optimum")


def run(args: argparse.Namespace) -> None:
    if os.path.isdir(args.file):  # noqa: PTH112 (Path.is_dir raises on an overlong name)
        score_folder(args, partial(_read, read_pairings, args))
        return
    if len(args.pairing) > 1 or any(getattr(args, name) is not None for name in SWEEP_FLAGS):
        raise InputError("--at, --name, -o and a second --pairing are for the folder of a sweep. Leave them out.")
    scenario = network_from(args)
    problem = Problem.of(scenario)
    read = partial(read_pairing, names=(scenario.ap_names, scenario.ue_names))
    pairing = problem.rules.checked_pairing(_read(read, args, args.pairing[0], problem.aps, problem.ues))
    announce_compiling(args.engine, ["opt"], problem)
    with cancel_on_interrupt() as cancel:
        with StatusLine() as status:

            def show(progress: Progress) -> None:
                if progress.best is not None:
                    status.show(f"OPT: {verdict(scenario, 'opt', progress.best)}. Ctrl-C stops and keeps it.")

            mark = score(scenario, pairing, cancel=cancel, progress=show, **solver_options(args))
        describe(scenario)
        links = int(pairing.sum())
        if args.json:
            own = solution_record(scenario, "hand", links, mark.solution)
            best = solution_record(scenario, "opt", links, mark.best)
            print_json({"solution": own, "best": best, "share": mark.share, "least_share": mark.least_share})
        else:
            _print_score(scenario, mark)
        is_cut_short = mark.best.status == "stopped" and not mark.best.note and not cancel.is_set()
        advice = f"OPT stopped at the time limit of {args.time_limit:g} s. Give it longer with --time-limit."
        say_notes([note for note in (mark.best.note, advice * is_cut_short) if note])


def _read(
    reader: Callable[..., tuple[Bools, list[str]]], args: argparse.Namespace, path: str, aps: int, ues: int
) -> Bools:
    try:
        pairing, notes = reader(path, aps, ues, variable=args.pairing_variable, transpose=args.pairing_transpose)
    except InputError as error:
        raise InputError(f"--pairing: {_with_own_flags(str(error))}") from None
    say_notes([_with_own_flags(note) for note in notes])
    return pairing


def _with_own_flags(message: str) -> str:
    """Here the reader's usual flags belong to the channel."""
    for name in ("transpose", "variable"):
        message = message.replace(f"(--{name} or {name}=)", f"(--pairing-{name})")
    return message


def _print_score(scenario: Scenario, mark: Score) -> None:
    rows = [["", "Rate per UE", "SINR", "Links", "Status"]]
    for label, name, solution in (("Your pairing", "hand", mark.solution), ("OPT", "opt", mark.best)):
        figures = [format_rate(scenario.radio.rate_bps(solution.sinr)), format_db(solution.sinr)]
        figures = ["-", "-"] if solution.shortfall_db else figures
        rows.append([label, *figures, str(solution.pairing.sum()), verdict(scenario, name, solution)])
    print_table(rows, "<>>><")
    links = counted(int(mark.solution.pairing.sum()), "link")
    if mark.share is None or mark.least_share is None:
        print(f"\nThere is no share to give, since the best pairing found with {links} gives no rate.")
    elif mark.best.status == "optimal":
        print(f"\nYour pairing reaches {_percent(mark.share)} of the optimal rate with {links}.")
    else:
        print(
            f"\nYour pairing reaches {_percent(mark.share)} of the best rate found with {links}, "
            f"and is proved to reach at least {_percent(mark.least_share)} of the optimal one."
        )


def _percent(share: float) -> str:
    """Rounded down, past the search's tolerance, so that neither a bound nor 100% is overstated."""
    return "100%" if share > 0.9999 else f"{math.floor(1000 * share) / 10:.1f}%"
