"""A time limit and a cancel, as one flag that Python and the kernels both read."""

import math
import os
import threading
import time
from typing import Self

import numpy as np

_POLL_SECONDS = 0.01


class Stop:
    """Inside `with`, a thread raises `flag` for kernels, which can see neither the clock nor the event."""

    def __init__(self, time_limit: float | None = None, cancel: threading.Event | None = None) -> None:
        self.flag = np.zeros(1, np.int64)
        self.cancel = cancel
        self._deadline = math.inf if time_limit is None else time.monotonic() + time_limit

    @property
    def seconds_left(self) -> float:
        return max(self._deadline - time.monotonic(), 0.0)

    @property
    def requested(self) -> bool:
        if time.monotonic() >= self._deadline or (self.cancel is not None and self.cancel.is_set()):
            self.flag[0] = 1
        return bool(self.flag[0])

    def share(self, fraction: float) -> "Stop":
        """A stop for one stage of the work, which may use this fraction of the time that is left."""
        return Stop(None if math.isinf(self._deadline) else fraction * self.seconds_left, self.cancel)

    def __enter__(self) -> Self:
        if not self.requested and (self.cancel is not None or math.isfinite(self._deadline)):
            _WATCHER.add(self)
        return self

    def __exit__(self, *error: object) -> None:
        # After Ctrl-C, this also ends the kernels that other threads are still running.
        self.flag[0] = 1
        _WATCHER.discard(self)


class _Watcher:
    """One thread for all stops, while there are any. One for each would cost a small solve more than its work."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self._lock = threading.Lock()
        self._stops: set[Stop] = set()
        self._thread: threading.Thread | None = None

    def add(self, stop: Stop) -> None:
        with self._lock:
            self._stops.add(stop)
            if self._thread is None or not self._thread.is_alive():
                self._thread = threading.Thread(target=self._watch, name="dmimo-stops", daemon=True)
                self._thread.start()

    def discard(self, stop: Stop) -> None:
        with self._lock:
            self._stops.discard(stop)

    def _watch(self) -> None:
        while True:
            time.sleep(_POLL_SECONDS)
            with self._lock:
                self._stops = {stop for stop in self._stops if not stop.requested}
                if not self._stops:
                    self._thread = None
                    return


_WATCHER = _Watcher()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_WATCHER.reset)  # a child lacks the thread, which may have held the lock
