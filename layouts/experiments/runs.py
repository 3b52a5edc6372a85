"""A tab's experiment on the server.

Drops are saved in the server's cache, under a digest of the settings and of a token that the browser keeps. So Run
resumes after a cancel, a closed tab or a restart, and no browser names a path or reaches another's results.
"""

import contextlib
import hashlib
import json
import logging
import shutil
from pathlib import Path

from dmimo.base.errors import InputError
from dmimo.base.limits import MAX_KEPT_SWEEP_BYTES
from dmimo.base.version import VERSION
from dmimo.compiler import cache_folder
from dmimo.experiments.archive import checked_for_page
from dmimo.experiments.document import SETTINGS, from_document, to_document
from dmimo.experiments.experiment import Experiment
from dmimo.experiments.folder import load_sweep
from dmimo.experiments.results import Results
from dmimo.experiments.running import COMPILING, SweepProgress, sweep

from ..runtime.jobs import JOBS, Job
from ..runtime.priority import Courtesy
from ..runtime.readiness import READY, solver_is_ready

KIND = "experiment"  # its job's value is a SweepProgress
_log = logging.getLogger(__name__)


def start(tab: object, owner: object, experiment: Experiment) -> None:
    folder = _folder(owner, experiment)

    def work(job: Job) -> None:
        if not solver_is_ready(job.cancel):
            return
        if folder is not None:
            _make_room(folder)
        courtesy = Courtesy(job.cancel)

        def report(progress: SweepProgress) -> None:
            job.publish(progress)
            courtesy.pause()

        try:
            sweep(experiment, folder, workers=job.threads, cancel=job.cancel, progress=report)
        except InputError as error:  # it names a path on the server
            _log.warning("%s", error)
            raise InputError(
                "The run cannot go on. Another tab may be running this experiment, or the server is out of disk space "
                "or memory. Run resumes it."
            ) from None

    delay = "" if READY.is_set() else COMPILING
    JOBS.start(tab, KIND, work, value=SweepProgress(Results(experiment), None, delay))


def show(tab: object, results: Results) -> Job:
    """Put finished results in the place of the tab's run."""
    job = JOBS.start(tab, KIND, lambda _: None, value=SweepProgress(results, None), brief=True)
    job.wait(1)
    return job


def current(tab: object, owner: object, settings: object) -> Job | None:
    """The tab's run. If the server has forgotten it, what was saved of the experiment with these settings."""
    if (job := JOBS.find(tab, KIND)) or (experiment := remembered(settings)) is None:
        return job
    saved = _saved(_folder(owner, experiment))
    return None if saved is None else show(tab, saved)


def remembered(settings: object) -> Experiment | None:
    """The browser's storage may be empty or damaged."""
    try:
        return checked_for_page(from_document(settings))
    except InputError:
        return None


def _folder(owner: object, experiment: Experiment) -> Path | None:
    if (cache := cache_folder()) is None:
        return None
    key = json.dumps([owner, VERSION, cache.name, to_document(experiment)])
    return cache.parent / "experiments" / hashlib.sha256(key.encode()).hexdigest()[:32]


def _saved(folder: Path | None) -> Results | None:
    try:
        return None if folder is None else load_sweep(folder)
    except InputError:
        return None


def _make_room(folder: Path) -> None:
    """Remove this folder if it is damaged, and the runs that were written longest ago if there are too many."""
    if (folder / SETTINGS).exists() and _saved(folder) is None:
        shutil.rmtree(folder, ignore_errors=True)
    kept = []
    for other in folder.parent.glob("*"):
        with contextlib.suppress(OSError, ValueError):  # another run is removing or making it
            files = [path.stat() for path in other.iterdir()]
            kept.append((max(file.st_mtime for file in files), sum(file.st_size for file in files), other))
    total = 0
    for _, size, other in sorted(kept, reverse=True):
        total += size
        if total > MAX_KEPT_SWEEP_BYTES and other != folder:
            shutil.rmtree(other, ignore_errors=True)
