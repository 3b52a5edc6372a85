"""A WSGI host may build the app and then fork, as `gunicorn --preload` does. A fork copies no threads.

So building the app must start none: the copy would wait for them for ever, and for the locks that they held.
"""

import os
import threading
from collections.abc import Callable


class Chore:
    """Background work that the first call of `start` in each process sets going."""

    def __init__(self, work: Callable[[], None]) -> None:
        self._work = work
        self._reset()
        after_fork(self._reset)

    def _reset(self) -> None:
        self._started = threading.Lock()

    def start(self) -> None:
        if self._started.acquire(blocking=False):
            threading.Thread(target=self._work, name=self._work.__name__, daemon=True).start()


def after_fork(reset: Callable[[], None]) -> None:
    """Call this in each forked copy of the process. Windows has none."""
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=reset)
