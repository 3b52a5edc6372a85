"""Running an experiment: choosing where its drops are solved, and collecting them."""

import contextlib
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Bools
from ..base.cores import available_cores
from ..base.errors import InputError, checked_choice, checked_integer, shown
from ..base.limits import MAX_WORKERS
from ..base.units import counted
from ..files.disk import FilePath
from ..files.exports import ARRAY_FILES
from ..pairing.user_scheme import is_loaded, not_loaded
from ..solving.warmup import is_compiled
from .cluster import on_cluster
from .drop import Task
from .experiment import Experiment
from .folder import SweepFolder
from .local import Arrivals, in_processes, in_this_process
from .results import Results
from .schemes import scheme_named

COMPILING = "waiting for the solver to compile"


@dataclass(frozen=True)
class SweepProgress:
    results: Results
    seconds_left: float | None  # None until the pace is known
    delay: str = ""  # what holds the run up
    repeats: int = 0  # finished drops that this run has yet to solve again, wholly or in part

    @property
    def done(self) -> int:
        return self.results.finished - self.repeats

    def __str__(self) -> str:
        done = f"{self.done} of {counted(self.results.experiment.drops, 'drop')}"
        if self.delay:
            return f"{done}, {self.delay}"
        return done if self.seconds_left is None else f"{done}, about {_roughly(self.seconds_left)} left"


def _roughly(seconds: float) -> str:
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"


def sweep(
    experiment: Experiment,
    folder: FilePath | None = None,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    cancel: threading.Event | None = None,
    progress: Callable[[SweepProgress], None] | None = None,
    keep: str | None = None,
) -> Results:
    """Solve every drop of an experiment. The results do not depend on the workers or on the order.

    Args:
        experiment: The settings.
        folder: Where drops are saved as they finish. Those already there are kept, and failed ones are tried again.
            Without a folder, nothing is saved.
        workers: Local processes, by default one for each core. 1 solves in this process.
        scheduler: The address of a Dask scheduler, to use its workers instead.
        cancel: An event that ends the run early. The drops that have finished come back.
        progress: Called at the start, after each drop and while waiting, with an object that has `results` and
            `seconds_left`, and prints as a line of text.
        keep: "npz" or "mat", to write each drop's gains, positions and optimal pairing to the folder as well.

    Returns:
        The results, with the methods `summary`, `rates` and `warnings`. A drop that fails raises nothing, and is
        listed in their `failures`.

    Raises:
        InputError: If both `workers` and `scheduler` are given, if the cluster cannot be used, or if the folder cannot
            be written, holds another experiment or is in use by another run. It holds another if the code of one of
            your functions has changed.

    Example:
        >>> import dmimo
        >>> results = dmimo.sweep(dmimo.Experiment(aps=3, ues=2, drops=3), workers=1)
        >>> results.finished, results.failures
        (3, {})
    """
    if not isinstance(experiment, Experiment):
        raise InputError(f"A sweep needs a dmimo.Experiment, not {shown(experiment)}.")
    if workers is not None and scheduler is not None:
        raise InputError("Give workers or a scheduler, not both: a cluster has its own workers.")
    count = available_cores() if workers is None else checked_integer("The number of workers", workers, 1, MAX_WORKERS)
    if keep is not None and checked_choice("The format to keep", keep, ARRAY_FILES) and folder is None:
        raise InputError("The kept drops are written to the sweep's folder. Give one.")
    for name in experiment.algorithms:
        if not is_loaded(scheme_named(name)):
            raise InputError(f"{not_loaded(name)} In Python, pass the function among the algorithms.")

    with contextlib.nullcontext() if folder is None else SweepFolder(folder, experiment, keep) as store:
        results = store.results if store else Results(experiment)
        is_open = ~results.is_finished | (store.lacks_pairings() if store else False)
        partly = {drop: results.failed_schemes(drop) for drop in results.failures if not is_open[drop]}
        tasks, left = (
            _tasks(experiment, is_open, partly, store.kept if store else None),
            int(is_open.sum()) + len(partly),
        )
        if scheduler is not None and left:
            arrivals = on_cluster(tasks, scheduler)
        elif min(count, left) > 1:
            arrivals = in_processes(tasks, min(count, left), experiment.kernel_groups)
        else:
            arrivals = in_this_process(tasks, cancel)
        awaited_kernels = experiment.kernel_groups if scheduler is None and left else []
        _collect(arrivals, results, cancel, store, _Reporter(results, progress, left, awaited_kernels))
        if store:
            store.finish()
    return results


def _tasks(
    experiment: Experiment, is_open: Bools, partly: dict[int, tuple[str, ...]], kept: str | None
) -> Iterator[Task]:
    for drop in map(int, np.flatnonzero(is_open)):
        yield Task(experiment, drop, kept=kept)
    for drop, schemes in partly.items():
        yield Task(experiment, drop, only=schemes)


class _Reporter:
    """The pace is measured from the first drop on, which leaves out the time that workers take to start."""

    def __init__(
        self, results: Results, progress: Callable[[SweepProgress], None] | None, left: int, kernel_groups: list[str]
    ) -> None:
        self._results, self._progress, self._left, self._kernel_groups = results, progress, left, kernel_groups
        self._drops, self._first, self._last = 0, 0.0, 0.0

    def count_drop(self) -> None:
        self._drops, self._left, self._last = self._drops + 1, self._left - 1, time.monotonic()
        self._first, self._kernel_groups = self._first or self._last, []

    def report(self, delay: str = "") -> None:
        if self._progress is None:
            return
        self._kernel_groups = [group for group in self._kernel_groups if not is_compiled(group)]
        is_paced = self._drops >= 3 and self._left
        seconds_left = self._left * (self._last - self._first) / (self._drops - 1) if is_paced else None
        repeats = self._left - (self._results.experiment.drops - self._results.finished)
        self._progress(SweepProgress(self._results, seconds_left, COMPILING if self._kernel_groups else delay, repeats))


def _collect(
    arrivals: Arrivals, results: Results, cancel: threading.Event | None, store: SweepFolder | None, reporter: _Reporter
) -> None:
    with contextlib.closing(arrivals):
        reporter.report()
        for arrival in arrivals:
            if not isinstance(arrival, str):
                results.add(arrival)
                reporter.count_drop()
                if store:
                    store.append(arrival)
            reporter.report(arrival if isinstance(arrival, str) else "")
            if cancel is not None and cancel.is_set():
                return
