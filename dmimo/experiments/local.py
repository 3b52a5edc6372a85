"""Solving drops on this machine.

Workers are fresh interpreters on pipes, whatever multiprocessing's start method is. Unlike its pools, they do not run
the caller's script again, they can be ended in the middle of a solve, and a death points to the drop that caused it.
"""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import tempfile
import threading
from collections.abc import Generator, Iterator
from concurrent.futures import Future, ThreadPoolExecutor

from ..base.errors import InputError
from ..compiler import cache_folder
from .drop import DropResult, solve_drop
from .experiment import Experiment

# Finished drops, and after each POLL_SECONDS without one, what holds them up or "". Closing it ends the work.
Arrivals = Generator[DropResult | str, None, None]
POLL_SECONDS = 0.1

_ATTEMPTS = 3
_THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def in_this_process(experiment: Experiment, drops: Iterator[int], cancel: threading.Event | None) -> Arrivals:
    for drop in drops:
        result = solve_drop(experiment, drop, cancel)
        yield "" if cancel is not None and cancel.is_set() else result


def in_processes(experiment: Experiment, drops: Iterator[int], count: int) -> Arrivals:
    finished: queue.SimpleQueue[Future[DropResult]] = queue.SimpleQueue()
    busy: dict[Future[DropResult], _Worker] = {}

    def assign(worker: _Worker) -> None:
        if (drop := next(drops, None)) is not None:
            future = threads.submit(worker.solve, experiment, drop)
            busy[future] = worker
            future.add_done_callback(finished.put)

    with _worker_environment() as environment, ThreadPoolExecutor(count) as threads, contextlib.ExitStack() as stack:
        for _ in range(count):
            assign(stack.enter_context(contextlib.closing(_Worker(environment))))
        while busy:
            try:
                future = finished.get(timeout=POLL_SECONDS)
            except queue.Empty:
                yield ""
            else:
                assign(busy.pop(future))
                yield future.result()


@contextlib.contextmanager
def _worker_environment() -> Iterator[dict[str, str]]:
    """One thread each, the same dmimo as this process, and a cache that they can share."""
    environment = os.environ | dict.fromkeys(_THREAD_VARIABLES, "1")
    environment["PYTHONPATH"] = os.pathsep.join(os.path.abspath(entry) for entry in sys.path)  # noqa: PTH100
    if cache_folder() is not None:
        yield environment
        return
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        yield environment | {"DMIMO_CACHE_DIR": folder}


class _Worker:
    """A process that is started when it is needed, and again if it dies."""

    def __init__(self, environment: dict[str, str]) -> None:
        self._environment = environment
        self._process: subprocess.Popen[bytes] | None = None
        self._closed = False
        self._lock = threading.Lock()

    def solve(self, experiment: Experiment, drop: int) -> DropResult:
        code = None
        for _ in range(_ATTEMPTS):
            with self._lock:
                if self._closed:
                    break
                process = self._process = self._process or self._start()
            assert process.stdin is not None and process.stdout is not None
            try:
                pickle.dump((experiment, drop), process.stdin)
                process.stdin.flush()
                return pickle.load(process.stdout)
            except (OSError, EOFError, ValueError, pickle.UnpicklingError):
                code = self._end()
        error = f"Its worker died {_ATTEMPTS} times (exit code {code}). It may be out of memory: try fewer workers."
        return DropResult.failed(experiment, drop, error)

    def close(self) -> None:
        self._closed = True
        self._end()

    def _start(self) -> "subprocess.Popen[bytes]":
        # In a group of its own, it does not get the terminal's Ctrl-C, which is this process's to handle.
        try:
            return subprocess.Popen(
                [sys.executable, "-P", "-m", f"{__package__}.worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=self._environment,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            raise InputError(f"Cannot start a worker: {error.strerror}. Use fewer workers.") from None

    def _end(self) -> int | None:
        with self._lock:
            process, self._process = self._process, None
        if process is None:
            return None
        with contextlib.suppress(OSError), process:  # leaving it closes the pipes
            process.kill()
            assert process.stdin is not None
            process.stdin.close()  # on Windows, a virtual environment's python.exe is only the worker's launcher
        return process.wait()
