"""`dmimo sweep`."""

import argparse
import dataclasses
from pathlib import Path

from ..base.units import counted
from ..channel.radio import Radio
from ..experiments.axes import AXES, NONE, PAPER_VALUES
from ..experiments.document import as_typed
from ..experiments.experiment import Experiment, Point
from ..experiments.kept import kept_names, kept_scheme
from ..experiments.results import Results, summary_texts
from ..experiments.schemes import scheme_named
from ..experiments.tables import RESULTS, SUMMARY
from ..figures.colours import scheme_label
from ..files.exports import ARRAY_FILES
from ..pairing.user_code import ModuleCode
from ..pairing.user_scheme import UserRun
from ..solving.comparison import prompt_schemes
from .console import print_table, say
from .radio_flags import add_radio_flags, flag_of, radio_from
from .solver_flags import DEFAULT_TIME_LIMIT_S, add_schemes_flag, add_time_limit_flag, schemes_from
from .sweep_run import EXIT_FAILED_DROPS, add_run_flags, run_experiment

# The field of Experiment: its axis, its placeholder and its help.
_VALUE_FLAGS = {
    "aps": ("aps", "M", "number of APs (default: 6)"),
    "ues": ("ues", "K", "number of UEs (default: 6)"),
    "side": ("side", "METRES", "side of the square (default: 1000)"),
    "power": ("power", "W", "power limit of each AP (default: 1)"),
    "antennas": ("antennas", "N", "antennas of each AP (default: 1)"),
    "pilots": ("pilots", "N", "pilots to estimate the channel from, or none if it is known (default: none)"),
    "hold": ("hold", "DRAWS", "fading draws that one pairing must serve (default: 1, an instant)"),
    "max_links": ("max_links", "N", "the most UEs that an AP may serve, or none (default: none)"),
    "active_aps": ("active_aps", "N", "the most APs in use, or none (default: none)"),
    "budgets": ("budget", "LINKS", "backhaul budgets (default: K, 2K, ... up to six; 2K if anything else varies)"),
    "links_per_ue": ("links_per_ue", "N", "instead of --budgets: N times K, for when K varies"),
}
_SET_BY_AXES = ("power_w", "antennas", "pilots")  # of the radio settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "A preset also sets the area. --preset cell-free is the book's example: 20 drops of 100 APs and 40 UEs, "
        "with each pairing held over 32 draws."
    )
    add_run_flags(parser)
    parser.set_defaults(drops=None)
    add_schemes_flag(parser)
    add_time_limit_flag(parser, "each solve")
    text = "also write each drop's gains, positions and optimal pairing to the folder"
    parser.add_argument("--keep", type=lambda typed: typed.lower().lstrip("."), choices=ARRAY_FILES, help=text)
    parser.add_argument("--depth", type=float, metavar="METRES", help="extent along y, for a rectangle")
    group = parser.add_argument_group(
        "what to vary",
        "Each takes one value, a list such as 6,12,18 or a range such as 6:30:6. Every combination runs.",
    )
    group.conflict_handler = "resolve"  # these take the place of the radio flags that have one value
    add_radio_flags(parser)
    for name, (_, metavar, text) in _VALUE_FLAGS.items():
        group.add_argument(flag_of(name), dest=f"{name}_values", metavar=metavar, help=text)


def run(args: argparse.Namespace) -> int:
    typed = {name: getattr(args, f"{name}_values") for name in _VALUE_FLAGS}
    values = {name: AXES[_VALUE_FLAGS[name][0]].parsed(text) for name, text in typed.items() if text is not None}
    if "pilots" in values:
        args.pilots = NONE  # the preset's need not fit in the block
    experiment = Experiment.preset(
        args.preset or "paper",
        **values,
        **({} if args.drops is None else {"drops": args.drops}),
        algorithms=schemes_from(args),
        seed=args.seed,
        time_limit=args.time_limit,
        radio=radio_from(args),
        depth=args.depth,
    )
    results = run_experiment(experiment, args, args.keep)
    print_summary(results)
    say(f"Every solve is in {Path(args.output, RESULTS)}, and this table is in {SUMMARY}.")
    if args.keep:
        first, *others = kept_names(experiment, args.keep)
        more = f" and {counted(len(others), 'more file')}" if others else ""
        say(f"The drops, with the pairings of {scheme_label(kept_scheme(experiment))}, are in {first}{more}.")
    return EXIT_FAILED_DROPS if results.failures else 0


def command_line(experiment: Experiment) -> str:
    """The command that runs this experiment, less its folder. It needs no quoting in any shell."""
    words = ["dmimo", "sweep"]
    for name in (*_VALUE_FLAGS, "depth", "drops", "seed"):
        if (values := getattr(experiment, name)) is not None and (name not in PAPER_VALUES or name in experiment.axes):
            words += [flag_of(name), as_typed(values)]
    if list(experiment.algorithms) != prompt_schemes(experiment.size):
        words += [f"--algorithm {_as_flag_value(name)}" for name in experiment.algorithms]
    if experiment.time_limit != DEFAULT_TIME_LIMIT_S:
        words += ["--time-limit", "inf" if experiment.time_limit is None else as_typed(experiment.time_limit)]
    for name, value in dataclasses.asdict(experiment.radio).items():
        if name not in _SET_BY_AXES and value != getattr(Radio(), name):
            words += [flag_of(name, value)] if value is False else [flag_of(name), as_typed(value)]
    return " ".join(words)


def _as_flag_value(name: str) -> str:
    """A file's path is not shown, since the page that shows this may be on another machine."""
    run = scheme_named(name).run
    if not isinstance(run, UserRun):
        return name
    if isinstance(run.code, ModuleCode):
        return run.code.target if run.code.name == name else name  # or else the name of its entry point
    return f"FILE.py:{name}"


def print_summary(results: Results) -> None:
    experiment = results.experiment
    rows = [["Network", "Budget", "Scheme", "Mean rate per UE", "95% interval", "Of OPT", "On fresh draws", ""]]
    varied = [name for name in Point._fields[:-1] if name in experiment.varied]
    for index, point in enumerate(experiment.points):
        heading = [", ".join(AXES[name].describe([getattr(point, name)]) for name in varied), str(point.budget)]
        for summary in results.summary_at(index):
            rows.append([*heading, scheme_label(summary.algorithm), *summary_texts(summary)])
            heading = ["", ""]
    shown = [column for column in range(len(rows[0])) if any(row[column] for row in rows[1:])]
    print_table([[row[column] for column in shown] for row in rows], "".join("<><>>>><"[column] for column in shown))
