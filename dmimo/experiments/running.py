"""Running an experiment: choosing where its drops are solved, and collecting them."""

import contextlib
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..base.cores import available_cores
from ..base.errors import InputError, checked_integer, shown
from ..base.limits import MAX_WORKERS
from ..base.units import counted
from ..files.disk import FilePath
from .cluster import on_cluster
from .experiment import Experiment
from .folder import SweepFolder
from .local import Arrivals, in_processes, in_this_process
from .results import Results


@dataclass(frozen=True)
class SweepProgress:
    results: Results
    seconds_left: float | None  # None until the pace is known
    delay: str = ""  # what holds the run up

    def __str__(self) -> str:
        done = f"{self.results.finished} of {counted(self.results.experiment.drops, 'drop')}"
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

    Returns:
        The results, with the methods `summary`, `rates` and `warnings`. A drop that fails raises nothing, and is
        listed in their `failures`.

    Raises:
        InputError: If both `workers` and `scheduler` are given, if the cluster cannot be used, or if the folder cannot
            be written, holds another experiment or is in use by another run.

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

    with contextlib.nullcontext() if folder is None else SweepFolder(folder, experiment) as store:
        results = store.results if store else Results(experiment)
        drops, left = map(int, np.flatnonzero(~results.is_finished)), experiment.drops - results.finished
        if scheduler is not None and left:
            arrivals = on_cluster(experiment, drops, scheduler)
        elif min(count, left) > 1:
            arrivals = in_processes(experiment, drops, min(count, left))
        else:
            arrivals = in_this_process(experiment, drops, cancel)
        _collect(arrivals, results, cancel, progress, store)
        if store:
            store.finish()
    return results


def _collect(
    arrivals: Arrivals,
    results: Results,
    cancel: threading.Event | None,
    progress: Callable[[SweepProgress], None] | None,
    store: SweepFolder | None,
) -> None:
    pace = _Pace()
    with contextlib.closing(arrivals):
        if progress:
            progress(SweepProgress(results, None))
        for arrival in arrivals:
            if not isinstance(arrival, str):
                results.add(arrival)
                pace.count_drop()
                if store:
                    store.append(arrival.drop)
            if progress:
                seconds_left = pace.seconds_for(results.experiment.drops - results.finished)
                progress(SweepProgress(results, seconds_left, arrival if isinstance(arrival, str) else ""))
            if cancel is not None and cancel.is_set():
                return


class _Pace:
    """Measured from the first drop on, which leaves out the time that workers take to start."""

    def __init__(self) -> None:
        self._drops, self._first, self._last = 0, 0.0, 0.0

    def count_drop(self) -> None:
        self._drops, self._last = self._drops + 1, time.monotonic()
        self._first = self._first or self._last

    def seconds_for(self, drops: int) -> float | None:
        if self._drops < 3 or not drops:
            return None
        return drops * (self._last - self._first) / (self._drops - 1)
