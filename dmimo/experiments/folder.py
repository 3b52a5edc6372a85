"""The folder of a sweep. Drops are appended as they finish, and put in order at the end."""

import contextlib
import os
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Self

import numpy as np
from filelock import FileLock, Timeout

from ..base.arrays import Bools
from ..base.errors import InputError
from ..base.version import VERSION
from ..files.disk import FilePath, checked_path, read_bytes, write_atomically, write_remedy
from ..files.exports import ARRAY_FILES
from .document import SETTINGS, differences, read_settings, settings_file
from .drop import DropResult
from .experiment import Experiment
from .kept import PAIRINGS, PairingFile, kept_names, kept_scheme, kept_variables
from .results import Results
from .tables import RESULTS, SUMMARY, TIMINGS, drop_lines, read_table, table

_SYNC_SECONDS = 2.0


def load_sweep(folder: FilePath) -> Results:
    """Read the folder of a sweep, which may be unfinished or still running.

    Args:
        folder: A folder that `sweep` or `dmimo sweep` wrote.

    Returns:
        The results of the drops that have finished, as `sweep` returns them.

    Raises:
        InputError: If the folder is not a sweep's, or its files cannot be read or are damaged.

    Example:
        >>> import dmimo
        >>> results = dmimo.sweep(dmimo.Experiment(aps=3, ues=2, drops=3), "study", workers=1)
        >>> dmimo.load_sweep("study").finished
        3
    """
    path = checked_path(folder)
    if not os.path.isfile(path / SETTINGS):  # noqa: PTH113 (Path.is_file raises on an overlong name)
        raise InputError(f"{path} is not the folder of a sweep: it has no {SETTINGS}. Check the path.")
    return _read_tables(path, *_read_settings(path))


class SweepFolder:
    """Inside `with`, this run is the folder's only writer, and `results` starts with what earlier runs finished."""

    def __init__(self, folder: FilePath, experiment: Experiment, keep: str | None = None) -> None:
        self.path, self.experiment, self._keep = checked_path(folder), experiment, keep
        self.pairings = PairingFile(self.path / PAIRINGS, experiment)
        self._lock = FileLock(self.path / ".lock", timeout=0)
        self._synced = time.monotonic()

    def __enter__(self) -> Self:
        with self._writing():
            self._stored_releases()  # before the lock, so that a refused folder stays untouched
            # Once a folder keeps pairings, every run must renew those of the drops that it solves.
            self.kept = kept_scheme(self.experiment) if self._keep or self.pairings.path.exists() else None
            self.path.mkdir(parents=True, exist_ok=True)
            try:
                self._lock.acquire()
            except Timeout:
                raise InputError(
                    f"Another run is writing to {self.path}. Wait for it, or choose another folder."
                ) from None
            except NotImplementedError:
                pass  # some cluster file systems have no locks
            try:
                self._resume()
            except BaseException:
                self._lock.release()
                raise
        return self

    def __exit__(self, *error: object) -> None:
        self._lock.release()

    def append(self, result: DropResult) -> None:
        """A kill loses nothing that was appended, and a power cut only the last seconds."""
        sync = time.monotonic() - self._synced > _SYNC_SECONDS
        if result.pairings is not None:
            with self._writing():
                self.pairings.write(result.drop, result.pairings)
        for name in (TIMINGS, RESULTS):  # in this order, a drop that counts as saved has its timings
            with self._writing(), (self.path / name).open("ab") as file:
                file.write(drop_lines(name, self.results, result.drop))
                if sync:
                    file.flush()
                    os.fsync(file.fileno())
                    self._synced = time.monotonic()

    def finish(self) -> None:
        self._rewrite(TIMINGS, RESULTS, SUMMARY)
        if self._keep:
            files = zip(
                kept_names(self.experiment, self._keep), kept_variables(self.results, self.pairings), strict=False
            )
            with self._writing():
                for name, variables in files:
                    write_atomically(self.path / name, ARRAY_FILES[self._keep](variables))

    def lacks_pairings(self) -> Bools:
        """For each drop."""
        drops = self.experiment.drops
        with self._writing():
            return ~self.pairings.written(drops) if self._keep else np.zeros(drops, bool)

    def _resume(self) -> None:
        self.results = _read_tables(self.path, self.experiment, self._stored_releases())
        self.results.forget_failures()
        if self.results.finished < self.experiment.drops or self.results.failures or self.lacks_pairings().any():
            if VERSION not in self.results.releases:
                self.results.releases.append(VERSION)
            write_atomically(self.path / SETTINGS, settings_file(self.experiment, self.results.releases))
            (self.path / SUMMARY).unlink(missing_ok=True)
            self._rewrite(TIMINGS, RESULTS)  # without any half-written drop

    def _stored_releases(self) -> list[str]:
        """The versions of dmimo that wrote to the folder. Raises if it holds anything but this experiment."""
        if self._keep and not self.pairings.path.exists():
            _refuse_if_there(self.path, kept_names(self.experiment, self._keep))
        if not (self.path / SETTINGS).exists():
            _refuse_if_there(self.path, [RESULTS, TIMINGS, SUMMARY, PAIRINGS])
            return []
        stored, releases = _read_settings(self.path)
        if found := differences(stored, self.experiment):
            raise InputError(
                f"{self.path} holds a different experiment: {'; '.join(found[:3])}. "
                "Choose another folder, or repeat its settings to resume it."
            )
        return releases

    def _rewrite(self, *names: str) -> None:
        for name in names:
            with self._writing():
                write_atomically(self.path / name, table(name, self.results))

    @contextlib.contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(
                f"Cannot write to {self.path}: {error.strerror}. {write_remedy(error)} The same command then resumes."
            ) from None


def refuse_to_overwrite(folder: Path, *names: str) -> None:
    """In a folder that is not a sweep's, files of these names are somebody's own."""
    if not os.path.lexists(folder / SETTINGS):
        _refuse_if_there(folder, names)


def save_sweep(results: Results, folder: FilePath) -> None:
    """Into a folder that is new, or that holds an earlier version of the same results."""
    with SweepFolder(folder, results.experiment) as store:
        store.results = results
        store.finish()


def _refuse_if_there(folder: Path, names: Iterable[str]) -> None:
    for name in names:
        if os.path.lexists(folder / name):
            raise InputError(f"{folder} holds a {name} that is not from this sweep. Choose another folder.")


def _read_settings(folder: Path) -> tuple[Experiment, list[str]]:
    return read_settings(read_bytes(folder / SETTINGS), str(folder / SETTINGS))


def _read_tables(folder: Path, experiment: Experiment, releases: list[str]) -> Results:
    results = Results(experiment, releases)
    for name in (RESULTS, TIMINGS):
        try:
            with (folder / name).open("rb") as file:
                read_table(name, file, results)
        except FileNotFoundError:
            continue
        except OSError as error:
            raise InputError(f"Cannot read {folder / name}: {error.strerror}. Check the path.") from None
    return results
