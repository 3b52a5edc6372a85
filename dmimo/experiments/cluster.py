"""Solving drops on a Dask cluster."""

import itertools
import pickle
import pkgutil
import queue
import time
import uuid
from collections.abc import Iterator
from concurrent.futures import CancelledError
from typing import Any

from ..base.errors import InputError, install_command, shown
from ..base.version import VERSION
from .drop import DropResult, Task, described, solve_drop
from .local import POLL_SECONDS, Arrivals

_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 2.0
# Enough to hide the round trip. Submitting every drop at once would take memory for each, here and on the scheduler.
_TASKS_PER_THREAD = 4


def on_cluster(tasks: Iterator[Task], address: str) -> Arrivals:
    """The scheduler hands the drops of a lost worker to another. With no workers at all, this waits for some."""
    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
    running: dict[Any, Task] = {}
    threads, recount = 0, 0.0
    with _connect(address) as client:
        try:
            _check_workers(client)
            while True:
                if client.status != "running":
                    raise ConnectionError
                if time.monotonic() > recount:
                    threads = sum(client.nthreads().values())
                    recount = time.monotonic() + _RECOUNT_SECONDS
                room = _TASKS_PER_THREAD * max(threads, 1) - len(running)
                for task in itertools.islice(tasks, max(room, 0)):
                    future = client.submit(pickle.loads, pickle.dumps(_Parcel(task)), key=f"drop-{uuid.uuid4()}")
                    running[future] = task
                    future.add_done_callback(finished.put)
                if not running:
                    return
                try:
                    future = finished.get(timeout=POLL_SECONDS)
                except queue.Empty:
                    yield "" if threads else "waiting for the cluster to get workers"
                else:
                    yield _result(future, running.pop(future))
        except (OSError, CancelledError):
            raise InputError(
                f"The scheduler at {address} was lost. Start it again; the same command resumes."
            ) from None


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(f"A scheduler needs Dask. Install it with: {install_command('distributed')}") from None
    if not isinstance(address, str) or not address.strip():
        raise InputError(f"The scheduler must be an address such as tcp://host:8786, not {shown(address)}.")
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        cause = "it does not answer" if isinstance(error, OSError) else described(error)
        raise InputError(
            f"Cannot reach a Dask scheduler at {address}: {cause}. Give the address that `dask scheduler` printed."
        ) from None


def _check_workers(client: Any) -> None:
    """The question uses only the standard library, so any worker can answer it."""
    for address, answer in client.run(pkgutil.resolve_name, "dmimo:__version__", on_error="return").items():
        if answer != VERSION and not isinstance(answer, OSError):  # a worker that is just leaving does no harm
            has = f"has dmimo {answer}" if isinstance(answer, str) else f"cannot import dmimo: {described(answer)}"
            raise _unfit_cluster(f"the worker at {address} {has}")


def _unfit_cluster(cause: str) -> InputError:
    return InputError(f"The cluster cannot run the sweep ({cause}). Install dmimo {VERSION} on all its machines.")


def _result(future: Any, task: Task) -> DropResult:
    from distributed import KilledWorker

    try:
        return future.result()
    except KilledWorker:
        return DropResult.failed(task, "Every worker that took it died. They may be out of memory.")
    except (OSError, CancelledError):
        raise
    except Exception as error:  # solve_drop catches a drop's own errors, so this is about the cluster
        raise _unfit_cluster(described(error)) from None


class _Parcel:
    """Unpickling it solves the drop.

    A worker that joins later has not been checked, and would die of a task that it cannot unpickle. Given the bytes
    and `pickle.loads`, it reports an ordinary error instead.
    """

    def __init__(self, task: Task) -> None:
        self._arguments = task, VERSION

    def __reduce__(self) -> tuple[Any, ...]:
        return _solve_remotely, self._arguments


def _solve_remotely(task: Task, version: str) -> DropResult:
    if version != VERSION:
        raise InputError(f"a worker has dmimo {VERSION}")
    return solve_drop(task)
