"""`dmimo sweep`."""

import argparse
import dataclasses
from pathlib import Path

from ..base.errors import InputError
from ..channel.radio import Radio
from ..experiments.axes import AXES
from ..experiments.document import as_typed
from ..experiments.experiment import Experiment
from ..experiments.results import Results, summary_texts
from ..experiments.tables import RESULTS, SUMMARY
from ..pairing import SCHEMES
from ..pairing.sizes import Size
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
    "budgets": ("budget", "LINKS", "backhaul budgets (default: K, 2K, ... up to six; 2K if anything else varies)"),
    "links_per_ue": ("links_per_ue", "N", "instead of --budgets: N times K, for when K varies"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_run_flags(parser)
    add_schemes_flag(parser)
    add_time_limit_flag(parser, "each solve")
    group = parser.add_argument_group(
        "what to vary",
        "Each takes one value, a list such as 6,12,18 or a range such as 6:30:6. Every combination runs.",
    )
    group.conflict_handler = "resolve"  # this --power takes the place of the radio's, which has one value
    add_radio_flags(parser)
    for name, (_, metavar, text) in _VALUE_FLAGS.items():
        group.add_argument(flag_of(name), metavar=metavar, help=text)
    parser.set_defaults(power_w=None)


def run(args: argparse.Namespace) -> int:
    if any(value is not None for value in (args.hold, args.max_links, args.active_aps)):
        raise InputError("A sweep does not take --hold, --max-links or --active-aps.")
    typed = {name: getattr(args, name) for name in _VALUE_FLAGS}
    experiment = Experiment(
        **{name: AXES[_VALUE_FLAGS[name][0]].parsed(text) for name, text in typed.items() if text is not None},
        algorithms=schemes_from(args),
        drops=args.drops,
        seed=args.seed,
        time_limit=args.time_limit,
        radio=radio_from(args),
    )
    results = run_experiment(experiment, args)
    _print_summary(results)
    say(f"Every solve is in {Path(args.output, RESULTS)}, and this table is in {SUMMARY}.")
    return EXIT_FAILED_DROPS if results.failures else 0


def command_line(experiment: Experiment) -> str:
    """The command that runs this experiment, less its folder. It needs no quoting in any shell."""
    words = ["dmimo", "sweep"]
    for name in (*_VALUE_FLAGS, "drops", "seed"):
        if (values := getattr(experiment, name)) is not None:
            words += [flag_of(name), as_typed(values)]
    if list(experiment.algorithms) != prompt_schemes(Size(experiment.aps[-1], experiment.ues[-1])):
        words += [f"--algorithm {name}" for name in experiment.algorithms]
    if experiment.time_limit != DEFAULT_TIME_LIMIT_S:
        words += ["--time-limit", "inf" if experiment.time_limit is None else as_typed(experiment.time_limit)]
    for name, value in dataclasses.asdict(experiment.radio).items():
        if name != "power_w" and value != getattr(Radio(), name):
            words += [flag_of(name, value)] if value is False else [flag_of(name), as_typed(value)]
    return " ".join(words)


def _print_summary(results: Results) -> None:
    experiment = results.experiment
    rows = [["Network", "Budget", "Scheme", "Mean rate per UE", "95% interval", "Of OPT", ""]]
    varied = [name for name in ("aps", "ues", "side", "power") if name in experiment.varied]
    for index, point in enumerate(experiment.points):
        heading = [", ".join(AXES[name].describe([getattr(point, name)]) for name in varied), str(point.budget)]
        for summary in results.summary_at(index):
            rows.append([*heading, SCHEMES[summary.algorithm].label, *summary_texts(summary)])
            heading = ["", ""]
    shown = [column for column in range(len(rows[0])) if any(row[column] for row in rows[1:])]
    print_table([[row[column] for column in shown] for row in rows], "".join("<><>>><"[column] for column in shown))
