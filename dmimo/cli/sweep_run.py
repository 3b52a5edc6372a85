"""What the commands about sweeps share: their flags, and a run with its progress."""

import argparse
from collections.abc import Callable, Collection

from ..base.errors import InputError, checked_choice, shown
from ..base.units import counted
from ..experiments.axes import AXES
from ..experiments.experiment import Experiment
from ..experiments.results import Results
from ..experiments.running import SweepProgress, sweep
from ..solving.warmup import announce
from .console import StatusLine, cancel_on_interrupt, say, say_notes
from .radio_flags import flag_of

EXIT_FAILED_DROPS = 1
_BAR_WIDTH = 20


def add_run_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--drops", type=int, default=200, metavar="N", help="random networks (default: 200)")
    add("--seed", type=int, default=1, help="seeds all the drops (default: %(default)s)")
    add("--workers", type=int, metavar="N", help="local processes (default: one for each core)")
    add("--scheduler", metavar="ADDRESS", help="run on a Dask cluster, such as tcp://host:8786")
    add("-o", "--output", required=True, metavar="DIR", help="the folder of the results; the same command resumes")


def run_experiment(experiment: Experiment, args: argparse.Namespace, keep: str | None = None) -> Results:
    """Raises KeyboardInterrupt after Ctrl-C, once the finished drops are in order on the disk."""
    with cancel_on_interrupt() as cancel:
        with StatusLine() as status:
            announced = False

            def show(progress: SweepProgress) -> None:
                nonlocal announced
                if not announced:
                    _announce(progress, args)
                    announced = True
                filled = _BAR_WIDTH * progress.done // experiment.drops
                status.show(f"[{'#' * filled:.<{_BAR_WIDTH}}] {progress}. Ctrl-C stops and keeps them.")

            results = sweep(
                experiment,
                args.output,
                workers=args.workers,
                scheduler=args.scheduler,
                cancel=cancel,
                progress=show,
                keep=keep,
            )
        say_notes(results.warnings())
        if cancel.is_set():
            say(f"{SweepProgress(results, None)} are saved in {args.output}. The same command resumes.")
    return results


def _announce(progress: SweepProgress, args: argparse.Namespace) -> None:
    experiment = progress.results.experiment
    say(f"{experiment}.")
    if progress.done == experiment.drops:
        say(f"They are all in {args.output} already.")
        return
    if progress.done:
        say(f"Resuming after {counted(progress.done, 'drop')}.")
    if progress.repeats:
        say(f"Going over {counted(progress.repeats, 'drop')} again, for failed schemes or for pairings to keep.")
    for group in experiment.kernel_groups if args.scheduler is None else ():
        announce(group)


def refuse_other_flags(args: argparse.Namespace, allowed: Collection[str]) -> None:
    for name, value in vars(args).items():
        if name not in allowed and value != args.command_parser.get_default(name):
            raise InputError(f"{flag_of(name, value)} does not apply to a sweep, which has run already. Leave it out.")


def add_at_flag(add: Callable[..., object]) -> None:
    add("--at", action="append", metavar="NAME=VALUE", help="fix a quantity that varies, as in side=500; may repeat")


def fixed_values_from(args: argparse.Namespace) -> dict[str, float | None]:
    return dict(map(_fixed_value, args.at or ()))


def _fixed_value(text: str) -> tuple[str, float | None]:
    name, _, typed = (part.strip() for part in text.partition("="))
    name = checked_choice("The name in --at", name.replace("-", "_"), AXES)
    if not typed or len(values := AXES[name].parsed(typed)) > 1:
        raise InputError(f"--at takes one value, as in side=500, not {shown(text)}.")
    return name, values[0]
