"""Solving drops on this machine.

Each worker is a process of its own, so it can be ended in the middle of a solve, and a death points to its drop.
"""

import contextlib
import queue
import tempfile
import threading
from collections.abc import Generator, Iterator
from concurrent.futures import Future, ThreadPoolExecutor

from ..base.child_process import ChildEnded, ChildProcess
from ..base.errors import InputError
from ..compiler import cache_folder
from ..solving.warmup import is_cached
from .drop import DropResult, Task, solve_drop

# Finished drops, and after each POLL_SECONDS without one, what holds them up or "". Closing it ends the work.
Arrivals = Generator[DropResult | str, None, None]
POLL_SECONDS = 0.1

_ATTEMPTS = 3
_THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def in_this_process(tasks: Iterator[Task], cancel: threading.Event | None) -> Arrivals:
    for task in tasks:
        result = solve_drop(task, cancel)
        yield "" if cancel is not None and cancel.is_set() else result


def in_processes(tasks: Iterator[Task], count: int, kernel_groups: list[str]) -> Arrivals:
    finished: queue.SimpleQueue[Future[DropResult]] = queue.SimpleQueue()
    busy: dict[Future[DropResult], ChildProcess] = {}

    def assign(worker: ChildProcess) -> None:
        if (task := next(tasks, None)) is not None:
            future = threads.submit(_solve_in, worker, task)
            busy[future] = worker
            future.add_done_callback(finished.put)

    with (
        _worker_variables(kernel_groups) as variables,
        ThreadPoolExecutor(count) as threads,
        contextlib.ExitStack() as stack,
    ):
        for _ in range(count):
            assign(stack.enter_context(ChildProcess("dmimo-worker", variables)))
        while busy:
            try:
                future = finished.get(timeout=POLL_SECONDS)
            except queue.Empty:
                yield ""
            else:
                assign(busy.pop(future))
                yield future.result()


@contextlib.contextmanager
def _worker_variables(kernel_groups: list[str]) -> Iterator[dict[str, str]]:
    """One thread each, and a cache that they can share."""
    variables = dict.fromkeys(_THREAD_VARIABLES, "1")
    if cache_folder() is not None or all(map(is_cached, kernel_groups)):
        yield variables
        return
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        yield variables | {"DMIMO_CACHE_DIR": folder}


def _solve_in(worker: ChildProcess, task: Task) -> DropResult:
    code = None
    for _ in range(_ATTEMPTS):
        try:
            return worker.call(solve_drop, task)
        except ChildEnded as ended:
            code = ended.exit_code
        except OSError as error:
            raise InputError(f"Cannot start a worker: {error.strerror}. Use fewer workers.") from None
    failure = f"Its worker died {_ATTEMPTS} times (exit code {code}). It may be out of memory: try fewer workers."
    return DropResult.failed(task, failure)
