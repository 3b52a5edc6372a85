"""Calling functions in another interpreter, which can be ended at any moment and never outlives this one.

Unlike a pool of multiprocessing, it does not run the caller's script again, whatever the start method is.
"""

import contextlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from typing import Any, BinaryIO, Self, TypeVar

from .errors import InputError

_Result = TypeVar("_Result")


class ChildEnded(Exception):
    """The process died, or was closed, before it answered."""

    def __init__(self, exit_code: int | None) -> None:
        super().__init__(f"The process ended with the exit code {exit_code}.")
        self.exit_code = exit_code


class ChildProcess:
    """It takes one call at a time. It starts at the first, and again at the next after a death.

    What it prints to stdout is thrown away, and the terminal's Ctrl-C does not reach it.
    """

    def __init__(self, label: str, variables: Mapping[str, str] | None = None) -> None:
        """The label shows in a list of processes. The variables are added to its environment."""
        self._label, self._variables = label, dict(variables or {})
        self._process: subprocess.Popen[bytes] | None = None
        self._closed = False
        self._lock = threading.Lock()

    def call(self, function: Callable[..., _Result], *arguments: object) -> _Result:
        """Raises the function's `InputError`, `ChildEnded` after any other fault, or `OSError` if it cannot start."""
        request = pickle.dumps((function, arguments))
        with self._lock:
            if self._closed:
                raise ChildEnded(None)
            process = self._process = self._process or self._start()
        assert process.stdin is not None and process.stdout is not None
        try:
            process.stdin.write(request)
            process.stdin.flush()
            result, refusal = pickle.load(process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            raise ChildEnded(self._end()) from None
        if refusal is not None:
            raise InputError(refusal)
        return result

    def submit(self, function: Callable[..., _Result], *arguments: object) -> Future[_Result]:
        """`call` without waiting. An executor's thread would not do: Python waits for those before it exits."""
        future: Future[_Result] = Future()

        def wait_for_answer() -> None:
            try:
                future.set_result(self.call(function, *arguments))
            except Exception as error:
                future.set_exception(error)

        threading.Thread(target=wait_for_answer, name=self._label, daemon=True).start()
        return future

    def close(self) -> None:
        """Any thread may close it, in the middle of a call too."""
        self._closed = True
        self._end()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def _start(self) -> "subprocess.Popen[bytes]":
        same_modules = os.pathsep.join(os.path.abspath(entry) for entry in sys.path)  # noqa: PTH100
        return subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()", self._label],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | self._variables | {"PYTHONPATH": same_modules},
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )

    def _end(self) -> int | None:
        with self._lock:
            process, self._process = self._process, None
        if process is None:
            return None
        with contextlib.suppress(OSError), process:  # leaving it closes the pipes
            process.kill()
            assert process.stdin is not None
            process.stdin.close()  # on Windows, a virtual environment's python.exe is only the child's launcher
        return process.wait()


def serve() -> None:
    """The child's side: it reads pickled calls from stdin, and writes their results to stdout."""
    # With the pipes moved aside, nothing that a library prints or reads can get into them.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    calls: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, calls), daemon=True).start()
    with contextlib.suppress(BrokenPipeError):
        while True:
            function, arguments = calls.get()
            try:
                reply: tuple[object, str | None] = function(*arguments), None
            except InputError as error:
                reply = None, str(error)
            pickle.dump(reply, replies)
            replies.flush()
    os._exit(0)


def _listen(requests: BinaryIO, calls: "queue.SimpleQueue[Any]") -> None:
    """The pipe closes however the parent ends, SIGKILL included. That ends any call that lets other threads run."""
    try:
        while True:
            calls.put(pickle.load(requests))
    finally:
        os._exit(0)
