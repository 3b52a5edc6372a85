"""The folder of a sweep. Drops are appended as they finish, and put in order at the end."""

import contextlib
import json
import os
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Self, TextIO

from filelock import FileLock, Timeout

from ..errors import InputError
from ..files.disk import FilePath, read_bytes, write_atomically
from ..files.disk import _checked_path as checked_path
from ..files.text import detect_encoding, parse_json
from ..version import VERSION
from .document import differences, from_document, to_document
from .experiment import Experiment
from .results import Results
from .tables import RESULTS, SUMMARY, TIMINGS, drop_lines, read_results, read_timings, table

SETTINGS = "experiment.json"
_VERSIONS = "dmimo_versions"
_SYNC_SECONDS = 2.0
_LONGEST_LINE = 4096


def load_sweep(folder: FilePath) -> Results:
    """Read the folder of a sweep, which may be unfinished or still running."""
    path = checked_path(folder)
    if not os.path.isfile(path / SETTINGS):  # noqa: PTH113 (Path.is_file raises on an overlong name)
        raise InputError(f"{path} is not the folder of a sweep: it has no {SETTINGS}. Check the path.")
    return _read_tables(path, _read_settings(path)[0])


class SweepFolder:
    """Inside `with`, this run is the folder's only writer, and `results` starts with what earlier runs finished."""

    def __init__(self, folder: FilePath, experiment: Experiment) -> None:
        self.path, self.experiment = checked_path(folder), experiment
        self._lock = FileLock(self.path / ".lock", timeout=0)
        self._synced = time.monotonic()

    def __enter__(self) -> Self:
        with self._writing():
            self._stored_versions()  # before the lock, so that a refused folder stays untouched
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

    def append(self, drop: int) -> None:
        """A kill loses nothing that was appended, and a power cut only the last seconds."""
        sync = time.monotonic() - self._synced > _SYNC_SECONDS
        for name in (TIMINGS, RESULTS):  # in this order, a drop that counts as saved has its timings
            with self._writing(), (self.path / name).open("ab") as file:
                file.write(drop_lines(name, self.results, drop))
                if sync:
                    file.flush()
                    os.fsync(file.fileno())
                    self._synced = time.monotonic()

    def finish(self) -> None:
        self._rewrite(TIMINGS, RESULTS, SUMMARY)

    def _resume(self) -> None:
        versions = self._stored_versions()
        self.results = _read_tables(self.path, self.experiment)
        self.results.forget_failures()
        if self.results.finished < self.experiment.drops:
            document = to_document(self.experiment) | {_VERSIONS: list(dict.fromkeys([*versions, VERSION]))}
            lines = [f'  "{key}": {json.dumps(value)}' for key, value in document.items()]
            write_atomically(self.path / SETTINGS, ("{\n" + ",\n".join(lines) + "\n}\n").encode())
            (self.path / SUMMARY).unlink(missing_ok=True)
            self._rewrite(TIMINGS, RESULTS)  # without any half-written drop

    def _stored_versions(self) -> list[str]:
        """Of the releases that wrote to the folder. Raises if it holds anything but this experiment."""
        if not (self.path / SETTINGS).exists():
            refuse_to_overwrite(self.path, RESULTS, TIMINGS, SUMMARY)
            return []
        stored, versions = _read_settings(self.path)
        if found := differences(stored, self.experiment):
            raise InputError(
                f"{self.path} holds a different experiment: {'; '.join(found[:3])}. "
                "Choose another folder, or repeat its settings to resume it."
            )
        return versions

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
                f"Cannot write to {self.path}: {error.strerror}. Check the folder and its free space. "
                "The same command then resumes."
            ) from None


def refuse_to_overwrite(folder: Path, *names: str) -> None:
    """In a folder that is not a sweep's, files of these names are somebody's own."""
    for name in [] if os.path.lexists(folder / SETTINGS) else names:
        if os.path.lexists(folder / name):
            raise InputError(f"{folder} holds a {name} that is not from this sweep. Choose another folder.")


def _read_settings(folder: Path) -> tuple[Experiment, list[str]]:
    data = read_bytes(folder / SETTINGS)
    try:
        document = parse_json(data)
        experiment = from_document(document)
    except InputError as error:
        raise InputError(f"{folder / SETTINGS}: {error}") from None
    versions = document.get(_VERSIONS)
    return experiment, [str(version) for version in versions] if isinstance(versions, list) else []


def _read_tables(folder: Path, experiment: Experiment) -> Results:
    results = Results(experiment)
    for name, read in ((RESULTS, read_results), (TIMINGS, read_timings)):
        try:
            with (folder / name).open("rb") as file:
                encoding = detect_encoding(file.read(64))
            with (folder / name).open(encoding=encoding, errors="replace") as text:
                read(_whole_lines(text), results)
        except FileNotFoundError:
            continue
        except OSError as error:
            raise InputError(f"Cannot read {folder / name}: {error.strerror}. Check the path.") from None
    return results


def _whole_lines(file: TextIO) -> Iterator[str]:
    """A write that was cut short leaves a line without its end, and a power cut may leave zeros."""
    while (line := file.readline(_LONGEST_LINE)) and "\0" not in line:
        if line.endswith("\n") or len(line) == _LONGEST_LINE:
            yield line.removeprefix("\ufeff")
