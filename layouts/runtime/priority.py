"""Who goes first on a busy server: answers to edits, then long searches, studies and sweeps, then curves."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from dmimo.base.cores import available_cores

from .forking import after_fork
from .jobs import JOBS

_LONG_SECONDS, _LONGEST_PAUSE_SECONDS = 2.0, 3.0
_POLL_PAUSE_MS_PER_JOB = 30


class _Turns:
    """Many small solves at once spend their time handing the interpreter around, and all finish late. So they queue."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self.edits = threading.Semaphore(available_cores())
        self.curves = threading.Semaphore(max(1, available_cores() // 2))
        self.edits_in_hand: set[object] = set()


_TURNS = _Turns()
after_fork(_TURNS.reset)  # the threads that held turns are not there to give them back


def poll_pause_ms(tab: object) -> int:
    """How much longer a page waits between its looks at a curve, so that a crowd's looks cannot swamp its edits."""
    return _POLL_PAUSE_MS_PER_JOB * JOBS.count_others(tab)


@contextmanager
def edit_turn() -> Iterator[None]:
    _TURNS.edits_in_hand.add(token := object())
    try:
        with _TURNS.edits:
            yield
    finally:
        _TURNS.edits_in_hand.remove(token)


def _give_way(cancel: threading.Event, seconds: float) -> None:
    """Pause while anybody waits for the answer to an edit, but for no longer than this."""
    deadline = time.monotonic() + seconds
    while _TURNS.edits_in_hand and time.monotonic() < deadline and not cancel.wait(0.01):
        pass


class Courtesy:
    """A long solve pauses for edits between its steps. However busy the server, it keeps a tenth of the time."""

    def __init__(self, cancel: threading.Event) -> None:
        self._cancel = cancel
        self._began = self._resumed = time.monotonic()

    def pause(self) -> None:
        now = time.monotonic()
        if now - self._began > _LONG_SECONDS:
            _give_way(self._cancel, min(9 * (now - self._resumed), _LONGEST_PAUSE_SECONDS))
        self._resumed = time.monotonic()


@contextmanager
def curve_turn(cancel: threading.Event) -> Iterator[bool]:
    """For one point of a curve. False if the cancel came first."""
    while not _TURNS.curves.acquire(timeout=0.2):
        if cancel.is_set():
            yield False
            return
    try:
        _give_way(cancel, seconds=1)
        yield not cancel.is_set()
    finally:
        _TURNS.curves.release()
