"""What `dmimo sweep` and `dmimo paper` share: their flags for a run, and the run with its progress."""

import argparse

from ..base.units import counted
from ..experiments.experiment import Experiment
from ..experiments.results import Results
from ..experiments.running import SweepProgress, sweep
from .console import StatusLine, cancel_on_interrupt, say, say_notes

EXIT_FAILED_DROPS = 1
_BAR_WIDTH = 20


def add_run_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--drops", type=int, default=200, metavar="N", help="random networks (default: %(default)s)")
    add("--seed", type=int, default=1, help="seeds all the drops (default: %(default)s)")
    add("--workers", type=int, metavar="N", help="local processes (default: one for each core)")
    add("--scheduler", metavar="ADDRESS", help="run on a Dask cluster, such as tcp://host:8786")
    add("-o", "--output", required=True, metavar="DIR", help="the folder of the results; the same command resumes")


def run_experiment(experiment: Experiment, args: argparse.Namespace) -> Results:
    """Raises KeyboardInterrupt after Ctrl-C, once the finished drops are in order on the disk."""
    with cancel_on_interrupt() as cancel:
        with StatusLine() as status:
            announced = False

            def show(progress: SweepProgress) -> None:
                nonlocal announced
                if not announced:
                    _announce(progress.results, args)
                    announced = True
                filled = _BAR_WIDTH * progress.results.finished // experiment.drops
                status.show(f"[{'#' * filled:.<{_BAR_WIDTH}}] {progress}. Ctrl-C stops and keeps them.")

            results = sweep(
                experiment, args.output, workers=args.workers, scheduler=args.scheduler, cancel=cancel, progress=show
            )
        say_notes(results.warnings())
        if cancel.is_set():
            say(f"{SweepProgress(results, None)} are saved in {args.output}. The same command resumes.")
    return results


def _announce(results: Results, args: argparse.Namespace) -> None:
    from ..solving.warmup import announce

    say(f"{results.experiment}.")
    if results.finished == results.experiment.drops:
        say(f"They are all in {args.output} already.")
        return
    if results.finished:
        say(f"Resuming after {counted(results.finished, 'drop')}.")
    if args.scheduler is None:
        announce()
