"""Who goes first on a busy server: answers to edits, then long searches, then curves."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from dmimo.solving import available_cores

# Many small solves at once spend their time handing the interpreter around, and all finish late. So they queue.
_EDIT_TURNS = threading.Semaphore(available_cores() + 1)
_CURVE_TURNS = threading.Semaphore(max(1, available_cores() // 2))
_edits_in_hand: set[object] = set()


@contextmanager
def edit_turn() -> Iterator[None]:
    _edits_in_hand.add(token := object())
    try:
        with _EDIT_TURNS:
            yield
    finally:
        _edits_in_hand.remove(token)


def give_way(cancel: threading.Event, seconds: float) -> None:
    """Pause while anybody waits for the answer to an edit, but for no longer than this."""
    deadline = time.monotonic() + seconds
    while _edits_in_hand and time.monotonic() < deadline and not cancel.wait(0.01):
        pass


@contextmanager
def curve_turn(cancel: threading.Event) -> Iterator[bool]:
    """For one point of a curve. False if the cancel came first."""
    while not _CURVE_TURNS.acquire(timeout=0.2):
        if cancel.is_set():
            yield False
            return
    try:
        give_way(cancel, seconds=1)
        yield not cancel.is_set()
    finally:
        _CURVE_TURNS.release()
